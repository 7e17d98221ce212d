import path from 'node:path';
import { is } from '../base/options.js';
import { settleSourceMaps } from '../css/map-comments.js';
import { checkSheetOptions, minifyEach, minifyInto } from '../cssmin/files.js';
import { openInMemory } from '../site/memory.js';
import type { CssminJobOptions, MemoryFiles, MemoryResult } from '../types.js';

/** Minifies each `.css` file, with its local imports inlined. Other files come back as they are. */
export async function cssmin(files: MemoryFiles, options: CssminJobOptions = {}): Promise<MemoryResult> {
  checkSheetOptions(options, { concat: is.string });
  const { concat, sourceMap, sourceMapInlineSources } = options;
  const { site, result } = openInMemory(files, options);
  const given = [...site.files];
  if (concat) await minifyInto(site, given, path.resolve(site.root, concat), options);
  else
    await minifyEach(
      site,
      given.filter((file) => site.kind(file) === 'sheet'),
      options,
    );
  settleSourceMaps(site, { writeMaps: sourceMap === 'file', inlineSources: sourceMapInlineSources === true });
  const outcome = result();
  if (sourceMapInlineSources === false) {
    const made = outcome.files.filter((file) => site.changed.has(path.resolve(site.root, file.path)));
    for (const file of made) delete file.sourceMap?.sourcesContent;
  }
  return outcome;
}
