// Writes the new font files, and makes one face into several.
//
// The copies keep all the sources of the original after their own. A browser that cannot read WOFF2, or fails to get
// the subset, so ends up with the full font.
import path from 'node:path';
import { applyEdits, type Edit } from '../../base/edits.js';
import { digest } from '../../base/hash.js';
import { splitUrl } from '../../base/urls.js';
import { escapeUrl } from '../../css/urls.js';
import type { Site } from '../../site/site.js';
import { isDataUrl } from './faces.js';
import { bytesOfDataUrl, type SiteFace } from './site-faces.js';

const HASH_LENGTH = 10;
/** By a file's first four bytes. */
const EXTENSIONS: Record<string, string> = {
  wOF2: 'woff2',
  wOFF: 'woff',
  OTTO: 'otf',
  true: 'ttf',
  '\0\x01\0\0': 'ttf',
};

/** Adds a font to the site, beside that of the face or else beside its rule, and names it after its contents. */
function addFile(site: Site, { face, file, base }: SiteFace, bytes: Buffer, role: string): string {
  const stem = (file ? path.parse(file).name : face.family).replace(/[^\w.-]+/g, '-');
  const signature = bytes.toString('latin1', 0, 4);
  const extension = EXTENSIONS[signature] ?? (signature.startsWith('<') ? 'svg' : 'eot');
  const name = `${stem}-${role}-${digest(bytes).slice(0, HASH_LENGTH)}.${extension}`;
  const added = path.join(path.dirname(file ?? base), name);
  if (!site.files.has(added)) site.writeBytes(added, bytes);
  return added;
}

/** The URL of a file that lies beside the one which `url` leads to. Its name needs no query to tell versions apart. */
export const urlBeside = (url: string, file: string): string =>
  (isDataUrl(url) ? '' : splitUrl(url.trim())[0].replace(/[^/\\]*$/, '')) + path.basename(file);

export interface Split {
  subsets: Buffer[];
  ranges: { full: string; subsets: string[] };
}

/**
 * Gives the edit of the face's holder, and each subset's file. A font that stood in a `data:` URL moves into a file,
 * and the first subset, which then has no file, takes its place.
 */
export function splitFace(site: Site, found: SiteFace, split: Split): { edit: Edit; files: (string | undefined)[] } {
  const { face, css, offset, source } = found;
  const moved = face.urls
    .filter(({ url }) => isDataUrl(url))
    .map(({ start, end, url, quote }): Edit => {
      const file = addFile(site, found, bytesOfDataUrl(url), 'full');
      return { start, end, text: escapeUrl(urlBeside(source.url, file), quote) };
    });
  const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });
  const copy = (range: string, ...more: Edit[]) => {
    const edits = [...moved, ...more, insertion(face.descriptorsEnd, `;unicode-range:${range}`)];
    return applyEdits(css.slice(0, face.end), edits).slice(face.start);
  };

  const files = split.subsets.map((bytes, at) =>
    at || found.file ? addFile(site, found, bytes, 'subset') : undefined,
  );
  const copies = files.map((file, at) => {
    const url = file ? urlBeside(source.url, file) : `data:font/woff2;base64,${split.subsets[at]!.toString('base64')}`;
    return copy(split.ranges.subsets[at]!, insertion(source.start, `url(${escapeUrl(url, '')}) format("woff2"),`));
  });
  // The first subset goes last, where a browser looks first.
  const text = [copy(split.ranges.full), ...copies.toReversed()].join('');
  return { edit: { start: offset + face.start, end: offset + face.end, text }, files };
}
