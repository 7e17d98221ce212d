import path from 'node:path';
import type { Transform } from 'node:stream';
import { formatWarning, UsageError } from '../core/base/errors.js';
import { is } from '../core/base/options.js';
import { fromRunnerOptions } from '../core/compat/cssmin-options.js';
import type { Warn } from '../core/compat/old-options.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import { cssmin as minify } from '../core/jobs/cssmin.js';
import { placeListedFiles } from '../core/site/placement.js';
import { withSheetNames } from '../core/site/sheet-names.js';
import type { RunnerOptions, SourceMap } from '../core/types.js';
import { toMemoryFile, toVinylFiles } from './files.js';
import { optionWarner } from './option-warner.js';
import { SheetFinder } from './sheet-finder.js';
import { fileByFile, logWarnings } from './streams.js';

interface OwnOptions {
  /** Makes a map also for files that come without one. */
  sourceMap?: boolean;
  /** Logs each file's sizes, unless there is a callback to take them. */
  debug?: boolean;
  /** gulp-cssmin's spelling of `debug`. */
  showLog?: boolean;
}

export interface GulpCssminOptions extends Omit<RunnerOptions, 'sourceMap'>, OwnOptions {}

const ownRules = { sourceMap: is.boolean, debug: is.boolean, showLog: is.boolean };

/** What the callback learns of each file. Sizes are in bytes, and `efficiency` is the fraction saved. */
export interface CssminDetails {
  stats: { originalSize: number; minifiedSize: number; efficiency: number; timeSpent: number };
  errors: string[];
  warnings: string[];
  path: string;
  /** The path without its base, but with the separator after that. */
  name: string;
  sourceMap?: SourceMap;
}

type DetailsCallback = (details: CssminDetails) => void;

function minifyingStream(
  name: string,
  warn: Warn,
  given?: GulpCssminOptions | null,
  callback?: DetailsCallback,
): Transform {
  const alias = new TaskAlias('cssmin', name);
  const settled = alias.inErrors(() => fromRunnerOptions<OwnOptions>(given ?? {}, ownRules, alias.inWarnings(warn)));
  if (callback && typeof callback !== 'function') throw new UsageError(`${name}: the callback must be a function`);
  // A later step may rename or join files, which would cut an import of a second one.
  const { showLog, debug = showLog, singleFile = true, ...options } = settled;
  const finder = new SheetFinder();

  return fileByFile(
    (file) => finder.isSheet(file.path),
    async (file) => {
      const started = Date.now();
      const originalSize = file.contents.length;
      if (options.sourceMap) file.sourceMap ??= { version: 3, sources: [], names: [], mappings: '' };
      const placement = placeListedFiles(options, { folders: [file.cwd, file.base] });
      const { files, warnings } = await withSheetNames([toMemoryFile(file)], finder.isSheet, (sheets) =>
        minify(sheets, { ...options, ...placement, singleFile }),
      );
      const results = toVinylFiles(files, [file], process.cwd());
      logWarnings(warnings);
      const minifiedSize = files.reduce((sum, { contents }) => sum + contents.length, 0);
      const efficiency = originalSize && 1 - minifiedSize / originalSize;
      const sourceMap = file.sourceMap as SourceMap | undefined;
      callback?.({
        stats: { originalSize, minifiedSize, efficiency, timeSpent: Date.now() - started },
        errors: [],
        warnings: warnings.map(formatWarning),
        path: file.path,
        name: path.sep + file.relative,
        ...(sourceMap && { sourceMap }),
      });
      if (debug && !callback) console.log(`${file.relative}: ${originalSize} → ${minifiedSize} bytes`);
      return results;
    },
    finder,
    { alias, strict: options.strict },
  );
}

interface Cssmin {
  (callback: DetailsCallback): Transform;
  (options?: GulpCssminOptions | null, callback?: DetailsCallback): Transform;
}

function cssminNamed(name: string): Cssmin {
  return function plugin(given?: GulpCssminOptions | DetailsCallback | null, callback?: DetailsCallback): Transform {
    const warn = optionWarner(plugin);
    return typeof given === 'function'
      ? minifyingStream(name, warn, {}, given)
      : minifyingStream(name, warn, given, callback);
  };
}

/** Minifies each sheet in the stream, with its local imports inlined. */
export const cssmin = cssminNamed('cssmin');

/** `cssmin` under the name that gulp-load-plugins gives to gulp-clean-css. */
export const cleanCss = cssminNamed('cleanCss');

/** `cssmin` under the name that gulp-load-plugins gives to gulp-minify-css. */
export const minifyCss = cssminNamed('minifyCss');
