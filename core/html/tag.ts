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
  nesting: Nesting | undefined;
  /** It has no attribute but a plain `class` or `id`. */
  isBare: boolean;
  /** What it says in an ordinary page. Most are met only once, so this is recorded at the second time. */
  words: Recording | 'unread' | 'read once' | 'not recorded';
}

const LONGEST_VALUE = 2000;

export function tagOf(token: HtmlToken): Tag {
  const name = 'name' in token ? token.name : '';
  const given = token.type === 'start' ? token.attributes : [];
  const attributes: string[] = [];
  const names = given.length > 1 ? new Set<string>() : undefined;
  let isBare = true;
  for (let at = 0; at < given.length; at++) {
    const { name, value } = given[at]!;
    const known = value.length > LONGEST_VALUE && name !== 'class' ? WILDCARD : withWildcards(value);
    isBare &&= (name === 'class' || name === 'id') && known === value && !value.includes(WILDCARD);
    if (!names || names.size < names.add(name).size) attributes.push(name, known);
  }
  return { type: token.type, name, token, attributes, nesting: nestingOf(name), isBare, words: 'unread' };
}
