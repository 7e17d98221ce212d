// Reads a page, fragment or template into facts: its tree, what it loads (links.ts), and its names and words (names.ts).
//
// A name that the tree shows needs no word. One that it does not show, but that may yet reach the page, is reported as
// *hidden*. `<p class="a">Hi</p><template><b class="c"></b></template>` gives a tree with the `p` and the `template`,
// the word `hi`, and the hidden tag `b`, attribute `class` and class `c`.
import { lineFinder } from '../base/lines.js';
import { isForMail } from '../libraries/hosts.js';
import {
  FindingCollector,
  frozen,
  reportWords,
  shifted,
  type Finding,
  type NameFacts,
  type Reporter,
} from '../names/findings.js';
import { WILDCARD, Usage } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import { EDITING_TAGS } from '../names/tags.js';
import { namedFiles } from '../site/references.js';
import { addLinks, addXmlSheets, noLinks, type Links } from './links.js';
import { MarkupReader, type Dialect } from './names.js';
import { VISIBLE, type PageTree, type TokenizedPage } from './page-tree.js';
import { knownText, visitTokens, type KnownTags, type TokenVisitor } from './known-tags.js';
import { plainDocument } from './plain-document.js';
import { attributeOf, type Attribute, type StartTag } from './scan.js';
import { standardTree } from './standard-tree.js';
import type { Tag } from './tag.js';
import { findTemplateCode, withWildcards } from './templates.js';

/** What a page, fragment or template holds and loads. */
export interface MarkupFacts extends Links, NameFacts {
  /** The first class attribute in which template code could give any class at all. */
  openClassLine?: number;
  /** It is written for mail programs. */
  isMail: boolean;
  tree: PageTree;
}

export interface MarkupMode {
  dialect?: Dialect;
  /** The tree is not the browser's, so every name counts as hidden as well. */
  isLoose?: boolean;
  /** For renaming: the user's further attributes that hold classes. Without it, `occurrences` are left out. */
  renames?: AttributeKinds;
}

/** How much of a page's start is searched for signs that it is a mail. */
const MAIL_HEAD = 2000;
/** The most words that are recorded for one tag or text. With the limit on known tags, this bounds their memory. */
const MOST_RECORDED = 64;

const hasTemplateCode = ({ name, value }: Attribute) =>
  withWildcards(name) !== name || ((name === 'class' || name === 'id') && withWildcards(value) !== value);

export function readMarkup(source: string, mode: MarkupMode, known: KnownTags = new Map()): MarkupFacts {
  return new PageReader(source, mode, known).read();
}

/** Builds the tree, and has each distinct tag and text read once. */
class PageReader implements TokenVisitor {
  readonly #links = noLinks();
  readonly #collector: FindingCollector;
  readonly #reader: MarkupReader;
  readonly #page: TokenizedPage;
  /** Each distinct start tag, where it first stands, and what must be rewritten in each copy of it. */
  readonly #seenTags = new Map<Tag, { start: number; rewritable: Finding[] }>();
  readonly #seenTexts = new Set<string>();
  /** The tags whose contents the scanner took for raw text. A browser may not, as in SVG. */
  readonly #rawTags: { tag: StartTag; start: number; hasMarkup: boolean }[] = [];
  readonly #mayReplay: boolean;
  #openClassLine: number | undefined;
  #openTemplates = 0;
  #inNoscript = false;

  constructor(
    source: string,
    readonly mode: MarkupMode,
    readonly known: KnownTags,
  ) {
    const lineAt = lineFinder(source);
    const { dialect = 'page', renames } = mode;
    const { report } = (this.#collector = new FindingCollector(lineAt));
    const withoutOccurrences: Reporter = (finding) => finding.is === 'occurrence' || report(finding);
    this.#reader = new MarkupReader(source, dialect, renames ? report : withoutOccurrences, {
      kinds: renames ?? [],
      readsStyles: renames !== undefined,
      onHiddenTag: (tag, content, offset) => addLinks(this.#links, tag, content, lineAt(offset), true),
    });
    this.#mayReplay = this.#reader.isOrdinary && !renames;
    this.#page = { text: this.#reader.text, tokens: [], starts: [], lineAt };
    // A server may act on a comment, as WordPress does on those of its blocks.
    for (const { 0: comment, index } of dialect === 'template' ? source.matchAll(/<!--\s*(?:wp:|#)[^>]*/g) : [])
      reportWords(comment, shifted(report, index), 'template');
    addXmlSheets(this.#links, source, lineAt);
    for (const { start, end } of dialect === 'template' ? findTemplateCode(source) : [])
      for (const file of namedFiles(source.slice(start, end).replaceAll('\\', ' '))) this.#links.files.push(file);
  }

  read(): MarkupFacts {
    const { text } = this.#reader;
    visitTokens(text, this.known, this);
    const { tree, isCertain, htmlStarts } = plainDocument(this.#page) ?? standardTree(this.#page);
    const misread = this.#rawTags.filter(({ tag, start }) => tag.name === 'plaintext' || !htmlStarts.has(start));
    for (const { tag, hasMarkup } of misread) if (hasMarkup) this.#readRawTextAsMarkup(tag);
    if (this.mode.isLoose || !isCertain || misread.length) this.#hideAllNames();
    const isMail = [text.slice(0, MAIL_HEAD), ...this.#links.styles.map((style) => style.text)].some(isForMail);
    return { ...this.#links, ...this.#collector.facts, openClassLine: this.#openClassLine, isMail, tree };
  }

  /** Where the scanner and a browser disagree on what is raw text, both readings count. */
  #readRawTextAsMarkup({ name, content }: StartTag): void {
    const { report } = this.#reader;
    const onlyHidden: Reporter = (finding) => finding.is === 'words' && finding.source === 'hidden' && report(finding);
    this.#reader.readHidden(content!, name === 'style' || name === 'script' ? onlyHidden : frozen(report, 'unclear'));
  }

  /** For a tree that cannot be trusted: any of its elements may stand anywhere. */
  #hideAllNames(): void {
    const { text, report } = this.#reader;
    for (const [{ token }, { start }] of this.#seenTags)
      this.#reader.hideNames(token as StartTag, shifted(report, start));
    // A stray `</p>` or `</br>` makes an element too.
    for (const name of ['p', 'br']) if (text.includes(`</${name}>`)) reportWords(name, report, 'hidden', Usage.tag);
  }

  visitText(text: string, start: number): void {
    if (!this.#inNoscript) this.#addToTree(text, start);
    if (!VISIBLE.test(text) || this.#seenTexts.has(text)) return;
    this.#seenTexts.add(text);
    const first = start + text.search(VISIBLE);
    const read = (report: Reporter) => this.#reader.readText(text, first, report);
    const entry = this.#mayReplay && knownText(text, this.known);
    if (!entry || !this.#replays(entry, first, read)) read(this.#reader.report);
  }

  visitTag(tag: Tag, start: number): void {
    const { type, name, token } = tag;
    if (type === 'end') {
      if (name === 'noscript') this.#inNoscript = false;
      if (name === 'template' && this.#openTemplates) this.#openTemplates--;
    }
    if (!this.#inNoscript) this.#addToTree(tag, start);
    if (type === 'comment') this.#reader.readComment(token);
    if (token.type !== 'start') return;

    const isHidden = this.#inNoscript || this.#openTemplates > 0;
    const seen = this.#seenTags.get(tag);
    if (!seen) this.#readNames(tag, token, start);
    else for (const finding of seen.rewritable) shifted(this.#reader.report, start - seen.start)(finding);
    if (isHidden) this.#reader.hideNames(token, shifted(this.#reader.report, start));
    // A common element loads nothing new the second time, and nothing at all if it has only a class and an id.
    if (!tag.nesting || (!seen && !tag.isBare)) this.#readLoads(token, start, isHidden);
  }

  #addToTree(token: Tag | string, start: number): void {
    this.#page.tokens.push(token);
    this.#page.starts.push(start);
  }

  #readNames(tag: Tag, token: StartTag, start: number): void {
    const rewritable: Finding[] = [];
    const reader = this.#reader;
    const { renames } = this.mode;
    this.#seenTags.set(tag, { start, rewritable });
    if (tag.isBare && !renames && !token.content && !attributeOf(token, 'id')) return;
    if (!tag.isBare && withWildcards(attributeOf(token, 'class')?.value ?? '').trim() === WILDCARD)
      this.#openClassLine ??= this.#collector.lineAt(start);
    // The markup in `srcdoc` may load files.
    const hasOnlyWords = !token.content && !attributeOf(token, 'srcdoc');
    if (hasOnlyWords && this.#replays(tag, start, (report) => this.#reportTag(tag, token, start, report))) return;
    this.#reportTag(tag, token, start, (finding) => {
      if (renames && (finding.is === 'occurrence' || finding.is === 'code')) rewritable.push(finding);
      reader.report(finding);
    });
  }

  #reportTag(tag: Tag, token: StartTag, start: number, report: Reporter): void {
    this.#reader.readTag(token, start - token.start, report, this.mode.renames !== undefined);
    if (tag.isBare) return;
    const here = shifted(report, start);
    // A value with template code is not known to the tree, so the names that it does spell are reported.
    this.#reader.hideNames({ ...token, name: '', attributes: token.attributes.filter(hasTemplateCode) }, here);
    if (attributeOf(token, 'contenteditable')) reportWords(EDITING_TAGS, here, 'hidden', Usage.tag);
  }

  /**
   * Adds the words of a tag or a text that other pages had, from a recording. False if the caller must read them itself.
   * That saves 4% of the CPU time of a build of a 14-page theme, and 1% for a 36-page theme (60 and 90 ms, by
   * alternating runs of `readMarkup` over their pages, with and without).
   */
  #replays(entry: Tag, start: number, read: (report: Reporter) => void): boolean {
    if (!this.#mayReplay) return false;
    if (entry.words === 'unread') entry.words = 'read once';
    else if (entry.words === 'read once') {
      const words = FindingCollector.record(start, read);
      const size = words?.reduce((sum, { keys }) => sum + keys.length, 0) ?? Infinity;
      entry.words = words && size <= MOST_RECORDED ? words : 'not recorded';
    }
    if (typeof entry.words === 'string') return false;
    this.#collector.replay(entry.words, start);
    return true;
  }

  #readLoads(tag: StartTag, start: number, isHidden: boolean): void {
    const content = tag.content ? this.#reader.text.slice(tag.content.start, tag.content.end) : '';
    addLinks(this.#links, tag, content, this.#collector.lineAt(start), isHidden);
    const hasMarkup = content.includes('<');
    if (hasMarkup || (tag.name === 'noscript' && !this.#inNoscript)) this.#rawTags.push({ tag, start, hasMarkup });
    if (tag.name === 'template') this.#openTemplates++;
    this.#inNoscript ||= tag.name === 'noscript';
  }
}
