// The tools that winnowcss replaces passed over options that they did not know, so old build files are full of them.
import { UsageError, type KnownWarning } from '../base/errors.js';
import { isRecord, likelyName, type OptionRule } from '../base/options.js';
import type { Warning } from '../types.js';

export type Warn = (warning: Warning) => void;

export const idleOption = (task: string, name: string, advice: string): KnownWarning => ({
  code: 'idle-option',
  message: `${task}: option "${name}" has no effect: ${advice}`,
});

export function unknownOption(task: string, name: string, likely?: string): KnownWarning {
  const advice = likely ? `Did you mean "${likely}"?` : 'Remove it.';
  return { code: 'unknown-option', message: `${task}: unknown option "${name}" is ignored. ${advice}` };
}

/** The value that the user meant. The old tools did not check types either: 0 and 1 served as switches, `false` for "not set", and digits for a number. */
function asMeant(value: unknown, { accepts }: OptionRule): unknown {
  if (value === undefined || value === null || accepts(value)) return value;
  if (!value) return accepts(false) ? false : undefined;
  const meant = value === 1 ? true : typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return accepts(meant) ? meant : value;
}

/** The options that `rules` names, with a warning for each other one. `advice` is for those that once had a use. */
export function knownOptions<Options extends object>(
  task: string,
  options: Options,
  rules: Record<string, OptionRule>,
  warn: Warn,
  advice: Readonly<Record<string, string>> = {},
): Options {
  if (!isRecord(options)) throw new UsageError(`${task}: the options must be an object`);
  const known: [string, unknown][] = [];
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(rules, name)) known.push([name, asMeant(value, rules[name]!)]);
    else if (Object.hasOwn(advice, name)) {
      if (value) warn(idleOption(task, name, advice[name]!));
    } else if (value !== undefined) warn(unknownOption(task, name, likelyName(name, Object.keys(rules))));
  }
  return Object.fromEntries(known) as Options;
}
