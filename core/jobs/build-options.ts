import path from 'node:path';
import { checkOptions, is, isRecord, pickOptions, type OptionRules } from '../base/options.js';
import { strictRule } from '../base/strict.js';
import { checkPurgeOptions, engineRules } from '../compat/engine-options.js';
import { cssminRules } from '../cssmin/index.js';
import { criticalRules, hashRules, minifyJsRules, subsetFontsRules } from '../delivery/options.js';
import { processhtmlRules } from '../processhtml/options.js';
import { selectorsRules } from '../selectors/options.js';
import { cacheFor, type Cache } from '../site/cache.js';
import type {
  BlockOptions,
  BuildOptions,
  CriticalOptions,
  CssminOptions,
  EngineOptions,
  HashOptions,
  MinifyJsOptions,
  NameMap,
  SelectorsOptions,
  SubsetFontsOptions,
} from '../types.js';
import type { SheetMemory } from '../uncss/index.js';
import { observeRules } from './observe.js';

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
  critical: switchOrOptions,
  hash: switchOrOptions,
  minifyJs: switchOrOptions,
  subsetFonts: switchOrOptions,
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
  processhtml?: BlockOptions;
  uncss?: EngineOptions;
  selectors?: SelectorsOptions;
  cssmin?: CssminOptions;
  subsetFonts?: SubsetFontsOptions;
  critical?: CriticalOptions;
  hash?: HashOptions;
  minifyJs?: MinifyJsOptions;
}

export function checkBuildOptions(options: SiteBuildOptions): Tasks {
  checkOptions('build', options, buildRules);
  const given = <T extends object>(value: boolean | T | undefined, defaults: T) =>
    value === false ? undefined : { ...defaults, ...(isRecord(value) ? value : {}) };
  const tasks: Tasks = {
    processhtml: given(options.processhtml, { bundle: true }),
    uncss: given(options.uncss, pickOptions<EngineOptions>(options, engineRules)),
    selectors: given(options.selectors ?? false, {}),
    cssmin: given(options.cssmin, {}),
    subsetFonts: given(options.subsetFonts ?? false, {}),
    critical: given(options.critical ?? false, {}),
    hash: given(options.hash ?? false, {}),
    minifyJs: given(options.minifyJs ?? false, {}),
  };
  if (tasks.processhtml && options.env) tasks.processhtml.environment = options.env;
  checkOptions('processhtml', tasks.processhtml ?? {}, processhtmlRules);
  checkPurgeOptions(tasks.uncss ?? {}, engineRules);
  checkOptions('selectors', tasks.selectors ?? {}, selectorsRules);
  checkOptions('cssmin', tasks.cssmin ?? {}, cssminRules);
  checkOptions('subsetFonts', tasks.subsetFonts ?? {}, subsetFontsRules);
  checkOptions('critical', tasks.critical ?? {}, criticalRules);
  checkOptions('hash', tasks.hash ?? {}, hashRules);
  checkOptions('minifyJs', tasks.minifyJs ?? {}, minifyJsRules);
  return tasks;
}

export interface JobSettings {
  /** The job will run again in this process, so what each page matched is worth keeping. */
  isRepeated?: boolean;
  /** The result is only printed, without its `decisions`. */
  skipsReasons?: boolean;
}

/** The main job with its options checked, and what it remembers from one run to the next. */
export interface BuildJob extends JobSettings {
  readonly options: SiteBuildOptions;
  readonly tasks: Tasks;
  readonly cache: Cache;
  readonly sheets: SheetMemory;
  /** The short names of the latest run that succeeded. The next keeps them. */
  names?: NameMap;
}

export function newBuildJob(options: SiteBuildOptions, settings: JobSettings = {}): BuildJob {
  const tasks = checkBuildOptions(options);
  return { ...settings, options, tasks, cache: cacheFor(options.cache ?? true), sheets: new Map() };
}

/** The absolute paths of the map of names and its scripts. */
export function mapFiles({ selectors }: SiteBuildOptions): string[] {
  if (!selectors || selectors === true) return [];
  const { mapFile, jsMapFile, jsMapDevFile } = selectors;
  return [mapFile, jsMapFile, jsMapDevFile].flatMap((file) => (file ? path.resolve(file) : []));
}

/** The absolute paths that a build with these options writes besides the destination. One is a folder: the cache. */
export function sideOutputs(options: SiteBuildOptions): string[] {
  const paths = [
    options.report,
    isRecord(options.verify) && options.verify.report,
    cacheFor(options.cache ?? true).folder,
    isRecord(options.processhtml) && options.processhtml.list,
    ...mapFiles(options),
  ];
  return paths.flatMap((file) => (file && typeof file === 'string' ? path.resolve(file) : []));
}
