import { decodeHTML } from 'entities/decode';
import type { Tag } from './tag.js';

/** What an element holds, for `:empty`. White space and comments are `unclear`, since browsers differ on them. */
export const Content = { nothing: 0, unclear: 1, something: 2 } as const;

/**
 * A page's elements in document order, one array per field. The root comes first and has the parent -1. `<p id=a>x`
 * gives the tags `html head body p`, the parents `-1 0 0 2`, and `['id', 'a']` as the last of the attributes.
 */
export interface PageTree {
  tags: string[];
  parents: number[];
  /** Names and values in turn. A value with a `WILDCARD` in it is not fully known. */
  attributes: string[][];
  lines: number[];
  /** Values of `Content`. */
  contents: number[];
  /** Without a doctype, classes and ids match in any letter case. */
  quirks: boolean;
}

/** The parser gives any text `html`, `head` and `body`. */
export const IMPLIED_ELEMENTS = 3;

/** What a tree is built from. */
export interface TokenizedPage {
  text: string;
  /** A string is a run of text. */
  tokens: (Tag | string)[];
  /** The offset of each token. */
  starts: number[];
  lineAt: (offset: number) => number;
}

export interface BuiltTree {
  tree: PageTree;
  /** False when browsers may build a different tree from this one. */
  isCertain: boolean;
  /**
   * The offsets of start tags that made an HTML element, and not one of SVG or none at all. It is complete for the tags
   * that open raw text, which is all that is asked: in SVG, `<title>` and `<style>` hold markup instead.
   */
  htmlStarts: Set<number>;
}

export const VISIBLE = /[^ \t\n\r\f]/;
const MAY_SPELL_SPACE = /&(#|Tab;|NewLine;)/;

/** The text with any white space that it spells as an entity written out. */
export const withPlainSpace = (text: string): string =>
  text.length < 40 && text.includes('&') && MAY_SPELL_SPACE.test(text) ? decodeHTML(text) : text;

export const isVisible = (text: string): boolean => VISIBLE.test(withPlainSpace(text));
