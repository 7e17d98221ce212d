import { DefinitionEvidence } from '../../evidence/definition-evidence.js';
import type { PageInput } from '../../evidence/page-input.js';
import { unpooled } from '../../evidence/pooled.js';
import type { Pool, WordList } from '../../evidence/word-list.js';
import type { Definition } from '../../match/references.js';
import { fold } from '../../names/mentions.js';
import { hasWildcard } from '../../names/patterns.js';
import { Vocabulary } from '../../names/vocabulary.js';
import type { ExplainedDefinition } from '../definition-reasons.js';
import type { PageVisit } from './needs.js';
import type { EvidenceSource, EvidenceSources } from './sources.js';

/** Finds the keyframes, font faces and custom properties that only one script, pattern or file names. */
export class NamedDefinitions {
  /** All their names, folded, as one text. */
  readonly #names: string;
  /** The files and patterns that their reasons point at. Nothing else can be all that names one. */
  readonly #pointedAt: Set<string | undefined>;
  readonly #seen = new WeakSet<Vocabulary | Pool>();
  /** Each with only the mentions that could bear on a definition, so that memory does not grow with the site. */
  readonly #wordLists: { wordList: WordList; source: EvidenceSource | undefined }[] = [];
  /** One for each set of libraries and the scripts that they are in. */
  readonly #inputs = new Map<string, PageInput>();

  /** `named` are those that pages and scripts name when nothing is left out. */
  constructor(
    readonly named: readonly ExplainedDefinition[],
    readonly sources: EvidenceSources,
  ) {
    this.#names = [...new Set(named.map(({ definition }) => fold(definition.name.toLowerCase())))].join(' ');
    this.#pointedAt = new Set(named.flatMap(({ outsideCss }) => [outsideCss!.file, outsideCss!.subject]));
  }

  add({ input, matcher }: PageVisit): void {
    if (!input || !this.#names) return;
    for (const wordList of unpooled(matcher.context.evidence.wordLists, this.#seen))
      if (wordList.kind !== 'library') this.#add(wordList, this.sources.ofWordList(wordList));
    // A browser reads these itself, so they count on a page without scripts too.
    const { style = [], attribute = [] } = input.facts.value.words;
    for (const mentions of [style, attribute])
      this.#add({ vocabulary: new Vocabulary(mentions), kind: 'content', how: '', lineOffset: 0 }, undefined);
    const holders = input.scripts.filter(({ libraries }) => libraries.length).map(({ file }) => file);
    this.#inputs.set(JSON.stringify([holders, input.libraries.map(({ id }) => id)]), input);
  }

  /** The definitions that nothing names without the source, once every page is added. */
  lostWithout(source: EvidenceSource): Definition[] {
    const marks = source.kind === 'pattern' ? [source.name] : source.places.map(({ file }) => file);
    if (!marks.some((mark) => this.#pointedAt.has(mark))) return [];
    const evidence = new DefinitionEvidence();
    const rest = this.#wordLists
      .filter((each) => each.source !== source || source.hasCopy)
      .map(({ wordList }) => wordList);
    evidence.addWords(
      source.kind === 'pattern' ? rest.map((each) => this.sources.wordListWithoutPattern(source, each)) : rest,
    );
    for (const input of this.#inputs.values())
      evidence.addLibraries(this.sources.inputWithout(new Set([source]), input).libraries);
    return this.named.map(({ definition }) => definition).filter((definition) => !evidence.find(definition));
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
