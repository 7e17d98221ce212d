// The model that every reader reports in, and every task decides from.
//
// A *name* is a class, id, tag or attribute that a selector can ask for. A *mention* is text in a file that may become
// a name: either a *word*, or a *pattern* with wildcards for what is known only at run time. The script
//
//     element.classList.add('Active', 'btn-' + kind);
//
// mentions the word `active` and the pattern `btn-*`, both with `Usage.class`. words.ts cuts text into mentions,
// patterns.ts matches patterns, and vocabulary.ts finds the mentions that a given name may come from.
import type { Source } from '../types.js';

export type { Source } from '../types.js';

/** Bit flags for what a mention may become. With none, the text is merely spelled somewhere. */
export const Usage = {
  class: 1,
  id: 2,
  tag: 4,
  attribute: 8,
  /** All four of the above. */
  anyName: 15,
  /** A composed name that is only looked up or compared, and never put on an element. */
  lookup: 16,
  /** A word is a whole string or attribute value, not cut out of a longer one. A pattern gets a wider `WildcardScope`. */
  wholeValue: 32,
  /** A pattern whose wildcard is a key of some object. It gets a wider `WildcardScope`, as keys are spelled anywhere. */
  objectKey: 64,
} as const;

export const CLASS_OR_ID = Usage.class | Usage.id;

/** Stands for any text that is known only at run time. patterns.ts has the narrower wildcards, and says why all are characters. */
export const WILDCARD = '\0';

/** A word or a pattern that a file spells. */
export interface Mention {
  /** In lower case. */
  text: string;
  /** A bit mask of `Usage`. */
  usage: number;
  /** Where it first stands. */
  line: number;
}

/** A file's mentions, by the kind of text that they were found in. */
export type Mentions = Partial<Record<Source, Mention[]>>;

export const sourcesOf = (mentions: Mentions) => Object.entries(mentions) as [Source, Mention[]][];

const NOT_FOLDED = /[^a-z\d]/;
const ASCII_SEPARATORS = /[^a-z\d\x80-\uffff]/g;

/** What `'In Progress'`, `IN_PROGRESS`, `inProgress` and `in-progress` have in common. `text` is in lower case. */
export function fold(text: string): string {
  if (!NOT_FOLDED.test(text)) return text;
  const joined = text.replace(ASCII_SEPARATORS, '');
  return (NOT_FOLDED.test(joined) ? joined.normalize('NFD').replace(/[\p{P}\p{Z}\p{M}]/gu, '') : joined) || text;
}
