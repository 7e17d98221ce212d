import { is, type OptionRules } from '../base/options.js';
import { patterns } from '../evidence/user-lists.js';
import type { CriticalOptions, HashOptions, MinifyJsOptions, SubsetFontsOptions } from '../types.js';

export const criticalRules: OptionRules<CriticalOptions> = {
  include: patterns,
  exclude: patterns,
};

export const hashRules: OptionRules<HashOptions> = {
  manifest: is.either(is.string, is.oneOf(false)),
  keep: is.listOf(is.string),
};

export const minifyJsRules: OptionRules<MinifyJsOptions> = {
  exclude: is.listOf(is.string),
};

export const subsetFontsRules: OptionRules<SubsetFontsOptions> = {
  exclude: is.listOf(is.string),
};
