// For searches through many files, most of which no task reads.
import path from 'node:path';
import { LIMITS } from '../base/limits.js';
import { isMarkup, isMedia } from './kinds.js';
import type { Site } from './site.js';

/** So many bytes are searched for a zero, which shows a binary file. */
const SNIFFED = 1024;
/** Up to this size, reading a file costs less than finding out whether it need be read. */
const SMALL = 2 ** 16;
const NOT_TEXT = /\.(gz|br|zst|bz2|xz|7z|tar|tgz|wasm|og[agv]|wav|mov|m4[av]|bmp|tiff?|psd|ai|cur|map)$/i;

/** Names such as `sw.js` and `precache-manifest.js`. */
const NAMES_A_LIST = /(^|[^a-z])(sw|sri|csp)([^a-z]|$)|worker|cache|manifest|integrity|hash|asset|header|server/i;

/** Of a script that no page loads: whether it may be a worker's or a server's, which list the site's files. */
export const mayListFiles = (site: Site, script: string): boolean =>
  path.dirname(script) === site.root || NAMES_A_LIST.test(path.basename(script));

export const isSmall = (site: Site, file: string): boolean => site.reader.sizeOf(file) <= SMALL;

/**
 * The text of a file as far as it is ASCII, or '' for a binary, huge or unreadable one. Unlike `site.text`, this does not fix
 * the file's encoding, and keeps nothing in memory that a build would not read anyway.
 */
export function searchableText(site: Site, file: string): string {
  if (isMedia(file) || NOT_TEXT.test(file)) return '';
  const bytes =
    site.isHeld(file) || (isMarkup(file) && site.files.has(file)) ? site.bytes(file) : readUnheld(site, file);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return bytes.toString('utf16le', 1);
  return site.kind(file) === 'other' && bytes.subarray(0, SNIFFED).includes(0) ? '' : bytes.toString('latin1');
}

/** UTF-16 has zeros too, and starts with 0xfe or 0xff. */
const startsAsBinary = (start: Buffer) => start[0]! < 0xfe && start.includes(0);

function readUnheld({ reader }: Site, file: string): Buffer {
  try {
    const size = reader.sizeOf(file);
    if (size <= SMALL || (size <= LIMITS.fileBytes && !startsAsBinary(reader.head(file, SNIFFED))))
      return reader.peek(file);
  } catch {
    // Copying it will say what is wrong.
  }
  return Buffer.alloc(0);
}
