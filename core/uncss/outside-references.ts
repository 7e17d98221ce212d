import type { PageLoad } from '../graph/index.js';
import { modelOf } from '../libraries/index.js';
import { detached } from '../base/collections.js';
import { WordTable } from '../base/word-table.js';
import { fold, WILDCARD, type Mention } from '../names/mentions.js';
import { regExp, Wildcard, WILDCARD_CHARACTERS, hasWildcard, hasWord } from '../names/patterns.js';
import type { Reason } from '../match/reason.js';
import { reasonFrom, type WordList } from '../evidence/evidence.js';
import type { Definition } from '../match/references.js';
import { Vocabulary, type PatternFit } from '../names/vocabulary.js';

const WORD_LIST = 0;
const LINE = 1;
/** Custom properties and patterns. */
const SPELLED = regExp()`^--|[${WILDCARD_CHARACTERS}]`;
const PROPERTY_PATTERN = regExp()`^[${Wildcard.any}${Wildcard.word}]?--`;

/** What pages and scripts say about keyframes, font faces and custom properties, gathered over the whole site. */
export class OutsideReferences {
  readonly #seen = new WeakSet<object>();
  readonly #libraries = new Set<string>();
  /** For each folded word, where it first stands. */
  readonly #words = new WordTable(2);
  readonly #wordLists: Omit<WordList, 'vocabulary'>[] = [];
  /** Patterns and custom properties, as they are spelled. */
  readonly #sources = new Map<string, { mention: Mention; wordList: Omit<WordList, 'vocabulary'> }>();
  #vocabulary: Vocabulary | undefined;

  note(wordLists: readonly WordList[], load?: PageLoad): void {
    for (const { vocabulary, ...wordList } of wordLists) {
      if (this.#seen.has(vocabulary) || wordList.kind === 'library') continue;
      this.#seen.add(vocabulary);
      vocabulary.words.forEach((mention, word) => this.#addWord(word, mention.line, wordList));
      for (const mention of vocabulary.mentions) if (SPELLED.test(mention.text)) this.#addSpelled(mention, wordList);
    }
    for (const [id, { file, line = 1 }] of load?.libraries ?? []) {
      if (this.#libraries.has(id)) continue;
      this.#libraries.add(id);
      const { name, properties = [] } = modelOf(id);
      const wordList = { kind: 'library', how: `used by ${name}`, file, lineOffset: 0 } as const;
      for (const property of properties.map((each) => each.replaceAll('*', WILDCARD))) {
        if (!hasWildcard(property)) this.#addWord(fold(property), line, wordList);
        if (SPELLED.test(property)) this.#addSpelled({ text: property, usage: 0, line }, wordList);
      }
    }
  }

  #addWord(folded: string, line: number, wordList: Omit<WordList, 'vocabulary'>): void {
    if (this.#words.rowOf(folded)) return;
    const row = this.#words.add(folded);
    if (this.#wordLists.at(-1) !== wordList) this.#wordLists.push(wordList);
    this.#words.set(row, WORD_LIST, this.#wordLists.length - 1);
    this.#words.set(row, LINE, line);
  }

  #addSpelled(mention: Mention, wordList: Omit<WordList, 'vocabulary'>): void {
    if (this.#sources.has(mention.text)) return;
    const text = detached(mention.text);
    this.#sources.set(text, { mention: { text, usage: mention.usage, line: mention.line }, wordList });
  }

  reasonFor({ type, name }: Definition): Reason | undefined {
    const vocabulary = (this.#vocabulary ??= new Vocabulary([...this.#sources.values()].map(({ mention }) => mention)));
    const lower = name.toLowerCase();
    const rowOf = (word: string) => this.#words.rowOf(fold(word));
    const words = type === 'font-face' ? lower.split(/\s+/) : [lower];
    const row = type !== 'property' && words.every(rowOf) && rowOf(words[0]!);
    if (row)
      return reasonFrom(
        this.#wordLists[this.#words.get(row, WORD_LIST)]!,
        { text: lower, usage: 0, line: this.#words.get(row, LINE) },
        name,
      );
    const spelled = type === 'property' ? this.#sources.get(lower)?.mention.text : undefined;
    const wildcardValues = { hasWord: (part: string) => rowOf(part) !== 0, hasPiece: () => false };
    // Only a pattern that is plainly about custom properties counts for one: `side + '-color'` is not.
    const counts = ({ mention: { text }, pattern }: PatternFit) =>
      (type === 'property' ? PROPERTY_PATTERN.test(text) : hasWord(text)) && pattern.takes(lower, wildcardValues);
    const found = spelled ?? vocabulary.patternsFitting(lower).find(counts)?.mention.text;
    const source = found === undefined ? undefined : this.#sources.get(found)!;
    return source && reasonFrom(source.wordList, source.mention, name);
  }
}
