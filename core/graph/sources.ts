// Adds a site's templates and other source files to the one load that stands for all its generated pages.
//
// A source file counts as a script that spells its words. The sheets and scripts that it names are loaded too:
// `wp_enqueue_script('nav', get_template_directory_uri() . '/js/nav.js')` in `functions.php` adds `js/nav.js`.
import path from 'node:path';
import { groupBy } from '../base/collections.js';
import { isRemoteUrl } from '../base/urls.js';
import { themeHeaderOf } from '../css/host-comments.js';
import { hostsOfName, hostsOfTemplate, unmodelledLanguageOf } from '../libraries/hosts.js';
import { readWords } from '../script/facts.js';
import { isMarkup, isVendored, isWordTemplate, isXml, kindOf } from '../site/kinds.js';
import type { Site } from '../site/site.js';
import type { PageLoader } from './page-loader.js';
import { sourceFacts, type SourceFiles } from './source-files.js';

/** Such a file adds its sheets to Django's own pages, which we cannot see. */
const EXTENDS_ADMIN = /\{%\s*extends\s+["']admin\/|\bModelAdmin\b/;
/** The names of a theme's sheets for WordPress's own pages. */
const FOR_DASHBOARD = /admin|editor|login|customiz/i;

/** Adds the files' words, what they link, and what the programs that run them add. */
export function addSources(
  loader: PageLoader,
  { isTemplated, hasUnparsedMarkup, templates, files }: SourceFiles,
): void {
  const { load } = loader;
  const { site, finder } = loader.graph;
  const isScript = (file: string) => kindOf(file) === 'script';
  for (const file of [...templates, ...files.filter((each) => !isScript(each))]) addSource(loader, file);
  // A script that no template is seen to load may be a server's, or be linked by a helper.
  const loaded = new Set(loader.follow().scripts.map(({ file }) => file));
  for (const file of files.filter(isScript)) if (!loaded.has(file)) addSource(loader, file);
  if (!isTemplated) return;

  load.reachesAllSheets = hasUnparsedMarkup;
  for (const file of [...templates, ...files]) {
    const byCode = isMarkup(file) ? site.memoize(file, hostsOfTemplate) : [];
    for (const id of [...hostsOfName(site.name(file)), ...byCode]) loader.addHost(id, file);
  }
  warnOfUnmodelledSources(site, files);
  if (load.libraries.has('wordpress')) addTheme(loader);
  if (!load.sheets.size && !hasUnparsedMarkup) return;
  // A helper may link any other sheet. Such a sheet is not purged, but may refer to what the others define.
  for (const sheet of finder.withExtension('css')) if (!isVendored(site.name(sheet))) load.guessedSheets.add(sheet);
}

/** One warning for each language. */
function warnOfUnmodelledSources(site: Site, files: string[]): void {
  for (const [language, [first]] of groupBy(files, (file) => unmodelledLanguageOf(site.name(file)))) {
    const message = `the names that a converter prints for ${language} are not known, so their rules may be removed; run winnowcss on the generated site instead`;
    site.warn('unmodelled-source', message, { file: site.name(first!) });
  }
}

function addSource(loader: PageLoader, file: string): void {
  const { graph } = loader;
  const { site } = graph;
  const { words, calls, files, packages, bundlesScripts } = sourceFacts(site, file);
  const facts = { ...readWords('').facts, words, calls };
  loader.load.scripts.push({ file, line: 1, key: `source ${site.key(file)}`, libraries: [], facts });
  if (kindOf(file) === 'svg') loader.addPartial(file);
  if (bundlesScripts) loader.addEveryScript();
  for (const name of packages)
    for (const id of graph.recogniseUrl(name) ?? []) loader.addLibrary(id, { file: site.name(file) });
  // The paths in a script are those of a tool or a server as often as a page's.
  if (kindOf(file) === 'script') return;
  for (const name of files)
    if (kindOf(name) === 'sheet' || kindOf(name) === 'script') addNamedAsset(loader, file, name);
}

/** `name` is the path of a sheet or script, as the source `file` spells it. */
function addNamedAsset(loader: PageLoader, file: string, name: string): void {
  const { graph } = loader;
  const { site, finder } = graph;
  const nearby = finder.find(name, [file]);
  const found = nearby.length || !isMarkup(file) ? nearby : graph.scriptsInProject(name);
  for (const asset of found) {
    if (kindOf(asset) === 'script') loader.addFile(asset);
    else if (EXTENDS_ADMIN.test(site.text(file))) loader.keepSheet(asset);
    else if (linksSheets(site, file)) loader.addSheet(asset);
  }
  if (found.length) return;
  // The markup reader has already found the remote files of a template in HTML.
  if (isRemoteUrl(name) && (!isMarkup(file) || isWordTemplate(file))) {
    if (kindOf(name) === 'script') loader.addRemoteScript(name, { file: site.name(file) });
    else loader.addUnreadSheet(name, { file: site.name(file) });
  }
  if (isLinkedByCode(loader, file, name)) addUnbuiltScript(loader, file, name);
}

/** Whether a template's code spells the whole path of a local script. The markup reader follows those in tags. */
function isLinkedByCode({ graph }: PageLoader, file: string, name: string): boolean {
  if (!isMarkup(file) || kindOf(name) !== 'script' || isRemoteUrl(name) || !name.includes('/')) return false;
  const text = graph.site.text(file);
  const isQuoted = ['"', "'"].some((quote) => text.includes(quote + name + quote));
  return isQuoted && !graph.factsOf(file, true).scripts.some(({ url }) => url.includes(name));
}

function addUnbuiltScript(loader: PageLoader, file: string, name: string): void {
  const { site } = loader.graph;
  const { line } = site.place(file, site.text(file).indexOf(name));
  const message = `"${name}" was not found; if another task makes it, run that task first`;
  site.warn('missing-file', message, { file: site.name(file), line });
  for (const source of loader.graph.bundleSources()) loader.addScriptFile(source);
}

/**
 * Whether the sheets that a file names are for the site's own markup. One that only settings or a server's code name
 * may be for an installed theme or an editor. ASP.NET is the exception: its code declares the site's bundles.
 */
const linksSheets = (site: Site, file: string): boolean =>
  isMarkup(file) || isXml(file) || kindOf(file) === 'svg' || /Bundle\(/.test(site.text(file));

/** WordPress finds a theme's sheet by its name and its header. */
function addTheme(loader: PageLoader): void {
  const { site, finder } = loader.graph;
  const sheets = finder.withExtension('css');
  const themes = sheets.filter((file) => path.basename(file) === 'style.css' && site.memoize(file, themeHeaderOf));
  for (const sheet of sheets) if (FOR_DASHBOARD.test(site.name(sheet))) loader.keepSheet(sheet);
  for (const theme of themes) {
    loader.addSheet(theme);
    const { parent } = site.memoize(theme, themeHeaderOf)!;
    if (!parent || themes.some((other) => path.basename(path.dirname(other)) === parent)) continue;
    const message = `the parent theme "${parent}" is not in the site, so this theme's sheets keep all their rules`;
    site.warn('parent-theme', message, { file: site.name(theme) });
    for (const sheet of sheets) if (sheet.startsWith(path.dirname(theme) + path.sep)) loader.keepSheet(sheet);
  }
}
