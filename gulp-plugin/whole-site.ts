// Under `gulp.src(globs, { since })` a watcher pipes only the files that changed. Purging a sheet for the one page that
// came with it would break the others, so the main job needs the rest as well.
import { inspect } from 'node:util';
import type Vinyl from 'vinyl';
import { StreamMemory } from './stream-memory.js';

interface KnownSite {
  options: string;
  bases: Set<string>;
  /** When its whole set of files was asked for. */
  time: number;
  memory: StreamMemory;
}

/** A gulpfile calls the plugin anew for each run, so nothing but the module outlives a run. */
let known: KnownSite[] = [];

const changedAt = ({ stat }: Vinyl) => Math.max(Number(stat?.mtime ?? 0), Number(stat?.ctime ?? 0));

/**
 * Gives a function from the files that arrive to all of the site's. They are an update to a known site if they have its
 * options and bases, and if each has changed since that site was read. A file that is older shows that no `since` is set.
 */
export function wholeSite(given: object): (arrived: Vinyl.BufferFile[]) => Vinyl.BufferFile[] {
  const options = inspect(given, { depth: null, maxArrayLength: null, maxStringLength: null });
  const time = Date.now();
  return (arrived) => {
    const fitting = known.filter(
      (site) => site.options === options && arrived.every(({ base }) => site.bases.has(base)),
    );
    const [site] = fitting;
    if (site && fitting.length === 1 && arrived.every((file) => changedAt(file) >= site.time))
      return site.memory.add(arrived);
    const fresh = { options, time, bases: new Set(arrived.map(({ base }) => base)), memory: new StreamMemory() };
    known = [...known.filter((other) => !fitting.includes(other) || other.bases.size > fresh.bases.size), fresh];
    return fresh.memory.add(arrived);
  };
}
