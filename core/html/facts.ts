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
  type Occurrence,
  type Reporter,
} from '../names/findings.js';
import { WILDCARD, Usage } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import { EDITING_TAGS } from '../names/tags.js';
import { namedFiles } from '../site/references.js';
import { InertElements } from './assets.js';
import { addLinks, addXmlSheets, noLinks, type Links } from './links.js';
import { MarkupReader, type Dialect } from './names.js';
import { VISIBLE, type BuiltTree, type PageTree, type TokenizedPage } from './page-tree.js';
import { KnownTags, visitTokens, type TokenVisitor } from './known-tags.js';
import { plainDocument } from './plain-document.js';
import { attributeOf, type Attribute, type StartTag } from './scan.js';
import { standardTree } from './standard-tree.js';
import type { Recorded, Replayable, Tag } from './tag.js';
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

const hasTemplateCode = ({ name, value }: Attribute) =>
  withWildcards(name) !== name || ((name === 'class' || name === 'id') && withWildcards(value) !== value);

export function readMarkup(source: string, mode: MarkupMode, known = new KnownTags()): MarkupFacts {
  return new PageReader(source, mode, known).read();
}

/**
 * For a file that needs no tree, since it is only renamed. Its hidden names are not complete. For three SVG fonts of
 * 1.7 MB that saves 110 of 280 ms of CPU time (medians of 7 alternating runs).
 */
export function readMarkupNames(source: string, mode: MarkupMode): NameFacts {
  return new PageReader(source, mode, new KnownTags()).readNames();
}

/** Builds the tree, and has each distinct tag and text read once. */
class PageReader implements TokenVisitor {
  readonly #links = noLinks();
  readonly #collector: FindingCollector;
  readonly #reader: MarkupReader;
  readonly #page: TokenizedPage;
  /** Each distinct start tag, where it first stands, and what must be rewritten in each copy of it, at offsets from `origin`. */
  readonly #seenTags = new Map<Tag, { start: number; rewritable: Finding[]; origin: number }>();
  /** The tags whose contents the scanner took for raw text. A browser may not, as in SVG. */
  readonly #rawTags: { tag: StartTag; start: number; hasMarkup: boolean }[] = [];
  readonly #inert = new InertElements();
  #openClassLine: number | undefined;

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
    const { tree, isCertain } = this.#buildTree();
    if (this.mode.isLoose || !isCertain) this.#hideAllNames();
    const isMail = [text.slice(0, MAIL_HEAD), ...this.#links.styles.map((style) => style.text)].some(isForMail);
    return { ...this.#links, ...this.#collector.facts, openClassLine: this.#openClassLine, isMail, tree };
  }

  readNames(): NameFacts {
    visitTokens(this.#reader.text, this.known, this);
    // Only the tree tells whether raw text is markup after all.
    if (this.#rawTags.length) this.#buildTree();
    return this.#collector.facts;
  }

  #buildTree(): Pick<BuiltTree, 'tree' | 'isCertain'> {
    const { tree, isCertain, htmlStarts } = plainDocument(this.#page) ?? standardTree(this.#page);
    const misread = this.#rawTags.filter(({ tag, start }) => tag.name === 'plaintext' || !htmlStarts.has(start));
    for (const { tag, hasMarkup } of misread) if (hasMarkup) this.#readRawTextAsMarkup(tag);
    return { tree, isCertain: isCertain && !misread.length };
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
    if (!this.#inert.inNoscript) this.#addToTree(text, start);
    const indent = text.search(VISIBLE);
    if (indent === -1 || this.known.texts.get(text)) return;
    const first = start + indent;
    const read = (report: Reporter) => this.#reader.readText(text, first, report);
    if (!this.#replay(this.known.texts.add(text), first, read)) read(this.#reader.report);
  }

  visitTag(tag: Tag, start: number): void {
    const { type, name, token } = tag;
    const inert = this.#inert;
    if (type === 'end') inert.leave(name);
    if (!inert.inNoscript) this.#addToTree(tag, start);
    if (type === 'comment') this.#reader.readComment(token);
    if (token.type !== 'start') return;

    const isHidden = inert.inNoscript || inert.inTemplate;
    const seen = this.#seenTags.get(tag);
    if (seen) this.#reportAgain(seen.rewritable, start - seen.origin);
    else this.#readNames(tag, token, start);
    if (isHidden) this.#reader.hideNames(token, shifted(this.#reader.report, start));
    // A common element loads nothing new the second time, and nothing at all if it has only a class and an id.
    if (!tag.nesting || (!seen && !tag.isBare)) this.#readLoads(token, start, isHidden);
    inert.enter(name);
  }

  #reportAgain(findings: Finding[], offset: number): void {
    if (findings.length) findings.forEach(shifted(this.#collector.report, offset));
  }

  #addToTree(token: Tag | string, start: number): void {
    this.#page.tokens.push(token);
    this.#page.starts.push(start);
  }

  #readNames(tag: Tag, token: StartTag, start: number): void {
    const rewritable: Finding[] = [];
    const reader = this.#reader;
    const { renames } = this.mode;
    const seen = { start, rewritable, origin: start };
    this.#seenTags.set(tag, seen);
    if (tag.isBare && !renames && !token.content && !attributeOf(token, 'id')) return;
    if (!tag.isBare && withWildcards(attributeOf(token, 'class')?.value ?? '').trim() === WILDCARD)
      this.#openClassLine ??= this.#collector.lineAt(start);
    // The markup in `srcdoc` may load files.
    const standsAlone = !token.content && !attributeOf(token, 'srcdoc');
    const recorded = standsAlone && this.#replay(tag, start, (report) => this.#reportTag(tag, token, start, report));
    if (recorded) {
      seen.rewritable = recorded.occurrences;
      seen.origin = 0;
      return;
    }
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
   * Reports a tag or a text that the page before had, from a recording. Undefined if the caller must read it itself.
   * That saves a quarter of the time for reading a 14-page theme (57 ms of CPU; medians of 11 alternating runs).
   */
  #replay(entry: Replayable, start: number, read: (report: Reporter) => void): Recorded | undefined {
    if (!this.#reader.isOrdinary) return undefined;
    if (entry.recorded === 'unread') entry.recorded = 'read once';
    else if (entry.recorded === 'read once') entry.recorded = this.#record(start, read) ?? 'not recorded';
    if (typeof entry.recorded === 'string') return undefined;
    this.#collector.replay(entry.recorded.words, start);
    this.#reportAgain(entry.recorded.occurrences, start);
    return entry.recorded;
  }

  #record(start: number, read: (report: Reporter) => void): Recorded | undefined {
    const occurrences: Occurrence[] = [];
    const keep = shifted((finding) => occurrences.push(finding as Occurrence), -start);
    const words = FindingCollector.record(start, (report) =>
      read((finding) => (finding.is === 'occurrence' && this.mode.renames ? keep(finding) : report(finding))),
    );
    return words && { words, occurrences };
  }

  #readLoads(tag: StartTag, start: number, isHidden: boolean): void {
    const content = tag.content ? this.#reader.text.slice(tag.content.start, tag.content.end) : '';
    addLinks(this.#links, tag, content, this.#collector.lineAt(start), isHidden);
    const hasMarkup = content.includes('<');
    if (hasMarkup || (tag.name === 'noscript' && !this.#inert.inNoscript))
      this.#rawTags.push({ tag, start, hasMarkup });
  }
}
