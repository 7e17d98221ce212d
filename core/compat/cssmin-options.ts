// The options of every release of grunt-contrib-cssmin, gulp-minify-css, gulp-cssmin and gulp-clean-css.
import { checkOptions, is, isRecord, type OptionRule, type OptionRules } from '../base/options.js';
import { unknownSettings } from '../cssmin/clean-css-options.js';
import { checkSheetOptions, sheetRules } from '../cssmin/files.js';
import type { MinifyFileOptions, RunnerOptions } from '../types.js';
import { idleOption, knownOptions, unknownOption, type Warn } from './old-options.js';

const oldRules: OptionRules<Omit<RunnerOptions, keyof MinifyFileOptions>> = {
  noAdvanced: is.anything,
  noRebase: is.anything,
  selectorsMergeMode: is.string,
  noAggressiveMerging: is.anything,
};

const ADVICE = {
  benchmark: '"debug" logs the sizes',
  returnPromise: 'the task runner takes the result',
};

/** `settings` without the one at `path`, also where they are written as a string. */
function withoutSetting(settings: unknown, path: readonly string[], separator: string): unknown {
  if (typeof settings === 'string') {
    const isOther = (entry: string) => entry !== path.at(-1) && !entry.split(/[^\w-]|^-/).includes(path.at(-1)!);
    return settings.split(separator).filter(isOther).join(separator) || undefined;
  }
  if (!isRecord(settings)) return settings;
  const [name, ...rest] = path as [string, ...string[]];
  const { [name]: inner, ...others } = settings;
  return rest.length ? { ...others, [name]: withoutSetting(inner, rest, separator) ?? {} } : others;
}

function withKnownSettings<Options extends MinifyFileOptions>(options: Options, warn: Warn): Options {
  return unknownSettings(options).reduce((rest, [option, ...path]) => {
    warn(unknownOption('cssmin', [option, ...path].join('.')));
    return { ...rest, [option]: withoutSetting(rest[option], path, option === 'compatibility' ? ',' : ';') };
  }, options);
}

/** Checks a task runner's options, and spells them as the job does. `more` are the runner's own. */
export function fromRunnerOptions<Own extends object>(
  given: RunnerOptions & Own,
  more: OptionRules<Own>,
  warn: Warn,
): MinifyFileOptions & Own {
  const ownRules: Record<string, OptionRule> = more;
  const rules = { ...sheetRules, ...oldRules, aggressiveMerging: is.anything, ...ownRules };
  const known = knownOptions('cssmin', given, rules, warn, ADVICE);
  checkOptions('cssmin', known, rules);
  const { root, noAdvanced, noRebase, selectorsMergeMode, aggressiveMerging, noAggressiveMerging, ...rest } = known;
  if (aggressiveMerging) warn(idleOption('cssmin', 'aggressiveMerging', '"level: 2" merges rules'));
  if (noAggressiveMerging === false) warn(idleOption('cssmin', 'noAggressiveMerging', '"level: 2" merges rules'));

  const rebase = noRebase ? false : known.rebase;
  const startsAtRoot = root && rebase !== false && !known.rebaseTo && !known.target;
  const spelled = {
    ...rest,
    advanced: known.advanced ?? (noAdvanced === undefined ? undefined : !noAdvanced),
    compatibility: known.compatibility ?? selectorsMergeMode,
    rebase: startsAtRoot ? 'root' : rebase,
    htmlroot: known.htmlroot ?? root,
    // The job's root is the folder that paths start from.
    root: '.',
  } as MinifyFileOptions & Own;
  const options = withKnownSettings(spelled, warn);
  checkSheetOptions(options, ownRules);
  return options;
}
