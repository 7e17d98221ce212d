// The compressed copies that a server prefers to the file beside them.
import zlib from 'node:zlib';
import { digest } from '../base/hash.js';
import type { Site } from '../site/site.js';

type Compress = (bytes: Buffer) => Buffer;

export const COMPRESSED_ENDINGS = ['.gz', '.br', '.zst'] as const;

function compressorFor(ending: (typeof COMPRESSED_ENDINGS)[number]): Compress | undefined {
  if (ending === '.gz') return (bytes) => zlib.gzipSync(bytes, { level: 9 });
  // Node has Zstandard from 22.15 on.
  return ending === '.br' ? zlib.brotliCompressSync : (zlib as { zstdCompressSync?: Compress }).zstdCompressSync;
}

/** Makes the copies of changed files again. */
export function refreshCompressedCopies(site: Site): void {
  for (const file of [...site.changed]) {
    for (const ending of COMPRESSED_ENDINGS.filter((each) => site.files.has(file + each))) {
      const compress = compressorFor(ending);
      if (compress) {
        const bytes = site.bytes(file);
        const made = site.cache.remember('compressed', digest(ending, bytes), () => compress(bytes).toString('base64'));
        site.writeBytes(file + ending, Buffer.from(made, 'base64'));
      } else {
        site.remove(file + ending);
        const message = 'the copy was left out, as its file has changed and this version of Node cannot compress it';
        site.warn('stale-copy', message, { file: site.name(file + ending) });
      }
    }
  }
}
