// The index of one page's evidence: from a name in a selector to the word or pattern by which it may reach the page.
//
// With the lists "app.js: open, level-*" and "data.json: open", `.open` is found as the word in app.js, `.level-2` as
// the pattern, and `.closed` not at all.
import type { NamedPart } from '../match/candidate.js';
import type { AttributePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import type { PageIndex } from '../match/page-index.js';
import { Usage, type Mention, type Source } from '../names/mentions.js';
import type { WildcardValues } from '../names/patterns.js';
import type { Lexicon, Vocabulary } from '../names/vocabulary.js';
import type { Place } from '../types.js';
import { PageNames, PageWildcardValues } from './wildcard-values.js';

/** Where some words come from. */
export interface WordOrigin {
  kind: 'script' | 'library' | 'content' | 'rendered';
  /** Completes "… is ", as in "named in a script". */
  how: string;
  file?: string;
  /** Added to the lines of the mentions. */
  lineOffset: number;
  source?: Source;
}

/** The names that one script, library or piece of content may put into a page. */
export interface WordList extends WordOrigin {
  vocabulary: Vocabulary;
}

/** The list and the mention by which a name may be written. */
export interface FoundName {
  wordList: WordList;
  mention: Mention;
  /** What was found. For a part of a table it may be the tag that implies the one asked for. */
  name: string;
}

/** What scripts may do to a page, besides writing names. */
interface PageTraits {
  /** The page, as shown to people. */
  file?: string;
  /** A script that was not read may create what the others only look up. */
  trustsLookups?: boolean;
  /** No framework or unread script may hand an element's classes to one with another tag. */
  keepsTags?: boolean;
  /** A script that may move or copy markup, so that ancestry does not count. */
  mover?: Place;
}

interface ListEntry {
  wordList: WordList;
  order: number;
  isShared: boolean;
}

type NameKind = NamedPart['kind'];

/** The tags that the parser adds where markup leaves them out, each with the tags that make it do so. */
const IMPLIED_BY = new Map([
  ['tbody', ['table', 'tr', 'td', 'th']],
  ['tr', ['td', 'th']],
  ['colgroup', ['col']],
]);

/** A script can make any element but a second one of these. */
const ONE_PER_PAGE = new Set(['html', 'head', 'body']);

/** What scripts, libraries and templates may write into one page. */
export class Evidence {
  readonly wordLists: WordList[] = [];
  readonly file: string | undefined;
  readonly trustsLookups: boolean;
  readonly keepsTags: boolean;
  mover: Place | undefined;
  /** Set once the libraries that it starts are among its word lists. */
  hasLibraries = false;
  readonly #pageNames: PageNames;
  readonly #entries = new Map<Vocabulary, ListEntry>();
  /** The vocabularies that are not in the lexicon. */
  readonly #own: Vocabulary[] = [];
  #answers: Record<NameKind, Map<string, FoundName | null>> | undefined;
  /** By the file that has the pattern. The wildcards of tags and attributes take any word, and are kept apart. */
  #wildcardValues: Record<'anyWord' | 'scoped', Map<string | undefined, WildcardValues>> | undefined;

  /** `lexicon` indexes the word lists that pages share. */
  constructor(
    readonly page: PageIndex,
    readonly lexicon: Lexicon,
    { file, trustsLookups = false, keepsTags = false, mover }: PageTraits = {},
  ) {
    this.file = file;
    this.trustsLookups = trustsLookups;
    this.keepsTags = keepsTags;
    this.mover = mover;
    this.#pageNames = new PageNames(page, lexicon);
  }

  /** `isShared` says that other pages are likely to have the same list. */
  add(wordList: WordList, isShared = false): void {
    const { vocabulary } = wordList;
    if (!vocabulary.mentions.length || this.#entries.has(vocabulary)) return;
    this.#entries.set(vocabulary, { wordList, order: this.wordLists.length, isShared });
    this.wordLists.push(wordList);
    if (isShared) this.lexicon.add(vocabulary);
    else this.#own.push(vocabulary);
    this.#answers = this.#wildcardValues = undefined;
  }

  /** Whether an element could get the name, or a fitting attribute, although the markup does not have it. */
  mayWrite(part: NamedPart): boolean {
    return this.find(part) !== null;
  }

  /** Of several finds, a word comes before a pattern, then the page's own list before a shared one, then the earlier. */
  find(part: NamedPart): FoundName | null {
    const { kind, folded } = part;
    const testsNames = kind === 'attribute' && (folded === 'class' || folded === 'id');
    const key = testsNames ? `${folded}=${part.value}` : folded;
    this.#answers ??= { class: new Map(), id: new Map(), tag: new Map(), attribute: new Map() };
    let found = this.#answers[kind].get(key);
    if (found === undefined) {
      found = testsNames ? this.#findInNames(part) : this.#findName(kind, folded);
      this.#answers[kind].set(key, found);
    }
    return found;
  }

  /** A copy in which each word list is what `change` makes of it, or is left out. */
  narrowed(change: (wordList: WordList) => WordList | undefined): Evidence {
    const copy = new Evidence(this.page, this.lexicon, this);
    copy.hasLibraries = this.hasLibraries;
    for (const { wordList, isShared } of this.#entries.values()) {
      const changed = change(wordList);
      if (changed) copy.add(changed, isShared);
    }
    return copy;
  }

  #findName(kind: NameKind, name: string): FoundName | null {
    if (kind === 'tag' && ONE_PER_PAGE.has(name)) return null;
    const found = this.#findSpelled(kind, name);
    if (found) return found;
    if (kind === 'attribute' && name.startsWith('data-')) {
      // A key of `dataset` leaves out the prefix.
      const key = this.#findName(kind, name.slice('data-'.length));
      return key && { ...key, name };
    }
    if (kind !== 'tag') return null;
    for (const implying of IMPLIED_BY.get(name) ?? []) {
      const implied = this.#findName('tag', implying);
      if (implied) return implied;
    }
    return null;
  }

  #findSpelled(kind: NameKind, name: string): FoundName | null {
    const usage = Usage[kind] | (this.trustsLookups && kind !== 'tag' ? Usage.lookup : 0);
    const fits = this.lexicon.fitsOf(name).slice();
    const folded = this.lexicon.folded(name);
    for (let at = 0; at < this.#own.length; at++) this.#own[at]!.addFits(name, fits, folded);
    let best: { entry: ListEntry; mention: Mention; isPattern: boolean } | undefined;
    for (let at = 0; at < fits.length; at++) {
      const { vocabulary, mention, pattern } = fits[at]!;
      // The lexicon also knows the lists of other pages.
      const entry = mention.usage & usage ? this.#entries.get(vocabulary) : undefined;
      if (!entry) continue;
      const isPattern = pattern !== undefined;
      if (best && !(isPattern === best.isPattern ? comesBefore(entry, best.entry) : best.isPattern)) continue;
      if (pattern && !pattern.takes(name, this.#wildcardValuesFor(entry.wordList, kind))) continue;
      best = { entry, mention, isPattern };
    }
    return best ? { wordList: best.entry.wordList, mention: best.mention, name } : null;
  }

  /** For `[class^="icon-"]` and the like. */
  #findInNames({ folded, value }: AttributePart): FoundName | null {
    const usage = folded === 'class' ? Usage.class : Usage.id;
    const fragments = splitList(value.toLowerCase());
    for (const wordList of this.wordLists) {
      for (const fragment of fragments.length ? fragments : ['']) {
        const mention = wordList.vocabulary.containing(fragment, usage);
        if (mention) return { wordList, mention, name: folded };
      }
    }
    return null;
  }

  #wildcardValuesFor({ file }: WordList, kind: NameKind): WildcardValues {
    const takesAnyWord = kind === 'tag' || kind === 'attribute';
    this.#wildcardValues ??= { anyWord: new Map(), scoped: new Map() };
    const byFile = this.#wildcardValues[takesAnyWord ? 'anyWord' : 'scoped'];
    let values = byFile.get(file);
    if (!values) {
      values = new PageWildcardValues(this.#pageNames, this.wordLists, [file, this.file], takesAnyWord);
      byFile.set(file, values);
    }
    return values;
  }
}

const comesBefore = (one: ListEntry, other: ListEntry): boolean =>
  one.isShared === other.isShared ? one.order < other.order : other.isShared;
