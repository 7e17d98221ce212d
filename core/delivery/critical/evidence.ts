// What may be in a page when it is first painted. That is the purger's question, with less evidence: the markup, and
// only the scripts that run before the paint. Besides, the visitor has not yet pointed at anything.
//
// For `<a class="button">` with `<script>root.className = 'js'</script>` before it and `<script>open('menu')</script>`
// after it, `.button` and `.js .button` may apply, and `.button:hover` and `.menu .button` do not.
import { lazily, weaklyMemoised } from '../../base/collections.js';
import { splitTokens } from '../../css/tokens.js';
import { CrossPageWords } from '../../evidence/cross-page-words.js';
import { DefinitionEvidence } from '../../evidence/definition-evidence.js';
import { EvidenceFinder } from '../../evidence/evidence-finder.js';
import { pageInputOf, placeOfOwnScript } from '../../evidence/page-input.js';
import type { IndexedSheet } from '../../evidence/shortlist.js';
import { UserLists } from '../../evidence/user-lists.js';
import { SiteGraph, type PageLoad, type PartialSet } from '../../graph/index.js';
import type { MarkupFacts } from '../../html/facts.js';
import { attributeOf } from '../../html/scan.js';
import { Candidate } from '../../match/candidate.js';
import { PageIndex } from '../../match/page-index.js';
import type { Definition } from '../../match/references.js';
import { reachesSheets } from '../../script/effects.js';
import type { Site } from '../../site/site.js';
import type { CriticalOptions } from '../../types.js';
import type { PageElement } from './layout.js';

/** A selector that matches nothing, since no class has a space for its name. */
const NO_ELEMENT = String.raw`.\20 `;

/** What each pseudo-class of user action means at first: nothing is pointed at, and only `autofocus` gives the focus. */
const BEFORE_USER_ACTION = new Map([
  ['hover', NO_ELEMENT],
  ['active', NO_ELEMENT],
  ['focus', '[autofocus]:focus'],
  ['focus-visible', '[autofocus]:focus-visible'],
  ['focus-within', ':is([autofocus],:has([autofocus])):focus-within'],
]);

const beforeUserAction = weaklyMemoised((candidate: Candidate): Candidate => {
  const tokens = splitTokens(candidate.text);
  for (let at = 1; at < tokens.length; at++) {
    const isPseudoClass = tokens[at - 1] === ':' && tokens[at - 2] !== ':';
    const replacement = isPseudoClass && BEFORE_USER_ACTION.get(tokens[at]!.toLowerCase());
    if (replacement) tokens.splice(at - 1, 2, '', replacement);
  }
  const text = tokens.join('');
  return text === candidate.text ? candidate : new Candidate(candidate.number, text, candidate.context);
});

/** One page at its first paint. */
export interface FirstPaint {
  /** The selectors that may match, and those that are not understood. */
  selectorsOf(sheet: IndexedSheet): Set<Candidate>;
  /** Whether the markup or a script names these keyframes, this font or this custom property. */
  names(definition: Definition): boolean;
  /** A script has run that is no known library. */
  hasOwnScript: boolean;
  /** A script may find any of the page's links. */
  reachesSheets: boolean;
}

/** The facts of a page without the scripts that have not run yet. The parser has come as far as `offset`. */
function factsBefore(facts: MarkupFacts, early: PageElement[], offset: number): MarkupFacts {
  const page = new PageIndex(facts.tree);
  // Any other handler waits for the visitor, or for the sheets.
  const handlesLoad = ['onload', 'onerror']
    .flatMap((folded) => page.named({ kind: 'attribute', folded }))
    .some((element) => facts.tree.tags[element] !== 'body');
  const isEarly = (attribute: string, url: string) =>
    early.some(({ tag }) => attributeOf(tag, attribute)?.value === url);
  return {
    ...facts,
    scripts: facts.scripts.filter(({ url }) => isEarly('src', url)),
    mains: facts.mains.filter(({ url }) => isEarly('data-main', url)),
    code: facts.code.filter(({ kind, start }) =>
      kind === 'script' ? start < offset : kind === 'handler' ? handlesLoad : early.length > 0,
    ),
  };
}

/** Sees the site as it is when this is made, whatever is edited later. */
export class PaintEvidence {
  readonly graph: SiteGraph;
  readonly #finder: EvidenceFinder;
  readonly #fetched = new Set<string>();
  #fetchesLinks = false;
  readonly #noLists = new UserLists({});
  readonly #included: UserLists;
  readonly #excluded: UserLists;

  /** With `seesThroughBundles`, a joined script is read as the scripts that it was made of. */
  constructor(site: Site, { include, exclude }: CriticalOptions, seesThroughBundles: boolean) {
    const graph = (this.graph = new SiteGraph(site.snapshot(), { seesThroughBundles }));
    const crossPage = new CrossPageWords(graph);
    const shared = new Set<PartialSet>();
    const note = (load: PageLoad) => {
      crossPage.add(load);
      this.#fetchesLinks ||= load.fetchesLinks;
      for (const file of load.partials.keys()) this.#fetched.add(file);
      for (const partials of load.partialSets) shared.add(partials);
    };
    for (const page of graph.pages) note(graph.load(page));
    const parts = graph.loadParts();
    if (parts) note(parts);
    for (const partials of shared) for (const file of partials.keys()) this.#fetched.add(file);
    this.#finder = new EvidenceFinder({ fragments: [], fetched: [], sent: crossPage.sent() }, site.cache);
    this.#included = new UserLists({ ignore: include });
    this.#excluded = new UserLists({ ignore: exclude });
  }

  /** Whether a script may fetch the page and put it into another. Where links are fetched, one leads to the next. */
  mayBeSwappedIn(page: string): boolean {
    return this.#fetchesLinks || this.#fetched.has(page);
  }

  /** `early` are the scripts that have run when the parser comes to `offset`. */
  firstPaintOf(page: string, early: PageElement[], offset: number): FirstPaint {
    const { graph } = this;
    const finder = this.#finder;
    const load = graph.load(page, factsBefore(graph.factsOf(page), early, offset));
    const input = pageInputOf(graph, load, []);
    const evidence = finder.evidenceFor(input);
    const matcher = finder.matcherFor(input, evidence, this.#noLists);
    const definitions = lazily(() => {
      const named = new DefinitionEvidence(finder.lexicon);
      named.addWords([...evidence.wordLists, ...finder.stylingWords(input)]);
      named.addLibraries(input.libraries);
      return named;
    });
    const applies = (candidate: Candidate) => {
      if (this.#included.optionDeciding(candidate)) return true;
      if (this.#excluded.optionDeciding(candidate)) return false;
      const atFirst = beforeUserAction(candidate);
      return !atFirst.selector || matcher.uses(atFirst);
    };
    const worthTrying = (sheet: IndexedSheet) =>
      this.#included.isEmpty ? [...matcher.shortlistOf(sheet, () => false)].flat() : sheet.candidates;
    return {
      selectorsOf: (sheet) => new Set(worthTrying(sheet).filter(applies)),
      names: (definition) => definitions().find(definition) !== undefined,
      hasOwnScript: placeOfOwnScript(input) !== undefined,
      reachesSheets: load.scripts.some((script) => script.graph && reachesSheets(script.graph())),
    };
  }
}
