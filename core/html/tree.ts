import type { DefaultTreeAdapterMap, DefaultTreeAdapterTypes as Dom, Token } from 'parse5';
import { TextError } from '../site/errors.js';
import { LIMITS } from '../site/limits.js';
import { HOLE } from '../site/mentions.js';
import { esPackages } from '../site/es-packages.js';
import { attributeOf, type HtmlToken, type StartTag } from './scan.js';

export const Content = { nothing: 0, unclear: 1, something: 2 } as const;

/** A page's elements in document order, one array per field. The root comes first and has the parent -1. */
export interface PageTree {
  tags: string[];
  parents: number[];
  /** Names and values in turn. A value with a `HOLE` in it is not fully known. */
  attributes: string[][];
  lines: number[];
  /** For `:empty`. Browsers differ on white space. */
  contents: number[];
  /** Without a doctype, classes and ids match in any letter case. */
  quirks: boolean;
}

const LONGEST_VALUE = 2000;
const FEW_ATTRIBUTES = 10;
/** Browsers stop nesting at about this depth, each in its own way. */
const DEEPEST_IN_BROWSERS = 500;

/** Feeds scanned tokens to the standard tree construction, so that a page is tokenised only once. */
export class TreeBuilder {
  /** False when browsers may build a different tree from this one. */
  isCertain = true;
  readonly #parse5 = { ...esPackages.parse5() };
  readonly #types = this.#parse5.Token.TokenType;
  readonly #parser = new this.#parse5.Parser<DefaultTreeAdapterMap>();
  readonly #lines = new Map<Token.Attribute[], number>();

  constructor(readonly text: string) {}

  addStartTag(tag: StartTag, line: number, valueOf: (value: string) => string): void {
    const parser = this.#parser;
    const attrs: Token.Attribute[] = [];
    const names = tag.attributes.length > FEW_ATTRIBUTES ? new Set<string>() : undefined;
    for (let at = 0; at < tag.attributes.length; at++) {
      const { name, value } = tag.attributes[at]!;
      const isFirst = names ? names.size < names.add(name).size : attributeOf(tag, name) === tag.attributes[at];
      if (isFirst)
        attrs.push({ name, value: value.length > LONGEST_VALUE && name !== 'class' ? HOLE : valueOf(value) });
    }
    // Newer browsers keep elements inside <select> that older ones drop.
    if (this.#isInSelect() && !/^(option|optgroup)$/.test(tag.name)) this.isCertain = false;
    this.#lines.set(attrs, line);
    parser.onStartTag(this.#tagToken(this.#types.START_TAG, tag.name, attrs, tag.selfClosing));

    const depth = parser.openElements.stackTop;
    if (depth > DEEPEST_IN_BROWSERS) this.isCertain = false;
    if (depth > LIMITS.htmlNesting)
      throw new TextError(`elements are nested deeper than the limit of ${LIMITS.htmlNesting}`, tag.start);
    if (tag.content && tag.content.end > tag.content.start) this.#addText(' ');
  }

  /** Whether the element just opened holds text only. In SVG, `<title>` and `<style>` may hold elements. */
  get isInRawText(): boolean {
    return this.#parser.insertionMode === this.#parse5.InsertionMode.TEXT;
  }

  add(token: Exclude<HtmlToken, StartTag>): void {
    const parser = this.#parser;
    if (token.type === 'end') {
      if (this.#isInSelect() && !/^(option|optgroup|select)$/.test(token.name)) this.isCertain = false;
      parser.onEndTag(this.#tagToken(this.#types.END_TAG, token.name, [], false));
    } else if (token.type === 'text') this.#addText(this.text.slice(token.start, token.end));
    else if (token.type === 'comment') parser.onComment({ type: this.#types.COMMENT, data: '', location: null });
    else parser.tokenizer.write(this.text.slice(token.start, token.end), false);
  }

  finish(): PageTree {
    this.#parser.onEof({ type: this.#types.EOF, location: null });
    const { document } = this.#parser;
    const tree: PageTree = {
      tags: [],
      parents: [],
      attributes: [],
      lines: [],
      contents: [],
      quirks: document.mode === this.#parse5.html.DOCUMENT_MODE.QUIRKS,
    };
    const pending = document.childNodes.filter(isElement);
    const parents = [-1];
    for (let element; (element = pending.pop());) {
      const { attrs, childNodes } = element;
      const parent = parents.pop()!;
      const index = tree.tags.push(element.tagName) - 1;
      const attributes: string[] = [];
      for (let at = 0; at < attrs.length; at++) {
        const { prefix, name, value } = attrs[at]!;
        attributes.push(prefix ? `${prefix}:${name}` : name, value);
      }
      let content: number = childNodes.length ? Content.unclear : Content.nothing;
      for (let at = childNodes.length - 1; at >= 0; at--) {
        const child = childNodes[at]!;
        if (isElement(child)) {
          pending.push(child);
          parents.push(index);
        } else if (!('value' in child && child.value.includes('x'))) continue;
        content = Content.something;
      }
      tree.parents.push(parent);
      tree.attributes.push(attributes);
      tree.lines.push(this.#lines.get(attrs) ?? tree.lines[parent] ?? 1);
      tree.contents.push(content);
    }
    return tree;
  }

  #isInSelect(): boolean {
    return (
      this.#parser.insertionMode === this.#parse5.InsertionMode.IN_SELECT ||
      this.#parser.insertionMode === this.#parse5.InsertionMode.IN_SELECT_IN_TABLE
    );
  }

  /** Only whether text is white space decides the tree, so one character stands for a run. */
  #addText(written: string): void {
    const text = written.length < 40 && written.includes('&') ? esPackages.entities().decodeHTML(written) : written;
    const firstVisible = text.search(/[^ \t\n\r\f]/);
    if (firstVisible !== 0) {
      const chars = text === '\n' || text === '\r\n' ? '\n' : ' ';
      this.#parser.onWhitespaceCharacter({ type: this.#types.WHITESPACE_CHARACTER, chars, location: null });
    }
    if (firstVisible !== -1) this.#parser.onCharacter({ type: this.#types.CHARACTER, chars: 'x', location: null });
  }

  #tagToken(
    type: Token.TagToken['type'],
    tagName: string,
    attrs: Token.Attribute[],
    selfClosing: boolean,
  ): Token.TagToken {
    const tagID = this.#parse5.html.getTagID(tagName);
    return { type, tagName, tagID, selfClosing, ackSelfClosing: false, attrs, location: null };
  }
}

const isElement = (node: Dom.ChildNode): node is Dom.Element => 'tagName' in node;
