// Reads `level`, `format` and `compatibility` in every spelling that clean-css documents. We need their values for what
// we do ourselves, such as printing, and their names to refuse a misspelled one, which clean-css would pass over.
//
//     level: { 1: 'all:false;removeQuotes:on' }   gives   { level1: { all: false, removeQuotes: true } }
import { EOL } from 'node:os';
import { isRecord } from '../base/options.js';
import type { CssminOptions } from '../types.js';

export type Flags = Record<string, unknown>;

/** A level that is off is undefined. In one that is on, `all` stands for every switch that is not named. */
export interface Levels {
  level1?: Flags;
  level2?: Flags;
}

export interface Format {
  /** The line breaks to print, by their place. */
  breaks: Record<string, string>;
  spaces: Record<string, boolean>;
  breakWith: string;
  indentBy: number;
  indentWith: string;
  wrapAt: number | false;
  semicolonAfterLastProperty: boolean;
}

/** The names that an object of settings may have. One that leads to further names is such an object itself. */
interface KnownNames {
  [name: string]: KnownNames | undefined;
}

const known = (names: string): KnownNames => Object.fromEntries(names.split(/\s+/).map((name) => [name, undefined]));

const KEPT_BREAKS = 'afterAtRule afterBlockBegins afterBlockEnds afterComment afterRuleEnds beforeBlockEnds';
const BREAKS = `${KEPT_BREAKS} afterProperty afterRuleBegins betweenSelectors`;
const SPACES = 'aroundSelectorRelation beforeBlockBegins beforeValue';

const KNOWN_SETTINGS: KnownNames = {
  level: {
    0: {},
    1: known(`all cleanupCharsets normalizeUrls optimizeBackground optimizeBorderRadius optimizeFilter optimizeFontWeight
      optimizeOutline removeEmpty removeNegativePaddings removeQuotes removeWhitespace replaceMultipleZeros
      replaceTimeUnits replaceZeroUnits roundingPrecision selectorsSortingMethod specialComments tidyAtRules
      tidyBlockScopes tidySelectors variableValueOptimizers`),
    2: known(`all mergeAdjacentRules mergeIntoShorthands mergeMedia mergeNonAdjacentRules mergeSemantically
      overrideProperties reduceNonAdjacentRules removeDuplicateFontRules removeDuplicateMediaBlocks removeDuplicateRules
      removeEmpty removeUnusedAtRules restructureRules skipProperties`),
  },
  format: {
    ...known('breakWith indentBy indentWith semicolonAfterLastProperty wrapAt'),
    breaks: known(BREAKS),
    spaces: known(SPACES),
  },
  compatibility: {
    colors: known('hexAlpha opacity'),
    customUnits: known('rpx'),
    properties: known(`backgroundClipMerging backgroundOriginMerging backgroundSizeMerging colors ieBangHack ieFilters
      iePrefixHack ieSuffixHack merging shorterLengthUnits spaceAfterClosingBrace urlQuotes zeroUnits`),
    selectors: known(
      'adjacentSpace ie7Hack mergeablePseudoClasses mergeablePseudoElements mergeLimit multiplePseudoMerging',
    ),
    units: known('ch in pc pt rem vh vm vmax vmin vw'),
  },
};

const allOn = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, true]));

const FORMAT_PRESETS = new Map<string, Flags>([
  ['beautify', { breaks: allOn(BREAKS), spaces: allOn(SPACES), indentBy: 2 }],
  ['keep-breaks', { breaks: allOn(KEPT_BREAKS) }],
]);
const LINE_BREAKS = new Map<unknown, string>([
  ...['windows', 'crlf', '\r\n'].map((name) => [name, '\r\n'] as const),
  ...['unix', 'lf', '\n'].map((name) => [name, '\n'] as const),
]);
const INDENTS = new Map([
  ['space', ' '],
  ['tab', '\t'],
]);
const COMPATIBILITY_PRESET = /^(\*|ie(7|8|9|10|11))$/;
const COMPATIBILITY_SWITCH = /^([+-])(\w+)\.(\w+)$/;

function switchOf(value: unknown): unknown {
  if (value === 'true' || value === 'on') return true;
  return value === 'false' || value === 'off' ? false : value;
}

/** Reads a list such as `a:1;b:2`. */
const pairsIn = (list: string, separator: string, assignment: string) =>
  list.split(separator).map((pair) => pair.split(assignment, 2) as [name: string, value?: string]);

/** One level's settings. Undefined if it is off. */
function flagsOf(given: unknown): Flags | undefined {
  if (given === undefined || given === false) return undefined;
  let flags = isRecord(given) ? given : {};
  for (const [name, value] of typeof given === 'string' ? pairsIn(given, ';', ':') : []) {
    // In a string, `all` overrides what stands before it.
    flags = name === 'all' || name === '*' ? { all: value } : { ...flags, [name]: switchOf(value) };
  }
  const { '*': star, all = star, ...named } = flags;
  return all === undefined ? named : { all: switchOf(all), ...named };
}

export function levelsOf(level: unknown): Levels {
  if (!isRecord(level))
    return { level1: Number(level) >= 1 ? {} : undefined, level2: Number(level) === 2 ? {} : undefined };
  const level2 = flagsOf(level[2]);
  return { level1: flagsOf(level[1]) ?? (level2 && {}), level2 };
}

/** `format` as an object, with its values as the user gave them. */
function formatSettings(format: unknown): Flags {
  if (typeof format !== 'string') return isRecord(format) ? format : {};
  const preset = FORMAT_PRESETS.get(format);
  if (preset) return preset;
  const settings: Flags = {};
  for (const [name, value = ''] of pairsIn(format, ';', ':')) {
    if (name === 'breaks' || name === 'spaces')
      settings[name] = Object.fromEntries(pairsIn(value, ',', '=').map(([place, each]) => [place, switchOf(each)]));
    else if (name === 'wrapAt') settings.wrapAt = parseInt(value);
    // clean-css takes this one only from an object.
    else if (name && name !== 'semicolonAfterLastProperty') settings[name] = value;
  }
  return settings;
}

export function formatOf(format: unknown): Format {
  const given = formatSettings(format);
  const {
    indentBy = 0,
    indentWith = ' ',
    wrapAt = false,
    semicolonAfterLastProperty = false,
  } = given as Partial<Format>;
  const breakWith = LINE_BREAKS.get(given.breakWith) ?? EOL;
  const breaks = Object.entries(isRecord(given.breaks) ? given.breaks : {}).map(
    ([place, count]) => [place, breakWith.repeat(count === true ? 1 : parseInt(String(count)))] as const,
  );
  return {
    breaks: Object.fromEntries(breaks),
    spaces: (isRecord(given.spaces) ? given.spaces : {}) as Format['spaces'],
    breakWith,
    indentBy: parseInt(String(indentBy)),
    indentWith: INDENTS.get(indentWith) ?? indentWith,
    wrapAt,
    semicolonAfterLastProperty,
  };
}

/** What `compatibility` says beside its preset, as an object: `ie8,-units.rem` gives `{ units: { rem: false } }`. */
export function compatibilitySwitches(compatibility: unknown): Flags {
  if (typeof compatibility !== 'string') return isRecord(compatibility) ? compatibility : {};
  const switches: Record<string, Flags> = {};
  for (const [index, part] of compatibility.split(',').entries()) {
    const [, sign, group, name] = COMPATIBILITY_SWITCH.exec(part) ?? [];
    if (group) switches[group] = { ...switches[group], [name!]: sign === '+' };
    else if (part && (index > 0 || !COMPATIBILITY_PRESET.test(part))) switches[part] = {};
  }
  return switches;
}

function unknownNames(given: unknown, names: KnownNames | undefined): string[][] {
  if (!isRecord(given) || !names) return [];
  return Object.entries(given).flatMap(([name, value]) =>
    Object.hasOwn(names, name) ? unknownNames(value, names[name]).map((path) => [name, ...path]) : [[name]],
  );
}

type SettingPath = [option: 'level' | 'compatibility' | 'format', ...names: string[]];

/** The names inside `level`, `compatibility` and `format` that clean-css would pass over. */
export function unknownSettings({ level, compatibility, format }: CssminOptions): SettingPath[] {
  const levels = Object.entries(isRecord(level) ? level : {}).map(([name, given]) => [name, flagsOf(given)] as const);
  const given = {
    level: Object.fromEntries(levels),
    format: formatSettings(format),
    compatibility: compatibilitySwitches(compatibility),
  };
  return unknownNames(given, KNOWN_SETTINGS) as SettingPath[];
}
