import fs from 'node:fs';
import path from 'node:path';
import { realPath } from '../base/disk-paths.js';
import { Cache, digest } from './cache.js';

export interface OutputFile {
  /** The stamps by which the file is known as ours. While it is being replaced, it may have the old or the new one. */
  stamps: string[];
  /** For a copy, the signature of its source. */
  copyOf?: string;
}

/** By path from the destination. */
export type OutputFiles = Map<string, OutputFile>;

interface Stored {
  folder: string;
  files: [string, OutputFile][];
}

const KIND = 'output';
const KEY_IN_FILE_NAME = /\b[\da-f]{40}\b/;

/** Survives a move, and changes when anyone writes the file. */
export const stampOf = ({ size, mtimeMs }: fs.Stats): string => `${size} ${mtimeMs}`;

/** What one source has put into one destination. It lies in the cache, and without it nothing is removed. */
export class OutputRecord {
  readonly #folder: string;
  readonly #key: string;
  /** A folder of its own within the cache, so that the records of other sources can be listed. */
  readonly #shelf: string | undefined;
  readonly #cache: Cache;

  constructor(destination: string, source: string, cache: Cache) {
    this.#folder = realPath(destination);
    this.#key = digest(this.#folder, source);
    this.#shelf = cache.folder && path.join(cache.folder, 'outputs');
    this.#cache = cache;
  }

  read(): OutputFiles {
    return new Map(this.#store().get<Stored>(KIND, this.#key)?.files);
  }

  write(files: OutputFiles): void {
    const store = this.#store();
    store.set<Stored>(KIND, this.#key, { folder: this.#folder, files: [...files] });
    store.prune();
  }

  /** The files that the latest builds of other sources have, by path from this destination. Theirs may lie within it. */
  claimedByOthers(): Set<string> {
    const entries = this.#shelf && fs.existsSync(this.#shelf) ? fs.readdirSync(this.#shelf) : [];
    const keys = entries.flatMap((name) => KEY_IN_FILE_NAME.exec(name) ?? []).filter((key) => key !== this.#key);
    const claimed = new Set<string>();
    for (const key of keys) {
      const { folder = '', files = [] } = this.#store().get<Stored>(KIND, key) ?? {};
      for (const [name] of files) claimed.add(path.relative(this.#folder, path.join(folder, name)));
    }
    return claimed;
  }

  /** A new one each time, as another process may have written since. */
  #store(): Cache {
    return this.#shelf ? new Cache(this.#shelf) : this.#cache;
  }
}
