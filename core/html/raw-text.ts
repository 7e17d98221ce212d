// Keeps code from ending the element that it is written into. Escaping a letter works in strings, names and patterns alike.
import type { Edit } from '../site/edits.js';

const hexOf = (letter: string) => letter.charCodeAt(0).toString(16);

export const escapeForStyle = (css: string): string =>
  css.replace(/(?<=<\/)s(?=tyle)/gi, (letter) => `\\${hexOf(letter)}`);

/** An opening `<script` counts too: after a `<!--`, it makes browsers read past the element's end tag. */
export const editsForScript = (code: string): Edit[] =>
  [...code.matchAll(/(?<=<\/)s(?=cript)|(?<=<)s(?=cript[\s/>])/gi)].map(({ 0: letter, index }) => ({
    start: index,
    end: index + 1,
    text: `\\u00${hexOf(letter)}`,
  }));
