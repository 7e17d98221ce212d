import { is, isRecord, type OptionRule, type OptionRules } from '../base/options.js';
import type { SelectorsOptions } from '../types.js';

export type { SelectorsOptions, Ignores, NameFilter, NameGenerator as Generator, NameFunction } from '../types.js';

const globs = is.either(is.boolean, is.listOf(is.string));
const generator = is.either(is.oneOf('genName', 'genNameEmoji', 'genNameEmojiString', 'terse', false), is.function);

export const ignoresRule: OptionRule = {
  expects: '{ classes, ids }, each a list of globs or true',
  accepts: (value) =>
    isRecord(value) &&
    Object.entries(value).every(([key, list]) => (key === 'classes' || key === 'ids') && globs.accepts(list)),
};

export const selectorsRules: OptionRules<SelectorsOptions> = {
  enable: is.boolean,
  mode: is.oneOf('safe', 'all'),
  anchors: is.boolean,
  filter: is.either(is.regExp, is.oneOf(false)),
  ignores: ignoresRule,
  minifyFilter: is.function,
  customAttributes: is.listOf(is.string),
  unrelated: is.listOf(is.stringOrRegExp),
  nameFiles: is.listOf(is.string),
  dictionary: is.string,
  prefix: is.string,
  suffix: is.string,
  genNameClass: generator,
  genNameId: generator,
  mapFile: is.string,
  jsMapFile: is.string,
  jsMapDevFile: is.string,
  jsMapFilter: is.function,
  jsMapFormat: is.oneOf('global', 'commonjs', 'module'),
  moduleName: is.string,
};
