import { is, type OptionRules } from '../base/options.js';
import type { HashOptions } from '../types.js';

export const hashRules: OptionRules<HashOptions> = {
  manifest: is.either(is.string, is.oneOf(false)),
  keep: is.listOf(is.string),
};
