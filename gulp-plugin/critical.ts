import type { Transform } from 'node:stream';
import { summariseCritical } from '../core/delivery/critical/summary.js';
import { checkCriticalOptions, critical as inline } from '../core/jobs/critical.js';
import type { PlacementOptions } from '../core/site/memory.js';
import { renamingStream } from './selectors-stream.js';

/** Inlines the CSS of each piped page's first paint. Sheets and scripts that are not piped are read from disk. */
export function critical(options: PlacementOptions = {}): Transform {
  checkCriticalOptions(options);
  return renamingStream(async (files, placement) => {
    const result = await inline(files, { ...placement, ...options });
    console.log(`winnowcss: ${summariseCritical(result.pages)}`);
    return result;
  }, options);
}
