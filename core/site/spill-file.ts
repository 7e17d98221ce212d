// Takes the place of the cache's folder where there is none, for the values that do not fit in memory.
// Without it, 1,000 pages of 20 kB took nearly twice the CPU time with `--selectors --no-cache`, as each step read them again.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { uniqueSuffix } from '../base/atomic-write.js';

/** A watcher would otherwise fill the disk. The file then starts afresh. */
const MOST_BYTES = 2 ** 31;

const openFiles = new FinalizationRegistry<number>((descriptor) => fs.close(descriptor, () => {}));

/** Texts of JSON in a temporary file. It loses its name at once, so even a killed process leaves none. */
export class SpillFile {
  readonly #ranges = new Map<string, { start: number; length: number }>();
  #descriptor: number | undefined;
  #size = 0;

  has(id: string): boolean {
    return this.#ranges.has(id);
  }

  read(id: string): string | undefined {
    const range = this.#ranges.get(id);
    if (!range) return undefined;
    const bytes = Buffer.allocUnsafe(range.length);
    fs.readSync(this.#descriptor!, bytes, 0, range.length, range.start);
    return bytes.toString();
  }

  write(id: string, json: string): void {
    if (this.#size > MOST_BYTES) {
      this.#ranges.clear();
      this.#size = 0;
    }
    try {
      this.#descriptor ??= this.#open();
      const length = Buffer.byteLength(json);
      if (fs.writeSync(this.#descriptor, json, this.#size) < length) return;
      this.#ranges.set(id, { start: this.#size, length });
      this.#size += length;
    } catch {
      // Without room for the file, the value is computed again.
    }
  }

  delete(id: string): void {
    this.#ranges.delete(id);
  }

  #open(): number {
    const file = path.join(os.tmpdir(), `winnowcss-${uniqueSuffix()}.tmp`);
    const descriptor = fs.openSync(file, 'wx+', 0o600);
    openFiles.register(this, descriptor);
    fs.unlinkSync(file);
    return descriptor;
  }
}
