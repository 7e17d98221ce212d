import { createRequire } from 'node:module';
import { messageOf, UsageError, type Place } from '../base/errors.js';
import { readJson } from '../base/json.js';
import { placementRules } from '../site/memory.js';
import { idleOption, knownOptions, type Warn } from '../compat/old-options.js';
import { is, isRecord, matchesAny, withoutUnset, type OptionRule, type OptionRules } from '../base/options.js';
import { ADVICE, refuseMisspeltLists, safelistWithWhitelists, whitelistRules } from '../compat/uncss-options.js';
import { patternList } from '../uncss/options.js';
import { purgeCssRules } from '../compat/purgecss-engine.js';
import { observeRules } from './observe.js';
import { checkPurgeOptions, engineRules } from './purge-site.js';
import type { CommonUncssOptions } from '../types.js';

export type { CommonUncssOptions } from '../types.js';

export const commonUncssRules: OptionRules<CommonUncssOptions> = {
  ...engineRules,
  ...observeRules,
  ...placementRules,
  ...whitelistRules,
  ignoreSheets: is.listOf(is.stringOrRegExp),
  csspath: is.string,
  media: is.listOf(is.string),
  uncssrc: is.string,
  sourceMap: is.boolean,
};

function readUncssrc(file: string): Record<string, unknown> {
  try {
    const stored = readJson(file);
    if (isRecord(stored)) return stored;
    throw new Error('it must hold an object');
  } catch (error) {
    throw new UsageError(`the uncssrc file could not be read: ${messageOf(error)}`, { file });
  }
}

/** The entry that the user called. */
export interface Caller {
  /** Its name, for messages. Default: `uncss`. */
  task?: string;
  /**
   * Plugins give this, to take the options that old build files hold: an unknown option that cannot cost a rule is
   * then no error, and PurgeCSS's own options work with either engine.
   */
  warn?: Warn;
}

/** What an old build file holds, without the options that mean nothing here. */
function fromOldFile(task: string, options: Record<string, unknown>, rules: Record<string, OptionRule>, warn: Warn) {
  refuseMisspeltLists(task, options, rules);
  const known = knownOptions(task, options, rules, warn, ADVICE);
  if (known.rejectedCss && known.engine !== 'purgecss')
    warn(idleOption(task, 'rejectedCss', '"rejected" lists the selectors that were removed'));
  // PurgeCSS takes PostCSS's settings for the map here.
  return isRecord(known.sourceMap) ? { ...known, sourceMap: true } : known;
}

function hasBrowserDriver(): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve('playwright-core'));
  } catch {
    return false;
  }
}

/** Old files set `timeout` so that scripts could finish. They are read in any case, so it alone needs no browser. */
function withoutIdleRendering(task: string, options: CommonUncssOptions, warn: Warn): CommonUncssOptions {
  const name = (['timeout', 'userAgent'] as const).find((each) => options[each]);
  const isAskedFor =
    options.render !== undefined || options.inject || options.onPage || options.urls || options.sitemap;
  if (!name || isAskedFor || hasBrowserDriver()) return options;
  warn(idleOption(task, name, 'scripts are read, not run; install playwright-core to run the pages as well'));
  return { ...options, render: false };
}

/** Checks the options, and returns them on top of their `uncssrc` file's. */
export function settleUncssOptions<Options extends CommonUncssOptions>(
  given: Options,
  rules: Record<string, OptionRule>,
  { task = 'uncss', warn }: Caller = {},
): Options {
  if (!isRecord(given)) throw new UsageError(`${task}: the options must be an object`);
  const sift = (options: Record<string, unknown>, place: Place = {}) =>
    warn ? fromOldFile(task, options, rules, (warning) => warn({ ...warning, ...place })) : options;
  const file = given.uncssrc;
  const options: CommonUncssOptions & { jsdom?: unknown } =
    typeof file === 'string' ? { ...sift(readUncssrc(file), { file }), ...withoutUnset(sift(given)) } : sift(given);
  if (options.jsdom !== undefined) throw new UsageError(`${task}: option "jsdom" is not supported: ${ADVICE.jsdom}`);
  checkPurgeOptions(task, options, rules, warn && Object.keys(purgeCssRules));
  return {
    ...(warn ? withoutIdleRendering(task, options, warn) : options),
    safelist: safelistWithWhitelists(options),
  } as Options;
}

export function ignoredSheets({ ignoreSheets }: CommonUncssOptions): (url: string) => boolean {
  // A root-relative href such as `/css/` must stay a string too.
  const patterns = [...patternList(ignoreSheets), ...[ignoreSheets ?? []].flat()];
  return (url) => matchesAny(patterns, url);
}
