import { is, isRecord, type OptionRules } from '../base/options.js';
import { patterns } from '../evidence/user-lists.js';
import type { PurgeOptions } from '../types.js';

const rawContent = {
  expects: '{ raw, extension }',
  accepts: (value: unknown) => isRecord(value) && typeof value.raw === 'string',
};

export const purgeRules: OptionRules<PurgeOptions> = {
  ignore: patterns,
  safelist: is.either(patterns, is.object),
  blocklist: patterns,
  content: is.listOf(is.either(is.string, rawContent)),
  skippedContentGlobs: is.listOf(is.string),
  dynamicAttributes: is.listOf(is.string),
  keyframes: is.boolean,
  fontFace: is.boolean,
  variables: is.boolean,
};
