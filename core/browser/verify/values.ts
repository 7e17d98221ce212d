import { digest } from '../../base/hash.js';
import { unescapeCss } from '../../css/escapes.js';
import { urlPath } from '../../base/urls.js';
import type { FolderServer } from '../server.js';

const URL_VALUE = /url\("((?:[^"\\]|\\.)*)"\)/g;
const NUMBER = /(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-z%]*)/;

/** Minifiers shorten fractions, and layout adds the error up over many lines. */
export const isSameLength = (a: number, b: number): boolean => Math.abs(a - b) <= Math.max(1, Math.abs(a) * 0.002);

/** Whether two computed values differ by no more than a minifier's rounding and its spelling of zero. */
export function isSameValue(original: string, built: string): boolean {
  if (original === built) return true;
  // Two strings of generated content must be equal, digits and all.
  if (original.startsWith('"')) return false;
  const [a, b] = [original.split(NUMBER), built.split(NUMBER)];
  if (a.length !== b.length) return false;
  let channelsLeft = 0;
  for (let at = 0; at < a.length; at += 3) {
    if (a[at] !== b[at]) return false;
    if (at + 1 === a.length) break;
    if (/rgba?\($/.test(a[at]!)) channelsLeft = 3;
    const [x, y] = [Number(a[at + 1]), Number(b[at + 1])];
    if (a[at + 2] !== b[at + 2] && (x || y)) return false;
    const slack = channelsLeft-- > 0 ? 1 : a[at + 2] === 'px' ? 0.06 : a[at + 2] || !Number.isInteger(x) ? 0.006 : 0;
    if (Math.abs(x - y) > slack) return false;
  }
  return true;
}

function identify(url: string, server: FolderServer): string {
  // Ids may have been renamed.
  if (url.startsWith('#')) return '#';
  const data = /^data:([^,]*),(.*)/s.exec(url);
  if (data) {
    const payload = data[2]!.replace(/[?#]/g, encodeURIComponent);
    return digest(data[1]!.endsWith('base64') ? Buffer.from(payload, 'base64') : urlPath(payload));
  }
  if (!server.owns(url)) return url;
  const file = server.find(new URL(url).pathname);
  return file ? digest(server.read(file)) : 'missing';
}

/** Puts what each `url()` holds in place of its address, so that a file may be moved, renamed or inlined. */
export function withContents(value: string, server: FolderServer): string {
  // Spelled without digits, which would be compared as numbers.
  const spelled = (text: string) => text.replace(/\d/g, (digit) => 'GHIJKLMNOP'[Number(digit)]!);
  return value.replace(URL_VALUE, (_, url: string) => `url(${spelled(identify(unescapeCss(url), server))})`);
}
