import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { hasContents, uniqueSuffix } from '../base/atomic-write.js';
import { memoised } from '../base/collections.js';
import { entryAt, oneOfOnDisk } from '../base/disk-paths.js';
import { messageOf, WinnowError } from '../base/errors.js';
import { holdingSignals } from '../base/signals.js';
import { foldedName, isInside } from '../base/urls.js';
import { settledSignature, signatureOf } from './disk-reader.js';
import { inRemovalOrder, planMoves, stepsTo, type Move } from './moves.js';
import { stampOf, type OutputFiles, type OutputRecord } from './output-record.js';
import { removeIfEmpty, Staging } from './staging.js';

/** A file of this build. */
interface WantedFile {
  /** The path of a file to copy, or a way to get the contents. */
  source: string | (() => Buffer);
  /** For a copy, the signature of its source. */
  copyOf?: string;
  /** The stamp of the file in the destination, if that is already right. Otherwise a new one is staged. */
  found?: string;
}

interface DestinationChanges {
  written: string[];
  removed: string[];
}

/** A larger file is copied again, since Node cannot read it at once. */
const LARGEST_COMPARED = 2 ** 30;

/**
 * An output folder that works at every instant. Files gather in a staging folder. On `commit` assets move into place,
 * then pages, and last the files that this source no longer has are removed. Files that are right are not touched.
 */
export class Destination {
  readonly #staging: Staging;
  readonly #previous: OutputFiles;
  readonly #wanted = new Map<string, WantedFile>();
  /** The signature of each folder in the destination, from before the first look at a file in it. */
  readonly #folderSignatures = new Map<string, string | undefined>();
  readonly #copies: Promise<void>[] = [];
  readonly #failedCopies = new Map<string, unknown>();

  constructor(
    readonly folder: string,
    readonly record: OutputRecord,
  ) {
    this.#staging = new Staging(folder);
    this.#previous = record.read();
  }

  has(name: string): boolean {
    return this.#wanted.has(name);
  }

  /** Starts a copy on another thread. `name` is relative to the folder. */
  copy(name: string, source: string): void {
    this.#attempt(name, (target) => {
      const [present, stats, known] = [this.#present(name, target), fs.statSync(source), this.#previous.get(name)];
      const wanted: WantedFile = { source, copyOf: signatureOf(stats) };
      this.#wanted.set(name, wanted);
      if (present?.isFile() && present.size === stats.size) {
        const isKnownCopy = known && known.copyOf === wanted.copyOf && known.stamps.includes(stampOf(present));
        if (isKnownCopy || (stats.size < LARGEST_COMPARED && hasContents(target, fs.readFileSync(source)))) {
          wanted.found = stampOf(present);
          return;
        }
      }
      const staged = this.#staging.prepare(name);
      // Not fs.promises, which takes longer to load than a small site takes to copy.
      const copying = new Promise<void>((resolve) =>
        fs.copyFile(source, staged, fs.constants.COPYFILE_FICLONE, (error) => {
          if (error) this.#failedCopies.set(name, error);
          resolve();
        }),
      );
      this.#copies.push(copying);
    });
  }

  write(name: string, source: () => Buffer): void {
    this.#attempt(name, (target) => {
      const [present, contents] = [this.#present(name, target), source()];
      const found = present?.isFile() && hasContents(target, contents) ? stampOf(present) : undefined;
      this.#wanted.set(name, { source, found });
      if (!found) fs.writeFileSync(this.#staging.prepare(name), contents);
    });
  }

  /** Takes back the copies that were started early and are not among `names`. */
  async keepOnly(names: ReadonlySet<string>): Promise<void> {
    await Promise.all(this.#copies);
    for (const [name, { found }] of this.#wanted) {
      if (names.has(name)) continue;
      this.#wanted.delete(name);
      this.#failedCopies.delete(name);
      if (!found) this.#attempt(name, () => this.#staging.remove(name));
    }
  }

  async commit(): Promise<DestinationChanges> {
    await Promise.all(this.#copies);
    for (const [name, error] of this.#failedCopies) throw this.#error(name, error);
    const isUpToDate = !this.#staged().length && isDeepStrictEqual(this.#outputFiles(), this.record.read());
    if (isUpToDate) {
      this.#attempt('', () => this.#staging.clear());
      return { written: [], removed: [] };
    }
    await this.#staging.lock().catch((error: unknown) => {
      throw this.#error('', error);
    });
    return holdingSignals(() => {
      try {
        const changes = this.#apply();
        this.#attempt('', () => this.#staging.clear());
        return changes;
      } catch (error) {
        // A signal that is waiting would end the process before the caller could do this.
        this.#discardStaging();
        throw error;
      }
    });
  }

  async abandon(): Promise<void> {
    await Promise.all(this.#copies);
    this.#discardStaging();
  }

  #discardStaging(): void {
    try {
      this.#staging.abandon();
    } catch {
      // The failure that led here is the one to report, and a later build clears what is left.
    }
  }

  /** Synchronous, so that nothing else in this process sees the destination half changed. */
  #apply(): DestinationChanges {
    this.#stageReplaced();
    const [before, after, written] = [this.record.read(), this.#outputFiles(), this.#staged()];
    const stale = [...before.keys()].filter((name) => !after.has(name));
    const respelled = this.#respelled(stale);
    const claimed = stale.length ? this.record.claimedByOthers() : new Set();
    const leaving = stale.filter(
      (name) => !respelled.has(name) && !claimed.has(name) && this.#isOursOrGone(name, before.get(name)!.stamps),
    );
    const removed = leaving.filter((name) => entryAt(path.join(this.folder, name)));
    const moves = planMoves(this.folder, written, new Set(leaving));

    // Wherever this build stops, the next one then knows both the old files and the new.
    const during = new Map(before);
    for (const [name, { stamps }] of after)
      during.set(name, { stamps: [...new Set([...(before.get(name)?.stamps ?? []), ...stamps])] });
    this.record.write(during);

    const cleared = new Set<string>();
    for (const move of moves) this.#move(move, cleared);
    for (const [old, name] of respelled) this.#attempt(name, () => this.#respell(old, name));
    for (const name of inRemovalOrder(leaving)) if (!cleared.has(name)) this.#remove(name);
    this.record.write(after);
    return { written, removed };
  }

  #present(name: string, target: string): fs.Stats | undefined {
    const folder = path.dirname(name);
    if (!this.#folderSignatures.has(folder)) this.#folderSignatures.set(folder, this.#signatureOfFolder(folder));
    return entryAt(target);
  }

  #signatureOfFolder(name: string): string | undefined {
    const folder = path.join(this.folder, name);
    return entryAt(folder)?.isDirectory() ? settledSignature(folder) : undefined;
  }

  #staged(): string[] {
    return [...this.#wanted].flatMap(([name, { found }]) => (found ? [] : [name]));
  }

  #outputFiles(): OutputFiles {
    const files: OutputFiles = new Map();
    for (const [name, { found, copyOf }] of this.#wanted) {
      const stamp = found ?? this.#attempt(name, () => stampOf(fs.statSync(this.#staging.pathOf(name))));
      files.set(name, { stamps: [stamp], ...(copyOf && { copyOf }) });
    }
    return files;
  }

  /**
   * Another build may have replaced or removed a file since it was found to be right. Either changes the file's folder,
   * so only the files of changed folders are looked at again.
   */
  #stageReplaced(): void {
    const isUnchanged = memoised((folder: string) => {
      const before = this.#folderSignatures.get(folder);
      return before !== undefined && before === this.#signatureOfFolder(folder);
    });
    for (const [name, wanted] of this.#wanted) {
      const { source, found } = wanted;
      if (!found || isUnchanged(path.dirname(name))) continue;
      this.#attempt(name, (target) => {
        const present = entryAt(target);
        if (present && stampOf(present) === found) return;
        wanted.found = undefined;
        if (typeof source === 'string') fs.copyFileSync(source, this.#staging.prepare(name));
        else fs.writeFileSync(this.#staging.prepare(name), source());
      });
    }
  }

  #isOursOrGone(name: string, stamps: string[]): boolean {
    const entries = stepsTo(name).map((step) => entryAt(path.join(this.folder, step)));
    if (entries.some((entry) => entry?.isSymbolicLink())) return false;
    const present = entries.at(-1);
    return !present || (present.isFile() && stamps.includes(stampOf(present)));
  }

  /** Where the disk ignores letter case, a stale name may lead to a wanted file. Gives the new name for each such. */
  #respelled(stale: string[]): Map<string, string> {
    const byFolded = new Map(stale.length ? [...this.#wanted.keys()].map((name) => [foldedName(name), name]) : []);
    const respelled = new Map<string, string>();
    for (const old of stale) {
      const name = byFolded.get(foldedName(old));
      if (!name) continue;
      const [oldFile, file] = [path.join(this.folder, old), path.join(this.folder, name)];
      if (oneOfOnDisk([file])(oldFile)) respelled.set(old, name);
    }
    return respelled;
  }

  #respell(old: string, name: string): void {
    const oldParts = old.split(path.sep);
    for (const [at, step] of stepsTo(name).entries()) {
      const target = path.join(this.folder, step);
      const [folder, part] = [path.dirname(target), path.basename(target)];
      const isSpelled = () => fs.readdirSync(folder).some((each) => each.normalize() === part.normalize());
      if (oldParts[at] === part || isSpelled()) continue;
      fs.renameSync(path.join(folder, oldParts[at]!), target);
      if (isSpelled()) continue;
      // Some disks take that for a rename to the same name, and do nothing.
      const detour = `${target}.${uniqueSuffix()}`;
      fs.renameSync(target, detour);
      fs.renameSync(detour, target);
    }
  }

  /** `cleared` holds the obstacles that are gone. Several moves may have the same one. */
  #move({ name, obstacles }: Move, cleared: Set<string>): void {
    for (const obstacle of obstacles.filter((each) => !cleared.has(each))) {
      this.#attempt(obstacle, (target) => (entryAt(target)?.isDirectory() ? fs.rmdirSync(target) : fs.rmSync(target)));
      cleared.add(obstacle);
    }
    this.#attempt(name, (target) => {
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.renameSync(this.#staging.pathOf(name), target);
    });
  }

  /** With the folders that this leaves empty, also if an interrupted build has already removed the file. */
  #remove(name: string): void {
    this.#attempt(name, (target) => {
      if (entryAt(target)?.isFile()) fs.rmSync(target);
      for (const step of stepsTo(name).slice(0, -1).reverse()) {
        const folder = path.join(this.folder, step);
        if (entryAt(folder)?.isDirectory() && !removeIfEmpty(folder)) break;
      }
    });
  }

  #attempt<T>(name: string, act: (target: string) => T): T {
    const target = path.join(this.folder, name);
    if (name && !isInside(this.folder, target))
      throw new WinnowError('would be written outside the destination', { file: name });
    try {
      return act(target);
    } catch (error) {
      throw this.#error(name, error);
    }
  }

  #error(name: string, cause: unknown): WinnowError {
    return new WinnowError(
      `could not be written: ${messageOf(cause)}`,
      { file: path.join(this.folder, name) },
      { cause },
    );
  }
}
