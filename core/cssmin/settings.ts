// Turns the user's options, in the spellings of clean-css 3 to 5, into the one form that the minifier reads.
import { digest } from '../base/hash.js';
import { messageOf, UsageError } from '../base/errors.js';
import { onDemand } from '../base/on-demand.js';
import { isRecord, pickOptions, toList, withoutUnset } from '../base/options.js';
import {
  compatibilitySwitches,
  formatOf,
  levelsOf,
  unknownSettings,
  type Flags,
  type Format,
  type Levels,
} from './clean-css-options.js';
import { cssminRules, type CssminOptions } from './options.js';

export interface CssminSettings extends Levels {
  /** Names the settings in a cache; undefined when they hold functions. */
  key: string | undefined;
  /** The user gave no option. */
  isDefault: boolean;
  /** As the user gave it, for clean-css. */
  compatibility?: CssminOptions['compatibility'];
  plugins: object[];
  format?: Format;
  /** How many comments that start with `/*!` stay. */
  specialComments: number;
  joinsNeighbours?: boolean;
  /** The compatibility flags for hacks that were switched off by name. */
  unwantedHacks: string[];
}

// These are off unless the user names them. `outline:0` differs from `outline:none` once another rule sets a style,
// and `background:0 0` differs from `background:none` in computed values.
const UNSAFE_BY_DEFAULT = { optimizeOutline: false, optimizeBackground: false };
const HACK_FLAGS = ['iePrefixHack', 'ieSuffixHack', 'ieBangHack', 'ieFilters', 'ie7Hack'];

/** Top-level options of older versions, and the switches of level 2 that they stand for. */
const LEVEL_2_SPELLINGS = {
  mediaMerging: 'mergeMedia',
  restructuring: 'restructureRules',
  semanticMerging: 'mergeSemantically',
  shorthandCompacting: 'mergeIntoShorthands',
  mergeIntoShorthands: 'mergeIntoShorthands',
} as const;

const DEFAULTS: CssminSettings = {
  key: 'default',
  isDefault: true,
  level1: UNSAFE_BY_DEFAULT,
  plugins: [],
  specialComments: Infinity,
  unwantedHacks: [],
};

/** A deep copy that leaves functions as they are. clean-css writes into the objects that it is given. */
export const copyOf = <T>(value: T): T =>
  isRecord(value) ? (Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copyOf(each)])) as T) : value;

function refuseMalformed(options: Flags): void {
  try {
    new (onDemand.cleanCss())(copyOf(options));
  } catch (error) {
    throw new UsageError(`cssmin: "level", "compatibility" or "format" is malformed: ${messageOf(error)}`);
  }
}

function commentCount(value: unknown): number {
  return value === 'all' || value === '*' || value === true ? Infinity : Number(value);
}

/** The settings of level 1 that the user gave as top-level options. */
function spelledLevel1({ removeEmpty, roundingPrecision }: CssminOptions): Flags {
  const isOff = roundingPrecision === false || Number(roundingPrecision) < 0;
  return withoutUnset({ removeEmpty, roundingPrecision: isOff ? 'off' : roundingPrecision });
}

function spelledLevel2(options: CssminOptions): Flags {
  const flags: Flags = {};
  for (const [old, name] of Object.entries(LEVEL_2_SPELLINGS)) {
    const value = options[old as keyof typeof LEVEL_2_SPELLINGS];
    if (value !== undefined) flags[name] = value;
  }
  return flags;
}

function unwantedHacksOf(compatibility: unknown): string[] {
  const groups = Object.values(compatibilitySwitches(compatibility));
  return HACK_FLAGS.filter((flag) => groups.some((group) => isRecord(group) && group[flag] === false));
}

export function settingsFor(allOptions: CssminOptions): CssminSettings {
  const options = withoutUnset(pickOptions<CssminOptions>(allOptions, cssminRules));
  // Loading clean-css takes longer than most rebuilds, so the defaults do without.
  if (!Object.keys(options).length) return DEFAULTS;

  const { compatibility, advanced, keepBreaks, format = keepBreaks && 'keep-breaks' } = options;
  const spelled = spelledLevel2(options);
  const level = options.level ?? ((advanced ?? Object.values(spelled).some(Boolean)) ? 2 : 1);
  refuseMalformed({ level, compatibility, format: format || false });
  const [unknown] = unknownSettings(options);
  if (unknown) throw new UsageError(`cssmin: unknown option "${unknown.join('.')}"`);

  const { level1, level2 } = levelsOf(level);
  const plugins = toList(options.plugins);
  const hasFunctions =
    plugins.length || toList(level1?.variableValueOptimizers).some((each) => typeof each === 'function');
  return {
    key: hasFunctions ? undefined : digest(JSON.stringify(options)),
    isDefault: false,
    level1: level1 && { ...UNSAFE_BY_DEFAULT, ...level1, ...spelledLevel1(options) },
    level2: level2 && { ...level2, ...spelled },
    compatibility,
    plugins,
    format: format ? formatOf(format) : undefined,
    specialComments: commentCount(
      options.specialComments ?? options.keepSpecialComments ?? level1?.specialComments ?? 'all',
    ),
    unwantedHacks: unwantedHacksOf(compatibility),
  };
}

/** Whether a level 1 switch that is on by default is on. */
export const isOn = ({ level1 }: CssminSettings, name: string): boolean =>
  level1 !== undefined && (level1[name] ?? level1.all) !== false;
