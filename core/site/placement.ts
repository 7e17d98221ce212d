// Where a site lies, for the callers that are given files and no folder. What the user's options say always wins.
// A gulpfile in /project that pipes `app/**/*.html` and `.tmp/**/*.css`, for example, gets
//
//   { root: '/project', htmlroot: '/project/app', allow: ['/project/app', '/project/.tmp'] }
import fs from 'node:fs';
import path from 'node:path';
import { toList } from '../base/options.js';
import { commonFolder, isInside } from '../base/urls.js';
import type { PlacementOptions } from '../types.js';
import { isMarkup } from './kinds.js';

export interface Placement {
  root: string;
  htmlroot: string | undefined;
  allow: string[];
}

/** What a task runner or a command knows of the files that it lists. */
interface FileListing {
  /** The folder that the runner works in. Default: the working directory. */
  cwd?: string;
  /** Those that the files were taken from: Gulp's `base`, Grunt's `cwd`, or else each file's own. */
  folders: readonly string[];
  /** The one among them that holds the pages. */
  pageFolder?: string;
}

export function placeListedFiles(
  options: PlacementOptions,
  { cwd = '.', folders, pageFolder }: FileListing,
): Placement {
  return {
    root: options.root ?? cwd,
    htmlroot: options.htmlroot ?? options.root ?? pageFolder,
    allow: [...new Set([...toList(options.allow), ...folders])],
  };
}

/**
 * For build blocks in a stream, which begins with `first`. Bundles are made below the root, so that is the stream's own
 * folder whatever the options say: no bundle is then written outside the destination.
 */
export function placeBlockStream(
  options: PlacementOptions,
  first: { path: string; base: string; cwd: string },
  folders: readonly string[],
): Placement {
  const [base, file] = [path.resolve(first.base), path.resolve(first.path)];
  return {
    ...placeListedFiles(options, { folders: [first.cwd, ...folders, ...toList(options.root)] }),
    root: isInside(base, file) ? base : path.dirname(file),
  };
}

/** For build blocks in pages on disk, which may read from anywhere in the working directory. Paths are absolute. */
export function placeBlockPages(options: PlacementOptions, pages: readonly string[]): Placement {
  const [cwd, pageFolder] = [process.cwd(), commonFolder(pages)];
  return placeListedFiles(options, { cwd: isInside(cwd, pageFolder) ? cwd : pageFolder, folders: [cwd], pageFolder });
}

/** For the pages that the user names to the purger, or else those among the files of `content`. Paths are absolute. */
export function placeNamedPages(
  options: PlacementOptions,
  named: readonly string[],
  content: readonly string[],
): Omit<Placement, 'root'> {
  const inContent = content.filter(isMarkup);
  const pages = [named.filter(isMarkup), named, inContent].find(({ length }) => length);
  // To name a file is to name its folder, and its project's.
  const folders = [...new Set([...named, ...inContent].map((file) => path.dirname(file)))];
  return {
    htmlroot: options.htmlroot ?? (pages && commonFolder(pages)),
    allow: [...new Set([...toList(options.allow), ...folders, ...folders.flatMap(projectOf)])],
  };
}

/** The nearest folder with a package.json, if there is one. */
function projectOf(folder: string): string[] {
  if (path.dirname(folder) === folder) return [];
  return fs.existsSync(path.join(folder, 'package.json')) ? [folder] : projectOf(path.dirname(folder));
}
