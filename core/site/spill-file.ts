// Where a large site's data waits when it does not fit in memory.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { uniqueSuffix } from '../base/atomic-write.js';

const openFiles = new FinalizationRegistry<number>((descriptor) => fs.close(descriptor, () => {}));

/** Reads back what was written. The file stays open for as long as any of these is held. */
export type Spilled = () => Buffer;

/** A temporary file that only grows. It loses its name at once, so even a killed process leaves none. */
export class SpillFile {
  #descriptor: number | undefined;
  #size = 0;

  /** Undefined if there is no room for the file. */
  write(bytes: Buffer): Spilled | undefined {
    const { length } = bytes;
    const start = this.#size;
    try {
      this.#descriptor ??= this.#open();
      if (fs.writeSync(this.#descriptor, bytes, 0, length, start) < length) return undefined;
    } catch {
      return undefined;
    }
    this.#size += length;
    return this.#readerOf(start, length);
  }

  get size(): number {
    return this.#size;
  }

  #readerOf(start: number, length: number): Spilled {
    return () => {
      const bytes = Buffer.allocUnsafe(length);
      fs.readSync(this.#descriptor!, bytes, 0, length, start);
      return bytes;
    };
  }

  #open(): number {
    const file = path.join(os.tmpdir(), `winnowcss-${uniqueSuffix()}.tmp`);
    const descriptor = fs.openSync(file, 'wx+', 0o600);
    openFiles.register(this, descriptor);
    fs.unlinkSync(file);
    return descriptor;
  }
}

/** A watcher would otherwise fill the disk. A new file is then started. */
const MOST_BYTES = 2 ** 31;

/**
 * Texts of JSON by id. It takes the place of the cache's folder where there is none. Without it, 1,000 pages of 20 kB
 * took nearly twice the CPU time with `--selectors --no-cache`, as each step read them again.
 */
export class SpilledValues {
  readonly #values = new Map<string, Spilled>();
  #file = new SpillFile();

  has(id: string): boolean {
    return this.#values.has(id);
  }

  read(id: string): string | undefined {
    return this.#values.get(id)?.().toString();
  }

  write(id: string, json: string): void {
    if (this.#file.size > MOST_BYTES) {
      this.#values.clear();
      this.#file = new SpillFile();
    }
    const spilled = this.#file.write(Buffer.from(json));
    if (spilled) this.#values.set(id, spilled);
  }

  delete(id: string): void {
    this.#values.delete(id);
  }
}
