// Builds tests for selectors that are made of nothing but a few well-known parts, so that callers can be sure of them
// without parsing. A selector that fails such a test is not invalid: it only gets the caller's general treatment.

export const PLAIN_NAME = String.raw`[a-zA-Z_][\w-]*`;

/** Each field is the source of a RegExp. */
interface SelectorGrammar {
  /** What may open a compound, such as a tag. */
  type: string;
  /** What may follow in it any number of times, such as a class. */
  qualifier: string;
  combinator?: string;
  /** What may follow the last compound. */
  ending?: string;
}

/** A test for whole selectors made of these parts. It names each part once, since a long pattern is slow to compile. */
export function selectorPattern(
  { type, qualifier, combinator = ' ?[>+~] ?| ', ending = '' }: SelectorGrammar,
  flags = '',
): RegExp {
  const compound = `(?:${type}|(?=[.#[:]))(?:${qualifier})*`;
  return new RegExp(`^(?:${compound}(?:(?:${combinator})(?!$)|(?:${ending})?$))+$`, flags);
}
