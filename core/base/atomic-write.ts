import fs from 'node:fs';
import path from 'node:path';
import { messageOf, WinnowError } from './errors.js';

export const uniqueSuffix = (): string => `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;

export function hasContents(file: string, contents: Buffer): boolean {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return (
    stats !== undefined && stats.isFile() && stats.size === contents.length && fs.readFileSync(file).equals(contents)
  );
}

/** Where a write to `file` ends up once every symbolic link is followed, even one to something that does not exist yet. */
export function writtenPath(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || path.dirname(file) === file) throw error;
  }
  const folder = writtenPath(path.dirname(file));
  const entry = path.join(folder, path.basename(file));
  const isLink = fs.lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? writtenPath(path.resolve(folder, fs.readlinkSync(entry))) : entry;
}

function copyPermissions(file: string, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.chownSync(file, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // Only a member of a group may give it a file, and some file systems have no owners.
  }
  if (fs.statSync(file).mode !== mode) fs.chmodSync(file, mode);
}

/**
 * Replaces `file` in one step, so that no reader sees half of it. As with a plain write, the file keeps its mode, and a
 * symbolic link stays a link to the new contents. A file that is already right is left alone.
 */
export function writeAtomically(file: string, contents: Buffer | string): void {
  const bytes = typeof contents === 'string' ? Buffer.from(contents) : contents;
  let temporary: string | undefined;
  try {
    if (hasContents(file, bytes)) return;
    const old = fs.statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced, and a folder's name must fail as it does for a plain write.
    if (old ? !old.isFile() : file.endsWith('/')) return fs.writeFileSync(file, bytes);
    const target = writtenPath(path.resolve(file));
    temporary = path.join(path.dirname(target), `.winnowcss-${uniqueSuffix()}.tmp`);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(temporary, bytes, { mode: old?.mode });
    if (old) copyPermissions(temporary, old);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary && fs.existsSync(temporary)) fs.rmSync(temporary);
    throw new WinnowError(`could not be written: ${messageOf(error)}`, { file }, { cause: error });
  }
}
