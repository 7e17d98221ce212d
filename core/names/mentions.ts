import type { Source } from '../types.js';

export type { Source } from '../types.js';

/** The ways in which a name may be used; a mention holds any mix of them. Zero means that it is merely spelled. */
export const As = {
  class: 1,
  id: 2,
  tag: 4,
  attribute: 8,
  anyName: 15,
  /** A composed name that is only looked up or compared. */
  lookup: 16,
  /** A word is a whole value, and not cut out of a longer text. A pattern takes words from the whole page. */
  whole: 32,
  /** A pattern that is filled with the keys of some object, and so takes any word. */
  keyed: 64,
} as const;

export const CLASS_OR_ID = As.class | As.id;

/** Stands for text that is known only at run time. */
export const WILDCARD = '\0';

/** A word or a pattern that a file spells. */
export interface Mention {
  /** In lower case. */
  text: string;
  /** A bit mask of `As`. */
  usage: number;
  /** Where it first stands. */
  line: number;
}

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
