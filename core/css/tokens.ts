// The tokenizer for selectors, values and preludes. It is coarser than that of CSS Syntax: identifiers, numbers, units,
// hashes and at-keywords are all *words*, and a token is just its text.
//
//     a#top[title="x"] .md\:flex   gives   a  #top  [  title  =  "x"  ]  (a space)  .  md\:flex
import { WILDCARD } from '../names/mentions.js';
import { ESCAPE } from './escapes.js';

const stringIn = (quote: string) =>
  String.raw`${quote}[^${quote}\\\n\r\f]*(?:(?:${ESCAPE}|\\\r\n|\\[^])[^${quote}\\\n\r\f]*)*${quote}?`;

const SPACE = String.raw`[ \t\n\r\f]+`;
const COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const BARE_URL = String.raw`[uU][rR][lL]\((?![ \t\n\r\f]*["'])[^)\\]*(?:\\[^][^)\\]*)*\)?`;
/** A wildcard counts as a letter, as it does to a browser. */
const WORD_CHARACTER = String.raw`[\w${WILDCARD}\x80-\uffff-]`;
const WORD = `[#@]?(?:${WORD_CHARACTER}+|${ESCAPE})+`;

const TOKEN = [SPACE, COMMENT, stringIn('"'), stringIn("'"), BARE_URL, WORD, '[^]'].join('|');
const EVERY_TOKEN = new RegExp(TOKEN, 'g');
const NEXT_TOKEN = new RegExp(TOKEN, 'y');
const STARTS_AS_WORD = new RegExp(String.raw`^(?:${WORD_CHARACTER}|\\.)`, 's');

/** Cuts a text into white space, comments, strings, unquoted `url(…)`, words and single characters. */
export const splitTokens = (text: string): string[] => text.match(EVERY_TOKEN) ?? [];

/** The token that starts at `offset`. Empty at the end of the text. */
export function tokenAt(text: string, offset: number): string {
  NEXT_TOKEN.lastIndex = offset;
  return NEXT_TOKEN.test(text) ? text.slice(offset, NEXT_TOKEN.lastIndex) : '';
}

/** A word without `#` or `@` before it. */
export const isWord = (token: string): boolean => STARTS_AS_WORD.test(token) && !isBareUrl(token);
export const isSpace = (token: string): boolean => ' \t\n\r\f'.includes(token[0]!);
export const isComment = (token: string): boolean => token.startsWith('/*');
export const isString = (token: string): boolean => token[0] === '"' || token[0] === "'";
export const isBareUrl = (token: string): boolean => token[3] === '(' && /^url/i.test(token);

/** Whether the character at `offset` follows an odd number of backslashes. */
export function isEscaped(text: string, offset: number): boolean {
  let start = offset;
  while (text[start - 1] === '\\') start--;
  return (offset - start) % 2 === 1;
}

/** A string that a line break cut short, or a backslash before one: the break is part of the error, and must stay. */
export function isBroken(token: string): boolean {
  if (!isString(token)) return token === '\\';
  return token.length < 2 || token.at(-1) !== token[0] || isEscaped(token, token.length - 1);
}

/** Unlike `trim`, this leaves no-break spaces, which are letters to CSS, and a space that is escaped. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text[start]!)) start++;
  while (start < end && isSpace(text[end - 1]!)) end--;
  return text.slice(start, isEscaped(text, end) ? end + 1 : end);
}
