// Finds the URLs in a sheet, and rebases them: moved from `css/` to `css/all/`, `url(../a.png)` becomes `url(../../a.png)`.
import path from 'node:path';
import { applyEdits, type Edit, type Range } from '../base/edits.js';
import { isAbsoluteUrl, isRemoteUrl, relativeUrl, splitUrl } from '../base/urls.js';
import { unescapeCss } from './escapes.js';
import { parseCss, walkCss, type Outline } from './parse.js';
import { isBareUrl, isBroken, isString, splitTokens, trimSpace } from './tokens.js';

/** A URL that browsers resolve against its stylesheet. The range is the text between the quotes or brackets. */
export interface CssUrl extends Range {
  url: string;
  quote: string;
  /** The property that it stands in, or `@import`. */
  property: string;
}

const TAKES_URL_STRINGS = /^(url|src|image|(-\w+-)?image-set)$/i;
// Internet Explorer resolves these against the page.
const PAGE_RELATIVE = /^[*_]?(-ms-)?behavior$/i;
const SCRIPTED = /^\s*["']?(progid:|expression\()/i;
const INVALID_IN_BARE_URL = /["'( \t\n\r\f]/;
// Stands for the sheet itself, for an element of the page, or for something that a template fills in.
const NOT_A_PATH = /^($|[#?<$]|\{[{%])/;

function urlsIn(text: string, { start, end }: Range, property: string): CssUrl[] {
  const urls: CssUrl[] = [];
  const functions: string[] = [];
  const add = (at: number, written: string, quote: string) =>
    urls.push({ start: at, end: at + written.length, url: unescapeCss(written), quote, property });
  let at = start;
  let previous = '';
  for (const token of splitTokens(text.slice(start, end))) {
    if (token === '(') functions.push(previous);
    else if (token === ')') functions.pop();
    else if (isBareUrl(token)) {
      const written = trimSpace(token.slice(4, token.endsWith(')') ? -1 : undefined));
      const isValid = !INVALID_IN_BARE_URL.test(written.replace(/\\(?:[\da-f]{1,6}\s?|[^])/gi, ''));
      if (isValid) add(at + token.indexOf(written, 4), written, '');
    } else if (isString(token) && !isBroken(token)) {
      const isUrl = functions.length ? TAKES_URL_STRINGS.test(functions.at(-1)!) : property === '@import';
      if (isUrl) add(at + 1, token.slice(1, -1), token[0]!);
    }
    at += token.length;
    previous = token;
  }
  return urls;
}

export function findUrls({ text, nodes }: Outline): CssUrl[] {
  const found: CssUrl[][] = [];
  walkCss(nodes, (node) => {
    if (node.type === 'at-rule' && node.name === 'import') {
      found.push(urlsIn(text, { start: node.preludeStart, end: node.preludeEnd }, '@import').slice(0, 1));
    }
    if (node.type !== 'declaration') return;
    const value = text.slice(node.valueStart, node.valueEnd);
    if (!/(url|src|image|image-set)\(/i.test(value) || PAGE_RELATIVE.test(node.name) || SCRIPTED.test(value)) return;
    found.push(urlsIn(text, { start: node.valueStart, end: node.valueEnd }, node.name));
  });
  return found.flat();
}

/** Whether what the URL means depends on the folder of its sheet. */
export const isRelativeUrl = (url: string): boolean =>
  !NOT_A_PATH.test(url.trim()) && !isAbsoluteUrl(url) && !/^\s*[/\\]/.test(url);

/** How a sheet in `folder` spells a URL written in the file `from`. URLs in a fetched sheet become absolute. */
export function rebaseUrl(url: string, from: string, folder: string | undefined): string {
  if (isRemoteUrl(from)) {
    const isResolved = NOT_A_PATH.test(url.trim()) || isAbsoluteUrl(url) || !URL.canParse(url, from);
    return isResolved ? url : new URL(url, from).href;
  }
  if (folder === undefined || folder === path.dirname(from) || !isRelativeUrl(url)) return url;
  // Worked out on URLs rather than paths, so that the author's percent-encoding stays.
  const { root } = path.parse(folder);
  const asUrl = (directory: string) => `/${relativeUrl(root, directory)}`;
  const [written, suffix] = splitUrl(url.trim().replaceAll('\\', '/'));
  const moved = path.posix.relative(asUrl(folder), path.posix.join(asUrl(path.dirname(from)), written)) || '.';
  return (isRelativeUrl(moved) ? moved : `./${moved}`) + (written.endsWith('/') ? '/' : '') + suffix;
}

/** The URL as it must be written between these quotes, or in `url()` without any. */
export function escapeUrl(url: string, quote: string): string {
  return url.replace(/["'()\\ \t\n\r\f]/g, (character) => {
    if (character < ' ') return `\\${character.charCodeAt(0).toString(16)} `;
    return !quote || character === quote || character === '\\' ? `\\${character}` : character;
  });
}

/** The edit, if one is needed, that lets a URL of the file `from` work from `folder`. */
export function rebaseEdits(found: CssUrl, from: string, folder: string | undefined): Edit[] {
  const url = rebaseUrl(found.url, from, folder);
  return url === found.url ? [] : [{ start: found.start, end: found.end, text: escapeUrl(url, found.quote) }];
}

/** The text of the sheet `from` (an absolute path or a URL), with URLs and `@import`s that work from `folder`. */
export function rebase(text: string, from: string, folder: string | undefined): string {
  const edits = findUrls(parseCss(text)).flatMap((url) => rebaseEdits(url, from, folder));
  return applyEdits(text, edits);
}
