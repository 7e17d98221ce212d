import { memoised } from '../../base/collections.js';
import type { Candidate } from '../../match/candidate.js';
import type { SheetPurge } from '../sheet-purge.js';
import { PageMatcher } from '../page-matcher.js';
import type { PageVisit } from '../schedule.js';
import { namesIn } from '../strongest.js';
import { UserLists } from '../user-lists.js';
import type { EvidenceSource, EvidenceSources } from './sources.js';

/** Finds, for each kept selector, the sources without any one of which no page would keep it. */
export class SelectorNeeds {
  /** Undefined until a page keeps the selector. One that needs no single source is dropped. */
  readonly #needs = new Map<SheetPurge, Map<Candidate, EvidenceSource[] | undefined>>();
  readonly #noLists = new UserLists({});

  constructor(
    purges: readonly SheetPurge[],
    readonly sources: EvidenceSources,
  ) {
    for (const each of purges.filter(({ isExempt }) => !isExempt)) {
      const { uses } = each;
      const needs = new Map<Candidate, EvidenceSource[] | undefined>();
      for (const candidate of uses.sheet.candidates) {
        const { kept, reason } = uses.outcomeOf(candidate);
        if (!kept || reason.kind === 'markup' || !candidate.selector) continue;
        if (uses.sheet.protectedSelectors.has(candidate)) continue;
        const isListed = each.lists.outcomeOf(candidate.text, candidate.names) !== undefined;
        needs.set(candidate, isListed ? [sources.options] : undefined);
      }
      this.#needs.set(each, needs);
    }
  }

  /** `present` holds the page's sources, but for patterns. */
  add(visit: PageVisit, present: ReadonlySet<EvidenceSource>): void {
    const { sources } = this;
    const { matcher, load } = visit;
    const { evidence } = matcher.context;
    const keeps = (asked: PageMatcher, candidate: Candidate) =>
      load ? asked.mayComeToMatch(candidate) : asked.inUnknownSurroundings(candidate) !== undefined;
    const without = memoised((source: EvidenceSource) => this.#matcherWithout(source, visit));
    const isNeeded = (source: EvidenceSource, candidate: Candidate) => {
      const isHere = source === sources.options || source.kind === 'pattern' || present.has(source);
      return isHere && !keeps(without(source), candidate);
    };
    // A pattern that is needed is what the evidence finds for one of the names.
    const patternsFor = ({ selector }: Candidate) =>
      namesIn(selector!).flatMap((part) => {
        const found = evidence.mentionFor(part);
        return (found && sources.patternAt(found.wordList, found.mention)) ?? [];
      });
    const others = matcher.lists.isEmpty ? [...present] : [...present, sources.options];

    for (const needs of visit.purges.flatMap((each) => this.#needs.get(each) ?? [])) {
      for (const [candidate, earlier] of needs) {
        // Markup is not asked about a selector that an option lists.
        if (earlier?.[0] === sources.options && load && matcher.inMarkup(candidate)) needs.delete(candidate);
        if (!needs.has(candidate) || !keeps(matcher, candidate)) continue;
        const asked = earlier ?? [...others, ...new Set(patternsFor(candidate))];
        const needed = asked.filter((source) => isNeeded(source, candidate));
        if (needed.length) needs.set(candidate, needed);
        else needs.delete(candidate);
      }
    }
  }

  /** The selectors that go with a source, once every page is added. */
  lostWithout(source: EvidenceSource): Map<SheetPurge, Set<Candidate>> {
    const lost = new Map<SheetPurge, Set<Candidate>>();
    for (const [each, needs] of this.#needs) {
      for (const [candidate, needed] of needs)
        if (needed?.includes(source)) lost.set(each, (lost.get(each) ?? new Set<Candidate>()).add(candidate));
    }
    return lost;
  }

  #matcherWithout(source: EvidenceSource, { matcher, load, siteEvidence }: PageVisit): PageMatcher {
    const { sources } = this;
    const { context, lists } = matcher;
    if (source === sources.options) return new PageMatcher(context, this.#noLists);
    const rest = load && sources.loadWithout(source, load);
    // Libraries are started anew, since what is left out may be what started one.
    const all = rest ? siteEvidence.evidenceFor(rest) : context.evidence;
    const evidence = all.narrowed((wordList) => sources.wordListWithout(source, wordList));
    return rest ? siteEvidence.matcherFor(rest, evidence) : new PageMatcher({ ...context, evidence }, lists);
  }
}
