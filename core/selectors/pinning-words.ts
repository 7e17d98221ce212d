// The words that pin a name, and why.
import type { Source } from '../names/mentions.js';

/** For each source of words that pin: the kind of pin, and its message. */
export const PINS: Partial<Record<Source, [kind: string, message: string]>> = {
  string: ['script', 'a script has it in a string whose use is not certain'],
  key: ['script', 'a script has it as a key or an assigned property'],
  regexp: ['script', 'a script has it in a regular expression'],
  composed: ['script', 'a script may put it together'],
  unparsed: ['script', 'it is a word in code that is not parsed'],
  text: ['script', "it is in the page's text, which a script may make names from"],
  attribute: ['attribute', 'an attribute holds it, and a script may use that'],
  id: ['attribute', 'a script may make it from an id'],
  url: ['attribute', 'a URL holds it, and a script may use that'],
  'attribute-selector': ['attribute-selector', 'an attribute selector may match it'],
  template: ['template', 'template code may write it'],
  data: ['data', 'it is in data that a script may use'],
  comment: ['ignored', 'a comment in the sheet protects its rule'],
  hashed: ['fixed-file', 'it is in inline code that a Content-Security-Policy allows by its hash'],
  'read-back': ['read-back', 'a sheet shows the names of elements here'],
  animation: ['unclear', 'an SVG animation has it'],
  unclear: ['unclear', 'it stands where it cannot be rewritten safely'],
};

/** The classes and ids in each selector, from the first that starts with one of `stems`. */
export function namesBelow(stems: string[], css: string): string[] {
  const tails = css.match(new RegExp(`[.#](?:${stems.join('|')})[^{},;]*`, 'gi')) ?? [];
  return [...new Set(tails.join().match(/(?<=[.#])[\w-]+/g))];
}
