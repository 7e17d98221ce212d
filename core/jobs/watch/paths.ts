// Which entries on disk decide what a path leads to. If `site/a.css` is a link to `../shared/a.css`, those are `site`,
// `site/a.css`, `shared`, `shared/a.css` and the folders above them. A path that leads nowhere ends at its first
// missing entry. Each entry's folder is watched, so removing, making or relinking any of them is seen.
import fs from 'node:fs';
import path from 'node:path';
import { entryAt } from '../../base/disk-paths.js';
import { foldedName } from '../../base/urls.js';
import { signatureOf } from '../../site/disk-reader.js';
import { type FolderWatchers } from './folders.js';

/** A file that is saved again within one tick of its clock may keep its times. Some clocks tick every two seconds. */
const CLOCK_TICK_MS = 2500;

/** Lists a folder again, given the entries that have changed in it, and returns the new files that the build would take. */
export type Search = (entries: string[]) => string[];

/** The paths that one build read or looked for. */
export class WatchedPaths {
  /** The real paths of the folders that must be watched. */
  readonly folders = new Set<string>();
  /** Entries that changed after the build began, and before their folder was watched. */
  readonly missed = new Set<string>();
  readonly #entries = new Map<string, fs.Stats | undefined>();
  /** The entries by `foldedName`, since a build also finds a file in another letter case. */
  readonly #spellings = new Map<string, string>();
  readonly #targets = new Map<string, string | undefined>();
  readonly #listings = new Map<string, { folder: string; search: Search }[]>();
  /** Files without an event since they were looked at. The next build need not look again. */
  readonly #unchanged = new Map<string, fs.Stats>();
  readonly #unchangedBefore: ReadonlyMap<string, fs.Stats>;
  readonly #newlyWatched = new Set<string>();

  constructor(
    readonly watchers: FolderWatchers,
    readonly startTime: number,
    previous?: WatchedPaths,
  ) {
    this.#unchangedBefore = previous ? previous.#unchanged : new Map();
  }

  /** Watches an absolute path, and returns its real path if it leads somewhere. */
  add(file: string): string | undefined {
    if (this.#targets.has(file)) return this.#targets.get(file);
    const above = path.dirname(file);
    if (above === file) return file;
    // Links that form a loop end here.
    this.#targets.set(file, undefined);
    const folder = this.add(above);
    const target = folder && this.#enter(folder, path.basename(file));
    this.#targets.set(file, target);
    return target;
  }

  /** Watches a folder for new entries, and lets `search` say which of them count. */
  addListing(folder: string, search: Search): void {
    const real = this.add(folder);
    if (real === undefined || !this.#watch(real)) return;
    const listings = this.#listings.get(real) ?? [];
    if (!listings.some((known) => known.folder === folder && known.search === search))
      this.#listings.set(real, [...listings, { folder, search }]);
  }

  hasAdded(file: string): boolean {
    return this.#targets.get(file) !== undefined;
  }

  /** Whether an event at this entry may have changed what one of the paths leads to. */
  isAffectedBy(reported: string, isReplaced: boolean): boolean {
    const entry = this.#entries.has(reported) ? reported : this.#spellings.get(foldedName(reported));
    if (entry === undefined) return false;
    const before = this.#entries.get(entry);
    this.#unchanged.delete(entry);
    if (!before) return true;
    if (before.isDirectory()) {
      if (isReplaced) this.#unchanged.clear();
      return isReplaced;
    }
    // Some systems also report that a file was read or copied.
    const now = entryAt(entry);
    return !now || signatureOf(now) !== signatureOf(before) || before.ctimeMs > this.startTime - CLOCK_TICK_MS;
  }

  /** The files that a build would now find at these entries, which the last one did not know. */
  newFilesAt(entries: Iterable<string>): string[] {
    const asked = new Map<Search, string[]>();
    for (const entry of entries) {
      for (const { folder, search } of this.#listings.get(path.dirname(entry)) ?? []) {
        if (!asked.has(search)) asked.set(search, []);
        asked.get(search)!.push(path.join(folder, path.basename(entry)));
      }
    }
    return [...asked].flatMap(([search, spelled]) => search(spelled));
  }

  /** False for what is no folder. */
  #watch(folder: string): boolean {
    if (this.#entries.get(folder)?.isDirectory() === false) return false;
    if (!this.watchers.has(folder)) this.#newlyWatched.add(folder);
    this.watchers.add(folder);
    this.folders.add(folder);
    return true;
  }

  #enter(folder: string, name: string): string | undefined {
    if (!this.#watch(folder)) return undefined;
    const entry = path.join(folder, name);
    const isNew = this.#newlyWatched.has(folder);
    const stats = (isNew ? undefined : this.#unchangedBefore.get(entry)) ?? entryAt(entry);
    if (!this.#entries.has(entry)) this.#entries.set(entry, stats);
    this.#spellings.set(foldedName(entry), entry);
    if (!stats) return undefined;
    if (isNew && !stats.isDirectory() && stats.ctimeMs > this.startTime) this.missed.add(entry);
    if (stats.isFile()) this.#unchanged.set(entry, stats);
    if (!stats.isSymbolicLink()) return entry;
    try {
      return this.add(path.resolve(folder, fs.readlinkSync(entry)));
    } catch {
      // It has just been removed, and an event will say so.
      return undefined;
    }
  }
}
