// Which keyframes, font faces and custom properties the pages and scripts name. Unlike the evidence for selectors,
// this is gathered over the whole site.
//
// `el.style.animation = 'spin 1s'` in any script keeps `@keyframes spin`, and `'--col-' + n` keeps `--col-3`.
import { detached } from '../base/collections.js';
import { WordTable } from '../base/word-table.js';
import { modelOf } from '../libraries/index.js';
import type { Definition } from '../match/references.js';
import { fold, WILDCARD, type Mention } from '../names/mentions.js';
import { hasWildcard, hasWord, Wildcard } from '../names/patterns.js';
import { Lexicon, Vocabulary, type MentionedPattern } from '../names/vocabulary.js';
import type { PageInput } from './page-input.js';
import type { Pool, WordList, WordOrigin } from './word-list.js';

/** The first word or pattern of the site that names a definition. */
export interface DefinitionMention {
  mention: Mention;
  origin: WordOrigin;
}

const COLUMNS = { origin: 0, line: 1 };

/** Folding would lose the hyphens of a custom property, and the wildcards of a pattern. */
const needsSpelling = (text: string) => text.startsWith('--') || hasWildcard(text);

/** Only a pattern that is plainly about custom properties counts for one: `side + '-color'` is not. */
const isAboutProperties = (pattern: string) =>
  ['', Wildcard.any, Wildcard.word].some((start) => pattern.startsWith(`${start}--`));

export class DefinitionEvidence {
  readonly #seen = new WeakSet<Vocabulary>();
  readonly #libraries = new Set<string>();
  /** The origins of words, in the order of adding. */
  readonly #origins: WordOrigin[] = [];
  readonly #pools = new Set<Pool>();
  /** The vocabularies that the lexicon or a pool has indexed, each with the index of its origin. */
  readonly #indexed = new Map<Vocabulary, number>();
  /** The words of all other lists, which do not outlive their page: folded, with their first origin and their line there. */
  readonly #words = new WordTable(2);
  /** Patterns and custom properties, as they are spelled. */
  readonly #spelled = new Map<string, DefinitionMention>();
  #patterns: Vocabulary | undefined;

  /** The words that `lexicon` has indexed are looked up there, and not copied. */
  constructor(readonly lexicon = new Lexicon()) {}

  addWords(wordLists: readonly WordList[]): void {
    for (const wordList of wordLists) {
      const { pool } = wordList;
      if (!pool) this.#addList(wordList, this.lexicon.has(wordList.vocabulary));
      else if (!this.#pools.has(pool)) for (const member of pool.members) this.#addList(member, true);
      if (pool) this.#pools.add(pool);
    }
  }

  #addList(wordList: WordList, isIndexed: boolean): void {
    if (this.#seen.has(wordList.vocabulary) || wordList.kind === 'library') return;
    const { vocabulary, ...origin } = wordList;
    this.#seen.add(vocabulary);
    const index = this.#origins.push(origin) - 1;
    if (isIndexed) this.#indexed.set(vocabulary, index);
    else vocabulary.words.forEach((mention, word) => this.#addWord(word, mention.line, index));
    for (const { mention } of vocabulary.patterns) this.#addSpelled(mention, origin);
    for (const mention of vocabulary.mentions) if (mention.text.startsWith('--')) this.#addSpelled(mention, origin);
  }

  addLibraries(libraries: PageInput['libraries']): void {
    for (const { id, place } of libraries) {
      if (this.#libraries.has(id)) continue;
      this.#libraries.add(id);
      const { name, properties = [] } = modelOf(id);
      const { file, line = 1 } = place;
      const origin: WordOrigin = { kind: 'library', how: `used by ${name}`, file, lineOffset: 0 };
      const index = this.#origins.push(origin) - 1;
      for (const property of properties.map((each) => each.replaceAll('*', WILDCARD))) {
        if (!hasWildcard(property)) this.#addWord(fold(property), line, index);
        if (needsSpelling(property)) this.#addSpelled({ text: property, usage: 0, line }, origin);
      }
    }
  }

  /** Ask only when everything has been added. */
  find({ type, name }: Definition): DefinitionMention | undefined {
    const text = name.toLowerCase();
    const found = type === 'property' ? this.#spelled.get(text) : this.#findWords(type, text);
    return found ?? this.#findPattern(type, text);
  }

  /** A font's name counts if the site has each of its words. */
  #findWords(type: Definition['type'], text: string): DefinitionMention | undefined {
    const finds = (type === 'font-face' ? text.split(/\s+/) : [text]).map((word) => this.#firstWith(fold(word)));
    if (!finds.every(Boolean)) return undefined;
    const { origin, line } = finds[0]!;
    return { mention: { text, usage: 0, line }, origin: this.#origins[origin]! };
  }

  /** Where a folded word first stands. `origin` is an index. */
  #firstWith(word: string): { origin: number; line: number } | undefined {
    const row = this.#words.rowOf(word);
    let first = row
      ? { origin: this.#words.get(row, COLUMNS.origin), line: this.#words.get(row, COLUMNS.line) }
      : undefined;
    const inPools = [...this.#pools].flatMap((pool) => pool.membersWith(word)[0]?.vocabulary ?? []);
    for (const vocabulary of [...this.lexicon.indexedWith(word), ...this.lexicon.unindexed, ...inPools]) {
      const [origin, mention] = [this.#indexed.get(vocabulary), vocabulary.words.get(word)];
      if (mention && origin !== undefined && (!first || origin < first.origin)) first = { origin, line: mention.line };
    }
    return first;
  }

  #findPattern(type: Definition['type'], text: string): DefinitionMention | undefined {
    const name = text.replace(/^--/, '');
    // In `'--' + name`, the name may be composed itself, in a place from which it could not be followed.
    const isValue = (part: string) =>
      this.#isWord(part) || (part === fold(name) && this.#fitting(name, hasWord, this.#isWord) !== undefined);
    const fit = this.#fitting(text, type === 'property' ? isAboutProperties : hasWord, isValue);
    return fit && this.#spelled.get(fit.mention.text);
  }

  /** The first pattern that `counts`, and takes `text` if its wildcards take what `isValue` accepts. */
  #fitting(
    text: string,
    counts: (pattern: string) => boolean,
    isValue: (part: string) => boolean,
  ): MentionedPattern | undefined {
    this.#patterns ??= new Vocabulary([...this.#spelled.values()].map(({ mention }) => mention));
    const wildcardValues = { hasWord: isValue, hasPiece: () => false };
    return this.#patterns
      .patternsFitting(text)
      .find(({ mention, pattern }) => counts(mention.text) && pattern.takes(text, wildcardValues));
  }

  readonly #isWord = (part: string) => this.#firstWith(fold(part)) !== undefined;

  #addWord(folded: string, line: number, origin: number): void {
    if (this.#words.rowOf(folded)) return;
    const row = this.#words.add(folded);
    this.#words.set(row, COLUMNS.origin, origin);
    this.#words.set(row, COLUMNS.line, line);
  }

  #addSpelled(mention: Mention, origin: WordOrigin): void {
    if (this.#spelled.has(mention.text)) return;
    const text = detached(mention.text);
    this.#spelled.set(text, { mention: { ...mention, text }, origin });
  }
}
