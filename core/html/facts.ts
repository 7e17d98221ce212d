import { lineFinder } from '../base/lines.js';
import { isForMail } from '../libraries/hosts.js';
import {
  FindingCollector,
  frozen,
  reportWords,
  shifted,
  type Finding,
  type NameFacts,
  type Report,
} from '../names/findings.js';
import { Usage } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import { EDITING_TAGS } from '../names/tags.js';
import { namedFiles } from '../site/references.js';
import { addLinks, addXmlSheets, noLinks, type Links } from './links.js';
import { MarkupReader, type Dialect } from './names.js';
import { VISIBLE, type PageTree } from './page-tree.js';
import { knownText, visitPieces, type KnownTags, type PieceVisitor } from './pieces.js';
import { attributeOf, type Attribute, type StartTag } from './scan.js';
import type { Tag } from './tag.js';
import { findTemplateCode, withWildcards } from './templates.js';
import { TreeBuilder } from './tree.js';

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

const MAIL_HEAD = 2000;
/** Words, for one tag or text. With the limit on known tags, this bounds their memory. */
const MOST_RECORDED = 64;

const isCoded = ({ name, value }: Attribute) =>
  withWildcards(name) !== name || ((name === 'class' || name === 'id') && withWildcards(value) !== value);

export function readMarkup(source: string, mode: MarkupMode, known: KnownTags = new Map()): MarkupFacts {
  return new PageReader(source, mode, known).read();
}

/** Builds the tree, and has each distinct tag and text read once. */
class PageReader implements PieceVisitor {
  readonly #links = noLinks();
  readonly #collector: FindingCollector;
  readonly #reader: MarkupReader;
  readonly #builder: TreeBuilder;
  /** Each distinct start tag, where it first stands, and what must be rewritten in each copy of it. */
  readonly #seenTags = new Map<Tag, { start: number; places: Finding[] }>();
  readonly #seenTexts = new Set<string>();
  /** The tags whose contents were read as plain text, and may not be. */
  readonly #rawTags: { tag: StartTag; start: number; hasMarkup: boolean }[] = [];
  readonly #sharesWords: boolean;
  #openClassLine: number | undefined;
  #templates = 0;
  #inNoscript = false;

  constructor(
    source: string,
    readonly mode: MarkupMode,
    readonly known: KnownTags,
  ) {
    const lineAt = lineFinder(source);
    const { dialect = 'page', renames } = mode;
    const { report } = (this.#collector = new FindingCollector(lineAt));
    const withoutOccurrences: Report = (finding) => finding.is === 'occurrence' || report(finding);
    this.#reader = new MarkupReader(source, dialect, renames ? report : withoutOccurrences, {
      kinds: renames ?? [],
      readsStyles: renames !== undefined,
      onHiddenTag: (tag, content, offset) => addLinks(this.#links, tag, content, lineAt(offset), true),
    });
    this.#sharesWords = this.#reader.isOrdinary && !renames;
    this.#builder = new TreeBuilder(this.#reader.text, lineAt);
    // A server may act on a comment, as WordPress does on those of its blocks.
    for (const { 0: comment, index } of dialect === 'template' ? source.matchAll(/<!--\s*(?:wp:|#)[^>]*/g) : [])
      reportWords(comment, shifted(report, index), 'template');
    addXmlSheets(this.#links, source, lineAt);
    for (const { start, end } of dialect === 'template' ? findTemplateCode(source) : [])
      for (const file of namedFiles(source.slice(start, end).replaceAll('\\', ' '))) this.#links.files.push(file);
  }

  read(): MarkupFacts {
    const { text, report } = this.#reader;
    visitPieces(text, this.known, this);
    const { tree, isCertain, htmlStarts } = this.#builder.finish();
    // Where the scanner and a browser disagree on what is plain text, both readings count.
    const misread = this.#rawTags.filter(({ tag, start }) => tag.name === 'plaintext' || !htmlStarts.has(start));
    const asMarkup: Report = (finding) => 'source' in finding && finding.source === 'hidden' && report(finding);
    for (const { tag } of misread.filter(({ hasMarkup }) => hasMarkup))
      this.#reader.readHidden(tag.content!, /^(style|script)$/.test(tag.name) ? asMarkup : frozen(report, 'unclear'));
    if (this.mode.isLoose || !isCertain || misread.length) {
      for (const [{ token }, { start }] of this.#seenTags)
        this.#reader.hideNames(token as StartTag, shifted(report, start));
      // A stray `</p>` or `</br>` makes an element too.
      for (const name of ['p', 'br']) if (text.includes(`</${name}>`)) reportWords(name, report, 'hidden', Usage.tag);
    }
    const isMail = [text.slice(0, MAIL_HEAD), ...this.#links.styles.map((style) => style.text)].some(isForMail);
    return { ...this.#links, ...this.#collector.facts, openClassLine: this.#openClassLine, isMail, tree };
  }

  visitText(text: string, start: number): void {
    if (!this.#inNoscript) this.#builder.add(text, start);
    if (!VISIBLE.test(text) || this.#seenTexts.has(text)) return;
    this.#seenTexts.add(text);
    const first = start + text.search(VISIBLE);
    const read = (report: Report) => this.#reader.readText(text, first, report);
    const holder = this.#sharesWords && knownText(text, this.known);
    if (!holder || !this.#replays(holder, first, read)) read(this.#reader.report);
  }

  visitTag(tag: Tag, start: number): void {
    const { type, name, token } = tag;
    if (type === 'end') {
      if (name === 'noscript') this.#inNoscript = false;
      if (name === 'template' && this.#templates) this.#templates--;
    }
    if (!this.#inNoscript) this.#builder.add(tag, start);
    if (type === 'comment') this.#reader.readComment(token);
    if (token.type !== 'start') return;

    const isHidden = this.#inNoscript || this.#templates > 0;
    const seen = this.#seenTags.get(tag);
    if (!seen) this.#readNames(tag, token, start);
    else for (const place of seen.places) shifted(this.#reader.report, start - seen.start)(place);
    if (isHidden) this.#reader.hideNames(token, shifted(this.#reader.report, start));
    // An ordinary tag has nothing to say a second time, and a bare one nothing that the tree lacks.
    if (!tag.nesting || (!seen && !tag.isBare)) this.#readLoads(token, start, isHidden);
  }

  #readNames(tag: Tag, token: StartTag, start: number): void {
    const places: Finding[] = [];
    const reader = this.#reader;
    const { renames } = this.mode;
    this.#seenTags.set(tag, { start, places });
    if (tag.isBare && !renames && !token.content && !attributeOf(token, 'id')) return;
    if (!tag.isBare && /^\s*\0\s*$/.test(withWildcards(attributeOf(token, 'class')?.value ?? '')))
      this.#openClassLine ??= this.#collector.lineAt(start);
    // The markup in `srcdoc` may load files.
    const hasOnlyWords = !token.content && !attributeOf(token, 'srcdoc');
    if (hasOnlyWords && this.#replays(tag, start, (report) => this.#reportTag(tag, token, start, report))) return;
    this.#reportTag(tag, token, start, (finding) => {
      if (renames && (finding.is === 'occurrence' || finding.is === 'code')) places.push(finding);
      reader.report(finding);
    });
  }

  #reportTag(tag: Tag, token: StartTag, start: number, report: Report): void {
    this.#reader.readTag(token, start - token.start, report, this.mode.renames !== undefined);
    if (tag.isBare) return;
    const here = shifted(report, start);
    // The tree holds no name that template code stands beside.
    this.#reader.hideNames({ ...token, name: '', attributes: token.attributes.filter(isCoded) }, here);
    if (attributeOf(token, 'contenteditable')) reportWords(EDITING_TAGS, here, 'hidden', Usage.tag);
  }

  /** Whether the words of a tag or a text could be taken from a recording. */
  #replays(holder: Tag, start: number, read: (report: Report) => void): boolean {
    if (!this.#sharesWords) return false;
    if (holder.words === 'unread') holder.words = 'read once';
    else if (holder.words === 'read once') {
      const words = FindingCollector.record(start, read);
      const size = words?.reduce((sum, { keys }) => sum + keys.length, 0) ?? Infinity;
      holder.words = words && size <= MOST_RECORDED ? words : 'not recorded';
    }
    if (typeof holder.words === 'string') return false;
    this.#collector.replay(holder.words, start);
    return true;
  }

  #readLoads(tag: StartTag, start: number, isHidden: boolean): void {
    const content = tag.content ? this.#reader.text.slice(tag.content.start, tag.content.end) : '';
    addLinks(this.#links, tag, content, this.#collector.lineAt(start), isHidden);
    const hasMarkup = content.includes('<');
    if (hasMarkup || (tag.name === 'noscript' && !this.#inNoscript)) this.#rawTags.push({ tag, start, hasMarkup });
    if (tag.name === 'template') this.#templates++;
    this.#inNoscript ||= tag.name === 'noscript';
  }
}
