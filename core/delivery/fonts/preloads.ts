// Points each preload of a full font at its first subset, in pages and in the `Link` headers of the site's own files.
// The `integrity` of such a link is refreshed later, with all others.
import type { Edit } from '../../base/edits.js';
import { contextOf, linkedFile } from '../../graph/linked-tags.js';
import { readAssets, relOf } from '../../html/assets.js';
import { attributeOf, type Attribute } from '../../html/scan.js';
import { headerFiles } from '../../site/header-files.js';
import { resolveUrl } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import { urlBeside } from './rewrite.js';

/** What takes the place of one of a font's files. */
interface Successor {
  subset: string;
  /** The pages that show icons which only the full font has. */
  exceptIn: ReadonlySet<string>;
}

/** By the font files that lie beside their subset. */
export type Successors = Map<string, Successor>;

const HINTS = /pre(load|fetch)/i;
/** One entry of a `Link` header: its URL, and its parameters. */
const HEADER_LINK = /<([^<>\s]+)>([^,<\n]*)/g;
const TYPE_PARAMETER = /(?<=\btype=\\?["']?)(font|application)\/[\w.+-]+/;

const valueEdit = ({ valueStart, valueEnd }: Attribute, text: string): Edit => ({
  start: valueStart,
  end: valueEnd,
  text,
});

function pageEdits(site: Site, page: string, successors: Successors): Edit[] {
  const text = site.textToSearch(page);
  if (!HINTS.test(text)) return [];
  const context = contextOf(site, page, text);
  return readAssets(text).assets.flatMap(({ tag }) => {
    const file = tag.name === 'link' && relOf(tag).some((rel) => HINTS.test(rel)) && linkedFile(context, tag);
    const successor = file ? successors.get(file) : undefined;
    if (!successor || successor.exceptIn.has(page)) return [];
    const [href, type] = [attributeOf(tag, 'href')!, attributeOf(tag, 'type')];
    const url = urlBeside(text.slice(href.valueStart, href.valueEnd), successor.subset);
    return [valueEdit(href, url), ...(type?.value ? [valueEdit(type, 'font/woff2')] : [])];
  });
}

function headerEdits(site: Site, file: string, successors: Successors): Edit[] {
  return [...site.textToSearch(file).matchAll(HEADER_LINK)].flatMap(({ 0: link, 1: url, 2: parameters, index }) => {
    const target = HINTS.test(parameters!) ? resolveUrl(site, url!, file) : undefined;
    const successor = target?.type === 'file' ? successors.get(target.file) : undefined;
    if (!successor) return [];
    const text = `<${urlBeside(url!, successor.subset)}>${parameters!.replace(TYPE_PARAMETER, 'font/woff2')}`;
    return [{ start: index, end: index + link.length, text }];
  });
}

export function redirectPreloads(site: Site, pages: readonly string[], successors: Successors): void {
  if (!successors.size) return;
  for (const page of pages) if (site.files.has(page)) site.edit(page, pageEdits(site, page, successors));
  for (const file of headerFiles(site)) if (site.files.has(file)) site.edit(file, headerEdits(site, file, successors));
}
