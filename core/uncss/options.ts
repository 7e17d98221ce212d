import { checkOptions, is, isRecord, toList, type OptionRules } from '../base/options.js';
import type { Patterns, Safelist, PurgeOptions } from '../types.js';

export const patterns = is.listOf(is.stringOrRegExp);
const safelistRules: OptionRules<Safelist> = {
  standard: patterns,
  deep: patterns,
  greedy: patterns,
  keyframes: patterns,
  variables: patterns,
};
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

/** JSON files and command lines have no RegExp, so there `/…/flags` stands for one. */
function revivePattern(pattern: string | RegExp): string | RegExp {
  const [, source, flags] = (typeof pattern === 'string' && /^\/(.+)\/([a-z]*)$/s.exec(pattern)) || [];
  try {
    return source === undefined ? pattern : new RegExp(source, flags);
  } catch {
    return pattern;
  }
}

export const patternList = (given: Patterns | undefined): (string | RegExp)[] => toList(given).map(revivePattern);

export function fullSafelist(given: PurgeOptions['safelist']): Record<keyof Safelist, (string | RegExp)[]> {
  const lists: Safelist = isRecord(given) ? given : { standard: given as Patterns };
  checkOptions('safelist', lists, safelistRules);
  const { standard, deep, greedy, keyframes, variables } = lists;
  return {
    standard: patternList(standard),
    deep: patternList(deep),
    greedy: patternList(greedy),
    keyframes: patternList(keyframes),
    variables: patternList(variables),
  };
}
