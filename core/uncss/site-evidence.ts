import { memoised } from '../base/collections.js';
import type { PageLoad, SiteGraph } from '../graph/index.js';
import type { MarkupFacts } from '../html/facts.js';
import { modelOf } from '../libraries/index.js';
import { Usage, type Mention } from '../names/mentions.js';
import type { CrossPageWords } from '../evidence/cross-page-words.js';
import type { Reason } from '../match/reason.js';
import { Evidence, type WordList } from '../evidence/evidence.js';
import { OutsideReferences } from './outside-references.js';
import { PageIndex } from '../match/page-index.js';
import { PageMatcher } from './page-matcher.js';
import { nameStems } from './unread-scripts.js';
import type { UserLists } from './user-lists.js';
import { EvidenceFinder } from '../evidence/evidence-finder.js';

/** Names that were found by other means than reading: in a browser, or by a user's extractor. */
export interface Sighting {
  mentions: Mention[];
  kind: 'rendered' | 'content';
  how: string;
  file?: string;
}

export function partFacts(parts: PageLoad | undefined): [string, MarkupFacts][] {
  return parts?.graph.parts.map((file) => [file, parts.partials.get(file) ?? parts.facts]) ?? [];
}

/** Gathers the evidence and prepares a matcher for each page, and remembers what the site as a whole refers to. */
export class SiteEvidence {
  readonly outside = new OutsideReferences();
  readonly #finder: EvidenceFinder;
  /** The names of the parts that a script could fetch into any page. */
  readonly #fetchable: WordList[] = [];
  readonly #model = memoised(modelOf);
  readonly #ofAllScripts = new Map<object, WordList>();

  /** `parts` are all fragments and templates as one page, if the site has any. A stray is one that no page names. */
  constructor(
    readonly graph: SiteGraph,
    readonly parts: PageLoad | undefined,
    readonly hasStrays: boolean,
    readonly lists: UserLists,
    readonly carried: CrossPageWords,
    readonly sightingsIn: (page: string) => Sighting[],
  ) {
    this.#finder = new EvidenceFinder(graph.site);
    for (const [file, facts] of partFacts(parts)) {
      if (graph.roleOf(file) === 'fragment') this.#fetchable.push(...this.#finder.wordListsOf(facts.words, file));
    }
    for (const { facts, file, line } of this.#fetchable.length ? this.parts!.scripts : []) {
      if (facts && graph.parts.includes(file) && graph.roleOf(file) === 'fragment')
        this.#fetchable.push(...this.#finder.wordListsOf(facts.words, file, line - 1));
    }
  }

  /** All but what libraries add, which takes longer to find and refers to nothing. */
  evidenceFor(load: PageLoad): Evidence {
    const others = this.sightingsIn(load.file).map(({ mentions, kind, how, file }) =>
      this.#finder.wordList(mentions, kind, how, file),
    );
    if (load.isScripted && load !== this.parts) others.push(...this.#fetchable);
    for (const { words, file, how } of this.carried.into(load))
      others.push(this.#finder.wordList(words, 'content', how, file));
    if (load === this.parts && this.graph.sources().isTemplated)
      others.push(this.#finder.anyTagList(this.graph.sources().templates[0] ?? load.file));

    return this.#finder.evidenceFor(load, new PageIndex(load.facts.tree), others);
  }

  note(load: PageLoad, evidence: Evidence): void {
    const { style, attribute } = load.facts.words;
    const styling = this.#finder.wordListsOf({ style: style ?? [], attribute: attribute ?? [] }, load.file);
    this.outside.note([...evidence.wordLists, ...styling], load);
    if (!this.hasStrays) return;
    this.#finder.startLibraries(load, evidence);
    for (const wordList of evidence.wordLists)
      if (wordList.kind !== 'content') this.#ofAllScripts.set(wordList.vocabulary, wordList);
  }

  matcherFor(load: PageLoad, evidence: Evidence): PageMatcher {
    this.#finder.startLibraries(load, evidence);
    const stems = new Map<string, Reason>();
    for (const script of load.unreadScripts) {
      const reason: Reason = {
        kind: 'unsure',
        message: `it may belong to ${script.url}, which was not read`,
        file: script.file,
        line: script.line,
      };
      for (const stem of nameStems(script.url)) stems.set(stem, reason);
    }
    for (const [id, place] of load.libraries) {
      const { name, fills = [] } = this.#model(id);
      for (const stem of fills) stems.set(stem, { kind: 'library', message: `it may be printed by ${name}`, ...place });
    }
    return new PageMatcher({ file: this.graph.site.name(load.file), evidence, stems }, this.lists);
  }

  /** For a part that no page names. Any script of the site may run on it, so call this after all pages. */
  matcherForPart(file: string, facts: MarkupFacts): PageMatcher {
    const evidence = new Evidence(new PageIndex(facts.tree), this.#finder.lexicon);
    for (const wordList of this.#ofAllScripts.values()) evidence.add(wordList, true);
    // Its own tags are all in its tree; a word in template code must not stand in for one.
    const own = this.#finder
      .wordListsOf(facts.words, file, 0, this.#ofAllScripts.size ? 'scripted' : 'templated')
      .flatMap(({ vocabulary }) => vocabulary.mentions)
      .map(({ text, usage, line }): Mention => ({ text, usage: usage & ~Usage.tag, line }));
    evidence.add(this.#finder.wordList(own, 'content', 'in a template', file));
    return new PageMatcher({ file: this.graph.site.name(file), evidence, stems: new Map() }, this.lists);
  }
}
