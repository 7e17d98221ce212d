import { UsageError } from '../base/errors.js';
import type { NameStyle } from '../types.js';

export type { NameStyle } from '../types.js';

const DEFAULT_DICTIONARY = 'abcdefghijklmnopqrstuvwxyz0123456789';

const NAME_CHARACTERS = /^[\w\u00a1-\u{10ffff}-]*$/u;
const NAME_START = /^(?:--|-?[a-zA-Z_\u00a1-\u{10ffff}])/u;
/** Content blockers hide elements whose names contain this. */
const BLOCKED = /ad/i;

/** Whether `name` can follow `.` or `#` in a selector without escapes. */
export const isPlainName = (name: string) => NAME_START.test(name) && NAME_CHARACTERS.test(name);

function checkStyle({ dictionary, prefix, suffix }: Required<NameStyle>): void {
  for (const [option, value] of Object.entries({ dictionary, prefix, suffix })) {
    if (!NAME_CHARACTERS.test(value)) throw new UsageError(`"${option}" may hold only letters, digits, "-" and "_"`);
  }
  const characters = [...dictionary];
  if (new Set(characters).size < characters.length) throw new UsageError('"dictionary" repeats a character');
  if (!NAME_START.test(`${prefix}x`)) throw new UsageError('"prefix" must not start with a digit');
  if (!characters.some((character) => NAME_START.test(prefix + character))) {
    throw new UsageError('"dictionary" must contain a letter');
  }
}

/** Every code of one length, in counting order. A bad start is skipped whole, with all the codes that share it. */
function* codesOfLength(length: number, { dictionary, prefix, suffix }: Required<NameStyle>): Generator<string> {
  const characters = [...dictionary];
  const digits = [0];
  while (digits.length) {
    const at = digits.length - 1;
    const character = characters[digits[at]!];
    if (character === undefined) digits.pop();
    else {
      const before = at ? characters[digits[at - 1]!]! : prefix.slice(-1);
      const after = at === length - 1 ? suffix.slice(0, 1) : '';
      const fits = !BLOCKED.test(before + character + after) && (at > 0 || NAME_START.test(prefix + character));
      if (fits && digits.length < length) {
        digits.push(0);
        continue;
      }
      if (fits) yield digits.map((digit) => characters[digit]).join('');
    }
    if (digits.length) digits[digits.length - 1]!++;
  }
}

/** The length at which a search that still finds nothing has shown that it never will. */
const HOPELESS_LENGTH = 3;

function* allNames(style: Required<NameStyle>): Generator<string, never> {
  for (let length = 1; ; length++) {
    let found = false;
    for (const code of codesOfLength(length, style)) {
      found = true;
      yield style.prefix + code + style.suffix;
    }
    if (!found && length >= HOPELESS_LENGTH) {
      throw new UsageError('every name that "dictionary", "prefix" and "suffix" allow contains "ad"');
    }
  }
}

/** How many reserved names in a row show that `isReserved` leaves none. */
const MAX_SKIPS = 1_000_000;

/**
 * Returns a function that gives the next name on each call, shortest first: `a` … `z`, `aa`, `ab` ….
 * Each is a valid identifier, is not reserved, and has no `ad` unless the prefix or suffix brings its own.
 * For codes that stand later in a name and so may start with a digit, pass a prefix such as `_`.
 */
export function nameGenerator(style: NameStyle = {}, isReserved?: (name: string) => boolean): () => string {
  const complete = {
    dictionary: style.dictionary ?? DEFAULT_DICTIONARY,
    prefix: style.prefix ?? '',
    suffix: style.suffix ?? '',
  };
  checkStyle(complete);
  const names = allNames(complete);
  return () => {
    for (let skips = 0; skips < MAX_SKIPS; skips++) {
      const name = names.next().value;
      if (!isReserved?.(name)) return name;
    }
    throw new UsageError('every name that "dictionary", "prefix" and "suffix" allow is taken; choose another prefix');
  };
}
