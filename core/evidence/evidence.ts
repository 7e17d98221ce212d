// The index of one page's evidence: from a name in a selector to the word or pattern by which it may reach the page.
//
// With the lists "app.js: open, level-*" and "data.json: open", `.open` is found as the word in app.js, `.level-2` as
// the pattern, and `.closed` not at all.
import { listIn } from '../base/collections.js';
import type { NamedPart } from '../match/candidate.js';
import type { AttributePart, NamePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import type { PageIndex } from '../match/page-index.js';
import { Usage, type Mention } from '../names/mentions.js';
import type { Pattern, WildcardValues } from '../names/patterns.js';
import { Lexicon, vaguenessOf, type Vocabulary } from '../names/vocabulary.js';
import type { Place } from '../types.js';
import { PageFillers, PageNames, PageWildcardValues } from './wildcard-values.js';
import type { WordList } from './word-list.js';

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

/** A pattern in one of the page's lists. */
interface PatternUse {
  entry: ListEntry;
  mention: Mention;
  /** Within a list, the lower is the better find. */
  rank: number;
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

/** Most pages have no more word lists of their own, and these are cheaper to ask one by one than to index. */
const FEW_OWN_LISTS = 16;

const NO_USES: PatternUse[] = [];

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
  /** The vocabularies that other pages are unlikely to have. */
  readonly #own = new Lexicon(FEW_OWN_LISTS);
  readonly #patternUses = new Map<Pattern, PatternUse[]>();
  /** In a narrowed copy: whether a member of a pool is left. */
  #isLeft: ((member: WordList) => boolean) | undefined;
  #answers: Record<NameKind, Map<string, FoundName | null>> | undefined;
  #fillers: PageFillers | undefined;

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
    if (!(vocabulary.words.size || vocabulary.patterns.length) || this.#entries.has(vocabulary)) return;
    const entry = { wordList, order: this.wordLists.length, isShared };
    this.#entries.set(vocabulary, entry);
    this.wordLists.push(wordList);
    (isShared ? this.lexicon : this.#own).add(vocabulary);
    vocabulary.patterns.forEach(({ mention, pattern }, at, { length }) => {
      const rank = vaguenessOf(pattern) * length + at;
      listIn(this.#patternUses, this.lexicon.intern(pattern)).push({ entry, mention, rank });
    });
    this.#answers = this.#fillers = undefined;
  }

  /** Whether an element could get the name, or a fitting attribute, although the markup does not have it. */
  mayWrite(part: NamedPart): boolean {
    return this.find(part) !== null;
  }

  /** Like `mayWrite`, for a caller that has been through the words and asks only about the patterns. */
  mayCompose(kind: 'class' | 'id', name: string): boolean {
    return this.#findPattern(kind, name, this.#usageFor(kind)) !== null;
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

  /** The first list that passes `test` and spells this class or id, so that it may write it. */
  spellerOf({ kind, folded }: NamePart, test: (wordList: WordList) => boolean): WordList | undefined {
    return this.#findWord(folded, this.#usageFor(kind), test)?.wordList;
  }

  /** The patterns with one of these usages, each once. */
  patternsFor(usage: number): Pattern[] {
    const patterns: Pattern[] = [];
    this.#patternUses.forEach((uses, pattern) => {
      if (uses.some(({ mention }) => mention.usage & usage)) patterns.push(pattern);
    });
    return patterns;
  }

  /** The word lists that have a folded word. */
  listsWith(word: string): WordList[] {
    const lists = this.#entriesWith(word).map(({ wordList }) => wordList);
    const isLeft = this.#isLeft;
    return isLeft ? lists.flatMap((wordList) => wordList.pool?.membersWith(word).filter(isLeft) ?? wordList) : lists;
  }

  /** A copy in which each word list is what `change` makes of it, or is left out. */
  narrowed(change: (wordList: WordList) => WordList | undefined): Evidence {
    const copy = new Evidence(this.page, this.lexicon, this);
    copy.hasLibraries = this.hasLibraries;
    copy.#isLeft = (member) => this.#isLeft?.(member) !== false && change(member) !== undefined;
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
    const usage = this.#usageFor(kind);
    return this.#findWord(name, usage) ?? this.#findPattern(kind, name, usage);
  }

  #usageFor(kind: NameKind): number {
    return Usage[kind] | (this.trustsLookups && kind !== 'tag' ? Usage.lookup : 0);
  }

  #findWord(name: string, usage: number, test?: (wordList: WordList) => boolean): FoundName | null {
    const word = this.lexicon.folded(name);
    const counts = (wordList: WordList) =>
      (wordList.vocabulary.words.get(word)!.usage & usage) !== 0 && test?.(wordList) !== false;
    let best: { entry: ListEntry; wordList: WordList } | undefined;
    for (const entry of this.#entriesWith(word)) {
      if (best && !comesBefore(entry, best.entry)) continue;
      const { pool } = entry.wordList;
      const wordList = pool
        ? this.#firstLeft(pool.membersWith(word), counts)
        : counts(entry.wordList) && entry.wordList;
      if (wordList) best = { entry, wordList };
    }
    return best ? { wordList: best.wordList, mention: best.wordList.vocabulary.words.get(word)!, name } : null;
  }

  #firstLeft(members: readonly WordList[], test: (member: WordList) => boolean = () => true): WordList | undefined {
    return members.find((member) => test(member) && this.#isLeft?.(member) !== false);
  }

  #findPattern(kind: NameKind, name: string, usage: number): FoundName | null {
    if (!this.#patternUses.size) return null;
    const patterns = this.lexicon.patternsFitting(name);
    let best: PatternUse | undefined;
    for (let at = 0; at < patterns.length; at++) {
      const pattern = patterns[at]!;
      for (const use of this.#patternUses.get(pattern) ?? NO_USES) {
        if (!(use.mention.usage & usage) || (best && !isBetterUse(use, best))) continue;
        if (pattern.takes(name, this.#wildcardValuesFor(use.entry.wordList, kind))) best = use;
        // In any other scope the answer is the same for each list.
        else if (pattern.scope !== 'near') break;
      }
    }
    return best ? { wordList: best.entry.wordList, mention: best.mention, name } : null;
  }

  #entriesWith(word: string): ListEntry[] {
    const holders = this.lexicon.indexedWith(word);
    const entries: ListEntry[] = [];
    // The lexicon also knows the lists of other pages, and these may outnumber all of this one's.
    if (holders.length > this.#entries.size)
      return [...this.#entries.values()].filter(({ wordList }) => wordList.vocabulary.words.has(word));
    this.#addEntries(holders, word, entries);
    this.#addEntries(this.lexicon.unindexed, word, entries);
    this.#addEntries(this.#own.indexedWith(word), word, entries);
    this.#addEntries(this.#own.unindexed, word, entries);
    return entries;
  }

  #addEntries(vocabularies: readonly Vocabulary[], word: string, entries: ListEntry[]): void {
    for (let at = 0; at < vocabularies.length; at++) {
      const entry = vocabularies[at]!.words.has(word) && this.#entries.get(vocabularies[at]!);
      if (entry) entries.push(entry);
    }
  }

  /** For `[class^="icon-"]` and the like. Of several words one must be written, and the others written or in the markup. */
  #findInNames({ folded, value }: AttributePart): FoundName | null {
    const kind = folded === 'class' ? 'class' : 'id';
    const fragments = splitList(value.toLowerCase());
    const finds = (fragments.length ? fragments : ['']).map((fragment) => this.#findHolding(kind, fragment));
    const isAtHand = (fragment: string, at: number) =>
      finds[at] ||
      this.#findName(kind, fragment) ||
      [...this.page.namesOf(kind)].some((name) => name.includes(fragment));
    const found = finds.find(Boolean);
    return found && fragments.every(isAtHand) ? found : null;
  }

  #findHolding(kind: 'class' | 'id', fragment: string): FoundName | undefined {
    const usage = Usage[kind];
    for (const listed of this.wordLists) {
      const wordList = listed.pool ? this.#firstLeft(listed.pool.membersContaining(fragment, usage)) : listed;
      const mention = wordList?.vocabulary.containing(fragment, usage);
      if (mention) return { wordList: wordList!, mention, name: kind };
    }
    return undefined;
  }

  #wildcardValuesFor({ file }: WordList, kind: NameKind): WildcardValues {
    this.#fillers ??= new PageFillers(this.#pageNames, (word) => this.listsWith(word));
    return new PageWildcardValues(this.#fillers, [file, this.file], kind === 'tag' || kind === 'attribute');
  }
}

const comesBefore = (one: ListEntry, other: ListEntry): boolean =>
  one.isShared === other.isShared ? one.order < other.order : other.isShared;

const isBetterUse = (one: PatternUse, other: PatternUse): boolean =>
  one.entry === other.entry ? one.rank < other.rank : comesBefore(one.entry, other.entry);
