// The characters that a text spells, as sets of code points.

export const SPACE = 0x20;

export const codePointsOf = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0)!);

export const byNumber = (a: number, b: number): number => a - b;

/** Unicode leaves these to each font, and icon fonts put their icons there. */
export const isPrivateUse = (codePoint: number): boolean =>
  (codePoint >= 0xe000 && codePoint <= 0xf8ff) || codePoint >= 0xf0000;

export const beyondAscii = (text: string): number[] => codePointsOf(text.replace(/[\0-\x7f]+/g, ''));

/** Whether a sheet has a private-use character, as it is or as an escape. */
export const spellsPrivateUse = (css: string): boolean =>
  /\\(0{0,2}(e[\da-f]|f[0-8])[\da-f]{2}(?![\da-f])|(0?f|10)[\da-f]{4})|[\udb80-\udbff\ue000-\uf8ff]/i.test(css);
