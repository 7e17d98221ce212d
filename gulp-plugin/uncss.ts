import path from 'node:path';
import type { Transform } from 'node:stream';
import type Vinyl from 'vinyl';
import { Purger, type UncssOptions } from '../core/jobs/uncss.js';
import { isMarkup, isReadable } from '../core/site/kinds.js';
import { toMemoryFile, toVinylFiles } from './files.js';
import { StreamMemory } from './memory.js';
import { allTogether, logWarnings } from './streams.js';

export interface GulpUncssOptions extends UncssOptions {
  /** gulp-uncss accepts these and does nothing with them; here that is said in a warning. */
  stylesheets?: string | string[];
  banner?: boolean;
  report?: boolean;
}

const isRead = (file: Vinyl) => isReadable(file.path);

function purgerFor({ stylesheets, banner, report, ...options }: GulpUncssOptions, isRepeated = false): Purger {
  const idle = Object.entries({ stylesheets, banner, report }).filter(([, value]) => value);
  logWarnings(
    idle.map(([name]) => ({
      code: 'idle-option',
      message: `uncss: option "${name}" has no effect in Gulp, where each piped sheet is purged where it stands`,
    })),
  );
  return new Purger(options, isRepeated);
}

async function purgeFiles(purger: Purger, files: Vinyl.BufferFile[]): Promise<Vinyl[]> {
  const [first] = files;
  if (!first) return [];
  const allow = [...new Set(files.map(({ base }) => base))];
  const root = purger.options.root ?? first.cwd;
  const result = await purger.run(files.map(toMemoryFile), {
    root,
    allow,
    htmlroot: purger.options.root ?? files.find((file) => isMarkup(file.path))?.base,
  });
  logWarnings(result.warnings);
  const rejections = new Map(result.rejections.map((each) => [path.resolve(root, each.file), each.rejected]));
  // As in gulp-purgecss, `rejected` puts the removed selectors in place of the CSS.
  const shown = result.files.map((file) => {
    const rejected = rejections.get(file.path);
    return rejected
      ? { path: file.path, contents: rejected.map((selector) => `${selector.trim()} {}`).join('\n') }
      : file;
  });
  return toVinylFiles(shown, files, root);
}

/** Purges the piped sheets against the piped pages and scripts, and against the pages in `html`. */
export function uncss(options: GulpUncssOptions = {}): Transform {
  const purger = purgerFor(options);
  return allTogether(isRead, (files) => purgeFiles(purger, files));
}

/** For watching: returns a function like `uncss` whose streams remember every file that they have been given. */
uncss.reusable = (options: GulpUncssOptions = {}): (() => Transform) => {
  const purger = purgerFor(options, true);
  const memory = new StreamMemory();
  return () => allTogether(isRead, (files) => memory.run(files, (all) => purgeFiles(purger, all)));
};
