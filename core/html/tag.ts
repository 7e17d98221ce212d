import { WILDCARD } from '../names/mentions.js';
import type { Recording } from '../names/words.js';
import { withWildcards } from './templates.js';
import { nestingOf, type Nesting } from './plain-nesting.js';
import type { HtmlToken } from './scan.js';

/** A token with what can be worked out apart from its page. Pages share these, so nothing but `words` changes. */
export interface Tag {
  type: HtmlToken['type'];
  name: string;
  token: HtmlToken;
  /** Names and values in turn, without repeats. A value with a `WILDCARD` in it is not fully known. */
  attributes: string[];
  /** Only for the common elements, whose tag says all: no raw text, no effect on the rest of the page. */
  nesting: Nesting | undefined;
  /** It has no attribute but a plain `class` or `id`. */
  isBare: boolean;
  /** The words that it mentions in an ordinary page. Most tags are met only once, so they are recorded the second time. */
  words: Recording | 'unread' | 'read once' | 'not recorded';
}

/** A longer value, such as an embedded image, is not kept, and counts as unknown. */
const LONGEST_VALUE = 2000;

export function tagOf(token: HtmlToken): Tag {
  const name = 'name' in token ? token.name : '';
  const given = token.type === 'start' ? token.attributes : [];
  const attributes: string[] = [];
  const names = new Set<string>();
  let isBare = true;
  for (const { name, value } of given) {
    const known = value.length > LONGEST_VALUE && name !== 'class' ? WILDCARD : withWildcards(value);
    isBare &&= (name === 'class' || name === 'id') && known === value && !value.includes(WILDCARD);
    if (!names.has(name)) attributes.push(name, known);
    names.add(name);
  }
  return { type: token.type, name, token, attributes, nesting: nestingOf(name), isBare, words: 'unread' };
}
