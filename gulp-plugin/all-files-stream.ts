import type { Transform } from 'node:stream';
import type Vinyl from 'vinyl';
import { isMedia } from '../core/site/kinds.js';
import { placeListedFiles } from '../core/site/placement.js';
import type { MemoryFile, MemoryResult, PlacementOptions } from '../core/types.js';
import { toMemoryFile, topPage, toVinylFiles } from './files.js';
import type { StreamMemory } from './stream-memory.js';
import { allTogether, logWarnings, type StreamOptions } from './streams.js';

type AllFilesJob = (files: MemoryFile[], placement: PlacementOptions) => MemoryResult | Promise<MemoryResult>;

/** For renaming and first-paint CSS: holds every file that may have a name in it until the stream ends. */
export function allFilesStream(
  job: AllFilesJob,
  options: PlacementOptions & StreamOptions = {},
  memory?: StreamMemory,
): Transform {
  const wants = (file: Vinyl) => !isMedia(file.path);
  async function runJob(files: Vinyl.BufferFile[]): Promise<Vinyl[]> {
    if (!files.length) return [];
    const placement = placeListedFiles(options, {
      cwd: files[0]!.cwd,
      folders: files.map(({ base }) => base),
      pageFolder: topPage(files)?.base,
    });
    const result = await job(files.map(toMemoryFile), placement);
    logWarnings(result.warnings);
    return toVinylFiles(result.files, files, placement.root);
  }
  // Any file may mention any name, so none can be left out. Unchanged, the files still fit each other.
  const { strict, alias } = options;
  return allTogether(wants, runJob, undefined, { strict, alias, memory, passOnFailure: true });
}
