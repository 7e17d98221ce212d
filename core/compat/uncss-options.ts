// The options of every release of uncss, PurgeCSS and their plugins, translated to ours.
import { createRequire } from 'node:module';
import { messageOf, UsageError } from '../base/errors.js';
import { readJson } from '../base/json.js';
import {
  is,
  isRecord,
  likelyName,
  matchesAny,
  toList,
  withoutUnset,
  type OptionRule,
  type OptionRules,
} from '../base/options.js';
import type { CommonUncssOptions, Place, PurgeOptions, UncssOptions, Whitelists } from '../types.js';
import { fullSafelist, patternList, patterns } from '../evidence/user-lists.js';
import { checkPurgeOptions } from './engine-options.js';
import { idleOption, knownOptions, type Warn } from './old-options.js';

export const whitelistRules: OptionRules<Whitelists> = {
  whitelist: patterns,
  whitelistPatterns: patterns,
  whitelistPatternsChildren: patterns,
};

function safelistWithWhitelists(options: PurgeOptions & Whitelists): PurgeOptions['safelist'] {
  const { safelist, whitelist, whitelistPatterns, whitelistPatternsChildren } = options;
  if (!whitelist && !whitelistPatterns && !whitelistPatternsChildren) return safelist;
  const lists = fullSafelist(safelist);
  return {
    ...lists,
    standard: [...lists.standard, ...patternList(whitelist), ...patternList(whitelistPatterns)],
    deep: [...lists.deep, ...patternList(whitelistPatternsChildren)],
  };
}

const FROM_THE_HOST = 'the sheets come from the build tool, and go back to it';

/** What to write in place of the options that have no use here. */
const UNCSS_ADVICE = {
  css: FROM_THE_HOST,
  output: FROM_THE_HOST,
  stdin: FROM_THE_HOST,
  stdout: FROM_THE_HOST,
  compress: 'run cssmin afterwards',
  phantom: '"render" runs the pages in a browser',
  jsdom: 'scripts are read, or run in a browser with "render"',
};

/** The options without which a rule may go, or never be read. */
const PROTECTIVE = (
  'ignore safelist whitelist whitelistPatterns whitelistPatternsChildren content html urls sitemap ' +
  'stylesheets raw uncssrc dynamicAttributes keyframes fontFace variables defaultExtractor extractors htmlroot ' +
  'csspath timeout inject render'
).split(' ');
const SAYS_KEEP =
  /(white|safe|allow|pass)[-_]?list|^(safe|keep|ignor|exclu|except|preserv|retain|protect)(?!.*comment)/i;

const isSelector = (value: unknown) => typeof value === 'string' && /^[.#][a-z_-][^/\\]*$/i.test(value);

/** The option that an unknown one probably stands for, if its name or its value looks like a list of what to keep. */
function listMeantBy(name: string, value: unknown): string | undefined {
  if (['standard', 'deep', 'greedy'].includes(name)) return `safelist.${name}`;
  const entries = toList(value);
  const hasSelectors = entries.some(isSelector);
  const isList = SAYS_KEEP.test(name)
    ? isRecord(value) || entries.some(is.stringOrRegExp.accepts)
    : entries.some(is.regExp.accepts) || (Array.isArray(value) && hasSelectors);
  if (!isList) return undefined;
  return hasSelectors || /^ignor/i.test(name) ? 'ignore' : 'safelist';
}

/** Refuses an unknown option that seems meant to keep rules, since passing over it would lose them. */
function refuseMisspeltLists(options: object, rules: Record<string, OptionRule>): void {
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(rules, name) || Object.hasOwn(UNCSS_ADVICE, name) || value === undefined) continue;
    const close = likelyName(name, Object.keys(rules));
    const list = listMeantBy(name, value);
    const likely = close && (list || PROTECTIVE.includes(close)) ? close : list;
    if (likely) throw new UsageError(`uncss: unknown option "${name}". Did you mean "${likely}"?`);
  }
}

/** What an old build file holds, without the options that mean nothing here. */
function fromOldFile(options: Record<string, unknown>, rules: Record<string, OptionRule>, warn: Warn) {
  refuseMisspeltLists(options, rules);
  const known = knownOptions('uncss', options, rules, warn, UNCSS_ADVICE);
  if (known.rejectedCss && known.engine !== 'purgecss')
    warn(idleOption('uncss', 'rejectedCss', '"rejected" lists the selectors that were removed'));
  // PurgeCSS takes PostCSS's settings for the map here.
  return isRecord(known.sourceMap) ? { ...known, sourceMap: true } : known;
}

function readUncssrc(file: string): Record<string, unknown> {
  try {
    const stored = readJson(file);
    if (isRecord(stored)) return stored;
    throw new Error('it must hold an object');
  } catch (error) {
    throw new UsageError(`the uncssrc file could not be read: ${messageOf(error)}`, { file });
  }
}

function hasBrowserDriver(): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve('playwright-core'));
  } catch {
    return false;
  }
}

/** Old files set `timeout` so that scripts could finish. They are read in any case, so it alone needs no browser. */
function withoutNeedlessRendering(options: CommonUncssOptions, warn: Warn): CommonUncssOptions {
  const name = (['timeout', 'userAgent'] as const).find((each) => options[each]);
  const isAskedFor =
    options.render !== undefined || options.inject || options.onPage || options.urls || options.sitemap;
  if (!name || isAskedFor || hasBrowserDriver()) return options;
  warn(idleOption('uncss', name, 'scripts are read, not run; install playwright-core to run the pages as well'));
  return { ...options, render: false };
}

/**
 * Checks the options, and returns them on top of their `uncssrc` file's. Plugins give `warn`, to take what old build
 * files hold: an unknown option that cannot cost a rule is then no error, and PurgeCSS's work with either engine.
 */
export function fromUncssOptions<Options extends CommonUncssOptions>(
  given: Options,
  rules: Record<string, OptionRule>,
  warn?: Warn,
): Options {
  if (!isRecord(given)) throw new UsageError('uncss: the options must be an object');
  const translate = (options: Record<string, unknown>, place: Place = {}) =>
    warn ? fromOldFile(options, rules, (warning) => warn({ ...warning, ...place })) : options;
  const file = given.uncssrc;
  const options: CommonUncssOptions & { jsdom?: unknown } =
    typeof file === 'string'
      ? { ...translate(readUncssrc(file), { file }), ...withoutUnset(translate(given)) }
      : translate(given);
  if (options.jsdom !== undefined)
    throw new UsageError(`uncss: option "jsdom" is not supported: ${UNCSS_ADVICE.jsdom}`);
  checkPurgeOptions(options, rules, warn !== undefined);
  return {
    ...(warn ? withoutNeedlessRendering(options, warn) : options),
    safelist: safelistWithWhitelists(options),
  } as Options;
}

/** uncss itself removes neither font faces nor custom properties. */
export const likeUncss = (): CommonUncssOptions => ({ fontFace: false, variables: false });

/** Every sheet applies to all the content, and as in PurgeCSS only rules go: other sheets may use the rest. */
export const likePurgeCss = (): UncssOptions => ({ html: [], keyframes: false, fontFace: false, variables: false });

/** The test for the option `ignoreSheets`. */
export function ignoredSheets({ ignoreSheets }: CommonUncssOptions): (url: string) => boolean {
  // A root-relative href such as `/css/` must stay a string too.
  const patterns = [...patternList(ignoreSheets), ...[ignoreSheets ?? []].flat()];
  return (url) => matchesAny(patterns, url);
}
