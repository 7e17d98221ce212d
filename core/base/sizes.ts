import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

export interface Size {
  raw: number;
  gzip: number;
}

/** Compresses on another thread, so several sizes can be measured while a build goes on. */
export async function measure(contents: Buffer | string): Promise<Size> {
  const raw = Buffer.byteLength(contents);
  // With room for all the output, the other thread need not wait for this one between chunks.
  return { raw, gzip: raw && (await promisify(gzip)(contents, { chunkSize: raw + 64 })).length };
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

/** One line of a task's log. */
export const describeSaving = (before: number, after: number): string =>
  `${formatBytes(before)} → ${formatBytes(after)}`;
