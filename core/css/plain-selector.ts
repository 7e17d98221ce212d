import type { Combinator, Part, Selector } from './selector.js';

const NAME = String.raw`[a-zA-Z_][\w-]*`;
const QUALIFIER = `[.#]${NAME}|:(?:hover|focus|active)`;
const COMPOUND = `(?:${NAME}|${QUALIFIER})(?:${QUALIFIER})*`;
const PLAIN = new RegExp(`^${COMPOUND}(?:(?: ?[>+~] ?| )${COMPOUND})*$`);
const TOKEN = /[.#:]?[\w-]+|[>+~]| (?![>+~])(?<![>+~] )/g;

/** Reads a selector of nothing but names and the commonest states, as most are, several times faster than css-what. */
export function parsePlainSelector(text: string, state: Part): Selector | undefined {
  if (text.length > 500 || !PLAIN.test(text)) return undefined;
  let parts: Part[] = [];
  const selector: Selector = [{ combinator: ' ', parts }];
  for (const token of text.match(TOKEN)!) {
    const sign = token[0]!;
    if (sign === ':') parts.push(state);
    else if (' >+~'.includes(sign)) selector.push({ combinator: sign as Combinator, parts: (parts = []) });
    else {
      const kind = sign === '.' ? 'class' : sign === '#' ? 'id' : 'tag';
      const name = kind === 'tag' ? token : token.slice(1);
      parts.push({ kind, name, folded: name.toLowerCase() });
    }
  }
  return selector;
}
