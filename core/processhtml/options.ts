import { is, toList, type OptionRules } from '../base/options.js';
import type { BlockOptions } from '../types.js';

export interface RunOptions extends BlockOptions {
  /** Without an `environment`, leaves the blocks that have targets as they are. */
  keepsTargeted?: boolean;
}

export const processhtmlRules: OptionRules<BlockOptions> = {
  environment: is.string,
  strip: is.boolean,
  data: is.object,
  templateSettings: is.object,
  commentMarker: { expects: 'a word', accepts: (value) => typeof value === 'string' && /^\S+$/.test(value) },
  includeBase: is.string,
  recursive: is.boolean,
  process: is.boolean,
  list: is.string,
  customBlockTypes: is.listOf(is.either(is.string, is.function)),
  bundle: is.boolean,
};

/** What to open the site with as `allow`: the user named `includeBase`, so pages may reach into it. */
export const allowedFolders = (options: BlockOptions & { allow?: string | string[] }): string[] => [
  ...toList(options.allow),
  ...toList(options.includeBase || undefined),
];

export const markerWord = ({ commentMarker }: BlockOptions): string => commentMarker ?? 'build';

/** Whether the environment selects a block with these targets. */
export function selects({ environment, strip, keepsTargeted }: RunOptions, targets: readonly string[] | null): boolean {
  return !targets || (environment ? targets.includes(environment) : !strip && !keepsTargeted);
}
