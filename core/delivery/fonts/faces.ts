// The `@font-face` rules of a sheet, and which of a face's sources a current browser takes.
//
// Of `src: url(a.eot?#iefix) format("embedded-opentype"), url(a.woff2) format("woff2"), url(a.ttf)` that is `a.woff2`,
// or `a.ttf` if that file is missing.
import type { Range } from '../../base/edits.js';
import { urlPath } from '../../base/urls.js';
import { parseCss, valueOf, walkCss, type AtRule, type Declaration } from '../../css/parse.js';
import { splitSelectorList } from '../../css/selector-text.js';
import { findUrls, type CssUrl } from '../../css/urls.js';
import { familyOf } from '../../match/references.js';
import { resolveUrl } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';

export interface FontSource {
  url: string;
  /** Where its entry in the list starts. */
  start: number;
}

export interface FontFace extends Range {
  family: string;
  /** The entries of the last `src` whose format a current browser reads, in the order in which it tries them. */
  sources: FontSource[];
  /** Those of every `src`, in any format. */
  urls: CssUrl[];
  unicodeRange?: string;
  /** Where the value of its last descriptor ends. */
  descriptorsEnd: number;
}

const FORMAT_HINT = /\bformat\(\s*["']?([\w-]+)/i;
const CURRENT_FORMAT = /^(woff2?|truetype|opentype|collection)(-variations)?$/i;
const OLD_EXTENSION = /\.(eot|svgz?)$/i;

export const isDataUrl = (url: string): boolean => /^\s*data:/i.test(url);

function currentSources(text: string, src: Declaration, urls: CssUrl[]): FontSource[] {
  return splitSelectorList(valueOf(text, src)).flatMap((entry) => {
    const [start, end] = [src.valueStart + entry.start, src.valueStart + entry.end];
    const found = urls.find((url) => url.start >= start && url.end <= end);
    if (!found) return [];
    const format = FORMAT_HINT.exec(text.slice(found.end, end))?.[1];
    const isCurrent = format ? CURRENT_FORMAT.test(format) : !OLD_EXTENSION.test(urlPath(found.url));
    return isCurrent ? [{ url: found.url, start }] : [];
  });
}

function faceOf(text: string, node: AtRule): FontFace | undefined {
  const descriptors = node.children!.filter((child) => child.type === 'declaration');
  const last = (wanted: string) => descriptors.findLast(({ name }) => name.toLowerCase() === wanted);
  const [family, src, range] = [familyOf(text, node), last('src'), last('unicode-range')];
  if (!family || !src) return undefined;
  const urls = findUrls({ text, nodes: [node], problems: [], closing: '' });
  return {
    start: node.start,
    end: node.end,
    family,
    sources: currentSources(text, src, urls),
    urls,
    unicodeRange: range && valueOf(text, range),
    descriptorsEnd: descriptors.at(-1)!.valueEnd,
  };
}

/** A face that only the end of the text closes is left out. */
export function readFaces(text: string): FontFace[] {
  const last = [...text.matchAll(/@font-face/gi)].at(-1);
  if (!last) return [];
  // What comes after the last one, which is often the whole sheet, need not be parsed.
  const head = parseCss(text.slice(0, text.indexOf('}', last.index) + 1 || undefined));
  const { nodes, closing } = head.closing ? parseCss(text) : head;
  const faces: FontFace[] = [];
  walkCss(nodes, (node) => {
    if (node.type !== 'at-rule') return false;
    const isClosed = !closing || node.end < text.length;
    const face = node.name === 'font-face' && node.children && isClosed && faceOf(text, node);
    if (face) faces.push(face);
    return true;
  });
  return faces;
}

/** The source that a browser ends up with, if the site holds it: a `data:` URL, or a file. `base` is where URLs start. */
export function localSource<Source extends { url: string }>(
  site: Site,
  sources: readonly Source[],
  base: string,
): { source: Source; file?: string } | undefined {
  for (const source of sources) {
    if (isDataUrl(source.url)) return { source };
    const target = resolveUrl(site, source.url, base);
    if (target.type === 'file') return { source, file: target.file };
    if (target.type !== 'missing') return undefined;
  }
  return undefined;
}
