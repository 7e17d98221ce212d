import { checkOptions } from '../base/options.js';
import type { CriticalPage } from '../delivery/critical/summary.js';
import { markupFiles } from '../graph/index.js';
import { openInMemory, placementRules, type MemoryFiles, type PlacementOptions } from '../site/memory.js';
import type { CriticalResult } from '../types.js';

export type { CriticalResult } from '../types.js';

export type { CriticalPage };

/** Puts the CSS of each given page's first paint into the page, and loads its sheets without blocking that paint. */
export async function critical(files: MemoryFiles, options: PlacementOptions = {}): Promise<CriticalResult> {
  checkOptions('critical', options, placementRules);
  const { site, result } = openInMemory(files, options);
  const { inlineFirstPaint } = await import('../delivery/critical/index.js');
  const pages = inlineFirstPaint(site, markupFiles(site));
  return { ...result(), pages };
}
