import { checkOptions } from '../base/options.js';
import type { CriticalPage } from '../delivery/critical/summary.js';
import { markupFiles } from '../graph/index.js';
import { openInMemory, placementRules, type MemoryFiles, type PlacementOptions } from '../site/memory.js';
import type { Site } from '../site/site.js';
import type { CriticalResult } from '../types.js';

export type { CriticalResult } from '../types.js';

export type { CriticalPage };

/** Edits the pages only. The sheets must have their final rules by now. */
export async function inlineCritical(site: Site, pages: readonly string[]): Promise<CriticalPage[]> {
  const { inlineFirstPaint } = await import('../delivery/critical/index.js');
  return inlineFirstPaint(site, pages);
}

export const checkCriticalOptions = (options: PlacementOptions): void =>
  checkOptions('critical', options, placementRules);

/** Puts the CSS of each given page's first paint into the page, and loads its sheets without blocking that paint. */
export async function critical(files: MemoryFiles, options: PlacementOptions = {}): Promise<CriticalResult> {
  checkCriticalOptions(options);
  const { site, result } = openInMemory(files, options);
  const pages = await inlineCritical(site, markupFiles(site));
  return { ...result(), pages };
}
