// Whether a selector could ever match in one page: in the markup as it stands, or in what the page could become.
//
// In `<nav class="menu">` with a script that has `'open'`, `.menu` matches the markup, `.menu.open` may come to match,
// and `.menu.closed` cannot.
import type { Selector } from '../css/selector.js';
import type { Evidence } from './evidence.js';
import type { Unread } from '../graph/index.js';
import type { Candidate, NamedPart } from '../match/candidate.js';
import { browserMayAdd } from '../match/element-tests.js';
import { ExactMatcher } from '../match/exact-match.js';
import { OpenMatcher } from '../match/open-match.js';
import type { Place } from '../types.js';
import { shortlistFor, type IndexedSheet } from './shortlist.js';
import type { UserLists } from './user-lists.js';

/** What may print markup that we cannot see, under classes and ids that start with its stem. */
export type StemOwner = { type: 'unread'; script: Unread } | { type: 'library'; name: string; place: Place };

export interface MatchContext {
  /** The page, as shown to people. */
  file: string;
  evidence: Evidence;
  stems: Map<string, StemOwner>;
}

export class PageMatcher {
  readonly open: OpenMatcher;
  readonly #exact: ExactMatcher;
  readonly #startsWithStem: RegExp | undefined;

  constructor(
    readonly context: MatchContext,
    readonly lists: UserLists,
  ) {
    const { evidence, stems } = context;
    this.#exact = new ExactMatcher(evidence.page);
    this.open = new OpenMatcher(evidence.page, this.#isWritable, evidence);
    this.#startsWithStem = stems.size ? new RegExp(`^(?:${[...stems.keys()].join('|')})`) : undefined;
  }

  /** The candidates that are worth trying here, in groups. Those that are settled may be left out. */
  shortlistOf(sheet: IndexedSheet, isSettled: (candidate: Candidate) => boolean): Iterable<readonly Candidate[]> {
    const { evidence, stems } = this.context;
    return this.lists.addsNames ? [sheet.candidates] : shortlistFor(sheet, evidence, [...stems.keys()], isSettled);
  }

  uses(candidate: Candidate): boolean {
    return this.elementInMarkup(candidate) !== undefined || this.mayComeToMatch(candidate);
  }

  /** An element that may match in the markup as it stands. */
  elementInMarkup({ selector, names }: Candidate): number | undefined {
    return names.every(this.isInMarkup) ? this.#exact.find(selector!) : undefined;
  }

  mayComeToMatch({ selector, names }: Candidate): boolean {
    if (!this.mayChangeFor(names)) return false;
    const unseen = this.lists.firstDeep(names) ?? this.firstWithStem(names)?.name;
    if (unseen) return this.mayMatchUpTo(unseen, selector!);
    return names.every(this.mayBeThere) && this.open.couldMatch(selector!);
  }

  /** For a fragment, whose surroundings we do not know. */
  usesInFragment({ selector }: Candidate): boolean {
    return this.open.hasRealSubject(selector!);
  }

  readonly isInMarkup = (name: NamedPart): boolean =>
    this.context.evidence.page.named(name).length > 0 || browserMayAdd(name);

  readonly mayBeThere = (name: NamedPart): boolean => this.isInMarkup(name) || this.#isWritable(name);

  readonly #isWritable = (name: NamedPart): boolean =>
    this.context.evidence.mayWrite(name) || this.lists.optionAdding(name) !== undefined;

  /** A page without any evidence stays as its markup is, unless the user's lists bear on one of the names. */
  mayChangeFor(names: NamedPart[]): boolean {
    const { lists, context } = this;
    if (context.evidence.wordLists.length) return true;
    return names.some((name) => lists.optionAdding(name)) || lists.firstDeep(names) !== undefined;
  }

  /** At and below `name` anything may stand, so only the compounds before it must be able to match. */
  mayMatchUpTo(name: NamedPart, selector: Selector): boolean {
    const at = selector.findIndex(({ parts }) => parts.includes(name));
    return at <= 0 || this.open.couldMatch(selector.slice(0, at));
  }

  firstWithStem(names: NamedPart[]): { name: NamedPart; owner: StemOwner } | undefined {
    const startsWithStem = this.#startsWithStem;
    if (!startsWithStem || !names.some(({ folded }) => startsWithStem.test(folded))) return undefined;
    for (const [stem, owner] of this.context.stems) {
      const name = names.find(({ kind, folded }) => (kind === 'class' || kind === 'id') && folded.startsWith(stem));
      if (name) return { name, owner };
    }
    return undefined;
  }
}
