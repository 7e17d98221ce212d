// Which files, other than pages and templates, may print markup or link a sheet.
//
// Where a server or a generator makes the pages, a class name may come from any text: `errors.py` may hold
// "alert-danger" for a template's `class="{{ kind }}"`. So in such a site every word of these files may be a name.
import { IMPLIED_ELEMENTS } from '../html/page-tree.js';
import { readSourceText, type SourceFacts, type SourceLanguage } from '../html/source-text.js';
import { hostsOfTemplate } from '../libraries/hosts.js';
import { CLASS_OR_ID } from '../names/mentions.js';
import { MentionCollector } from '../names/words.js';
import {
  extensionOf,
  isGeneratorSettings,
  isMarkup,
  isServerCode,
  isVendored,
  isWordTemplate,
  isXml,
  kindOf,
  neverBecomesMarkup,
} from '../site/kinds.js';
import { searchableText } from '../site/search.js';
import type { Site } from '../site/site.js';
import type { SiteFiles } from './site-files.js';

export interface SourceFiles {
  /** A server or a generator prints pages. */
  isTemplated: boolean;
  /** Some markup is printed in a way that shows neither its tags nor its sheets. */
  hasUnparsedMarkup: boolean;
  /** Empty unless the site is templated. */
  templates: string[];
  /** All other files that are read as words. */
  files: string[];
}

const CODE = /\.([cm]?[jt]sx?|coffee|vue|svelte|tag|ya?ml|toml|config|xml|xslt?|svg|rss|atom)$/i;
const STYLES = /\.(s[ac]ss|less|styl|pcss)$/i;
const CLASS_ATTRIBUTE = /\bclass(Name)?\s?=\s?\\?["']/;
const LINKS_SHEET = /<\?xml-stylesheet|@import|rel=["']stylesheet/;
/** An SVG that is shown as an image loads no sheet. One that a page embeds or links to is found through the page. */
const IMAGE_FOLDER = /(^|[/_-])(img|images?|icons?|logos?|flags|(web)?fonts?|svgs?)\//i;
/** Data of this size is read only if it holds markup, and a script of this size is a library or a bundle. */
const LARGE = 256 * 1024;

const spellsPage = (text: string) => /<(html|body)\b|stylesheet/i.test(text);

export function findSourceFiles(graph: SiteFiles): SourceFiles {
  const { site } = graph;
  const printsUnparsed = (file: string) =>
    (isServerCode(file) || isGeneratorSettings(file)) &&
    !isVendored(site.name(file)) &&
    (isGeneratorSettings(file) || CLASS_ATTRIBUTE.test(searchableText(site, file)));
  // A PHP file that only answers a form has no elements of its own.
  const printsPages = (template: string) =>
    graph.factsOf(template, true).tree.tags.length > IMPLIED_ELEMENTS ||
    kindOf(template) === 'page' ||
    site.memoize(template, spellsPage) ||
    site.memoize(template, hostsOfTemplate).length > 0;

  const templates = graph.parts.filter((file) => graph.roleOf(file) === 'template');
  const hasUnparsedMarkup = templates.some(isWordTemplate) || [...graph.reachable].some(printsUnparsed);
  const isTemplated = hasUnparsedMarkup || templates.some(printsPages);
  const others = isTemplated ? [...graph.reachable].filter((file) => mayFeedTemplates(site, file)) : [];
  const files = [...new Set([...others, ...styledDocuments(site, graph.reachable)])].sort();
  return { isTemplated, hasUnparsedMarkup, templates: isTemplated ? templates : [], files };
}

/** The words of a file, and those of its path: a server may print `class="<%= controller_name %>"`. */
export function sourceFacts(site: Site, file: string): SourceFacts {
  const language = languageOf(file);
  const facts = site.facts(file, `source-${language}`, (text) => readSourceText(text, language));
  const inPath = new MentionCollector();
  inPath.addWords(site.name(file), CLASS_OR_ID, 1);
  const derived = facts.derived.length ? { template: [...(facts.words.template ?? []), ...facts.derived] } : {};
  return { ...facts, words: { ...facts.words, ...derived, url: inPath.mentions } };
}

function languageOf(file: string): SourceLanguage {
  if (STYLES.test(file)) return 'styles';
  return kindOf(file) !== 'other' || isServerCode(file) || CODE.test(file) ? 'code' : 'prose';
}

function mayFeedTemplates(site: Site, file: string): boolean {
  const kind = kindOf(file);
  if (isMarkup(file) || kind === 'sheet' || isVendored(site.name(file)) || neverBecomesMarkup(file)) return false;
  const text = searchableText(site, file);
  if (kind === 'svg') return CLASS_ATTRIBUTE.test(text);
  if (text.length <= LARGE) return text !== '';
  if (kind === 'script') return false;
  return isServerCode(file) || /^(md|markdown|ya?ml)$/.test(extensionOf(file)) || CLASS_ATTRIBUTE.test(text);
}

/** The SVG, XML and XSLT files that a browser shows with a sheet. */
function styledDocuments(site: Site, files: Iterable<string>): string[] {
  const isXslt = (file: string) => /^xslt?$/.test(extensionOf(file));
  const mayBeDocument = (file: string) =>
    (isXml(file) || (kindOf(file) === 'svg' && !IMAGE_FOLDER.test(site.name(file)))) && !isVendored(site.name(file));
  const styled: string[] = [];
  const transformed: string[] = [];
  for (const file of [...files].filter(mayBeDocument)) {
    const text = searchableText(site, file);
    if (text.includes('.css') && (isXslt(file) || LINKS_SHEET.test(text))) styled.push(file);
    else if (isXslt(file) || text.includes('<?xml-stylesheet')) transformed.push(file);
  }
  // One XSLT sheet may include another, and takes names from the documents that it is applied to.
  return styled.some(isXslt) ? [...styled, ...transformed] : styled;
}
