// The HTML scanner: htmlparser2's tokenizer, with the offsets of each tag, attribute and value. It builds no tree.
import { decodeHTMLAttribute } from 'entities/decode';
import { QuoteType, Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import type { Range } from '../base/edits.js';

/** `name` is in lower case and `value` has its entities decoded; `valueStart` to `valueEnd` is the value as written. */
export interface Attribute extends Range {
  name: string;
  value: string;
  valueStart: number;
  valueEnd: number;
  /** Empty for an unquoted or absent value. */
  quote: '"' | "'" | '';
}

export interface StartTag extends Range {
  type: 'start';
  name: string;
  /** Repeated names are all listed; browsers use the first. */
  attributes: Attribute[];
  selfClosing: boolean;
  /** The text of `<script>`, `<style>`, `<textarea>` and the like, which has no tokens of its own. */
  content?: Range;
}

export interface EndTag extends Range {
  type: 'end';
  name: string;
}

/** The range includes a comment's or a doctype's delimiters. */
export interface OtherToken extends Range {
  type: 'text' | 'comment' | 'doctype';
}

export type HtmlToken = StartTag | EndTag | OtherToken;

export const RAW_TEXT_ELEMENTS: ReadonlySet<string> = new Set([
  'script',
  'style',
  'textarea',
  'title',
  'xmp',
  'iframe',
  'noembed',
  'noframes',
  'plaintext',
]);

export function attributeOf({ attributes }: StartTag, name: string): Attribute | undefined {
  for (let at = 0; at < attributes.length; at++) if (attributes[at]!.name === name) return attributes[at];
  return undefined;
}

export const lowerAscii = (text: string): string =>
  /[A-Z]/.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text;

/** The names in a `class`, `rel` or similar list. */
export const splitList = (value: string): string[] => value.match(/[^ \t\n\r\f]+/g) ?? [];

/** Splits markup into tokens with their source positions. `offset` is added to each, for a slice of a larger text. */
export function scanHtml(text: string, offset = 0): HtmlToken[] {
  return new TokenCollector(text, offset, false).scan(hideNestedScriptEnds(text));
}

/** The tokens up to the first that is neither text nor opens raw text, and where to go on. Not for nested script ends. */
export function scanNext(text: string, start: number): { tokens: HtmlToken[]; end: number } {
  const collector = new TokenCollector(text.slice(start), start, true);
  const tokens = collector.scan(collector.text);
  return { tokens, end: collector.hasStopped ? tokens.at(-1)!.end : text.length };
}

export const hasNestedScriptEnds = (text: string): boolean => hideNestedScriptEnds(text) !== text;

/** In `<script><!-- … <script> … </script> … --></script>` browsers read past the inner end tag; the tokenizer would not. */
function hideNestedScriptEnds(text: string): string {
  const opening = /<script(?:\s[^<>]*)?>\s*(?:\/\/\s*)?<!--/gi;
  const marker = /-->|<\/?script(?=[\s/>])/gi;
  let result = '';
  while (opening.test(text)) {
    marker.lastIndex = opening.lastIndex;
    for (let nested = false, found; (found = marker.exec(text)) && found[0] !== '-->';) {
      const closes = found[0][1] === '/';
      if (closes && !nested) break;
      if (closes) result += `${text.slice(result.length, found.index)} `;
      nested = !closes;
    }
    opening.lastIndex = marker.lastIndex || text.length;
  }
  return result + text.slice(result.length);
}

export const decodeAttribute = (written: string): string =>
  written.includes('&') ? decodeHTMLAttribute(written) : written;

class TokenCollector implements TokenizerCallbacks {
  readonly #tokens: HtmlToken[] = [];
  readonly #tokenizer = new Tokenizer({ decodeEntities: false }, this);
  #tag!: StartTag;
  #attribute!: Attribute;
  #rawTag: StartTag | undefined;
  /** Where the previous token ended, without the offset. */
  #at = 0;

  constructor(
    readonly text: string,
    readonly offset: number,
    readonly stopsEarly: boolean,
  ) {}

  get hasStopped(): boolean {
    return !this.#tokenizer.running;
  }

  scan(input: string): HtmlToken[] {
    this.#tokenizer.write(input);
    this.#tokenizer.end();
    return this.#tokens;
  }

  onopentagname(start: number, end: number): void {
    const name = lowerAscii(this.text.slice(start, end));
    this.#tag = {
      type: 'start',
      name,
      start: start - 1 + this.offset,
      end: 0,
      attributes: [],
      selfClosing: false,
      content: undefined,
    };
  }

  onattribname(start: number, end: number): void {
    const name = lowerAscii(this.text.slice(start, end));
    const after = end + this.offset;
    this.#attribute = {
      name,
      value: '',
      start: start + this.offset,
      end: after,
      valueStart: after,
      valueEnd: after,
      quote: '',
    };
  }

  onattribdata(start: number, end: number): void {
    this.#attribute.value = decodeAttribute(this.text.slice(start, end));
    this.#attribute.valueStart = start + this.offset;
    this.#attribute.valueEnd = end + this.offset;
  }

  onattribend(quote: QuoteType, end: number): void {
    if (quote !== QuoteType.NoValue) this.#attribute.end = end + this.offset;
    this.#attribute.quote = quote === QuoteType.Double ? '"' : quote === QuoteType.Single ? "'" : '';
    this.#tag.attributes.push(this.#attribute);
  }

  onselfclosingtag(end: number): void {
    this.#tag.selfClosing = true;
    this.onopentagend(end);
  }

  onopentagend(last: number): void {
    const tag = this.#tag;
    if (RAW_TEXT_ELEMENTS.has(tag.name)) {
      tag.content = { start: last + 1 + this.offset, end: last + 1 + this.offset };
      this.#rawTag = tag;
    }
    this.#push(tag, last + 1);
  }

  onclosetag(start: number, end: number): void {
    this.#rawTag = undefined;
    const name = lowerAscii(this.text.slice(start, end));
    this.#push(
      { type: 'end', name, start: start - 2 + this.offset, end: 0 },
      this.text.indexOf('>', end) + 1 || this.text.length,
    );
  }

  ontext(start: number, end: number): void {
    if (this.#rawTag) this.#rawTag.content!.end = end + this.offset;
    else if (start >= this.#at) this.#push({ type: 'text', start: start + this.offset, end: 0 }, end);
  }

  oncomment(start: number, last: number): void {
    this.#pushBracketed('comment', start, last);
  }

  oncdata(start: number, last: number): void {
    this.#pushBracketed('comment', start, last);
  }

  ondeclaration(start: number, last: number): void {
    this.#pushBracketed('doctype', start, last);
  }

  // Entities are left undecoded, and processing instructions exist only in XML mode.
  onattribentity(): void {}
  ontextentity(): void {}
  onprocessinginstruction(): void {}
  onend(): void {}

  #pushBracketed(type: OtherToken['type'], inside: number, last: number): void {
    const start = Math.max(this.text.lastIndexOf('<', inside - 1), this.#at);
    this.#push({ type, start: start + this.offset, end: 0 }, Math.min(last + 1, this.text.length));
  }

  #push(token: HtmlToken, end: number): void {
    token.end = end + this.offset;
    this.#tokens.push(token);
    this.#at = end;
    if (this.stopsEarly && token.type !== 'text' && !this.#rawTag) this.#tokenizer.pause();
  }
}
