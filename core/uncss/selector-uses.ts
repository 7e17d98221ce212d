import { fold } from '../names/mentions.js';
import type { Candidate } from '../match/candidate.js';
import type { Reason } from '../match/reason.js';
import type { PageMatcher } from './page-matcher.js';
import type { IndexedSheet } from './shortlist.js';
import { Strength } from './strongest.js';
import type { UserLists } from './user-lists.js';

export interface Outcome {
  kept: boolean;
  reason: Reason;
}

const UNUSED: Outcome = {
  kept: false,
  reason: { kind: 'unused', message: 'nothing can match it on any page that loads its sheet' },
};
const UNREADABLE: Outcome = {
  kept: true,
  reason: { kind: 'unsure', message: 'the selector is invalid or not understood' },
};
const USED: Reason = { kind: 'unsure', message: 'a page can use it' };
const COMMENTED: Outcome = { kept: true, reason: { kind: 'comment', message: 'kept by a comment in the sheet' } };

/** What the pages gave for each candidate, by its number. */
export interface StoredUses {
  /** Empty for one that means something else elsewhere in the sheet, or that no page was asked about. */
  texts: string[];
  ranks: number[];
  /** Null for one that goes. */
  reasons: (Reason | null)[];
}

// Of all the reasons that pages give to keep a selector, the one of lowest rank counts, in whatever order they come.
// A rank is so many steps as the evidence has `Strength`, plus the number of its page.
const STEP = 2 ** 24;
const IN_FRAGMENT = (Strength.unread + 1) * STEP;
const NO_REASON = IN_FRAGMENT + STEP;
const SETTLED = -1;

/** With no more undecided, trying them all is quicker than making a shortlist. */
const FEW = 50;

/** Where a page stands in the site's order, and whether it may say something that it did not say in the last build. */
export interface PageStatus {
  number: number;
  isNew: boolean;
}

/** What the last build found for the sheet. `statuses` tell which pages have changed since. */
interface EarlierUses {
  storedUses: StoredUses;
  isSameText: boolean;
  statuses: readonly PageStatus[];
}

/** Which of one sheet's selectors are used, and why, as page after page is matched. */
export class SelectorUses {
  readonly #outcomes: (Outcome | undefined)[];
  readonly #ranks: Int32Array;
  /** The best rank that a page which is not new could give. */
  readonly #floors: Int32Array;
  /** Those for which such a page may still have a better reason. Undefined while that is all of them. */
  #undecided: Candidate[] | undefined;
  #foldedKeys: string[] | undefined;

  constructor(
    readonly sheet: IndexedSheet,
    lists: UserLists,
    earlier?: EarlierUses,
  ) {
    const { candidates, protectedSelectors } = sheet;
    this.#outcomes = new Array<undefined>(candidates.length).fill(undefined);
    this.#ranks = new Int32Array(candidates.length).fill(NO_REASON);
    this.#floors = new Int32Array(candidates.length);
    for (const candidate of lists.isEmpty ? [] : candidates)
      this.#settle(candidate, lists.outcomeOf(candidate.text, candidate.names));
    for (const candidate of protectedSelectors) this.#settle(candidate, COMMENTED);
    if (earlier) this.#adopt(earlier);
    for (const candidate of this.#undecided ?? sheet.shortlist().unkeyed) {
      if (this.#ranks[candidate.number] !== SETTLED && !(candidate.key ?? candidate.selector))
        this.#settle(candidate, UNREADABLE);
    }
  }

  /** Whether the page could change what stays, or why. `isParts` marks the fragments, which are matched after all pages. */
  needs({ number: page, isNew }: PageStatus, isParts: boolean): boolean {
    if (isNew || !this.#undecided) return this.#ranks.some((rank) => rank > page);
    this.#undecided = this.#undecided.filter(({ number }) => this.#floors[number]! < this.#ranks[number]!);
    return this.#undecided.some(
      ({ number }) => isParts || this.#mayGive(number, page, false) || this.#weakestOfUse(number, page, false) > 0,
    );
  }

  matchPage(matcher: PageMatcher, { number: page, isNew }: PageStatus): void {
    const ranks = this.#ranks;
    for (const group of this.#groupsToTry(matcher, isNew)) {
      for (let at = 0; at < group.length; at++) {
        const candidate = group[at]!;
        const { number } = candidate;
        if (ranks[number]! <= page) continue;
        // What a pattern keeps is on every page's shortlist, and only a page that spells its key can say more.
        const needsWord = ranks[number]! <= Strength.pattern * STEP + page;
        if (needsWord && candidate.key && !matcher.spells(candidate.key, this.#foldedKey(candidate))) continue;
        if (this.#mayGive(number, page, isNew)) this.#keep(number, page, matcher.inMarkup(candidate));
        const weakest = this.#weakestOfUse(number, page, isNew);
        const found = weakest > 0 && matcher.afterChanges(candidate, weakest);
        if (found) this.#keep(number, found.strength * STEP + page, found.reason);
      }
    }
  }

  /** Like `matchPage`, but the first page that keeps a selector settles it, and no reason is sought. */
  markUsed(matcher: PageMatcher, { number: page, isNew }: PageStatus): void {
    for (const group of this.#groupsToTry(matcher, isNew)) {
      for (let at = 0; at < group.length; at++) {
        const candidate = group[at]!;
        if (!this.#mayGive(candidate.number, page, isNew)) continue;
        if (matcher.inMarkup(candidate) ?? matcher.mayComeToMatch(candidate)) this.#keep(candidate.number, page, USED);
      }
    }
  }

  matchFragment(matcher: PageMatcher, { isNew }: PageStatus): void {
    for (const candidate of this.sheet.candidates) {
      if (this.#mayGive(candidate.number, IN_FRAGMENT, isNew))
        this.#keep(candidate.number, IN_FRAGMENT, matcher.inUnknownSurroundings(candidate));
    }
  }

  outcomeOf(candidate: Candidate): Outcome {
    return this.#outcomes[candidate.number] ?? UNUSED;
  }

  /** Whether the same selectors stay as were stored for the same text. */
  agreesWith({ reasons }: StoredUses): boolean {
    return this.#outcomes.every((outcome, number) => (outcome?.kept ?? false) === (reasons[number] !== null));
  }

  storedUses(): StoredUses {
    return {
      texts: this.sheet.candidates.map((candidate) =>
        this.#ranks[candidate.number] !== SETTLED && standsAlone(candidate) ? candidate.text : '',
      ),
      ranks: Array.from(this.#ranks),
      reasons: this.#outcomes.map((outcome) => (outcome?.kept ? outcome.reason : null)),
    };
  }

  /** Takes over what the pages that are not new said about this sheet, or about an earlier text of it. */
  #adopt({ storedUses: { texts, ranks, reasons }, isSameText, statuses }: EarlierUses): void {
    const numbers = new Map<string, number>();
    if (!isSameText) texts.forEach((text, number) => numbers.set(text, number));
    const statusOf = (rank: number) => (rank === IN_FRAGMENT ? statuses.at(-1)! : statuses[rank % STEP]!);
    this.#undecided = this.sheet.candidates.filter((candidate) => {
      const { number } = candidate;
      if (this.#ranks[number] === SETTLED) return false;
      const earlier = isSameText ? number : standsAlone(candidate) ? numbers.get(candidate.text) : undefined;
      if (earlier === undefined || ranks[earlier] === SETTLED) return true;
      const rank = (this.#floors[number] = ranks[earlier]!);
      if (rank === NO_REASON) return false;
      if (!statusOf(rank).isNew) this.#keep(number, rank, reasons[earlier]!);
      return statusOf(rank).isNew;
    });
  }

  #groupsToTry(matcher: PageMatcher, isNew: boolean): Iterable<readonly Candidate[]> {
    const areFew = !isNew && this.#undecided && this.#undecided.length <= FEW;
    return areFew ? [this.#undecided!] : matcher.shortlistOf(this.sheet);
  }

  #settle({ number }: Candidate, outcome: Outcome | undefined): void {
    if (!outcome) return;
    this.#outcomes[number] = outcome;
    this.#ranks[number] = SETTLED;
  }

  #foldedKey({ number, key }: Candidate): string {
    return ((this.#foldedKeys ??= new Array<string>(this.#ranks.length))[number] ??= fold(key!));
  }

  #mayGive(number: number, rank: number, isNew: boolean): boolean {
    return rank < this.#ranks[number]! && (isNew || rank >= this.#floors[number]!);
  }

  /** The weakest evidence with which the page could better a reason. Zero if only its markup could, or nothing. */
  #weakestOfUse(number: number, page: number, isNew: boolean): number {
    const strength = Math.min(Math.floor((this.#ranks[number]! - page - 1) / STEP), Strength.unread);
    return strength > 0 && this.#mayGive(number, strength * STEP + page, isNew) ? strength : 0;
  }

  #keep(number: number, rank: number, reason: Reason | undefined): void {
    if (!reason) return;
    this.#outcomes[number] = { kept: true, reason };
    this.#ranks[number] = rank;
  }
}

const standsAlone = ({ context }: Candidate) => !context.parent && !context.hasNamespace;
