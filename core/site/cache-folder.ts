// The part of the cache that outlasts a process. It is disposable, so no fault in it fails a build.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeAtomically } from '../base/atomic-write.js';
import { digest } from '../base/hash.js';
import { CODE_DIGEST } from '../base/version.js';

const EXTENSION = '.facts';
const CHECKSUM_LENGTH = 40;
const UNUSED_DAYS = 30;
const DAY_MS = 24 * 60 * 60 * 1000;

/** One checksum rejects both a damaged entry and one that other code has written. */
const checksumOf = (id: string, json: Buffer) => digest(CODE_DIGEST, id, json);

const ageInDays = (file: string) =>
  (Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0)) / DAY_MS;

/** `node_modules/.cache/winnowcss` of the nearest project, or the user's cache folder outside any project. */
export function defaultCacheFolder(from = process.cwd()): string {
  if (['package.json', 'node_modules'].some((name) => fs.existsSync(path.join(from, name)))) {
    return path.join(from, 'node_modules', '.cache', 'winnowcss');
  }
  if (path.dirname(from) !== from) return defaultCacheFolder(path.dirname(from));
  return path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'winnowcss');
}

/** Texts of JSON, each in a file of its own behind a checksum. An id must be safe as a file name. */
export class CacheFolder {
  constructor(readonly folder: string) {}

  ids(): string[] {
    const names = fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : [];
    return names.filter((name) => name.endsWith(EXTENSION)).map((name) => path.basename(name, EXTENSION));
  }

  read(id: string): string | undefined {
    try {
      const stored = fs.readFileSync(this.#fileOf(id));
      const json = stored.subarray(CHECKSUM_LENGTH);
      return stored.toString('latin1', 0, CHECKSUM_LENGTH) === checksumOf(id, json) ? json.toString() : undefined;
    } catch {
      return undefined;
    }
  }

  write(id: string, json: string): void {
    try {
      const stored = Buffer.allocUnsafe(CHECKSUM_LENGTH + Buffer.byteLength(json));
      stored.write(json, CHECKSUM_LENGTH);
      stored.write(checksumOf(id, stored.subarray(CHECKSUM_LENGTH)));
      writeAtomically(this.#fileOf(id), stored);
    } catch {
      // A read-only or full folder only costs time.
    }
  }

  /** Removes the entries that no build has written for a long time. Looks once a day at most. */
  prune(): void {
    const stamp = path.join(this.folder, 'pruned');
    try {
      if (ageInDays(stamp) < 1) return;
      fs.writeFileSync(stamp, '');
      for (const file of this.ids().map((id) => this.#fileOf(id)))
        if (ageInDays(file) > UNUSED_DAYS) fs.rmSync(file, { force: true });
    } catch {
      // What is left only takes room.
    }
  }

  #fileOf(id: string): string {
    return path.join(this.folder, id + EXTENSION);
  }
}
