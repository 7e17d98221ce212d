import fs from 'node:fs';
import path from 'node:path';
import { weaklyMemoised } from '../base/collections.js';
import { realPath } from '../base/disk-paths.js';
import { digest } from '../base/hash.js';
import { CacheFolder } from './cache-folder.js';
import type { Cache } from './cache.js';

export interface OutputFile {
  /** The stamps by which the file is known as ours. While it is being replaced, it may have the old or the new one. */
  stamps: string[];
  /** For a copy, the signature of its source. */
  copyOf?: string;
}

/** By path from the destination. */
export type OutputFiles = Map<string, OutputFile>;

interface StoredRecord {
  folder: string;
  files: [string, OutputFile][];
}

/** Without a cache folder, records last as long as the cache. They are not in it, since they cannot be computed again. */
const recordsInMemory = weaklyMemoised<Cache, Map<string, OutputFiles>>(() => new Map());

/** Survives a move, and changes when anyone writes the file. */
export const stampOf = ({ size, mtimeMs }: fs.Stats): string => `${size} ${mtimeMs}`;

/** What one source has put into one destination. Only files on this record are ever removed. */
export class OutputRecord {
  readonly #destination: string;
  readonly #id: string;
  /** A folder of its own within the cache's, so that the records of other sources can be listed. */
  readonly #disk: CacheFolder | undefined;
  readonly #memory: Map<string, OutputFiles>;

  constructor(destination: string, source: string, cache: Cache) {
    this.#destination = realPath(destination);
    this.#id = `output-${digest(this.#destination, source)}`;
    this.#disk = cache.folder ? new CacheFolder(path.join(cache.folder, 'outputs')) : undefined;
    this.#memory = recordsInMemory(cache);
  }

  /** From the disk each time, as another process may have written since. */
  read(): OutputFiles {
    return new Map(this.#disk ? this.#stored(this.#id)?.files : this.#memory.get(this.#id));
  }

  write(files: OutputFiles): void {
    if (!this.#disk) return void this.#memory.set(this.#id, new Map(files));
    this.#disk.write(this.#id, JSON.stringify({ folder: this.#destination, files: [...files] } satisfies StoredRecord));
    this.#disk.prune();
  }

  /** The files that the latest builds of other sources have, by path from this destination. Theirs may lie within it. */
  claimedByOthers(): Set<string> {
    const claimed = new Set<string>();
    for (const id of this.#disk?.ids().filter((each) => each !== this.#id) ?? []) {
      const { folder = '', files = [] } = this.#stored(id) ?? {};
      for (const [name] of files) claimed.add(path.relative(this.#destination, path.join(folder, name)));
    }
    return claimed;
  }

  #stored(id: string): StoredRecord | undefined {
    const json = this.#disk?.read(id);
    return json === undefined ? undefined : (JSON.parse(json) as StoredRecord);
  }
}
