import { decodeHTML } from 'entities/decode';

export const Content = { nothing: 0, unclear: 1, something: 2 } as const;

/** A page's elements in document order, one array per field. The root comes first and has the parent -1. */
export interface PageTree {
  tags: string[];
  parents: number[];
  /** Names and values in turn. A value with a `WILDCARD` in it is not fully known. */
  attributes: string[][];
  lines: number[];
  /** For `:empty`. Browsers differ on white space. */
  contents: number[];
  /** Without a doctype, classes and ids match in any letter case. */
  quirks: boolean;
}

export interface BuiltTree {
  tree: PageTree;
  /** False when browsers may build a different tree from this one. */
  isCertain: boolean;
  /** By offset, at least the start tags of raw text that made an HTML element. In SVG, `<title>` holds more than text. */
  htmlStarts: Set<number>;
}

export const VISIBLE = /[^ \t\n\r\f]/;
const MAY_SPELL_SPACE = /&(#|Tab;|NewLine;)/;

/** The text with any white space that it spells as an entity written out. */
export const withPlainSpace = (text: string): string =>
  text.length < 40 && text.includes('&') && MAY_SPELL_SPACE.test(text) ? decodeHTML(text) : text;

export const isVisible = (text: string): boolean => VISIBLE.test(withPlainSpace(text));
