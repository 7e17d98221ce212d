import path from 'node:path';
import { checkOptions, is } from '../base/options.js';
import { refreshIntegrity } from '../graph/integrity.js';
import { applyBlocks } from '../processhtml/index.js';
import { allowedFolders, processhtmlRules } from '../processhtml/options.js';
import { kindOf } from '../site/kinds.js';
import { openInMemory } from '../site/memory.js';
import { placementRules } from '../site/open.js';
import type { MemoryFiles, MemoryResult, ProcesshtmlOptions } from '../types.js';

/** Applies the build blocks of the given files. With `bundle`, stylesheets and scripts among them are only read. */
export async function processhtml(files: MemoryFiles, options: ProcesshtmlOptions = {}): Promise<MemoryResult> {
  checkOptions('processhtml', options, { ...processhtmlRules, ...placementRules, sourceMap: is.boolean });
  const { site, result } = openInMemory(files, { ...options, allow: allowedFolders(options) });
  const isBundleSource = (file: string) => options.bundle && ['sheet', 'script'].includes(kindOf(file));
  const isBinary = (file: string) => kindOf(file) === 'other' && site.bytes(file).subarray(0, 1024).includes(0);
  const given = new Set(site.files);
  const pages = [...given].filter((file) => !isBundleSource(file) && !isBinary(file));
  await applyBlocks(site, pages, options);
  refreshIntegrity(site, pages);
  const outcome = result();
  // A copied image or font is no text, even if all the given files were.
  for (const file of outcome.files) {
    const location = path.resolve(site.root, file.path);
    if (!given.has(location) && site.kind(location) === 'other') file.contents = site.bytes(location);
  }
  return outcome;
}
