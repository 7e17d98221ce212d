// The files on disk around those that a task was given. They are evidence, and are never edited.
import path from 'node:path';
import { listFolder } from './collect.js';
import { isReadable } from './kinds.js';
import { ownOutputKind } from './own-outputs.js';
import type { Site } from './site.js';

/** Yeoman compiles into `.tmp`. Other hidden files belong to tools, but for the server's settings. */
const NOT_OF_THE_SITE = /^(node_modules$|\.(?!tmp$|htaccess$))/;

/** The files below the folders, as far as the site may read them. */
export function filesBelow(site: Site, folders: readonly string[]): string[] {
  const skips = (entry: string) => NOT_OF_THE_SITE.test(path.basename(entry));
  // A folder within another is listed with that one.
  const tops: string[] = [];
  for (const folder of [...new Set(folders)].sort())
    if (!tops.some((top) => folder.startsWith(top + path.sep)) && site.namesIn(folder).size) tops.push(folder);
  const files = tops.flatMap((top) => listFolder(site, top, skips, { isQuiet: true }));
  return files.filter((file) => !isReadable(file) || !ownOutputKind(file));
}
