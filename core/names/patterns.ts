// Patterns: names with wildcards in them.
//
// `'col-' + size + '-' + (index + 1)` gives the pattern `col-*-*`, whose first wildcard takes any text and whose second
// takes a number. Its *pieces* are `col-`, `-` and the empty end. `col-md-6` *fits* it, since it has the pieces in order,
// and the pattern *takes* it, since each wildcard accepts what stands in its place. `col-md-auto` is not taken.
//
// A pattern is a string in which each wildcard is one marker character, and not a list of parts. That is what lets the
// readers of one language work on text from another: a script builds `'<a class="btn-' + kind + '">'`, and the HTML
// scanner reads the result as any other markup, wildcard included, with no offset moved. Patterns also serve as keys of
// maps, and are stored as JSON. Only this folder spells the markers: elsewhere, use the names below.
import { fold, Usage, WILDCARD, type Mention } from './mentions.js';

/** The markers, by what each takes. All but the first are Unicode noncharacters, which no real text holds. */
export const Wildcard = {
  any: WILDCARD,
  number: '\ufdd0',
  /** A word that the page spells, or a number. */
  word: '\ufdd1',
  /** A word, or a part of one of the page's names. */
  piece: '\ufdd2',
} as const;

/** No wildcard: marks where two concatenated strings meet, while a script's names are being composed. */
export const SEAM = '\ufdd3';

/** Every wildcard, for use between the brackets of a character class. */
export const WILDCARD_CHARACTERS = Object.values(Wildcard).join('');
export const WILDCARDS = new RegExp(`[${WILDCARD_CHARACTERS}]`, 'g');
const ANY_WILDCARD = new RegExp(WILDCARDS.source);

export const LONGEST_NAME = 200;
const DIGIT = /\d/;
const START_OF_NUMBER = /[-\d]/;

/** A regular expression with markers in it, as in ``regExp('i')`^btn-${WILDCARD}` ``. Backslashes work as in a literal. */
export const regExp =
  (flags = '') =>
  (source: TemplateStringsArray, ...parts: string[]): RegExp =>
    new RegExp(String.raw(source, ...parts), flags);

export const hasWildcard = (text: string): boolean => ANY_WILDCARD.test(text);

/** Whether `text` has nothing but `WILDCARD` in it. The empty text counts. */
export const isAllUnknown = (text: string): boolean => !/[^\0]/.test(text);

/** Makes one wildcard of each run of `wildcard`. */
export function collapseWildcards(text: string, wildcard: string = WILDCARD): string {
  return text.includes(wildcard + wildcard) ? text.replace(new RegExp(`${wildcard}+`, 'g'), wildcard) : text;
}

/** The pattern with each wildcard taking any text. */
export const opened = (pattern: string): string => pattern.replace(WILDCARDS, WILDCARD);

/** The pattern as users see it, with `*` for each wildcard. */
export const showPattern = (pattern: string): string => pattern.replace(WILDCARDS, '*');

/** What templates and format strings put a value in place of. */
const PLACEHOLDER =
  /\{\{.{0,200}?\}\}\}?|<[%?].{0,200}?[%?]>|[$#]\{[^{}]{0,200}\}|\{[\w.]{1,40}\}|%(\d\$)?[sd]|\$[\d&]|\[\[[\w.]+\]\]|(?<=[a-z]-)(?:[@#~][a-z]\w*[@#~]?|__[A-Z_]+__)/gs;

const DATE_FORMAT = /^[^<{]*%[YymbeHM]\b[^<{]*$/;

export const withPlaceholders = (text: string, wildcard: string): string =>
  /[{%$[?]|-[@#~_]/.test(text) && !DATE_FORMAT.test(text) ? text.replace(PLACEHOLDER, wildcard) : text;

/** Whether a word and a separator stand before the first wildcard, as in `btn-*`. `--*` counts too. */
export const startsWithWord = (pattern: string): boolean =>
  /^(--|[^\0\ufdd0-\ufdd2]*[a-z\x80-\ufdcf][^\0\ufdd0-\ufdd2]*[-_:/[.])[\0\ufdd0-\ufdd2]/i.test(pattern);

/** Whether the pattern spells more than stray letters: three in a row, or one beside a hyphen or underscore. */
export const hasWord = (pattern: string): boolean =>
  /[a-z\x80-\ufdcf](?:[-_]|[a-z\x80-\ufdcf]{2})|[-_][a-z\x80-\ufdcf]/i.test(pattern);

/**
 * Narrows the wildcards that take any text to the page's words, since `*-*` would keep nearly every rule. They stay wide
 * only after a prefix, as in `btn-*`, or beside a word if the text surely becomes a name (`isName`). Wildcards that
 * touch become the widest of them, unless two are all that the pattern has.
 */
export function narrowed(pattern: string, isName: boolean): string {
  const isOpen = startsWithWord(pattern) || (isName && hasWord(pattern));
  const joined = pattern.replace(/[\0\ufdd0-\ufdd2]{2,}/g, (run) =>
    run === pattern && run.length === 2
      ? run
      : ([WILDCARD, Wildcard.piece, Wildcard.word].find((wildcard) => run.includes(wildcard)) ?? Wildcard.number),
  );
  return isOpen ? joined : joined.replaceAll(WILDCARD, Wildcard.word);
}

/** Whether `name` has the pieces in order, with any text between them. Takes linear time. */
export function fitsPattern(name: string, pieces: readonly string[]): boolean {
  const first = pieces[0]!;
  const last = pieces[pieces.length - 1]!;
  if (pieces.length === 1) return name === first;
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (let index = 1; index < pieces.length - 1; index++) {
    const found = name.indexOf(pieces[index]!, at);
    if (found === -1) return false;
    at = found + pieces[index]!.length;
  }
  return at <= name.length - last.length;
}

/** A script may turn underscores into hyphens, or the other way round. */
export const hyphenated = (text: string): string => (text.includes('_') ? text.replaceAll('_', '-') : text);

/**
 * The words that a wildcard takes: `any` of the page; the `near` ones, which are the whole values of the page's attributes
 * and of the strings in the pattern's own file; or those of the `attributes` alone. A pattern is narrowed by one step
 * if it has no word of its own, and by one if it is not sure to become a name.
 */
export type WildcardScope = 'any' | 'near' | 'attributes';

/** The text that a page has at hand to fill a wildcard with. Parts come folded. */
export interface WildcardValues {
  hasWord(part: string, scope: WildcardScope): boolean;
  hasPiece(part: string, scope: WildcardScope): boolean;
}

/**
 * One way to give a wildcard a part of a name. The page must have that part, folded, as this `word` or as this `piece`.
 * With neither, the part needs no support, as a number does not.
 */
interface Split {
  word: string | undefined;
  piece: string | undefined;
  /** Where the next wildcard starts in the name. */
  next: number;
  /** The ways to fill the next wildcard. Worked out once a page has this part, which is rare. */
  rest: Split[] | undefined;
}

export class Pattern {
  /** Equal for patterns that take the same names. */
  readonly key: string;
  /** The texts before, between and after the wildcards, with hyphens for underscores. */
  readonly pieces: string[];
  /** Every wildcard takes any text. */
  readonly isOpen: boolean;
  readonly scope: WildcardScope;
  /** Those of the first wildcard, by name. They do not depend on the page, and every page asks about the same names. */
  #splits: Map<string, Split[]> | undefined;
  readonly #wildcards: string[];
  /** In `a + '_' + b` the underscore is all that is known. */
  readonly #needsUnderscore: boolean;
  readonly #needsDigit: boolean;

  constructor({ text, usage }: Mention) {
    this.pieces = hyphenated(text).split(WILDCARDS);
    this.#wildcards = text.match(WILDCARDS) ?? [];
    this.#needsUnderscore = text.includes('_') && !hasWord(text);
    this.#needsDigit = text.includes(Wildcard.number);
    this.isOpen = this.#wildcards.every((wildcard) => wildcard === WILDCARD);
    const reach = Number((usage & Usage.wholeValue) !== 0) + Number(hasWord(text) || (usage & Usage.objectKey) !== 0);
    this.scope = (['attributes', 'near', 'any'] as const)[reach]!;
    this.key = `${this.scope} ${text}`;
  }

  /** Whether a name, with hyphens for its underscores, has the pieces. */
  fits(name: string): boolean {
    return fitsPattern(name, this.pieces) && (!this.#needsDigit || this.#mayHaveNumbers(name));
  }

  /** For a name that has the pieces: whether the wildcards take what stands between them. */
  takes(name: string, wildcardValues: WildcardValues): boolean {
    if (this.isOpen) return true;
    if (this.#needsUnderscore && !name.includes('_')) return false;
    this.#splits ??= new Map();
    let splits = this.#splits.get(name);
    if (!splits) this.#splits.set(name, (splits = this.#splitsOf(name, 0, this.pieces[0]!.length)));
    return this.#takesAny(name, 0, splits, wildcardValues, this.#wildcards.length > 2 ? new Set() : undefined);
  }

  /** Scripts that draw have many patterns such as `x + 'l' + y`, and nearly every name has their pieces. */
  #mayHaveNumbers(name: string): boolean {
    const first = name.charAt(this.pieces[0]!.length);
    const last = name.charAt(name.length - this.pieces.at(-1)!.length - 1);
    if (this.#wildcards[0] === Wildcard.number && !START_OF_NUMBER.test(first)) return false;
    return DIGIT.test(this.#wildcards.at(-1) === Wildcard.number ? last : name);
  }

  /** `splits` are those of wildcard number `index`. `tried` keeps this from taking exponential time. */
  #takesAny(name: string, index: number, splits: Split[], values: WildcardValues, tried?: Set<number>): boolean {
    for (let at = 0; at < splits.length; at++) {
      const split = splits[at]!;
      const { word, piece, next } = split;
      const isTaken =
        (word === undefined && piece === undefined) ||
        (word !== undefined && values.hasWord(word, this.scope)) ||
        (piece !== undefined && values.hasPiece(piece, this.scope));
      if (!isTaken) continue;
      if (index === this.#wildcards.length - 1) return true;
      if (tried?.has(next * LONGEST_NAME + index)) continue;
      tried?.add(next * LONGEST_NAME + index);
      split.rest ??= this.#splitsOf(name, index + 1, next);
      if (this.#takesAny(name, index + 1, split.rest, values, tried)) return true;
    }
    return false;
  }

  /** The ways to fill wildcard number `index`, which starts at `start`. */
  #splitsOf(written: string, index: number, start: number): Split[] {
    const name = hyphenated(written);
    const splits: Split[] = [];
    const piece = this.pieces[index + 1]!;
    const isLast = index === this.#wildcards.length - 1;
    const latest = name.length > LONGEST_NAME ? -1 : name.length - piece.length;
    for (let end = isLast ? Math.max(latest, start) : start; end <= latest; end++) {
      end = name.indexOf(piece, end);
      if (end === -1) break;
      const needs = this.#needsOf(this.#wildcards[index]!, name.slice(start, end));
      if (needs) splits.push({ word: needs.word, piece: needs.piece, next: end + piece.length, rest: undefined });
    }
    return splits;
  }

  /** What a page must have for the wildcard to take this part. Undefined if it never does. */
  #needsOf(wildcard: string, part: string): { word?: string; piece?: string } | undefined {
    if (wildcard === WILDCARD || /^\d+([.-]\d+)?$/.test(part)) return {};
    if (wildcard === Wildcard.number) return /^-\d+$/.test(part) ? {} : undefined;
    if (!part) {
      const mayBeEmpty = this.scope === 'any' || (wildcard === Wildcard.piece && /[a-z]/.test(this.pieces.join('')));
      return mayBeEmpty ? {} : undefined;
    }
    // A value that starts or ends with a hyphen is a pattern of its own.
    if (part[0] === '-' || part.endsWith('-')) return wildcard === Wildcard.piece ? { piece: fold(part) } : undefined;
    const word = fold(part);
    return { word, piece: wildcard === Wildcard.piece ? word : undefined };
  }
}
