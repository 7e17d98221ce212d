// The files that the user's globs for pages and `content` mean.
import path from 'node:path';
import { expandGlobs } from '../base/globs.js';
import { toPosix } from '../base/urls.js';
import { isMarkup, PACKAGE_FOLDERS } from './kinds.js';
import { ownOutputKind } from './own-outputs.js';

/**
 * Whether a glob matches this file only by accident: it is our own output, or lies in a folder of packages that no
 * pattern spells. A package's demo pages are not the site's. Bower's scripts may be, since Bower installs only for browsers.
 */
export function isStrayMatch(file: string, patterns: readonly string[], cwd = process.cwd()): boolean {
  const absolute = path.resolve(cwd, file);
  if (!patterns.some((pattern) => path.resolve(cwd, pattern) === absolute) && ownOutputKind(absolute)) return true;
  const steps = toPosix(path.relative(cwd, file)).split('/');
  const folders = isMarkup(file) ? PACKAGE_FOLDERS : ['node_modules'];
  const isSpelled = (folder: string) => patterns.some((pattern) => pattern[0] !== '!' && pattern.includes(folder));
  return folders.some((folder) => steps.includes(folder) && !isSpelled(folder));
}

/** The files that one of the user's patterns for pages or `content` names. `exclusions` start with `!`. */
export const namedInputs = (
  pattern: string,
  exclusions: readonly string[],
  cwd: string,
  onFolder?: (folder: string) => void,
): string[] =>
  expandGlobs([pattern, ...exclusions], cwd, ['node_modules'], onFolder).filter(
    (file) => !isStrayMatch(file, [pattern], cwd),
  );
