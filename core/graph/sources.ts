// In a site with templates, every word of any text that could print markup may be a name.
import path from 'node:path';
import { isRemoteUrl } from '../base/urls.js';
import { themeHeaderOf } from '../css/host-comments.js';
import { readSourceText, type SourceFacts } from '../html/source-text.js';
import { hostsOfName, hostsOfTemplate } from '../libraries/hosts.js';
import { readWords } from '../script/facts.js';
import { isMarkup, isVendored, isWordTemplate, kindOf } from '../site/kinds.js';
import { CLASS_OR_ID } from '../names/mentions.js';
import { searchableText } from '../site/search.js';
import type { Site } from '../site/site.js';
import { MentionCollector } from '../names/words.js';
import type { PageLoad } from './page-load.js';
import type { SiteFiles } from './site-files.js';
import {
  isDocument,
  isGeneratorSettings,
  isServerCode,
  languageOf,
  mayPrintMarkup,
  spellsMarkup,
  styledDocuments,
} from './source-files.js';

export interface Sources {
  /** A server or a generator prints pages. */
  isTemplated: boolean;
  /** Some markup is printed in a way that shows neither its tags nor its sheets. */
  hasUnparsedMarkup: boolean;
  /** Empty unless it is templated. */
  templates: string[];
  /** All else that is read as words. */
  files: string[];
}

/** They add their sheets to Django's own pages. */
const EXTENDS_ADMIN = /\{%\s*extends\s+["']admin\/|\bModelAdmin\b/;
/** A theme's sheets for WordPress's own pages. */
const FOR_DASHBOARD = /admin|editor|login|customiz/i;

const spellsPage = (text: string) => /<(html|body)\b|stylesheet/i.test(text);

/** A server may make names of a file's path too, as in `class="<%= controller_name %>"`. */
export function sourceFacts(site: Site, file: string): SourceFacts {
  const language = languageOf(file);
  const facts = site.facts(file, `source-${language}`, (text) => readSourceText(text, language));
  const inPath = new MentionCollector();
  inPath.addWords(site.name(file), CLASS_OR_ID, 1);
  return { ...facts, words: { ...facts.words, url: inPath.mentions } };
}

export function findSources(graph: SiteFiles): Sources {
  const { site } = graph;
  const templates = graph.parts.filter((file) => graph.roleOf(file) === 'template');
  const printsUnseen = (file: string) =>
    (isServerCode(file) || isGeneratorSettings(file)) &&
    !isVendored(site.name(file)) &&
    (isGeneratorSettings(file) || spellsMarkup(searchableText(site, file)));
  const hasUnparsedMarkup = templates.some(isWordTemplate) || [...graph.reachable].some(printsUnseen);
  // A lone script that answers a form makes no site of templates.
  const prints = (file: string) =>
    graph.factsOf(file, true).tree.tags.length > 3 ||
    kindOf(file) === 'page' ||
    site.memoize(file, spellsPage) ||
    site.memoize(file, hostsOfTemplate).length > 0;
  const isTemplated = hasUnparsedMarkup || templates.some(prints);
  const others = isTemplated
    ? [...graph.reachable].filter((file) => !isMarkup(file) && kindOf(file) !== 'sheet' && mayPrintMarkup(site, file))
    : [];
  const files = [...new Set([...others, ...styledDocuments(site, graph.reachable)])].sort();
  return { isTemplated, hasUnparsedMarkup, templates: isTemplated ? templates : [], files };
}

/** Adds their words, what they link, and what their hosts add. */
export function addSources(load: PageLoad, { isTemplated, hasUnparsedMarkup, templates, files }: Sources): void {
  const { site, finder } = load.graph;
  const [scripts, others] = [true, false].map((wanted) =>
    files.filter((file) => (kindOf(file) === 'script') === wanted),
  );
  for (const file of [...templates, ...others!]) addSource(load, file);
  // A script that no template is seen to load may be a server's, or be linked by a helper.
  const loaded = new Set(load.follow().scripts.map(({ file }) => file));
  for (const file of scripts!) if (!loaded.has(file)) addSource(load, file);
  if (!isTemplated) return;

  load.reachesAllSheets = hasUnparsedMarkup;
  for (const file of [...templates, ...files]) {
    const byCode = isMarkup(file) ? site.memoize(file, hostsOfTemplate) : [];
    for (const id of [...hostsOfName(site.name(file)), ...byCode]) load.addHost(id, file);
  }
  if (load.libraries.has('wordpress')) addTheme(load);
  if (!load.sheets.size && !hasUnparsedMarkup) return;
  // A sheet that a helper links unseen stays as it is, but may refer to what the others define.
  for (const sheet of finder.withExtension('css')) if (!isVendored(site.name(sheet))) load.guessedSheets.add(sheet);
}

function addSource(load: PageLoad, file: string): void {
  const { graph } = load;
  const { site, finder } = graph;
  const { words, calls, files, packages, bundlesScripts } = sourceFacts(site, file);
  const facts = { ...readWords('').facts, words, calls };
  const place = { file: site.name(file) };
  load.scripts.push({ file, line: 1, key: `source ${site.key(file)}`, libraries: [], facts });
  if (kindOf(file) === 'svg') load.addPartial(file);
  if (bundlesScripts) load.follower.addEveryScript();
  for (const name of packages) for (const id of graph.recogniseUrl(name) ?? []) load.addLibrary(id, place);
  // The paths in a script are those of a tool or a server as often as a page's.
  for (const name of kindOf(file) === 'script' ? [] : files.filter((each) => /^(sheet|script)$/.test(kindOf(each)))) {
    const nearby = finder.find(name, [file]);
    const found = nearby.length || !isMarkup(file) ? nearby : graph.scriptsInProject(name);
    // The markup reader finds the remote files of a template in HTML.
    if (!found.length && isRemoteUrl(name) && (!isMarkup(file) || isWordTemplate(file))) {
      if (kindOf(name) === 'script') load.addRemoteScript(name, place);
      else load.addUnreadSheet(name, place);
    }
    if (!found.length && isLinkedByCode(load, file, name)) addUnbuiltScript(load, file, name);
    for (const each of found) {
      if (kindOf(each) === 'script') load.addFile(each);
      else if (EXTENDS_ADMIN.test(site.text(file))) load.keepSheet(each);
      else if (linksSheets(site, file)) load.addSheet(each);
    }
  }
}

/** Whether a template's code spells the whole path of a local script. The markup reader follows those in tags. */
function isLinkedByCode({ graph }: PageLoad, file: string, name: string): boolean {
  if (!isMarkup(file) || kindOf(name) !== 'script' || isRemoteUrl(name) || !name.includes('/')) return false;
  const text = graph.site.text(file);
  const isQuoted = ['"', "'"].some((quote) => text.includes(quote + name + quote));
  return isQuoted && !graph.factsOf(file, true).scripts.some(({ url }) => url.includes(name));
}

function addUnbuiltScript(load: PageLoad, file: string, name: string): void {
  const { site } = load.graph;
  const { line } = site.place(file, site.text(file).indexOf(name));
  const message = `"${name}" was not found; if another task makes it, run that task first`;
  site.warn('missing-file', message, { file: site.name(file), line });
  for (const source of load.graph.bundleSources()) load.addScriptFile(source);
}

/** A sheet that only settings or code name may be for the pages of an installed theme, or for an editor. */
const linksSheets = (site: Site, file: string): boolean =>
  isMarkup(file) || isDocument(file) || /Bundle\(/.test(site.text(file));

/** WordPress finds a theme's sheet by its name and its header. */
function addTheme(load: PageLoad): void {
  const { site, finder } = load.graph;
  const sheets = finder.withExtension('css');
  const themes = sheets.filter((file) => path.basename(file) === 'style.css' && site.memoize(file, themeHeaderOf));
  for (const sheet of sheets) if (FOR_DASHBOARD.test(site.name(sheet))) load.keepSheet(sheet);
  for (const theme of themes) {
    load.addSheet(theme);
    const { parent } = site.memoize(theme, themeHeaderOf)!;
    if (!parent || themes.some((other) => path.basename(path.dirname(other)) === parent)) continue;
    const message = `the parent theme "${parent}" is not in the site, so this theme's sheets keep all their rules`;
    site.warn('parent-theme', message, { file: site.name(theme) });
    for (const sheet of sheets) if (sheet.startsWith(path.dirname(theme) + path.sep)) load.keepSheet(sheet);
  }
}
