// Renaming as a job of its own, on files in memory.
import { settleSourceMaps } from '../css/map-comments.js';
import { markupFiles } from '../graph/index.js';
import { refreshIntegrity } from '../graph/integrity.js';
import { encodingNamed } from '../site/encoding.js';
import { UsageError } from '../base/errors.js';
import { openInMemory } from '../site/memory.js';
import { placementRules } from '../site/open.js';
import { checkOptions, is, pickOptions, type OptionRules } from '../base/options.js';
import type { Site } from '../site/site.js';
import { renameSite, type RenameResult, type RenameScope } from './index.js';
import { faultIn } from './map-file.js';
import { selectorsRules } from './options.js';
import type { MemoryFiles, MemoryResult, SelectorsJobOptions } from '../types.js';

export type { SelectorsJobOptions } from '../types.js';

const jobRules: OptionRules<SelectorsJobOptions> = {
  ...selectorsRules,
  ...placementRules,
  previous: is.object,
  encoding: {
    expects: 'the name of an encoding',
    accepts: (value) => typeof value === 'string' && !!encodingNamed(value),
  },
  sourceMap: is.boolean,
};

export function checkJobOptions(options: SelectorsJobOptions): void {
  checkOptions('selectors', options, jobRules);
  const fault = options.previous && faultIn(options.previous);
  if (fault) throw new UsageError(`selectors: option "previous" cannot be used: ${fault}`);
}

export interface Hooks {
  /** May say more about the files before they are read. */
  prepare?: (site: Site) => RenameScope;
  /** May edit them further. */
  finish?: (site: Site, renaming: RenameResult) => void;
  /** Where each file will be written. With it, source maps become files of their own. */
  destination?: (file: string) => string;
}

/** Writes nothing, not even the map files. */
export function renameInMemory(
  files: MemoryFiles,
  options: SelectorsJobOptions,
  { prepare, finish, destination }: Hooks = {},
): MemoryResult & RenameResult {
  checkJobOptions(options);
  const { site, result } = openInMemory(files, options);
  const scope = prepare?.(site);
  if (options.encoding) for (const file of site.files) site.loadAs(file, site.kind(file), options.encoding);
  const pages = scope?.pages ?? markupFiles(site);
  const renaming = renameSite(site, pickOptions(options, selectorsRules), { previous: options.previous, ...scope });
  finish?.(site, renaming);
  settleSourceMaps(site, { destination, writeMaps: site.sourceMaps && destination !== undefined });
  refreshIntegrity(site, pages);
  return { ...result(), ...renaming };
}
