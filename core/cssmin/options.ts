import { is, type OptionRule, type OptionRules } from '../base/options.js';
import type { CssminOptions } from '../types.js';

export type { CssminOptions } from '../types.js';

const commentCount: OptionRule = {
  expects: 'a count, "all" or "*"',
  accepts: (value) => /^"?(\d+|all|\*|true|false)"?$/.test(JSON.stringify(value)),
};

const precision: OptionRule = {
  expects: 'a whole number, "off", or one for each unit, as in "all=3,px=1"',
  accepts: (value) => /^"?(([\w%*]+=)?(-?\d+|off|false)(,|"?$))+$/.test(JSON.stringify(value)),
};

export const cssminRules: OptionRules<CssminOptions> = {
  level: is.either(is.oneOf(0, 1, 2, '0', '1', '2'), is.object),
  compatibility: is.either(is.string, is.object),
  format: is.either(is.oneOf(false), is.string, is.object),
  plugins: is.listOf(is.object),
  specialComments: commentCount,
  keepSpecialComments: commentCount,
  roundingPrecision: precision,
  keepBreaks: is.boolean,
  advanced: is.boolean,
  removeEmpty: is.boolean,
  mediaMerging: is.boolean,
  restructuring: is.boolean,
  semanticMerging: is.boolean,
  shorthandCompacting: is.boolean,
  mergeIntoShorthands: is.boolean,
  aggressiveMerging: { expects: 'false, since clean-css no longer has it', accepts: (value) => value === false },
};
