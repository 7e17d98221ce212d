import path from 'node:path';
import { cssminRules, type CssminOptions } from '../cssmin/index.js';
import { hashRules, type HashOptions } from '../delivery/options.js';
import { processhtmlRules, type ProcesshtmlOptions } from '../processhtml/options.js';
import { selectorsRules, type SelectorsOptions } from '../selectors/options.js';
import { checkOptions, is, isRecord, pickOptions, type OptionRules } from '../base/options.js';
import { strictRule, type Strict } from '../base/strict.js';
import { cacheFor } from '../site/cache.js';
import type { FilterOptions } from '../site/left-out.js';
import { observeRules, type ObserveOptions } from './observe.js';
import { checkPurgeOptions, engineRules, type EngineOptions } from './purge-site.js';

export interface Progress {
  step: string;
  done?: number;
  total?: number;
}

/** The purger's options may stand here or under `uncss`. */
export interface BuildOptions extends EngineOptions, ObserveOptions, FilterOptions {
  /** The site's folder. */
  root?: string;
  /** The folder to write to. */
  dest: string;
  /** Only these pages or URLs, instead of every page under `root`. */
  pages?: string | string[];
  /** Further folders that pages may reach into. */
  allow?: string | string[];
  uncss?: boolean | EngineOptions;
  cssmin?: boolean | CssminOptions;
  processhtml?: boolean | ProcesshtmlOptions;
  /** The target that build blocks run for. It wins over `processhtml.environment`. */
  env?: string;
  /** Off unless given. */
  selectors?: boolean | SelectorsOptions;
  /** Puts the CSS of each page's first paint into the page, and loads its sheets without blocking that paint. */
  critical?: boolean;
  /** Names sheets and scripts after their final contents. */
  hash?: boolean | HashOptions;
  minifyJs?: boolean;
  /** Joins the sheets that pages link into a file of this name. */
  concat?: string;
  /** Writes a `.map` beside each changed sheet and script. */
  sourceMap?: boolean;
  /** `false`, or the folder for the disk cache. */
  cache?: boolean | string;
  /** Plays the result against the original in a browser. An object holds options for `verify`. */
  verify?: boolean | Record<string, unknown>;
  /** A file for the report: HTML, or JSON by extension. */
  report?: string;
  /** Works out what each script, pattern and unread file alone keeps. Default: only for a `report`. */
  keepers?: boolean;
  /** A warning that may cost a rule or a file fails the build, before anything is written. */
  strict?: Strict;
  onProgress?: (progress: Progress) => void;
}

/** Without a `dest`, a build writes no site, and leaves its files to the caller. */
export type SiteBuildOptions = Omit<BuildOptions, 'dest'> & { dest?: string };

const switchOrOptions = is.either(is.boolean, is.object);

const buildRules: OptionRules<BuildOptions> = {
  root: is.string,
  dest: is.string,
  pages: is.listOf(is.string),
  allow: is.listOf(is.string),
  uncss: switchOrOptions,
  cssmin: switchOrOptions,
  processhtml: switchOrOptions,
  env: is.string,
  selectors: switchOrOptions,
  critical: is.boolean,
  hash: switchOrOptions,
  minifyJs: is.boolean,
  exclude: is.listOf(is.string),
  include: is.listOf(is.string),
  concat: is.string,
  sourceMap: is.boolean,
  cache: is.either(is.boolean, is.string),
  verify: switchOrOptions,
  report: is.string,
  keepers: is.boolean,
  strict: strictRule,
  onProgress: is.function,
  ...engineRules,
  ...observeRules,
};

/** Each task's options, or undefined where the task is off. */
export interface Tasks {
  processhtml?: ProcesshtmlOptions;
  uncss?: EngineOptions;
  selectors?: SelectorsOptions;
  cssmin?: CssminOptions;
  hash?: HashOptions;
}

/** `task` is the name that the user called. */
export function checkBuildOptions(options: SiteBuildOptions, task = 'build'): Tasks {
  checkOptions(task, options, buildRules);
  const given = <T extends object>(value: boolean | T | undefined, defaults: T) =>
    value === false ? undefined : { ...defaults, ...(isRecord(value) ? value : {}) };
  const tasks: Tasks = {
    processhtml: given(options.processhtml, { bundle: true }),
    uncss: given(options.uncss, pickOptions<EngineOptions>(options, engineRules)),
    selectors: given(options.selectors ?? false, {}),
    cssmin: given(options.cssmin, {}),
    hash: given(options.hash ?? false, {}),
  };
  if (tasks.processhtml && options.env) tasks.processhtml.environment = options.env;
  checkOptions('processhtml', tasks.processhtml ?? {}, processhtmlRules);
  checkPurgeOptions('uncss', tasks.uncss ?? {}, engineRules);
  checkOptions('selectors', tasks.selectors ?? {}, selectorsRules);
  checkOptions('cssmin', tasks.cssmin ?? {}, cssminRules);
  checkOptions('hash', tasks.hash ?? {}, hashRules);
  return tasks;
}

/** The absolute paths of the map of names and its scripts. */
export function mapFiles({ selectors }: SiteBuildOptions): string[] {
  if (!selectors || selectors === true) return [];
  const { mapFile, jsMapFile, jsMapDevFile } = selectors;
  return [mapFile, jsMapFile, jsMapDevFile].flatMap((file) => (file ? path.resolve(file) : []));
}

/** The absolute paths that a build with these options writes besides the destination. One is a folder: the cache. */
export function sideOutputs(options: SiteBuildOptions): string[] {
  const { report, cache = true } = options;
  const paths = [
    report,
    isRecord(options.verify) && options.verify.report,
    cacheFor(cache).folder,
    isRecord(options.processhtml) && options.processhtml.list,
    ...mapFiles(options),
  ];
  return paths.flatMap((file) => (file && typeof file === 'string' ? path.resolve(file) : []));
}
