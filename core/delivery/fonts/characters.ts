// The characters that a text spells, as sets of code points.
import { unescapeCss } from '../../css/escapes.js';

export const SPACE = 0x20;

export const codePointsOf = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0)!);

export const byNumber = (a: number, b: number): number => a - b;

/** Unicode leaves these to each font, and icon fonts put their icons there. */
export const isPrivateUse = (codePoint: number): boolean =>
  (codePoint >= 0xe000 && codePoint <= 0xf8ff) || codePoint >= 0xf0000;

export const beyondAscii = (text: string): number[] => codePointsOf(text.replace(/[\0-\x7f]+/g, ''));

/** One for each different icon that a sheet spells, as it is or as an escape. */
export const privateUseIn = (css: string): number[] =>
  [...new Set(beyondAscii(unescapeCss(css.match(/\\[\da-f]{4,6}|[\ud800-\uf8ff]+/gi)?.join('') ?? '')))].filter(
    isPrivateUse,
  );
