import { ESCAPE } from './escapes.js';

const stringIn = (quote: string) =>
  String.raw`${quote}[^${quote}\\\n\r\f]*(?:(?:${ESCAPE}|\\\r\n|\\[^])[^${quote}\\\n\r\f]*)*${quote}?`;

const TOKEN = new RegExp(
  [
    String.raw`[ \t\n\r\f]+`,
    String.raw`/\*[^]*?(?:\*/|$)`,
    stringIn('"'),
    stringIn("'"),
    String.raw`[uU][rR][lL]\((?![ \t\n\r\f]*["'])[^)\\]*(?:\\[^][^)\\]*)*\)?`,
    String.raw`[#@]?(?:[\w\x80-\uffff-]+|${ESCAPE})+`,
    '[^]',
  ].join('|'),
  'g',
);

/** Cuts a selector, value or prelude into white space, comments, strings, unquoted `url(…)`, words and single characters. */
export const splitTokens = (text: string): string[] => text.match(TOKEN) ?? [];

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
