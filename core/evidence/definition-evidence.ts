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
import { Vocabulary, type PatternFit } from '../names/vocabulary.js';
import type { WordList, WordOrigin } from './evidence.js';
import type { PageInput } from './page-input.js';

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
  /** Every word of the site, folded, with the index of its first origin and its line there. */
  readonly #words = new WordTable(2);
  readonly #origins: WordOrigin[] = [];
  /** Patterns and custom properties, as they are spelled. */
  readonly #spelled = new Map<string, DefinitionMention>();
  #patterns: Vocabulary | undefined;

  addWords(wordLists: readonly WordList[]): void {
    for (const { vocabulary, ...origin } of wordLists) {
      if (this.#seen.has(vocabulary) || origin.kind === 'library') continue;
      this.#seen.add(vocabulary);
      vocabulary.words.forEach((mention, word) => this.#addWord(word, mention.line, origin));
      for (const mention of vocabulary.mentions) if (needsSpelling(mention.text)) this.#addSpelled(mention, origin);
    }
  }

  addLibraries(libraries: PageInput['libraries']): void {
    for (const { id, place } of libraries) {
      if (this.#libraries.has(id)) continue;
      this.#libraries.add(id);
      const { name, properties = [] } = modelOf(id);
      const { file, line = 1 } = place;
      const origin: WordOrigin = { kind: 'library', how: `used by ${name}`, file, lineOffset: 0 };
      for (const property of properties.map((each) => each.replaceAll('*', WILDCARD))) {
        if (!hasWildcard(property)) this.#addWord(fold(property), line, origin);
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
    const rows = (type === 'font-face' ? text.split(/\s+/) : [text]).map((word) => this.#words.rowOf(fold(word)));
    if (!rows.every(Boolean)) return undefined;
    return {
      mention: { text, usage: 0, line: this.#words.get(rows[0]!, COLUMNS.line) },
      origin: this.#origins[this.#words.get(rows[0]!, COLUMNS.origin)]!,
    };
  }

  #findPattern(type: Definition['type'], text: string): DefinitionMention | undefined {
    this.#patterns ??= new Vocabulary([...this.#spelled.values()].map(({ mention }) => mention));
    const wildcardValues = { hasWord: (part: string) => this.#words.rowOf(fold(part)) !== 0, hasPiece: () => false };
    const counts = ({ mention, pattern }: PatternFit) =>
      (type === 'property' ? isAboutProperties : hasWord)(mention.text) && pattern.takes(text, wildcardValues);
    const fit = this.#patterns.patternsFitting(text).find(counts);
    return fit && this.#spelled.get(fit.mention.text);
  }

  #addWord(folded: string, line: number, origin: WordOrigin): void {
    if (this.#words.rowOf(folded)) return;
    const row = this.#words.add(folded);
    if (this.#origins.at(-1) !== origin) this.#origins.push(origin);
    this.#words.set(row, COLUMNS.origin, this.#origins.length - 1);
    this.#words.set(row, COLUMNS.line, line);
  }

  #addSpelled(mention: Mention, origin: WordOrigin): void {
    if (this.#spelled.has(mention.text)) return;
    const text = detached(mention.text);
    this.#spelled.set(text, { mention: { ...mention, text }, origin });
  }
}
