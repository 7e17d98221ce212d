// Where a page's sheets and scripts stand.
import type { Range } from '../../base/edits.js';
import { conditionalMarkup, isCodeScript, isStylesheetLink, typeOf } from '../../html/assets.js';
import { isVisible } from '../../html/page-tree.js';
import {
  attributeOf,
  hasNestedScriptEnds,
  RAW_TEXT_ELEMENTS,
  scanHtml,
  scanNext,
  type HtmlToken,
  type StartTag,
} from '../../html/scan.js';

/** A `<link>`, `<style>` or `<script>`. The range runs to the end of its end tag. */
export interface PageElement extends Range {
  tag: StartTag;
  isInHead: boolean;
  /** The markup around it, if it applies only in some browsers or with scripts off. */
  wrapper?: { open: string; close: string };
  /** How many elements of its name the page's tree has before it. */
  ordinal: number;
}

export interface Layout {
  sheets: PageElement[];
  scripts: PageElement[];
  base?: string;
  policies: string[];
  hasNonce: boolean;
  /** Scripts for Internet Explorer alone, which `scripts` leaves out. */
  hasConditionalScripts: boolean;
  /** Where the first text, image or control stands. */
  contentStart: number;
  /** Where the body's last child ends. */
  bodyEnd: number;
  hasFrameset: boolean;
}

const HEAD_TAGS = /^(html|head|base|basefont|bgsound|link|meta|title|noscript|noframes|style|script|template)$/;
const SHOWN_TAGS = /^(img|svg|video|input|button|select|textarea|hr)$/;
const NOTED_TAGS = `link|noscript|template|base|meta|body|html|frameset|${[...RAW_TEXT_ELEMENTS].join('|')}`;
const PLAIN_ATTRIBUTES = String.raw`(?:[ \t\r\n]+[\w:.-]+(?:="[^"]*"|='[^']*')?){0,50}[ \t\r\n]*`;
/** Text, and tags that say nothing here and whose end is plain to see. Most of a body is such. */
const ORDINARY_MARKUP = new RegExp(
  String.raw`(?:[^<]+|<(?!${NOTED_TAGS})[a-z][\w-]*${PLAIN_ATTRIBUTES}/?>|</(?!${NOTED_TAGS})[a-z][\w-]*>){0,1000}`,
  'iy',
);
const NOSCRIPT = { open: '<noscript>', close: '</noscript>' };

const isSheet = (tag: StartTag) =>
  tag.name === 'style'
    ? ['', 'text/css'].includes(typeOf(tag))
    : isStylesheetLink(tag) && Boolean(attributeOf(tag, 'href')?.value.trim());

export const readLayout = (text: string): Layout => new LayoutReader(text).read();

class LayoutReader {
  readonly #layout: Layout;
  readonly #counts = new Map<string, number>();
  #isInHead = true;
  #templates = 0;
  #inNoscript = false;
  /** Markup between two comments, which Internet Explorer may skip and all other browsers read. */
  #revealed: PageElement['wrapper'];

  constructor(readonly text: string) {
    const { length } = text;
    this.#layout = {
      sheets: [],
      scripts: [],
      policies: [],
      hasNonce: false,
      hasConditionalScripts: false,
      contentStart: length,
      bodyEnd: length,
      hasFrameset: false,
    };
  }

  read(): Layout {
    const { text } = this;
    const layout = this.#layout;
    const isScannedWhole = hasNestedScriptEnds(text);
    for (let at = 0; at < text.length;) {
      if (layout.contentStart < at && layout.bodyEnd === text.length) {
        ORDINARY_MARKUP.lastIndex = at;
        ORDINARY_MARKUP.test(text);
        at = ORDINARY_MARKUP.lastIndex;
      }
      const { tokens, end } = isScannedWhole ? { tokens: scanHtml(text), end: text.length } : scanNext(text, at);
      for (const token of tokens) {
        if (token.type === 'start') this.#readStartTag(token);
        else if (token.type === 'end') this.#readEndTag(token.name, token.start);
        else if (token.type === 'text') this.#readText(token);
        else this.#readComment(token);
      }
      at = end;
    }
    return layout;
  }

  #readText({ start, end }: Range): void {
    const layout = this.#layout;
    const isNews = start < layout.contentStart || start > layout.bodyEnd;
    if (!isNews || this.#templates || this.#inNoscript || !isVisible(this.text.slice(start, end))) return;
    this.#isInHead = false;
    layout.contentStart = Math.min(layout.contentStart, start);
    layout.bodyEnd = this.text.length;
  }

  #readEndTag(name: string, start: number): void {
    if (name === 'noscript') this.#inNoscript = false;
    if (name === 'template' && this.#templates) this.#templates--;
    if (name === 'body' || name === 'html') this.#layout.bodyEnd = Math.min(this.#layout.bodyEnd, start);
  }

  #readComment(token: HtmlToken): void {
    const comment = this.text.slice(token.start, token.end);
    const open = /^<!(--)?\[if[^\]]*\]>/.exec(comment)?.[0];
    const hidden = conditionalMarkup(this.text, token);
    if (open && hidden) {
      this.#layout.hasConditionalScripts ||= /<script/i.test(comment);
      for (const tag of scanHtml(this.text.slice(hidden.start, hidden.end), hidden.start))
        if (tag.type === 'start' && isSheet(tag))
          this.#layout.sheets.push(this.#element(tag, { open, close: '<![endif]-->' }));
    } else if (comment.includes('[endif]')) this.#revealed = undefined;
    else if (open) this.#revealed = { open: `<!--${open.slice(open.indexOf('['))}<!-->`, close: '<!--<![endif]-->' };
  }

  #readStartTag(tag: StartTag): void {
    const layout = this.#layout;
    const { name } = tag;
    const isInert = this.#templates > 0;
    layout.bodyEnd = this.text.length;
    if (name === 'template') this.#templates++;
    if (isInert) return;
    if (isSheet(tag)) layout.sheets.push(this.#element(tag, this.#inNoscript ? NOSCRIPT : this.#revealed));
    if (this.#inNoscript) return;

    if (this.#isInHead && !HEAD_TAGS.test(name)) this.#isInHead = false;
    if (tag.start < layout.contentStart && SHOWN_TAGS.test(name)) layout.contentStart = tag.start;
    if (name === 'noscript') this.#inNoscript = true;
    else if (name === 'frameset') layout.hasFrameset = true;
    else if (name === 'base') layout.base ??= attributeOf(tag, 'href')?.value;
    else if (name === 'meta' && /^\s*content-security-policy\s*$/i.test(attributeOf(tag, 'http-equiv')?.value ?? ''))
      layout.policies.push(attributeOf(tag, 'content')?.value ?? '');
    else if (name === 'script' || name === 'link' || name === 'style') {
      if (isCodeScript(tag)) layout.scripts.push(this.#element(tag, this.#revealed));
      if (attributeOf(tag, 'nonce')) layout.hasNonce = true;
      this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
    }
  }

  #element(tag: StartTag, wrapper: PageElement['wrapper']): PageElement {
    const end = tag.content ? this.text.indexOf('>', tag.content.end) + 1 || this.text.length : tag.end;
    return { tag, start: tag.start, end, isInHead: this.#isInHead, wrapper, ordinal: this.#counts.get(tag.name) ?? 0 };
  }
}
