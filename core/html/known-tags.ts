// The pages of a site repeat most of their tags, so each distinct one is scanned once. A pattern finds where the simple
// tags, comments and texts end, and each tag is then looked up by how it is written. Anything else goes to the scanner.
// In `<li class="a">x</li><li class="a">`, the scanner sees `<li class="a">` and `</li>`, and on the next page nothing.
//
// That saves 5% of the CPU time of a build of a 14-page theme, 3% for a 36-page theme and 8% for 300 generated pages
// (70, 180 and 190 ms, by alternating runs of `readMarkup` over their pages, with the pattern and with the scanner
// alone).
import { detached } from '../base/collections.js';
import { hasNestedScriptEnds, RAW_TEXT_ELEMENTS, scanHtml, scanNext, type HtmlToken } from './scan.js';
import { tagOf, type Tag } from './tag.js';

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
const TEXT = tagOf({ type: 'text', start: 0, end: 0 });
const MOST_KNOWN = 10_000;
const LONGEST_KNOWN = 1000;

/** Tags and runs of text, by how they are written. One such map may serve any number of pages. */
export type KnownTags = Map<string, Tag>;

export interface TokenVisitor {
  /** A shared tag's token has offsets within the tag. Only a doctype, a conditional comment and raw text have the page's. */
  visitTag(tag: Tag, start: number): void;
  visitText(text: string, start: number): void;
}

function learn(slice: string, known: KnownTags): Tag {
  if (slice[1] === '!') return COMMENT;
  const written = detached(slice);
  return remember(written, tagOf(scanHtml(written)[0]!), known);
}

/** The entry in which a text's words can be recorded. Undefined for a text that could be taken for a tag, or is too long to keep. */
export function knownText(text: string, known: KnownTags): Tag | undefined {
  if (text[0] === '<' || text.length > LONGEST_KNOWN) return undefined;
  return known.get(text) ?? remember(detached(text), { ...TEXT }, known);
}

function remember(written: string, tag: Tag, known: KnownTags): Tag {
  if (known.size >= MOST_KNOWN) known.clear();
  if (written.length <= LONGEST_KNOWN) known.set(written, tag);
  return tag;
}

function visitScanned(text: string, tokens: HtmlToken[], visitor: TokenVisitor): void {
  for (const token of tokens) {
    if (token.type === 'text') visitor.visitText(text.slice(token.start, token.end), token.start);
    else visitor.visitTag(tagOf(token), token.start);
  }
}

/** Visits what `scanHtml` would give. */
export function visitTokens(text: string, known: KnownTags, visitor: TokenVisitor): void {
  if (hasNestedScriptEnds(text)) return visitScanned(text, scanHtml(text), visitor);
  for (let at = 0; at < text.length;) {
    const plain = text.slice(at).match(SIMPLE_TOKENS) ?? [];
    for (let index = 0; index < plain.length; index++) {
      const written = plain[index]!;
      if (written[0] === '<') visitor.visitTag(known.get(written) ?? learn(written, known), at);
      else visitor.visitText(written, at);
      at += written.length;
    }
    const { tokens, end } = scanNext(text, at);
    visitScanned(text, tokens, visitor);
    at = end;
  }
}
