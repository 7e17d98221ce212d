import { checkOptions } from '../base/options.js';
import { criticalRules } from '../delivery/options.js';
import { markupFiles } from '../graph/index.js';
import { openInMemory } from '../site/memory.js';
import { placementRules } from '../site/open.js';
import type { CriticalOptions, CriticalResult, MemoryFiles, PlacementOptions } from '../types.js';

/** Puts the CSS of each given page's first paint into the page, and loads its sheets without blocking that paint. */
export async function critical(
  files: MemoryFiles,
  options: PlacementOptions & CriticalOptions = {},
): Promise<CriticalResult> {
  checkOptions('critical', options, { ...placementRules, ...criticalRules });
  const { site, result } = openInMemory(files, options);
  const { inlineFirstPaint } = await import('../delivery/critical/index.js');
  const pages = inlineFirstPaint(site, markupFiles(site), options);
  return { ...result(), pages };
}
