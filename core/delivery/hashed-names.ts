// Hashes in the names of files.
import path from 'node:path';
import type { Range } from '../base/edits.js';
import type { Site } from '../site/site.js';
import type { HashedFile } from '../types.js';

const HEX_HASH = /(?<=^|[._~-])(?=[\da-f]*\d)(?=[\da-f]*[a-f])[\da-f]{7,64}(?=[._-])/g;
/** Rollup, Vite and esbuild end a name in eight characters of base64 or base32. */
const LETTER_HASH = /(?<=[.-])[\w-]{8}(?=\.\w+$)/;
const LOOKS_RANDOM = /[A-Z].*\d.*[a-zA-Z]|\d.*[A-Z]|[A-Z].*[A-Z].*[A-Z]|[A-Z]{2}.*[a-z]/;

/** Where a file's name holds a hash, as `site.3f9a1c2e.css` and `index-BxK3_a9Z.js` do. */
export function hashInName(name: string): Range | undefined {
  const letters = LETTER_HASH.exec(name);
  const found = [...name.matchAll(HEX_HASH)].at(-1) ?? (letters && LOOKS_RANDOM.test(letters[0]) ? letters : undefined);
  return found && { start: found.index, end: found.index + found[0].length };
}

/** Warns of each changed file that still has its old hash in its name, which tells caches that it never changes. */
export function warnOfStaleNames(site: Site, hashed: HashedFile[] | undefined): void {
  const renamed = new Set(hashed?.flatMap(({ file, renamedTo }) => (renamedTo ? [file, renamedTo] : [])));
  const advice = hashed ? 'it had to keep that name' : '--hash names it after its new contents';
  for (const file of site.changed) {
    if (renamed.has(site.name(file)) || !/^(sheet|script)$/.test(site.kind(file)) || !hashInName(path.basename(file)))
      continue;
    if (site.originalBytes(file)?.equals(site.bytes(file)) !== false) continue;
    const message = `the file has changed but the hash in its name has not, so caches may go on serving an old copy; ${advice}`;
    site.warn('hash-in-name', message, { file: site.name(file) });
  }
}
