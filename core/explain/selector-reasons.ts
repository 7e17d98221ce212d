// Finds the best reason for each selector that a page keeps: the strongest evidence, and of equals the earliest page's.
//
// If page 1 has a script with `'level-' + n`, and page 2 has `<p class="level-2">`, the reason for `.level-2` is the
// markup of page 2, although page 1 was enough for the purger.
import { memoised } from '../base/collections.js';
import type { Candidate, NamedPart } from '../match/candidate.js';
import { OpenMatcher } from '../match/open-match.js';
import type { Reason } from '../types.js';
import type { Purge } from '../uncss/index.js';
import type { PageMatcher } from '../evidence/page-matcher.js';
import type { SheetPurge } from '../uncss/sheet-purge.js';
import type { SiteMatchers } from '../uncss/site-matchers.js';
import { keptByOption, reasonFromStem } from './reasons.js';
import { namesIn, Strength, StrongestEvidence } from './strongest.js';

interface RankedReason {
  strength: number;
  reason: Reason;
}

/** For each sheet that was matched, an entry for each selector that a page keeps. */
export type SelectorReasons = Map<SheetPurge, Map<Candidate, RankedReason | undefined>>;

export function findSelectorReasons({ pages, sheets }: Purge, matchers: SiteMatchers): SelectorReasons {
  const reasons: SelectorReasons = new Map();
  for (const sheet of sheets.all.filter(({ isExempt }) => !isExempt)) {
    const { uses } = sheet;
    const used = uses.sheet.candidates.filter((candidate) => uses.isUsed(candidate) && !uses.overrideOf(candidate));
    reasons.set(sheet, new Map(used.map((candidate) => [candidate, undefined])));
  }
  const reasonsOf = (some: SheetPurge[]) => some.flatMap((sheet) => reasons.get(sheet) ?? []);

  for (const page of pages.all) {
    const finder = new ReasonFinder(matchers.visit(page).matcher);
    for (const ofSheet of reasonsOf(page.sheets)) {
      ofSheet.forEach((best, candidate) => {
        const better = finder.strongerThan(best?.strength ?? Infinity, candidate);
        if (better) ofSheet.set(candidate, better);
      });
    }
  }
  for (const matcher of matchers.strayMatchers()) {
    for (const ofSheet of reasonsOf(pages.strays!.sheets)) {
      ofSheet.forEach((best, candidate) => {
        if (!best && matcher.usesInFragment(candidate)) ofSheet.set(candidate, inFragment(matcher, candidate));
      });
    }
  }
  return reasons;
}

/** Points at the first element with the subject's rarest name. */
function inFragment({ context: { file, evidence } }: PageMatcher, { selector }: Candidate): RankedReason {
  const [rarest] = namesIn(selector!.slice(-1))
    .map((name) => evidence.page.named(name))
    .filter(({ length }) => length)
    .sort((a, b) => a.length - b.length);
  const message = 'it can match in a fragment or template, whose ancestors are unknown';
  const line = rarest && { line: evidence.page.tree.lines[rarest[0]!] };
  return { strength: Strength.fragment, reason: { kind: 'content', message, file, ...line } };
}

/** Says why one page keeps a selector. */
class ReasonFinder {
  readonly #strongest: StrongestEvidence;

  constructor(readonly matcher: PageMatcher) {
    this.#strongest = new StrongestEvidence(matcher.context.evidence);
  }

  /** The page's best reason, if it is stronger than `limit`. */
  strongerThan(limit: number, candidate: Candidate): RankedReason | undefined {
    if (limit === Strength.markup) return undefined;
    return this.#inMarkup(candidate) ?? (limit > Strength.code ? this.#afterChanges(candidate, limit) : undefined);
  }

  #inMarkup(candidate: Candidate): RankedReason | undefined {
    const element = this.matcher.elementInMarkup(candidate);
    if (element === undefined) return undefined;
    const { file, evidence } = this.matcher.context;
    const { tags, lines } = evidence.page.tree;
    const message = `it can match a <${tags[element]}>`;
    return { strength: Strength.markup, reason: { kind: 'markup', message, file, line: lines[element] } };
  }

  #afterChanges(candidate: Candidate, limit: number): RankedReason | undefined {
    const { matcher } = this;
    const { selector, names } = candidate;
    if (!matcher.mayChangeFor(names)) return undefined;
    const deep = matcher.lists.firstDeep(names);
    if (deep) {
      if (!matcher.mayMatchUpTo(deep, selector!)) return undefined;
      return { strength: Strength.code, reason: keptByOption('safelist') };
    }
    const written = names.every(matcher.mayBeThere) ? this.#withWrittenNames(candidate, limit) : undefined;
    if (written || limit <= Strength.unread) return written;
    const stemmed = matcher.firstWithStem(names);
    if (!stemmed || !matcher.mayMatchUpTo(stemmed.name, selector!)) return undefined;
    return { strength: Strength.unread, reason: reasonFromStem(stemmed.owner) };
  }

  /** Admits weaker and weaker evidence until the selector could match. */
  #withWrittenNames(candidate: Candidate, limit: number): RankedReason | undefined {
    const { selector, names } = candidate;
    let strength: number = Strength.code;
    for (const name of names) if (!this.matcher.isInMarkup(name)) strength = Math.max(strength, this.#strengthOf(name));
    for (; strength < limit && strength <= Strength.pattern; strength++) {
      if (this.#matcherAt(strength).couldMatch(selector!))
        return { strength, reason: this.#reasonAt(strength, candidate) };
      if (!this.matcher.open.couldMatch(selector!)) break;
    }
    return undefined;
  }

  /** Names the part that the match cannot do without, and that has the weakest evidence. */
  #reasonAt(strength: number, { selector, text }: Candidate): Reason {
    const { context, lists, isInMarkup } = this.matcher;
    const { mover } = context.evidence;
    const weakest = namesIn(selector!).filter((name) => this.#strengthOf(name) === strength);
    const matchesWithout = (names: NamedPart[]) => this.#matcherWithout(names, strength).couldMatch(selector!);
    const needed =
      weakest.find((name) => !isInMarkup(name)) ??
      weakest.findLast((name) => !matchesWithout([name])) ??
      (mover && matchesWithout(weakest) ? undefined : weakest.findLast(({ kind }) => kind !== 'tag'));
    if (!needed) {
      const message = 'scripts or templates may rearrange the page so that it matches';
      return { kind: 'script', message, ...(mover ?? { file: context.file }) };
    }
    return this.#strongest.strengthOf(needed) === strength
      ? this.#strongest.reasonFor(needed, text)
      : keptByOption(lists.optionAdding(needed)!);
  }

  #strengthOf(name: NamedPart): number {
    return this.matcher.lists.optionAdding(name) ? Strength.code : this.#strongest.strengthOf(name);
  }

  readonly #matcherAt = memoised((strength: number) => this.#matcherWithout([], strength));

  /** A matcher for which only evidence of this strength or more can write a name, and none can write `leftOut`. */
  #matcherWithout(leftOut: NamedPart[], strength: number): OpenMatcher {
    const { evidence } = this.matcher.context;
    const isWritable = (name: NamedPart) => !leftOut.includes(name) && this.#strengthOf(name) <= strength;
    return new OpenMatcher(evidence.page, isWritable, evidence);
  }
}
