// What can be told of a selector from its tokens. Unlike selector.ts, this copes with invalid selectors, jQuery's
// extensions and wildcards, and says where each thing stands, so that it can be rewritten.
import type { Range } from '../base/edits.js';
import { isBareUrl, isComment, isString, isWord, splitTokens, tokenAt } from './tokens.js';

/** A word outside attribute tests. The range leaves out the sign. */
export interface SelectorWord extends Range {
  type: 'word';
  /** What stands right before it. `&` is for Sass's `&__part`; a tag or the name of a pseudo-class has none. */
  sign: '.' | '#' | '&' | '';
}

/** `[href^="#tab" i]`. The range is that of the value, without its quotes. */
export interface AttributeTest extends Range {
  type: 'attribute';
  /** As written, without a namespace. */
  attribute: string;
  /** What stands before `=`: one of `~|^$*`, jQuery's `!`, or nothing. */
  operator: string;
  isQuoted: boolean;
  ignoresCase: boolean;
}

/** The pseudo-classes and pseudo-elements whose argument is no selector. jQuery's `:contains(it's)` is not even CSS. */
const OPAQUE_CALL = /:(?::view-transition[\w-]{0,20}|contains|lang)\([^()]*\)/y;
const MAY_HIDE_COMMAS = /[\\"'/()[\]]/;

/** A selector holds no URL, so `url(` is a word and a bracket. */
function selectorTokenAt(text: string, offset: number): string {
  OPAQUE_CALL.lastIndex = offset;
  if (text[offset] === ':' && OPAQUE_CALL.test(text)) return text.slice(offset, OPAQUE_CALL.lastIndex);
  const token = tokenAt(text, offset);
  return isBareUrl(token) ? token.slice(0, 'url'.length) : token;
}

/** The words and the attribute tests with a value: for `a.on[rel=up]`, the words `a` and `on`, and the test of `rel`. */
export function scanSelector(text: string): (SelectorWord | AttributeTest)[] {
  const found: (SelectorWord | AttributeTest)[] = [];
  let previous = '';
  for (let start = 0; start < text.length;) {
    const token = selectorTokenAt(text, start);
    let end = start + token.length;
    if (token === '[') {
      const inside = tokensInBrackets(text, end);
      const test = attributeTestOf(inside, end);
      if (test) found.push(test);
      end += inside.join('').length;
    } else if (token.length > 1 && (token[0] === '#' || token[0] === '@')) {
      found.push({ type: 'word', sign: token[0] === '#' ? '#' : '', start: start + 1, end });
    } else if (isWord(token)) {
      found.push({ type: 'word', sign: previous === '.' || previous === '&' ? previous : '', start, end });
    }
    previous = token;
    start = end;
  }
  return found;
}

/** The tokens from `start` up to the next `]`, or the end. */
function tokensInBrackets(text: string, start: number): string[] {
  const tokens: string[] = [];
  for (let at = start; at < text.length && text[at] !== ']'; at += tokens.at(-1)!.length) {
    // jQuery takes `[href^=/*]` as it stands, so nothing in here opens a comment.
    tokens.push(text[at] === '/' ? '/' : selectorTokenAt(text, at));
  }
  return tokens;
}

/** `tokens` are those between the brackets, and the first stands at `offset`. */
function attributeTestOf(tokens: string[], offset: number): AttributeTest | undefined {
  const equals = tokens.indexOf('=');
  const first = tokens.findIndex((token, at) => at > equals && token.trim() !== '');
  if (equals < 1 || first === -1) return undefined;
  const operator = '~|^$*!'.includes(tokens[equals - 1]!) ? tokens[equals - 1]! : '';
  const name = tokens.slice(0, equals - operator.length);

  const opening = tokens[first]!;
  const isQuoted = isString(opening);
  const rest = tokens.slice(first).join('');
  // jQuery accepts any unquoted value, such as `#top`, so it runs to the next space.
  const written = isQuoted ? opening : rest.split(/\s/, 1)[0]!;
  const isClosed = isQuoted && written.length > 1 && written.endsWith(written[0]!);
  const start = offset + tokens.slice(0, first).join('').length;
  return {
    type: 'attribute',
    attribute: name
      .slice(name.lastIndexOf('|') + 1)
      .join('')
      .trim(),
    operator,
    isQuoted,
    ignoresCase: /^\s*i/i.test(rest.slice(written.length)),
    start: start + Number(isQuoted),
    end: start + written.length - Number(isClosed),
  };
}

function trimmed(list: string, start: number, end: number): Range {
  while (start < end && list.charCodeAt(start) <= 32) start++;
  while (end > start && list.charCodeAt(end - 1) <= 32 && list[end - 2] !== '\\') end--;
  return { start, end };
}

/** The offsets of the commas outside brackets, strings and comments. */
function outerCommas(list: string): number[] {
  const commas: number[] = [];
  if (!list.includes(',')) return commas;
  let depth = 0;
  let at = 0;
  for (const token of MAY_HIDE_COMMAS.test(list) ? splitTokens(list) : list.split(/(,)/)) {
    if (token === '(' || token === '[') depth++;
    else if (token === ')' || token === ']') depth--;
    else if (token === ',' && depth === 0) commas.push(at);
    at += token.length;
  }
  return commas;
}

/** The selectors of a list, as ranges of `list` without the white space around them. */
export function splitSelectorList(list: string): Range[] {
  const ranges: Range[] = [];
  let start = 0;
  for (const comma of outerCommas(list)) {
    ranges.push(trimmed(list, start, comma));
    start = comma + 1;
  }
  ranges.push(trimmed(list, start, list.length));
  return ranges;
}

export function withoutComments(text: string): string {
  if (!text.includes('/*')) return text;
  return splitTokens(text)
    .filter((token) => !isComment(token))
    .join('');
}

/** What stands inside each outermost pair of parentheses, with the text before it, as in `(.card) to (.body)`. */
export function parenthesised(text: string): { before: string; inside: string }[] {
  const groups: { before: string; inside: string }[] = [];
  let depth = 0;
  let opened = 0;
  let closed = 0;
  let at = 0;
  for (const token of splitTokens(text)) {
    if (token === '(' && depth++ === 0) opened = at;
    if (token === ')' && --depth === 0) {
      groups.push({ before: text.slice(closed, opened).trim(), inside: text.slice(opened + 1, at) });
      closed = at + 1;
    }
    at += token.length;
  }
  return groups;
}
