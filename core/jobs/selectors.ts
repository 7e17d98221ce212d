import type { NameDecision } from '../selectors/decision.js';
import type { SelectorsJobOptions } from '../selectors/in-memory.js';
import type { NameMap } from '../selectors/map-file.js';
import { writeAtomically } from '../base/atomic-write.js';
import type { MemoryFiles } from '../site/memory.js';
import type { SelectorsResult } from '../types.js';

export type { SelectorsResult } from '../types.js';

export type { NameDecision, NameMap, SelectorsJobOptions };
export type { SelectorsOptions } from '../selectors/options.js';

/** Shortens the class names and ids of the given files. Only the map files that the options name are written to disk. */
export async function selectors(files: MemoryFiles, options: SelectorsJobOptions = {}): Promise<SelectorsResult> {
  const { renameInMemory } = await import('../selectors/in-memory.js');
  const result = renameInMemory(files, options);
  for (const { path, contents } of result.sideFiles) writeAtomically(path, contents);
  return { files: result.files, warnings: result.warnings, names: result.names, map: result.map };
}
