import type { Transform } from 'node:stream';
import type Vinyl from 'vinyl';
import { isMarkup, isMedia } from '../core/site/kinds.js';
import type { MemoryFile, MemoryResult, PlacementOptions } from '../core/site/memory.js';
import { toMemoryFile, toVinylFiles } from './files.js';
import type { StreamMemory } from './memory.js';
import { allTogether, logWarnings, type StreamOptions } from './streams.js';

type Rename = (files: MemoryFile[], placement: PlacementOptions) => MemoryResult | Promise<MemoryResult>;

/** Holds every file that may have a name in it until the stream ends. */
export function renamingStream(
  rename: Rename,
  { root: givenRoot, strict, name }: PlacementOptions & StreamOptions = {},
  memory?: StreamMemory,
): Transform {
  const wants = (file: Vinyl) => !isMedia(file.path);
  async function renameAll(files: Vinyl.BufferFile[]): Promise<Vinyl[]> {
    if (!files.length) return [];
    const root = givenRoot ?? files[0]!.cwd;
    const allow = [...new Set(files.map(({ base }) => base))];
    const [htmlroot] = files.flatMap((file) => (isMarkup(file.path) ? [file.base] : [])).sort();
    const result = await rename(files.map(toMemoryFile), { root, allow, htmlroot: givenRoot ?? htmlroot });
    logWarnings(result.warnings);
    return toVinylFiles(result.files, files, root);
  }
  // Any file may mention any name, so none can be left out. Unchanged, the files still fit each other.
  return allTogether(wants, renameAll, undefined, { strict, name, memory, passOnFailure: true });
}
