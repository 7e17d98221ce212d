import path from 'node:path';
import type { Transform } from 'node:stream';
import type Vinyl from 'vinyl';
import { UsageError } from '../core/base/errors.js';
import { checkOptions } from '../core/base/options.js';
import { knownOptions } from '../core/compat/old-options.js';
import { processhtml as processFiles } from '../core/jobs/processhtml.js';
import { processhtmlRules } from '../core/processhtml/options.js';
import { isMarkup } from '../core/site/kinds.js';
import { placementRules } from '../core/site/open.js';
import { placeBlockStream } from '../core/site/placement.js';
import type { ProcesshtmlOptions } from '../core/types.js';
import { toMemoryFile, toVinylFiles } from './files.js';
import { optionWarner } from './option-warner.js';
import { allTogether, fileByFile, logWarnings } from './streams.js';

/** Applies build blocks. With `bundle`, the files that the blocks name join the stream when it ends. */
export function processhtml(given?: Omit<ProcesshtmlOptions, 'sourceMap'> | null): Transform {
  if (typeof given === 'string')
    throw new UsageError(`processhtml: it takes options; to name the page "${String(given)}", pipe it to gulp-rename`);
  const rules = { ...processhtmlRules, ...placementRules };
  const options = knownOptions('processhtml', given ?? {}, rules, optionWarner(processhtml));
  checkOptions('processhtml', options, rules);

  async function handle(files: Vinyl.BufferFile[]): Promise<Vinyl[]> {
    const [first] = files;
    if (!first) return [];
    const placement = placeBlockStream(
      options,
      first,
      files.map((file) => file.base),
    );
    const inputs = files.map((file) => ({ ...toMemoryFile(file), path: path.resolve(file.path) }));
    const result = await processFiles(inputs, { ...options, ...placement });
    logWarnings(result.warnings);
    const outputs = toVinylFiles(result.files, files, placement.root);
    // Given a map, `gulp.dest` would append a comment to the page, where it shows as text.
    for (const file of outputs) if (isMarkup(file.path)) delete file.sourceMap;
    return outputs;
  }

  const everyFile = () => true;
  const { strict } = options;
  if (!options.bundle) return fileByFile(everyFile, (file) => handle([file]), undefined, { strict });
  // A bundle must not lack one of its sheets or scripts, but no page needs another.
  return allTogether(everyFile, handle, undefined, { strict, isDispensable: (file) => isMarkup(file.path) });
}
