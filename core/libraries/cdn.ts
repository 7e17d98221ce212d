// Reads the package out of a CDN's URL: unpkg.com/jquery@3.7.1/dist/jquery.js is dist/jquery.js of jquery 3.7.1.

/** A file of a package, as a CDN's URL or a bare module specifier names it. */
export interface PackageFile {
  /** In lower case, and as that CDN spells it. */
  name: string;
  /** Empty when the URL asks for the latest. */
  version: string;
  /** Empty for the package's main file. */
  file: string;
}

const NPM = String.raw`(?<name>(?:@[^/@]+/)?[^/@]+)(?:@(?<version>[^/]+))?(?:/(?<file>.*))?`;
const FOLDERS = String.raw`(?<name>[^/@]+)/(?<version>v?\d[^/]*|latest)/(?<file>.+)`;
const VERSIONED_FILE = String.raw`(?<name>[a-z.-]+?)-(?<version>\d+(?:\.\d+)*|latest)(?<file>\.[a-z.]+)`;

/** Hosts, and how their paths name a file. A third entry is the package, where the path leaves it out. */
const LAYOUTS: [hosts: string, path: string, name?: string][] = [
  ['cdn.jsdelivr.net fastly.jsdelivr.net gcore.jsdelivr.net', `npm/${NPM}`],
  ['cdn.jsdelivr.net', 'gh/twbs/bootstrap(?:@(?<version>[^/]+))?/(?<file>.+)', 'bootstrap'],
  ['cdn.jsdelivr.net', 'gh/jquery/jquery(?:@(?<version>[^/]+))?/(?<file>.+)', 'jquery'],
  ['cdn.jsdelivr.net', 'gh/fancyapps/fancybox@(?<version>[^/]+)/(?<file>.+)', 'fancybox'],
  ['cdn.jsdelivr.net', 'gh/kenwheeler/slick@(?<version>[^/]+)/(?<file>.+)', 'slick-carousel'],
  ['cdn.jsdelivr.net', 'gh/highlightjs/cdn-release@(?<version>[^/]+)/(?<file>.+)', 'highlight.js'],
  ['cdn.jsdelivr.net', 'gh/fortawesome/font-awesome(?:@(?<version>[^/]+))?/(?<file>.+)', 'font-awesome'],
  ['cdn.jsdelivr.net', `(?!npm/|gh/|g/|wp/|combine/)${FOLDERS}`],
  ['unpkg.com npmcdn.com esm.run cdn.skypack.dev', NPM],
  ['esm.sh', String.raw`(?:v\d+/)?${NPM}`],
  ['ga.jspm.io jspm.dev', `(?:npm:)?${NPM}`],
  ['cdnjs.cloudflare.com ajax.googleapis.com cdn.bootcdn.net', `ajax/libs/${FOLDERS}`],
  ['maxcdn.bootstrapcdn.com stackpath.bootstrapcdn.com netdna.bootstrapcdn.com', FOLDERS],
  ['cdn.bootcss.com cdn.staticfile.org cdn.staticfile.net lib.baomitu.com libs.baidu.com yastatic.net', FOLDERS],
  ['oss.maxcdn.com apps.bdimg.com', `(?:libs/)?${FOLDERS}`],
  ['ajax.aspnetcdn.com ajax.microsoft.com', `ajax/${FOLDERS}`],
  ['ajax.aspnetcdn.com ajax.microsoft.com', `ajax/[^/]+/${VERSIONED_FILE}`],
  ['code.jquery.com', VERSIONED_FILE],
  ['code.jquery.com', String.raw`(?<file>jquery(?:\.min)?\.js)`, 'jquery'],
  ['code.jquery.com', 'ui/(?<version>[^/]+)/(?<file>.+)', 'jquery-ui'],
  ['getbootstrap.com', 'docs/(?<version>[^/]+)/(?<file>dist/.+)', 'bootstrap'],
  ['code.angularjs.org', '(?<version>[^/]+)/(?<file>.+)', 'angular'],
  ['cdn.datatables.net', String.raw`(?<version>\d[^/]*)/(?<file>.+)`, 'datatables.net'],
  ['cdn.ckeditor.com', String.raw`(?<version>\d[^/]*)/(?<file>.+)`, 'ckeditor'],
  ['code.ionicframework.com', FOLDERS],
  ['cdn.materialdesignicons.com', String.raw`(?<version>\d[^/]*)/(?<file>.+)`, '@mdi/font'],
  ['maxst.icons8.com', `vue-static/landings/line-awesome/${FOLDERS}`],
  [
    'use.fontawesome.com pro.fontawesome.com site-assets.fontawesome.com',
    'releases/(?<version>[^/]+)/(?<file>.+)',
    'font-awesome',
  ],
  ['requirejs.org', 'docs/release/(?<version>[^/]+)/(?<file>.+)', 'requirejs'],
];

function readPath(pattern: string, path: string, knownName?: string): PackageFile | undefined {
  const match = new RegExp(`^${pattern}$`).exec(path.toLowerCase());
  if (!match) return undefined;
  const { name = knownName!, version = '', file = '' } = match.groups!;
  return { name, version: version.replace(/^(?:latest$|[v^~])/, ''), file: file === '+esm' ? '' : file };
}

export const packageOfSpecifier = (specifier: string): PackageFile | undefined => readPath(NPM, specifier);

/** `path` is decoded and has no leading slash. */
export function packageOnCdn(host: string, path: string): PackageFile | undefined {
  for (const [hosts, pattern, name] of LAYOUTS) {
    const found = hosts.split(' ').includes(host) && readPath(pattern, path, name);
    if (found) return found;
  }
  return undefined;
}
