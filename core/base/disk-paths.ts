// What paths lead to on disk. One folder has many spellings: letter case, links, drives, short names.
import fs from 'node:fs';
import path from 'node:path';
import { foldedName } from './urls.js';

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** What is at a path, without following a link. Undefined for nothing, or for what may not be seen. */
export function entryAt(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The real path, also of something that does not exist yet. */
export function realPath(file: string): string {
  if (!fs.existsSync(file))
    return path.dirname(file) === file ? file : path.join(realPath(path.dirname(file)), path.basename(file));
  try {
    return fs.realpathSync.native(file);
  } catch {
    // Some of Windows' virtual drives do not answer.
    return fs.realpathSync(file);
  }
}

/** The same for every path that leads to one thing, and undefined for a path that leads nowhere. */
function identityOf(file: string): string | undefined {
  try {
    const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    // Some network drives number nothing.
    return stats && (stats.ino ? `${stats.dev} ${stats.ino}` : foldedName(realPath(file)));
  } catch {
    return undefined;
  }
}

function isSameOnDisk(one: string, other: string): boolean {
  if (one === other) return true;
  const identity = identityOf(one);
  return identity !== undefined && identity === identityOf(other);
}

/** If `file` is `folder` or lies below it, its path starting with `folder` as that is spelled. Both are absolute. */
export function spelledFrom(folder: string, file: string): string | undefined {
  if (file.startsWith(folder) && (file[folder.length] ?? path.sep) === path.sep) return file;
  const identity = identityOf(folder);
  for (let above = file; identity !== undefined; above = path.dirname(above)) {
    if (identityOf(above) === identity) return path.join(folder, path.relative(above, file));
    if (path.dirname(above) === above) break;
  }
  return undefined;
}

export const isInsideOnDisk = (folder: string, file: string): boolean => spelledFrom(folder, file) !== undefined;

/** A test of whether a path leads to one of these. It asks the disk only about a path with the same last name. */
export function oneOfOnDisk(files: readonly string[]): (file: string) => boolean {
  const lastName = (file: string) => foldedName(file.slice(file.lastIndexOf(path.sep) + 1));
  const names = new Set(files.flatMap((file) => [file, realPath(file)]).map(lastName));
  return (file) => names.has(lastName(file)) && files.some((other) => isSameOnDisk(other, file));
}
