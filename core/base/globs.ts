import fs from 'node:fs';
import path from 'node:path';
import { isFile } from './disk-paths.js';
import { onDemand } from './on-demand.js';
import { toPosix } from './urls.js';

/**
 * The files that paths and globs name, as absolute paths in the order given. A leading `!` excludes. Below `cwd`,
 * a folder whose name is in `unentered` is searched only by a pattern that spells that name. `onFolder` hears of
 * each folder just before it is listed, whether or not it exists.
 */
export function expandGlobs(
  patterns: readonly string[],
  cwd: string,
  unentered: readonly string[] = [],
  onFolder?: (folder: string) => void,
): string[] {
  const readdirSync = ((folder: string, options: { withFileTypes: true }) => {
    onFolder?.(path.resolve(folder));
    return fs.readdirSync(folder, options);
  }) as typeof fs.readdirSync;
  const excluded = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => toPosix(pattern.slice(1)));
  const found = patterns.flatMap((pattern) => {
    if (pattern.startsWith('!')) return [];
    const literal = path.resolve(cwd, pattern);
    if (isFile(literal)) return [literal];
    const skipped = unentered.filter((name) => !pattern.includes(name));
    const ignore = [...excluded, ...skipped.map((name) => `**/${name}/**`)];
    const matches = onDemand.glob().globSync(toPosix(pattern), { cwd, ignore, absolute: true, fs: { readdirSync } });
    return matches.map((file) => path.resolve(file)).sort();
  });
  return [...new Set(found)];
}

/** For each true glob, the folder in which a new file could match it, and the rest of the pattern. */
export function globFolders(patterns: readonly string[], cwd: string): { dir: string; glob: string }[] {
  return patterns.flatMap((pattern) => {
    const { base, glob, isGlob, negated } = onDemand.picomatch().scan(toPosix(pattern));
    return isGlob && !negated && !/<|:\/\//.test(pattern) ? [{ dir: path.resolve(cwd, base), glob }] : [];
  });
}

/**
 * A test of relative paths with `/`, by the rules of `.gitignore`: a glob without a slash holds at any depth, a folder
 * stands for all that is in it, and `!` makes an exception.
 */
export function globTest(globs: readonly string[], { throughFolders = true } = {}): (name: string) => boolean {
  function testOf(list: string[]): (name: string) => boolean {
    const patterns = list.flatMap((glob) => {
      const trimmed = toPosix(glob).replace(/(?<=.)\/+$/, '');
      const whole = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : trimmed && `**/${trimmed}`;
      return !whole ? [] : throughFolders ? [whole, `${whole}/**`] : [whole];
    });
    return patterns.length ? onDemand.picomatch()(patterns, { dot: true }) : () => false;
  }
  const matches = testOf(globs.filter((glob) => !glob.startsWith('!')));
  const isException = testOf(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (name) => matches(name) && !isException(name);
}
