import fs from 'node:fs';
import path from 'node:path';
import { isInsideOnDisk } from '../base/disk-paths.js';
import { isInside, toPosix } from '../base/urls.js';
import { isInNodeModules } from './kinds.js';

/** The folders that a site may read from. */
export class Bounds {
  constructor(
    readonly folders: readonly string[],
    readonly usesDisk: boolean,
  ) {}

  holds(file: string): boolean {
    const { folders } = this;
    if (folders.some((folder) => isInside(folder, file))) return true;
    return this.usesDisk && path.isAbsolute(file) && folders.some((folder) => isInsideOnDisk(folder, file));
  }

  /** Whether a symbolic link that resolves to `target` may be followed. Package managers link into node_modules. */
  mayFollowLinkTo(target: string): boolean {
    return isInNodeModules(`${toPosix(target)}/`) || this.holds(target);
  }

  isReadableFile(file: string): boolean {
    try {
      return fs.statSync(file).isFile() && this.mayFollowLinkTo(fs.realpathSync(file));
    } catch {
      return false;
    }
  }

  /** The names in a folder, or none if it cannot or may not be listed. */
  list(folder: string): string[] {
    try {
      return this.usesDisk && this.holds(folder) ? fs.readdirSync(folder) : [];
    } catch {
      return [];
    }
  }
}
