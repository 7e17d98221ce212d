import fs from 'node:fs';
import { LIMITS } from '../base/limits.js';
import type { Cache } from './cache.js';
import { Contents } from './contents.js';

/** A file that is saved again within one tick of its clock may keep its times. Some clocks tick every two seconds. */
const SETTLED_MS = 2500;

/** Differs whenever a file has been written, replaced or renamed. */
export const signatureOf = ({ size, mtimeMs, ctimeMs, ino }: fs.Stats): string =>
  `${size} ${mtimeMs} ${ctimeMs} ${ino}`;

/** Whether the next change to the file is sure to change its signature. */
const isSettled = ({ mtimeMs, ctimeMs }: fs.Stats): boolean => Date.now() - Math.max(mtimeMs, ctimeMs) > SETTLED_MS;

/** Identifies a file's contents, or a folder's entries, without reading them. Undefined where that is not sure. */
export function settledSignature(file: string): string | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats && isSettled(stats) ? signatureOf(stats) : undefined;
}

/** Reads the files of one build. */
export class DiskReader {
  /**
   * With a `cache`, a file that has not changed since an earlier build is not read or hashed again.
   * `piped` holds the files of a stream, which stand in for whatever the disk has at their paths.
   */
  constructor(
    readonly cache?: Cache,
    readonly piped?: ReadonlyMap<string, Buffer>,
  ) {}

  /** Undefined for a file over the limit. */
  read(file: string): Contents | undefined {
    const piped = this.piped?.get(file);
    if (piped) return piped.length > LIMITS.fileBytes ? undefined : new Contents(piped);
    const stats = fs.statSync(file);
    if (stats.size > LIMITS.fileBytes) return undefined;
    const read = () => new Contents(fs.readFileSync(file));
    if (!this.cache || !isSettled(stats)) return read();
    return this.cache.memoize('contents', `${signatureOf(stats)} ${file}`, read, stats.size);
  }

  /** Reads a file and keeps nothing of it. */
  peek(file: string): Buffer {
    return this.piped?.get(file) ?? fs.readFileSync(file);
  }

  /** The first bytes of a file. */
  head(file: string, length: number): Buffer {
    const piped = this.piped?.get(file);
    if (piped) return piped.subarray(0, length);
    const [start, descriptor] = [Buffer.alloc(length), fs.openSync(file, 'r')];
    try {
      return start.subarray(0, fs.readSync(descriptor, start));
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Zero for a file that is not there. */
  sizeOf(file: string): number {
    return this.piped?.get(file)?.length ?? fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** Identifies the file's contents without reading them, where that is sure. */
  signature(file: string): string | undefined {
    return this.piped?.has(file) ? undefined : settledSignature(file);
  }
}
