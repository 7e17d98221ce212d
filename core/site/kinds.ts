// What a file is, as far as its path tells. There are three independent questions:
//
//                                    Which language?   Who wrote it?               Who is it for?
//   js/menu.js                       script            the site                    browsers
//   node_modules/jquery/jquery.js    script            the package `jquery`        browsers
//   gulpfile.js                      script            the site                    a build tool
//
// `file` is any path. `name` is a path from the site's root, with `/`, so that the folders above the root do not count.
import path from 'node:path';

// Which language?

export type FileKind = 'page' | 'template' | 'sheet' | 'script' | 'svg' | 'other';

/** HTML with code in delimiters that the markup reader knows, so that names in the HTML can be rewritten. */
const HTML_TEMPLATES =
  'php phtml inc shtml shtm twig hbs handlebars mustache ejs njk nunjucks liquid erb jsp jspf asp aspx ascx master cshtml cfm tpl tmpl j2 jinja jinja2 gohtml';

/** Any other template language. Its words count, and none is rewritten. */
const WORD_TEMPLATES =
  'pug jade haml slim razor vbhtml jspx tagx gsp ftl ftlh vm jte peb eex heex leex rhtml ecr latte volt ctp mako eta edge dust swig tera templ webc astro mjml cfml';

const KINDS = new Map<string, FileKind>([
  ...['html', 'htm', 'xhtml'].map((extension) => [extension, 'page'] as const),
  ...`${HTML_TEMPLATES} ${WORD_TEMPLATES}`.split(' ').map((extension) => [extension, 'template'] as const),
  ...['js', 'mjs', 'cjs'].map((extension) => [extension, 'script'] as const),
  ['css', 'sheet'],
  ['svg', 'svg'],
]);

const MEDIA = /\.(png|jpe?g|gif|webp|avif|ico|woff2?|ttf|otf|eot|mp[34]|webm|pdf|zip|swf)$/i;
const SERVER_CODE = /\.(rb|py|java|kt|scala|groovy|clj|cs|vb|fs|go|rs|exs?|pl|pm|cgi|lua|swift|cr)$/;
const XML = /\.(xml|xslt?|rss|atom|xht|mml)$/i;
const TEXT_FILE =
  /\.([sx]?html?|svg|css|[cm]?js|(geo|topo|nd)?json[cl5]?|[ct]sv|txt|text|md|markdown|mdown|xml|xslt?|rss|atom|[gk]ml|gpx|ya?ml|toml|ini|dat|vtt|srt|ics|log|po|properties|vue|tag|jst|mst|template)$/i;

export const extensionOf = (file: string): string => /\.([^./\\]+)$/.exec(file)?.[1]!.toLowerCase() ?? '';

export const kindOf = (file: string): FileKind => KINDS.get(extensionOf(file)) ?? 'other';

/** Pages and server templates. */
export const isMarkup = (file: string): boolean => kindOf(file) === 'page' || kindOf(file) === 'template';

export const isWordTemplate = (file: string): boolean => WORD_TEMPLATES.split(' ').includes(extensionOf(file));

/** A file in a language that we have a reader for: markup, a sheet, a script or JSON data. */
export const isReadable = (file: string): boolean => kindOf(file) !== 'other' || extensionOf(file) === 'json';

/** A readable file, or any other text that a script could fetch and take class names from. */
export const mayHoldNames = (file: string): boolean => TEXT_FILE.test(file) || isReadable(file);

/** An image, font or the like. It surely holds no names, and no task edits it. */
export const isMedia = (file: string): boolean => MEDIA.test(file);

/** In a language that only servers run. */
export const isServerCode = (file: string): boolean => SERVER_CODE.test(file);

/** XML other than SVG and XHTML pages. */
export const isXml = (file: string): boolean => XML.test(file);

// Who wrote it? Each test takes in more files than the one before.

/** Where npm and Bower install. */
export const PACKAGE_FOLDERS = ['node_modules', 'bower_components'];

const MANAGED = PACKAGE_FOLDERS.join('|');
/** Libraries that were copied in by hand, or by the package manager of a server's language. */
const COPIED = 'vendors?';
/** Python's packages, and folders of compiler output, caches, logs and hidden settings. */
const GENERATED = String.raw`site-packages|\.?venv|__pycache__|obj|tmp|logs?|\.[^/.]+`;

const IN_PACKAGE = new RegExp(`(^|/)(${MANAGED})/`);
const LIBRARY_FOLDER = new RegExp(`^.*/(?:${MANAGED}|${COPIED})/(?:@[^/]+/)?[^/]+/`);
const VENDORED = new RegExp(`(^|/)(${MANAGED}|${COPIED}|${GENERATED})/`);

/** Whether this is itself a folder that packages are installed in. */
export const isPackageFolder = (name: string): boolean => PACKAGE_FOLDERS.includes(path.posix.basename(name));

/**
 * npm also installs tools, with their demos and test pages, so a file there is the site's only if a page loads it.
 * Bower installs only for browsers.
 */
export const isInNodeModules = (name: string): boolean => /(^|\/)node_modules\//.test(name);

/** Installed by npm or Bower. A package is copied whole or not at all. */
export const isInPackage = (name: string): boolean => IN_PACKAGE.test(name);

/** The folder of the library that holds a file, whether installed or copied in: `vendor/tinymce/` for its plugins. */
export const libraryFolderOf = (name: string): string | undefined => LIBRARY_FOLDER.exec(`/${name}`)?.[0].slice(1);

/** Not written by the site's authors, so it says nothing of how their pages are made. */
export const isVendored = (name: string): boolean => VENDORED.test(name);

// Who is it for? The more a wrong "for a tool" would cost, the narrower the test.

const TASK_RUNNER_SCRIPT = /^(gulpfile|gruntfile)(\.babel)?\.([cm]?[jt]s|coffee)$/i;

/** A gulpfile or Gruntfile. */
export const isTaskRunnerScript = (file: string): boolean => TASK_RUNNER_SCRIPT.test(path.basename(file));

const GENERATOR_SETTINGS =
  /^(_config\.ya?ml|mkdocs\.ya?ml|hugo\.(toml|ya?ml|json)|\.?eleventy(\.config)?\.[cm]?js|book\.toml)$/;

/** The settings of a site generator such as Jekyll or Hugo. */
export const isGeneratorSettings = (file: string): boolean => GENERATOR_SETTINGS.test(path.basename(file));

const MANIFEST = /^(package(-lock)?|\.?bower|composer|component|tsconfig|manifest)\.json$/;

/** JSON that describes a package or an app. Unlike other JSON, it is no data from which a script takes names. */
export const isManifest = (file: string): boolean => MANIFEST.test(path.basename(file));

const LOCK_FILE = String.raw`[.-]lock(\.\w+)?$`;
const BUILD_SCRIPT = '^(gulpfile|gruntfile|makefile|dockerfile|procfile)';
const SETTINGS = String.raw`^(package|bower|composer|[jt]sconfig|npm-shrinkwrap|deno|biome)([.-].*)?\.json$|^\.(?!htaccess)|\.conf(ig)?\.[cm]?[jt]s$`;
const NOT_FOR_BROWSERS = String.raw`\.(s[ac]ss|less|styl|[cm]?ts|[jt]sx|coffee|sh|bat|log)$`;
const FOR_TOOLS = new RegExp([BUILD_SCRIPT, SETTINGS, LOCK_FILE, NOT_FOR_BROWSERS].join('|'), 'i');

/**
 * Probably a build tool's script, settings or source, in any folder. The paths in such a file are not taken for
 * requests, unless a page loads it after all.
 */
export const isForTools = (file: string): boolean => FOR_TOOLS.test(path.basename(file));

const NO_MARKUP = new RegExp(
  String.raw`^(licen[cs]e|copying|changelog|gulpfile|gruntfile)|${LOCK_FILE}|\.(log|min\.js|config\.[cm]?[jt]s)$`,
  'i',
);

/** No server or generator makes markup of this file. Many files that are for tools, such as JSX, do become markup. */
export const neverBecomesMarkup = (file: string): boolean => NO_MARKUP.test(path.basename(file)) || isManifest(file);

const TASK_RUNNERS = String.raw`(gulpfile|gruntfile)(\.[\w.]+)?|(make|rake|cake|jake|just)file`;
const CI_SETTINGS = String.raw`\.(travis|gitlab-ci|drone|woodpecker|appveyor|cirrus)\.ya?ml|(appveyor|azure-pipelines|bitbucket-pipelines|circle|\.?codecov)\.ya?ml|jenkinsfile|\.(circleci|buildkite|gitea|forgejo|devcontainer)|renovate\.json5?`;
const TOOLS =
  'winnowcss|purgecss|uncss|webpack|rollup|vite|vitest|esbuild|rspack|snowpack|babel|postcss|tailwind|svgo|eslint|stylelint|prettier|commitlint|lint-staged|jest|karma|protractor|playwright|cypress';
const TOOL_SETTINGS = String.raw`(${TOOLS})(\.[\w-]+)?[.-]conf(ig)?(\.[\w-]+)?\.([cm]?[jt]s|json)|webpack\.(mix|common|dev|prod)\.js|([jt]sconfig(\.[\w-]+)?|tslint|biome|nodemon|lerna)\.jsonc?|php(unit|cs)\.xml(\.dist)?`;
const HIDDEN_SETTINGS = String.raw`\.(${TOOLS}|bower|browserslist|jshint|jscs|csslint|htmlhint|markdownlint|mocha|nvm|npm|swc|parcel|git|hg|docker)(rc|ignore|cache)(\.\w+)?|\.(editorconfig|gitattributes|gitmodules|node-version|csscomb\.json|(scss|sass)-lint\.yml|sass-cache|parcel-cache)`;
const BUILD_FILE = new RegExp(
  String.raw`^(${TASK_RUNNERS}|${CI_SETTINGS}|${TOOL_SETTINGS}|${HIDDEN_SETTINGS}|\.?bower\.json)(/|$)`,
  'i',
);

const DEPENDENCY_LIST =
  /^((package(-lock)?|npm-shrinkwrap|composer)\.json|(yarn|composer|bun|deno)\.lock|bun\.lockb|pnpm-(lock|workspace)\.yaml|gemfile(\.lock)?)$/i;
/** With one of these, the host runs or builds the site, and installs its packages first. */
const RUN_BY_HOST = /^(procfile|dockerfile|app\.yaml|server\.[cm]?js|config\.ru|artisan|_config\.yml)$/i;

/**
 * A test for the files at the top of a repository that build, check or publish the site, given the names in the root.
 * They are not copied unless the site refers to them, so only well-known names count.
 */
export function projectFileTest(namesInRoot: readonly string[]): (name: string) => boolean {
  const hostInstalls = namesInRoot.some((name) => RUN_BY_HOST.test(name));
  return (name) => BUILD_FILE.test(name) || (!hostInstalls && DEPENDENCY_LIST.test(name));
}

const TOOL_STATE =
  /(^|\/)(\.(git|hg|svn|bzr|jj|github|gitlab|husky|idea|vscode|vs|zed|fleet|history|settings|yarn|pnpm-store|DS_Store)|CVS|_darcs|Thumbs\.db)(\/|$)|\.(sw[op]|sublime-(project|workspace)|code-workspace)$|~$/;

/** What version control, editors and file managers keep for themselves. It is not copied even if the site refers to it. */
export const isToolState = (name: string): boolean => TOOL_STATE.test(name);
