import type { Transform } from 'node:stream';
import type { ShorterCssConfig } from '../core/compat/selectors/config.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import { selectors as rename } from '../core/jobs/selectors.js';
import { checkJobOptions } from '../core/selectors/in-memory.js';
import { summariseNames } from '../core/selectors/summary.js';
import type { Ignores, MemoryFile, PlacementOptions, SelectorsJobOptions } from '../core/types.js';
import { allFilesStream } from './all-files-stream.js';
import { gulpSelectors, GulpShorterCSS, type GulpSelectors } from './selectors-compat.js';
import { StreamMemory } from './stream-memory.js';

export { GulpShorterCSS };

function streamsFor(name: string, options: SelectorsJobOptions, memory?: StreamMemory): () => Transform {
  const alias = new TaskAlias('selectors', name);
  alias.inErrors(() => checkJobOptions(options));
  let { previous } = options;
  async function renameAndLog(files: MemoryFile[], placement: PlacementOptions) {
    const result = await rename(files, { ...options, ...placement, previous });
    previous = result.map;
    console.log(`winnowcss: ${summariseNames(result.names)}`);
    return result;
  }
  return () => allFilesStream(renameAndLog, { ...options, alias }, memory);
}

/** Shortens the class names and ids of the piped pages, sheets, scripts and SVG files, whatever their order. */
export function selectors(options: SelectorsJobOptions = {}): Transform {
  return streamsFor('selectors', options)();
}

/** For watching: returns a function like `selectors` whose streams remember every file and keep their names. */
selectors.reusable = (options: SelectorsJobOptions = {}): (() => Transform) =>
  streamsFor('selectors', options, new StreamMemory());

/** gulp-selectors' `info` reports on the latest `run`, so these two cannot do without a shared variable. */
let latest: GulpSelectors | undefined;

selectors.create = gulpSelectors;
selectors.run = (processors?: Record<string, string[]>, ignores?: Ignores): Transform =>
  (latest = gulpSelectors(processors, ignores)).run();
selectors.minify = selectors.run;
selectors.info = (): Transform => (latest ?? gulpSelectors()).info();
selectors.init = (config?: ShorterCssConfig | string): GulpShorterCSS => new GulpShorterCSS(config);

/** `selectors` under the name that gulp-load-plugins gives to gulp-shortercss. */
export const shortercss: typeof selectors = Object.assign(
  (options: SelectorsJobOptions = {}) => streamsFor('shortercss', options)(),
  selectors,
  { reusable: (options: SelectorsJobOptions = {}) => streamsFor('shortercss', options, new StreamMemory()) },
);
