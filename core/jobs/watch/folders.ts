// The operating system's side of watching. Folders are watched and not files: a watcher on a file loses it when an
// editor replaces the file, and systems limit the number of watchers.
import fs from 'node:fs';
import path from 'node:path';
import { entryAt, realPath } from '../../base/disk-paths.js';
import { isInside } from '../../base/urls.js';
import { signatureOf } from '../../site/disk-reader.js';

const POLL_MS = 500;

/** `isReplaced` is false if the entry was only written to, and true if it may have come, gone or been exchanged. */
type EntryListener = (entry: string, isReplaced: boolean) => void;

/** Like `realPath`, for a file that another program may be removing just now. */
export function lastRealPath(file: string): string {
  try {
    return realPath(file);
  } catch {
    return file;
  }
}

function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

/** On Windows, a removed folder may stay, and block its name, while a watcher holds it. An empty one may be such. */
function mustLetGo(folder: string): boolean {
  if (process.platform !== 'win32') return false;
  try {
    const listing = fs.opendirSync(folder, { bufferSize: 1 });
    const first = listing.readSync();
    listing.closeSync();
    return first === null;
  } catch {
    return true;
  }
}

/** Stands in for the system's watcher where there is none to be had, as when the limit of inotify is reached. */
function poll(folder: string, listener: EntryListener): { close(): void } {
  function stateOf(entry: string): string | undefined {
    const stats = entryAt(entry);
    return stats && (stats.isDirectory() ? String(stats.ino) : signatureOf(stats));
  }
  const look = () => new Map(entriesOf(folder).map((entry) => [entry, stateOf(entry)]));
  let latest = look();
  const timer = setInterval(() => {
    const before = latest;
    latest = look();
    for (const entry of new Set([...before.keys(), ...latest.keys()]))
      if (before.get(entry) !== latest.get(entry)) listener(entry, true);
  }, POLL_MS);
  return { close: () => clearInterval(timer) };
}

/** Reports the entries that change in some folders, which are named by their real paths. */
export class FolderWatchers {
  readonly #watchers = new Map<string, { close(): void }>();

  constructor(readonly listener: EntryListener) {}

  has(folder: string): boolean {
    return this.#watchers.has(folder);
  }

  add(folder: string): void {
    if (this.has(folder)) return;
    if (mustLetGo(folder)) return this.#pollWhileEmpty(folder);
    try {
      const watcher = fs.watch(folder, (event, name) => {
        // Without a name, events were lost. Windows gives a whole path when the folder itself is removed.
        if (!name || path.isAbsolute(name)) return this.#report(folder, true);
        this.#report(path.join(folder, name), event === 'rename');
        if (event === 'rename' && this.has(folder) && mustLetGo(folder)) this.#pollWhileEmpty(folder);
      });
      watcher.on('error', () => this.#report(folder, true));
      this.#watchers.set(folder, watcher);
    } catch {
      const poller = poll(folder, (entry) => this.#report(entry, true));
      this.#watchers.set(folder, poller);
    }
  }

  closeWhere(isUnwanted: (folder: string) => boolean): void {
    for (const [folder, watcher] of this.#watchers) {
      if (!isUnwanted(folder)) continue;
      watcher.close();
      this.#watchers.delete(folder);
    }
  }

  #pollWhileEmpty(folder: string): void {
    this.#watchers.get(folder)?.close();
    const timer = setInterval(() => {
      if (mustLetGo(folder)) return;
      this.closeWhere((each) => each === folder);
      this.add(folder);
      for (const entry of entriesOf(folder)) this.#report(entry, true);
    }, POLL_MS);
    this.#watchers.set(folder, { close: () => clearInterval(timer) });
  }

  #report(entry: string, isReplaced: boolean): void {
    // A folder that was removed and made again may have its old inode, but not its old watcher.
    if (isReplaced && this.has(entry)) this.closeWhere((folder) => isInside(entry, folder));
    this.listener(entry, isReplaced);
  }
}
