// A page repeats most of its tags, and those of the page before it, so each distinct one is scanned once. A pattern finds where the simple
// tags, comments and texts end, and each tag is then looked up by how it is written. Anything else goes to the scanner.
// In `<li class="a">x</li><li class="a">`, the scanner sees `<li class="a">` and `</li>`, and on the next page nothing.
//
// Reading the pages of a 14-page theme takes 170 ms of CPU time this way, and 300 ms with the scanner alone. Of that,
// the page before saves 45 ms, and `simpleTag` 20 ms (medians of 7 or more alternating runs, each in a new process).
import { detached } from '../base/collections.js';
import { decodeAttribute, hasNestedScriptEnds, lowerAscii, RAW_TEXT_ELEMENTS, scanHtml, scanNext } from './scan.js';
import type { Attribute, HtmlToken } from './scan.js';
import { tagOf, type Replayable, type Tag } from './tag.js';

const SPACE = String.raw`[ \t\n\r\f]`;
const ATTRIBUTE = String.raw`${SPACE}+[\w:.-]+(?:="[^"]*"|='[^']*')?`;
const ORDINARY_NAME = `(?!${[...RAW_TEXT_ELEMENTS].join('|')})[a-z][a-z\\d:-]*`;
/** Text, and the tags and unconditional comments whose end needs no scanner to find. */
const SIMPLE_TOKENS = new RegExp(
  [
    '[^<]+',
    `</${ORDINARY_NAME}>`,
    `<${ORDINARY_NAME}(?:${ATTRIBUTE}){0,50}${SPACE}*/?>`,
    '<!--(?!\\s*ko\\s)[^[>-][^-]*(?:-[^-]+){0,50}-->',
  ].join('|'),
  'giy',
);
const COMMENT = tagOf({ type: 'comment', start: 0, end: 0 });
const TAG_NAME = /[a-z\d:-]+/i;
const ATTRIBUTE_NAME = new RegExp(String.raw`${SPACE}+([\w:.-]+)`, 'y');

/** Values by their text, for one page. They come from the page before if it had them, so two pages bound the memory. */
class CarriedOver<Value> {
  #ofThisPage = new Map<string, Value>();
  #ofPageBefore = new Map<string, Value>();

  constructor(readonly make: (written: string) => Value) {}

  startPage(): void {
    this.#ofPageBefore = this.#ofThisPage;
    this.#ofThisPage = new Map();
  }

  /** Undefined if this page has not had the text yet. */
  get(written: string): Value | undefined {
    return this.#ofThisPage.get(written);
  }

  add(written: string): Value {
    const value = this.#ofPageBefore.get(written) ?? this.make(written);
    this.#ofThisPage.set(written, value);
    return value;
  }
}

/** Tags and runs of text, by how they are written. One may serve any number of pages that are read with the same `renames`. */
export class KnownTags {
  readonly tags = new CarriedOver((written) => (written[1] === '!' ? COMMENT : tagOf(simpleTag(detached(written)))));
  readonly texts = new CarriedOver((): Replayable => ({ recorded: 'unread' }));
}

export interface TokenVisitor {
  /** A shared tag's token has offsets within the tag. Only a doctype, a conditional comment and raw text have the page's. */
  visitTag(tag: Tag, start: number): void;
  visitText(text: string, start: number): void;
}

/** The token that the scanner would give for a tag that fits `SIMPLE_TOKENS`. */
function simpleTag(written: string): HtmlToken {
  const name = lowerAscii(TAG_NAME.exec(written)![0]);
  if (written[1] === '/') return { type: 'end', name, start: 0, end: written.length };
  const attributes: Attribute[] = [];
  ATTRIBUTE_NAME.lastIndex = '<'.length + name.length;
  for (let found; (found = ATTRIBUTE_NAME.exec(written));) {
    const nameEnd = ATTRIBUTE_NAME.lastIndex;
    const quote = written[nameEnd] === '=' ? (written[nameEnd + 1] as Attribute['quote']) : '';
    const valueStart = quote ? nameEnd + '="'.length : nameEnd;
    const valueEnd = quote ? written.indexOf(quote, valueStart) : nameEnd;
    const value = decodeAttribute(written.slice(valueStart, valueEnd));
    const start = nameEnd - found[1]!.length;
    const end = valueEnd + quote.length;
    attributes.push({ name: lowerAscii(found[1]!), value, start, end, valueStart, valueEnd, quote });
    ATTRIBUTE_NAME.lastIndex = end;
  }
  const selfClosing = written.endsWith('/>');
  return { type: 'start', name, start: 0, end: written.length, attributes, selfClosing, content: undefined };
}

function visitScanned(text: string, tokens: HtmlToken[], visitor: TokenVisitor): void {
  for (const token of tokens) {
    if (token.type === 'text') visitor.visitText(text.slice(token.start, token.end), token.start);
    else visitor.visitTag(tagOf(token), token.start);
  }
}

/** Visits what `scanHtml` would give. */
export function visitTokens(text: string, { tags, texts }: KnownTags, visitor: TokenVisitor): void {
  tags.startPage();
  texts.startPage();
  if (hasNestedScriptEnds(text)) return visitScanned(text, scanHtml(text), visitor);
  for (let at = 0; at < text.length;) {
    const plain = text.slice(at).match(SIMPLE_TOKENS) ?? [];
    for (let index = 0; index < plain.length; index++) {
      const written = plain[index]!;
      if (written[0] === '<') visitor.visitTag(tags.get(written) ?? tags.add(written), at);
      else visitor.visitText(written, at);
      at += written.length;
    }
    const { tokens, end } = scanNext(text, at);
    visitScanned(text, tokens, visitor);
    at = end;
  }
}
