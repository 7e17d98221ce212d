import { isReadable } from './kinds.js';

const PATH = /(?<![^\s"'`<>()=,;|{}[\]])[^\s"'`<>()=,;|{}[\]?#]+\.[a-z][a-z\d]{1,9}(?=$|[\s"'`<>(),;|?#\0\\])/gi;

/** The paths of pages, partials, sheets, scripts and JSON data that a piece of text spells. They may have holes. */
export function namedFiles(text: string): string[] {
  if (!text.includes('.')) return [];
  const found = text.match(PATH)?.filter(isReadable) ?? [];
  // A value that is one path may have spaces in it.
  const whole = text.length < 200 && text.includes(' ') && !/["'<>\n]/.test(text) && isReadable(text) ? [text] : [];
  return [...new Set([...found, ...whole])];
}
