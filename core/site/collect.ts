// Lists the files below a folder, on disk or in a stream.
import fs from 'node:fs';
import path from 'node:path';
import { messageOf, WinnowError } from '../base/errors.js';
import type { Site } from './site.js';
import { isInsideOnDisk } from '../base/disk-paths.js';

/** The folder in which a build prepares its output. */
const STAGED = /^\.winnowcss-.*\.tmp$/;

export interface FolderEntry {
  path: string;
  /** True also for a link to a folder. */
  isFolder: boolean;
  isLink: boolean;
}

interface Listing {
  /** Hears of each folder just before it is listed. */
  onFolder?: (folder: string) => void;
  /** Unlike `skips`, this judges a link by its own path, and not by its target's. */
  leavesOut?: (entry: FolderEntry) => boolean;
  /** Nothing is copied from this listing, so a link or folder that cannot be read gets no warning or error. */
  isQuiet?: boolean;
}

const leadsToFolder = (link: string) => fs.existsSync(link) && fs.statSync(link).isDirectory();

export function isLinkOnDisk(file: string): boolean {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

/** Node puts U+FFFD for the bytes that it cannot decode, and the name then leads nowhere. */
const hasUndecodableName = (file: string) => file.includes('\ufffd') && !fs.lstatSync(file, { throwIfNoEntry: false });

/** Every file below `top`, in sorted order, without the paths for which `skips` holds. */
export function listFolder(
  site: Site,
  top: string,
  skips: (entry: string) => boolean,
  { onFolder, leavesOut, isQuiet }: Listing = {},
): string[] {
  const files: string[] = [];

  /** `trail` holds the real path of each folder on the way here; a link back to any of them is a loop. */
  function visit(folder: string, trail: string[]): void {
    onFolder?.(folder);
    for (const entry of entriesOf(folder)) {
      const file = folder.endsWith(path.sep) ? folder + entry.name : folder + path.sep + entry.name;
      if (STAGED.test(entry.name) || skips(file)) continue;
      const isLink = entry.isSymbolicLink();
      if (leavesOut?.({ path: file, isFolder: isLink ? leadsToFolder(file) : entry.isDirectory(), isLink })) continue;
      if (hasUndecodableName(file)) {
        if (isQuiet) continue;
        throw new WinnowError('its name is not valid UTF-8; rename it, or leave it out with "exclude"', {
          file: site.name(file),
        });
      }
      const real = isLink ? linkTarget(file, trail) : trail.at(-1) + path.sep + entry.name;
      if (real === undefined) continue;
      const stats = isLink ? fs.statSync(real) : entry;
      if (stats.isDirectory()) visit(file, [...trail, real]);
      else if (stats.isFile()) files.push(file);
    }
  }

  function entriesOf(folder: string): fs.Dirent[] {
    try {
      return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      if (isQuiet) return [];
      throw new WinnowError(
        `could not be listed: ${messageOf(error)}`,
        { file: site.name(folder) || folder },
        { cause: error },
      );
    }
  }

  function linkTarget(link: string, trail: string[]): string | undefined {
    function leaveOut(why: string): undefined {
      if (!isQuiet) site.warn('symbolic-link', `the link ${why}`, { file: site.name(link) });
    }
    if (!fs.existsSync(link)) return leaveOut('leads nowhere and was left out');
    const target = fs.realpathSync(link);
    if (trail.some((folder) => isInsideOnDisk(target, folder)))
      return leaveOut('leads back to a folder that holds it and was left out');
    if (skips(target)) return undefined;
    return site.bounds.mayFollowLinkTo(target)
      ? target
      : leaveOut('leads outside the site and was left out; name its target in "allow" to have it followed');
  }

  visit(top, [fs.realpathSync(top)]);
  return files;
}

/** Like `listFolder`, for the files of a stream. */
export function listPiped(
  site: Site,
  folder: string,
  skips: (entry: string) => boolean,
  leavesOut: NonNullable<Listing['leavesOut']>,
): string[] {
  const entries = [...(site.pipedTree().get(folder) ?? [])].sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.flatMap(([name, isFolder]) => {
    const entry = path.join(folder, name);
    if (skips(entry) || leavesOut({ path: entry, isFolder, isLink: isLinkOnDisk(entry) })) return [];
    return isFolder ? listPiped(site, entry, skips, leavesOut) : [entry];
  });
}
