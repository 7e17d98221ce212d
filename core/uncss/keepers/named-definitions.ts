import type { PageLoad } from '../../graph/index.js';
import { fold } from '../../names/mentions.js';
import { hasWildcard } from '../../names/patterns.js';
import { Vocabulary } from '../../names/vocabulary.js';
import type { WordList } from '../../evidence/evidence.js';
import { OutsideReferences } from '../outside-references.js';
import type { Definition } from '../../match/references.js';
import type { PageVisit } from '../schedule.js';
import type { EvidenceSource, EvidenceSources } from './sources.js';

/** Tells which keyframes, font faces and custom properties the pages and scripts still name without one source. */
export class NamedDefinitions {
  readonly #names: string;
  readonly #seen = new WeakSet<object>();
  /** Each with only the mentions that could bear on a definition, so that memory does not grow with the site. */
  readonly #wordLists: { wordList: WordList; source: EvidenceSource | undefined }[] = [];
  /** One for each set of libraries and the scripts that they are in. */
  readonly #loads = new Map<string, PageLoad>();

  /** `named` are those that pages and scripts name when nothing is left out. */
  constructor(
    named: readonly Definition[],
    readonly sources: EvidenceSources,
  ) {
    this.#names = [...new Set(named.map(({ name }) => fold(name.toLowerCase())))].join(' ');
  }

  add({ load, matcher }: PageVisit): void {
    if (!load || !this.#names) return;
    for (const wordList of matcher.context.evidence.wordLists)
      if (wordList.kind !== 'library') this.#add(wordList, this.sources.ofWordList(wordList));
    // A browser reads these itself, so they count on a page without scripts too.
    const { style, attribute } = load.facts.words;
    for (const mentions of [style ?? [], attribute ?? []])
      this.#add({ vocabulary: new Vocabulary(mentions), kind: 'content', how: '', lineOffset: 0 }, undefined);
    const holders = load.scripts.filter(({ libraries }) => libraries.length).map(({ file }) => file);
    this.#loads.set(JSON.stringify([holders, [...load.libraries.keys()]]), load);
  }

  without(source: EvidenceSource): OutsideReferences {
    const outside = new OutsideReferences();
    const rest = this.#wordLists
      .filter((each) => each.source !== source || source.hasCopy)
      .map(({ wordList }) => wordList);
    outside.note(source.kind === 'pattern' ? rest.map((each) => this.sources.wordListWithout(source, each)!) : rest);
    for (const load of this.#loads.values()) outside.note([], this.sources.loadWithout(source, load));
    return outside;
  }

  #add(wordList: WordList, source: EvidenceSource | undefined): void {
    if (this.#seen.has(wordList.vocabulary)) return;
    this.#seen.add(wordList.vocabulary);
    const mentions = wordList.vocabulary.mentions.filter(
      ({ text }) => hasWildcard(text) || this.#names.includes(fold(text)),
    );
    if (mentions.length)
      this.#wordLists.push({ wordList: { ...wordList, vocabulary: new Vocabulary(mentions) }, source });
  }
}
