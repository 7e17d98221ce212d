import fs from 'node:fs';
import path from 'node:path';
import { uniqueSuffix } from '../base/atomic-write.js';

const STAGING = /^\.winnowcss-(\d+)-\w+\.tmp$/;
const LOCK = 'lock';
/** An older lock is that of a killed build, whose process id has gone to another program. */
const LONGEST_COMMIT_MS = 60_000;
const LONGEST_PAUSE_MS = 50;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Says whether the folder is gone. */
export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['ENOENT', 'ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EBUSY'].includes(code)) throw error;
    return code === 'ENOENT';
  }
}

/** A hidden folder in the destination, where one build gathers its files. It also serves as that build's lock. */
export class Staging {
  readonly #folder: string;
  readonly #made = new Set<string>();
  /** The highest folder that was made on the way to this one. */
  #firstMade: string | undefined;

  constructor(readonly destination: string) {
    this.#folder = path.join(destination, `.winnowcss-${uniqueSuffix()}.tmp`);
  }

  pathOf(name: string): string {
    return path.join(this.#folder, 'files', name);
  }

  /** Like `pathOf`, for a file that is about to be written. */
  prepare(name: string): string {
    const file = this.pathOf(name);
    this.#make(path.dirname(file));
    return file;
  }

  /** With the folders that this leaves empty, which would otherwise move into place with the one above them. */
  remove(name: string): void {
    fs.rmSync(this.pathOf(name), { force: true });
    for (let above = path.dirname(name); above !== '.'; above = path.dirname(above)) {
      if (!removeIfEmpty(this.pathOf(above))) return;
      this.#made.delete(this.pathOf(above));
    }
  }

  /** Waits until no other build is changing the destination. Two that ask at once both step back, for a random time. */
  async lock(): Promise<void> {
    const lock = path.join(this.#folder, LOCK);
    this.#make(this.#folder);
    for (;;) {
      fs.writeFileSync(lock, '');
      if (!this.#others().some(({ folder, isLive }) => isLive && isLocked(folder))) return;
      fs.rmSync(lock);
      await new Promise((resolve) => setTimeout(resolve, Math.random() * LONGEST_PAUSE_MS));
    }
  }

  /** Removes this folder, and any that a killed build left. */
  clear(): void {
    const dead = this.#others().flatMap(({ folder, isLive }) => (isLive ? [] : [folder]));
    for (const folder of [this.#folder, ...dead]) fs.rmSync(folder, { recursive: true, force: true });
  }

  /** Removes this folder, and those that were made to hold it, unless someone has put something there. */
  abandon(): void {
    fs.rmSync(this.#folder, { recursive: true, force: true });
    const top = this.#firstMade;
    if (top === undefined) return;
    let folder = this.destination;
    while (folder.length >= top.length && removeIfEmpty(folder)) folder = path.dirname(folder);
  }

  #make(folder: string): void {
    if (this.#made.has(folder)) return;
    if (!this.#made.size) this.#firstMade ??= highestMissing(this.destination);
    this.#made.add(folder);
    fs.mkdirSync(folder, { recursive: true });
  }

  #others(): { folder: string; isLive: boolean }[] {
    return fs.readdirSync(this.destination).flatMap((name) => {
      const folder = path.join(this.destination, name);
      const owner = STAGING.exec(name)?.[1];
      return owner && folder !== this.#folder ? [{ folder, isLive: isRunning(Number(owner)) }] : [];
    });
  }
}

function highestMissing(folder: string): string | undefined {
  const above = path.dirname(folder);
  return above === folder || fs.existsSync(folder) ? undefined : (highestMissing(above) ?? folder);
}

function isLocked(staging: string): boolean {
  const lock = fs.statSync(path.join(staging, LOCK), { throwIfNoEntry: false });
  return lock !== undefined && Date.now() - lock.mtimeMs < LONGEST_COMMIT_MS;
}
