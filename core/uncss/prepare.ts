import { readAhead, type Linked, type ReadAhead } from '../graph/read-ahead.js';
import type { AttributeKinds } from '../names/attributes.js';
import type { Site } from '../site/site.js';
import type { SheetMemory } from './site-sheets.js';
import { readIndexedSheet } from './shortlist.js';

/** Does on two cores the reading that a purge would otherwise do on one. */
export function preparePurge(
  site: Site,
  allPages: readonly string[],
  { memory, renames }: { memory: SheetMemory; renames?: AttributeKinds },
  options: Omit<ReadAhead, 'meanwhile'>,
): Promise<void> {
  function meanwhile(sheets: Linked[]): void {
    for (const { key, text } of sheets) {
      if (!memory.has(key)) memory.set(key, readIndexedSheet(text()));
      memory.get(key)!.shortlist();
    }
  }
  return readAhead(site, allPages, renames, { meanwhile, ...options });
}
