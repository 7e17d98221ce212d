import { formatWarning, WinnowError, type Warning } from './errors.js';
import { is, isRecord, toList, type OptionRule } from './options.js';
import type { Strict, WarningCode } from '../types.js';

/** The codes of the warnings after which the result may lack a rule or a file. docs/build.md lists them. */
export const STRICT_CODES: readonly string[] = [
  'missing-file',
  'outside-root',
  'no-match',
  'remote-script',
  'fetch-failed',
  'request-failed',
  'open-class',
  'unmodelled-source',
  'left-out',
  'symbolic-link',
  'stale-copy',
  'not-bundled',
  'dropped-markup',
  'urls-not-rebased',
] satisfies WarningCode[];

const codes = is.listOf(is.oneOf(...STRICT_CODES));

export const strictRule: OptionRule = is.either(is.boolean, {
  expects: `{ except } with ${codes.expects}`,
  accepts: (value) =>
    isRecord(value) && Object.keys(value).every((key) => key === 'except') && codes.accepts(value.except),
});

/** With `strict`, throws if a warning may cost a rule or a file. Call it before anything is written. */
export function enforceStrict(warnings: readonly Warning[], strict: Strict | undefined): void {
  if (!strict) return;
  const excepted = strict === true ? [] : toList(strict.except);
  const failures = warnings.filter(({ code }) => STRICT_CODES.includes(code) && !excepted.includes(code));
  if (!failures.length) return;
  const lines = failures.map((warning) => `  ${formatWarning(warning)} [${warning.code}]`);
  throw new WinnowError(
    ['nothing was written, since "strict" is on and this may cost a rule or a file:', ...lines].join('\n'),
  );
}
