import type { Occurrence } from '../names/findings.js';
import { WILDCARD } from '../names/mentions.js';
import type { Recording } from '../names/words.js';
import { withWildcards } from './templates.js';
import { nestingOf, type Nesting } from './plain-nesting.js';
import type { HtmlToken } from './scan.js';

/** What a tag or a text gives in an ordinary page, at offsets from its own start. */
export interface Recorded {
  words: Recording;
  occurrences: Occurrence[];
}

export interface Replayable {
  /** Most are met only once, so they are recorded the second time. */
  recorded: Recorded | 'unread' | 'read once' | 'not recorded';
}

/** A token with what can be worked out apart from its page. Pages share these, so nothing but `recorded` changes. */
export interface Tag extends Replayable {
  type: HtmlToken['type'];
  name: string;
  token: HtmlToken;
  /** Names and values in turn, without repeats. A value with a `WILDCARD` in it is not fully known. */
  attributes: string[];
  /** Only for the common elements, whose tag says all: no raw text, no effect on the rest of the page. */
  nesting: Nesting | undefined;
  /**
   * It has no attribute but a plain `class` or `id`, and so loads nothing and hides no name. Not looking saves 12 of 195 ms
   * of CPU time for reading a 14-page theme (medians of 11 alternating runs).
   */
  isBare: boolean;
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
  return { type: token.type, name, token, attributes, nesting: nestingOf(name), isBare, recorded: 'unread' };
}
