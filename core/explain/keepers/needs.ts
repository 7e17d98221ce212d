// Finds, for each kept selector, the sources that it needs: those without any one of which no page would keep it.
//
// On the first page that keeps `.a.b`, it is tried without each source in turn, which may leave a.js and b.js as
// needed. Each further page that keeps it can only shorten that list. Of many sources, half are left out at once:
// if the selector stays without them all, it needs none of them.
//
// A try makes the page's evidence anew, which would be too slow for a thousand scripts that each keep a rule. But in
// most cases the index of words has the answer; see spellers.ts.
import { lazily, listIn, memoised } from '../../base/collections.js';
import type { PageInput } from '../../evidence/page-input.js';
import type { Candidate } from '../../match/candidate.js';
import { PageMatcher } from '../../evidence/page-matcher.js';
import type { SheetPurge } from '../../uncss/sheet-purge.js';
import type { SiteMatchers } from '../../uncss/site-matchers.js';
import { UserLists } from '../../evidence/user-lists.js';
import type { SelectorReasons } from '../selector-reasons.js';
import { namesIn } from '../strongest.js';
import type { EvidenceSource, EvidenceSources } from './sources.js';
import { Spellers } from './spellers.js';

export interface PageVisit {
  sheets: SheetPurge[];
  /** Undefined for a fragment that no page names. */
  input?: PageInput;
  matcher: PageMatcher;
}

/** Some sources of a page, and a matcher for the page without them. */
interface SourceGroup {
  members: EvidenceSource[];
  without: () => PageMatcher;
  halves: () => SourceGroup[];
}

/** So many sources are tried one by one. */
const FEW = 8;

export class SelectorNeeds {
  /** Undefined until a page keeps the selector. One that needs no single source is dropped. */
  readonly #needs = new Map<SheetPurge, Map<Candidate, EvidenceSource[] | undefined>>();
  readonly #noLists = new UserLists({});

  constructor(
    reasons: SelectorReasons,
    readonly sources: EvidenceSources,
    readonly matchers: SiteMatchers,
  ) {
    for (const [sheet, ofSheet] of reasons) {
      const { uses } = sheet;
      const needs = new Map<Candidate, EvidenceSource[] | undefined>();
      for (const candidate of uses.sheet.candidates) {
        const [override, best] = [uses.overrideOf(candidate), ofSheet.get(candidate)];
        if ((override === 'ignore' || override === 'safelist') && candidate.selector)
          needs.set(candidate, [sources.options]);
        else if (best && best.reason.kind !== 'markup') needs.set(candidate, undefined);
      }
      this.#needs.set(sheet, needs);
    }
  }

  add(visit: PageVisit): void {
    const { sources } = this;
    const { matcher, input } = visit;
    const keeps = (asked: PageMatcher, candidate: Candidate) =>
      input ? asked.mayComeToMatch(candidate) : asked.usesInFragment(candidate);
    const spellers = input && new Spellers(matcher, sources, input);
    const without = memoised((source: EvidenceSource) => this.#matcherWithout([source], visit));
    const isNeeded = (source: EvidenceSource, candidate: Candidate) =>
      spellers?.isOnlyWriter(source, candidate) === true || !keeps(without(source), candidate);
    // A pattern that is needed is what the evidence finds for one of the names.
    const patternsFor = ({ selector }: Candidate) =>
      namesIn(selector!).flatMap((name) => {
        const found = matcher.context.evidence.find(name);
        return (found && sources.patternAt(found.wordList, found.mention)) ?? [];
      });
    const suspectsIn = ({ members, halves }: SourceGroup, candidate: Candidate): EvidenceSource[] =>
      members.length <= FEW
        ? members
        : halves().flatMap((half) => (keeps(half.without(), candidate) ? [] : suspectsIn(half, candidate)));
    const all = lazily(() => this.#groupOf(sources.inPage(input, matcher.context.evidence.wordLists), visit));
    const suspectsOf = (candidate: Candidate) => spellers?.suspectsOf(candidate) ?? suspectsIn(all(), candidate);
    const options = matcher.lists.isEmpty ? [] : [sources.options];

    for (const needs of visit.sheets.flatMap((sheet) => this.#needs.get(sheet) ?? [])) {
      for (const [candidate, earlier] of needs) {
        // The markup has not yet been asked about a selector that an option lists.
        const isListed = earlier?.[0] === sources.options;
        if (isListed && input && matcher.elementInMarkup(candidate) !== undefined) needs.delete(candidate);
        if (!needs.has(candidate) || !keeps(matcher, candidate)) continue;
        const asked = earlier ?? [...suspectsOf(candidate), ...options, ...new Set(patternsFor(candidate))];
        const needed = asked.filter((source) => isNeeded(source, candidate));
        if (needed.length) needs.set(candidate, needed);
        else needs.delete(candidate);
      }
    }
  }

  /** The selectors that go with a source, once every page is added. */
  lostWithout(source: EvidenceSource): Map<SheetPurge, Set<Candidate>> {
    const lost = new Map<SheetPurge, Set<Candidate>>();
    for (const { sheet, candidate } of this.#bySource().get(source) ?? [])
      lost.set(sheet, (lost.get(sheet) ?? new Set<Candidate>()).add(candidate));
    return lost;
  }

  readonly #bySource = lazily(() => {
    const bySource = new Map<EvidenceSource, { sheet: SheetPurge; candidate: Candidate }[]>();
    for (const [sheet, needs] of this.#needs) {
      for (const [candidate, needed = []] of needs)
        for (const source of needed) listIn(bySource, source).push({ sheet, candidate });
    }
    return bySource;
  });

  #groupOf(members: EvidenceSource[], visit: PageVisit): SourceGroup {
    const middle = Math.floor(members.length / 2);
    return {
      members,
      without: lazily(() => this.#matcherWithout(members, visit)),
      halves: lazily(() => [members.slice(0, middle), members.slice(middle)].map((half) => this.#groupOf(half, visit))),
    };
  }

  /** The options, or a pattern, are left out only by themselves. */
  #matcherWithout(leftOut: EvidenceSource[], { matcher, input }: PageVisit): PageMatcher {
    const [source, gone] = [leftOut[0]!, new Set(leftOut)];
    const { sources, matchers } = this;
    const { context, lists } = matcher;
    if (source === sources.options) return new PageMatcher(context, this.#noLists);
    const rest = input && sources.inputWithout(gone, input);
    // Libraries are started anew, since what is left out may be what started one.
    const all = rest ? matchers.finder().evidenceFor(rest) : context.evidence;
    const evidence = all.narrowed((wordList) =>
      source.kind === 'pattern'
        ? sources.wordListWithoutPattern(source, wordList)
        : sources.wordListUnless(gone, wordList),
    );
    return rest
      ? matchers.finder().matcherFor(rest, evidence, lists)
      : new PageMatcher({ ...context, evidence }, lists);
  }
}
