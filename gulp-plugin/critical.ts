import type { Transform } from 'node:stream';
import { fromCriticalOptions } from '../core/compat/critical-options.js';
import { summariseCritical } from '../core/delivery/critical/summary.js';
import { critical as inline } from '../core/jobs/critical.js';
import type { CriticalRunnerOptions } from '../core/types.js';
import { allFilesStream } from './all-files-stream.js';
import { optionWarner } from './option-warner.js';

/** Inlines the CSS of each piped page's first paint. Sheets and scripts that are not piped are read from disk. */
export function critical(given: CriticalRunnerOptions = {}): Transform {
  const options = fromCriticalOptions(given, optionWarner(critical));
  return allFilesStream(async (files, placement) => {
    const result = await inline(files, { ...options, ...placement });
    console.log(`winnowcss: ${summariseCritical(result.pages)}`);
    return result;
  }, options);
}
