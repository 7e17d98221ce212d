// Makes the matcher of each page from its input, and gathers on the way the evidence that spans the whole site.
import { lazily } from '../base/collections.js';
import { DefinitionEvidence } from '../evidence/definition-evidence.js';
import { EvidenceFinder } from '../evidence/evidence-finder.js';
import type { Evidence } from '../evidence/evidence.js';
import type { WordList } from '../evidence/word-list.js';
import type { PageInput } from '../evidence/page-input.js';
import type { Candidate, NamedPart } from '../match/candidate.js';
import type { Vocabulary } from '../names/vocabulary.js';
import { PageMatcher } from '../evidence/page-matcher.js';
import type { SitePage, SitePages } from './site-pages.js';
import type { UserLists } from '../evidence/user-lists.js';

export class SiteMatchers {
  /** A rebuild in which no page has a question to answer needs none. */
  readonly finder = lazily(() => new EvidenceFinder(this.pages.shared, this.pages.graph.site.cache));
  readonly #definitions = lazily(() => new DefinitionEvidence(this.finder().lexicon));
  readonly #ofAllScripts = new Map<Vocabulary, WordList>();
  readonly #inOrder: SitePage[];
  /** How many pages are in the site-wide evidence. They enter in the site's order, whichever are visited first. */
  #gathered = 0;

  constructor(
    readonly pages: SitePages,
    readonly lists: UserLists,
  ) {
    this.#inOrder = pages.all;
  }

  visit(page: SitePage): { input: PageInput; matcher: PageMatcher } {
    const input = this.pages.inputOf(page);
    const evidence = this.finder().evidenceFor(input);
    if (page === this.#inOrder[this.#gathered]) this.#gather(input, evidence);
    return { input, matcher: this.finder().matcherFor(input, evidence, this.lists) };
  }

  /** One for each fragment that no page names. */
  *strayMatchers(): Iterable<PageMatcher> {
    if (!this.pages.strays) return;
    this.#gatherTheRest();
    const ofScripts = [...this.#ofAllScripts.values()];
    for (const stray of this.pages.strays.markup) {
      const evidence = this.finder().evidenceForStray(stray, ofScripts);
      yield new PageMatcher({ file: stray.file, evidence, stems: new Map() }, this.lists);
    }
  }

  /** Those of the candidates that ask, before their last compound, for a name which no page or fragment can have. */
  lackingAncestors(candidates: Iterable<Candidate>): Iterable<Candidate> {
    const unseenNames = new Map<Candidate, NamedPart[]>();
    for (const candidate of candidates) {
      const { parts } = candidate.selector!.at(-1)!;
      const names = candidate.names.filter((name) => !parts.includes(name));
      if (names.length && !this.lists.firstDeep(candidate.names)) unseenNames.set(candidate, names);
    }
    for (const page of this.#inOrder) {
      if (!unseenNames.size) break;
      const { matcher } = this.visit(page);
      for (const [candidate, names] of unseenNames) {
        const rest = matcher.firstWithStem(candidate.names) ? [] : names.filter((name) => !matcher.mayBeThere(name));
        if (rest.length) unseenNames.set(candidate, rest);
        else unseenNames.delete(candidate);
      }
    }
    return unseenNames.keys();
  }

  definitionEvidence(): DefinitionEvidence {
    this.#gatherTheRest();
    return this.#definitions();
  }

  #gatherTheRest(): void {
    for (const page of this.#inOrder.slice(this.#gathered)) {
      const input = this.pages.inputOf(page);
      this.#gather(input, this.finder().evidenceFor(input));
    }
  }

  #gather(input: PageInput, evidence: Evidence): void {
    this.#gathered++;
    this.#definitions().addWords([...evidence.wordLists, ...this.finder().stylingWords(input)]);
    this.#definitions().addLibraries(input.libraries);
    if (!this.pages.strays) return;
    this.finder().startLibraries(input, evidence);
    for (const wordList of evidence.wordLists)
      if (wordList.kind !== 'content') this.#ofAllScripts.set(wordList.vocabulary, wordList);
  }
}
