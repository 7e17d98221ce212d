import { writeAtomically } from '../base/atomic-write.js';
import type { MemoryFiles, SelectorsJobOptions, SelectorsResult } from '../types.js';

/** Shortens the class names and ids of the given files. Only the map files that the options name are written to disk. */
export async function selectors(files: MemoryFiles, options: SelectorsJobOptions = {}): Promise<SelectorsResult> {
  const { renameInMemory } = await import('../selectors/in-memory.js');
  const result = renameInMemory(files, options);
  for (const { path, contents } of result.sideFiles) writeAtomically(path, contents);
  return { files: result.files, warnings: result.warnings, names: result.names, map: result.map };
}
