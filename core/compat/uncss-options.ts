// The options of earlier releases of uncss and PurgeCSS.
import { UsageError } from '../base/errors.js';
import { is, isRecord, likelyName, toList, type OptionRule, type OptionRules } from '../base/options.js';
import { fullSafelist, patternList, patterns, type PurgeOptions } from '../uncss/options.js';
import type { Whitelists } from '../types.js';

export type { Whitelists } from '../types.js';

export const whitelistRules: OptionRules<Whitelists> = {
  whitelist: patterns,
  whitelistPatterns: patterns,
  whitelistPatternsChildren: patterns,
};

export function safelistWithWhitelists(options: PurgeOptions & Whitelists): PurgeOptions['safelist'] {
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
export const ADVICE = {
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
export function refuseMisspeltLists(task: string, options: object, rules: Record<string, OptionRule>): void {
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(rules, name) || Object.hasOwn(ADVICE, name) || value === undefined) continue;
    const close = likelyName(name, Object.keys(rules));
    const list = listMeantBy(name, value);
    const likely = close && (list || PROTECTIVE.includes(close)) ? close : list;
    if (likely) throw new UsageError(`${task}: unknown option "${name}". Did you mean "${likely}"?`);
  }
}
