// Every job opens its site here. placement.ts works out the options for those who are only given files.
import path from 'node:path';
import { is, toList, type OptionRules } from '../base/options.js';
import { strictRule } from '../base/strict.js';
import type { PlacementOptions } from '../types.js';
import { cacheFor, type Cache } from './cache.js';
import type { DiskReader } from './disk-reader.js';
import { Site } from './site.js';

export const placementRules: OptionRules<PlacementOptions> = {
  root: is.string,
  htmlroot: is.string,
  allow: is.listOf(is.string),
  cache: is.either(is.boolean, is.string),
  strict: strictRule,
};

export interface OpenOptions extends PlacementOptions {
  /** Whether edits keep source maps. */
  sourceMap?: unknown;
}

/** Where a site gets its files and their facts from. */
export interface SiteSource {
  /** One that outlives the site. Default: a new one, as the option `cache` asks. */
  cache?: Cache;
  reader?: DiskReader;
  /** False: only the files that are added exist. Default: whether there is a `root`. */
  disk?: boolean;
}

/** A site without files yet. Relative folders in the options start from the working directory. */
export function openSite(
  options: OpenOptions,
  { cache = cacheFor(options.cache), reader, disk = options.root !== undefined }: SiteSource = {},
): Site {
  return new Site({
    root: options.root ?? '.',
    webRoot: options.htmlroot ? path.resolve(options.htmlroot) : undefined,
    allow: toList(options.allow),
    sourceMaps: Boolean(options.sourceMap),
    disk,
    cache,
    reader,
  });
}
