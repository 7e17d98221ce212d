// Which files, other than pages and templates, may print markup or link a sheet.
import type { SourceLanguage } from '../html/source-text.js';
import { extensionOf, isVendored, kindOf, neverBecomesMarkup } from '../site/kinds.js';
import { searchableText } from '../site/search.js';
import type { Site } from '../site/site.js';

const SERVER_CODE = /\.(rb|py|java|kt|scala|groovy|clj|cs|vb|fs|go|rs|exs?|pl|pm|cgi|lua|swift|cr)$/;
const CODE = /\.([cm]?[jt]sx?|coffee|vue|svelte|tag|ya?ml|toml|config|xml|xslt?|svg|rss|atom)$/i;
const STYLES = /\.(s[ac]ss|less|styl|pcss)$/i;
const XML = /\.(xml|xslt?|rss|atom|xht|mml)$/i;
const GENERATOR_SETTINGS =
  /[/\\](_config\.ya?ml|mkdocs\.ya?ml|hugo\.(toml|ya?ml|json)|\.?eleventy(\.config)?\.[cm]?js|book\.toml)$/;

const CLASS_ATTRIBUTE = /\bclass(Name)?\s?=\s?\\?["']/;

/** Data of this size is read only if it holds markup, and a script of this size is a library or a bundle. */
const LARGE = 256 * 1024;
/** An SVG that is shown as an image loads no sheet. One that a page embeds or links to is found through the page. */
const IMAGE_FOLDER = /(^|[/_-])(img|images?|icons?|logos?|flags|(web)?fonts?|svgs?)\//i;

export const isServerCode = (file: string): boolean => SERVER_CODE.test(file);

export const isDocument = (file: string): boolean => XML.test(file) || kindOf(file) === 'svg';

export const isGeneratorSettings = (file: string): boolean => GENERATOR_SETTINGS.test(file);

/** `name` is a path from the root, here and below. */
export const isAmongViews = (name: string): boolean => /(^|\/)(_?layouts|_includes|templates|views)\//i.test(name);

export const spellsMarkup = (text: string): boolean => CLASS_ATTRIBUTE.test(text);

export function languageOf(file: string): SourceLanguage {
  if (STYLES.test(file)) return 'styles';
  return kindOf(file) !== 'other' || isServerCode(file) || CODE.test(file) ? 'code' : 'prose';
}

/** For a file that is no page, template or sheet. */
export function mayPrintMarkup(site: Site, file: string): boolean {
  const name = site.name(file);
  if (isVendored(name) || neverBecomesMarkup(file)) return false;
  const text = searchableText(site, file);
  if (kindOf(file) === 'svg') return spellsMarkup(text);
  if (text.length <= LARGE) return text !== '';
  return (
    kindOf(file) !== 'script' &&
    (isServerCode(file) || /^(md|markdown|ya?ml)$/.test(extensionOf(file)) || spellsMarkup(text))
  );
}

/** The SVG, XML and XSLT files that a browser shows with a sheet. */
export function styledDocuments(site: Site, files: Iterable<string>): string[] {
  const mayBeDocument = (file: string) =>
    (XML.test(file) || (kindOf(file) === 'svg' && !IMAGE_FOLDER.test(site.name(file)))) && !isVendored(site.name(file));
  const styled: string[] = [];
  const transformed: string[] = [];
  for (const file of [...files].filter(mayBeDocument)) {
    const text = searchableText(site, file);
    const isXslt = /^xslt?$/.test(extensionOf(file));
    if (text.includes('.css') && (isXslt || /<\?xml-stylesheet|@import|rel=["']stylesheet/.test(text)))
      styled.push(file);
    else if (isXslt || text.includes('<?xml-stylesheet')) transformed.push(file);
  }
  // One XSLT sheet may include another, and takes names from the documents that it is applied to.
  return styled.some((file) => /^xslt?$/.test(extensionOf(file))) ? [...styled, ...transformed] : styled;
}
