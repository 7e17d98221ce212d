// Which selectors of one sheet are used. Pages are asked in turn, and the first that can use a selector settles it.
//
// A page's answer depends only on the selector and on the page's input, so it holds for as long as a page with that
// key is there. Say that the last build found `.a` used by page 1, `.b` by page 2 and `.c` by none, and that page 2 is
// then edited. `.a` is settled at once. The edited page is asked about `.b` and `.c`. If it no longer uses `.b`, page 1
// is asked about `.b` too, but never again about `.c`.
import type { Candidate } from '../match/candidate.js';
import type { PageMatcher } from '../evidence/page-matcher.js';
import type { IndexedSheet } from '../evidence/shortlist.js';
import type { UserLists } from '../evidence/user-lists.js';

/** Markup that a sheet applies to. */
export interface SheetUser {
  /** The hash of its input. */
  key: string;
}

/** What decides on a selector without any page being asked. All but `blocklist` keep it. */
export type Override = 'comment' | 'ignore' | 'safelist' | 'blocklist' | 'unreadable';

export interface SelectorAnswer {
  /** Left out if the same text means something else elsewhere in a sheet, as in a nested rule. */
  text?: string;
  /** The index of a page that uses it. Left out if none does. */
  usedBy?: number;
}

/** What the last build found for the sheet. */
interface EarlierAnswers {
  /** By the number of the candidate. Null where no page was asked. */
  answers: (SelectorAnswer | null)[];
  isSameText: boolean;
  /** The pages by their index in that build. Undefined for one that has since changed or gone. */
  users: (SheetUser | undefined)[];
}

/**
 * With no more selectors to ask about, trying them all is quicker than making a shortlist. Without this, a rebuild of
 * a 14-page theme after one new selector takes about a quarter more CPU time (median of 7 paired runs).
 */
const FEW = 50;

export class SelectorUses {
  /** By the number of the candidate: the override, or a page that uses it. Undefined while it is unused. */
  readonly #settledBy: (Override | SheetUser | undefined)[];
  /** The pages that the last build asked. */
  readonly #askedBefore: Set<SheetUser | undefined>;
  /** The selectors on which the last build says nothing that still holds, so that those pages must be asked too. */
  #unanswered: Candidate[] = [];

  constructor(
    readonly sheet: IndexedSheet,
    lists: UserLists,
    earlier?: EarlierAnswers,
  ) {
    this.#settledBy = sheet.candidates.map((candidate) =>
      sheet.protectedSelectors.has(candidate) ? 'comment' : lists.optionDeciding(candidate),
    );
    this.#askedBefore = new Set(earlier?.users);
    if (earlier) this.#adopt(earlier);
    // A selector that has a key or an earlier answer is valid, and need not be parsed.
    for (const candidate of earlier ? this.#unanswered : sheet.candidates)
      if (!candidate.key && !candidate.selector) this.#settledBy[candidate.number] ??= 'unreadable';
  }

  readonly isUsed = ({ number }: Candidate): boolean => {
    const settledBy = this.#settledBy[number];
    return settledBy !== undefined && settledBy !== 'blocklist';
  };

  readonly #isSettled = ({ number }: Candidate): boolean => this.#settledBy[number] !== undefined;

  overrideOf({ number }: Candidate): Override | undefined {
    const settledBy = this.#settledBy[number];
    return typeof settledBy === 'string' ? settledBy : undefined;
  }

  hasQuestionsFor(user: SheetUser): boolean {
    if (!this.#askedBefore.has(user)) return this.#settledBy.includes(undefined);
    this.#unanswered = this.#unanswered.filter(({ number }) => !this.#settledBy[number]);
    return this.#unanswered.length > 0;
  }

  matchPage(page: SheetUser, matcher: PageMatcher): void {
    const settledBy = this.#settledBy;
    const areFew = this.#askedBefore.has(page) && this.#unanswered.length <= FEW;
    for (const group of areFew ? [this.#unanswered] : matcher.shortlistOf(this.sheet, this.#isSettled)) {
      for (let at = 0; at < group.length; at++) {
        const candidate = group[at]!;
        if (!settledBy[candidate.number] && matcher.uses(candidate)) settledBy[candidate.number] = page;
      }
    }
  }

  /** The selectors on which the last word is that of the fragments which no page names. */
  leftFor(strays: SheetUser): Candidate[] {
    const asked = this.#askedBefore.has(strays) ? this.#unanswered : this.sheet.candidates;
    return asked.filter((candidate) => !this.#isSettled(candidate));
  }

  settle({ number }: Candidate, user: SheetUser): void {
    this.#settledBy[number] = user;
  }

  /** For the next build. `users` are all the pages of the sheet, and each must have been asked. */
  answers(users: SheetUser[]): EarlierAnswers['answers'] {
    const indexes = new Map(users.map((user, index) => [user, index]));
    return this.sheet.candidates.map((candidate) => {
      const settledBy = this.#settledBy[candidate.number];
      if (typeof settledBy === 'string') return null;
      return { text: standsAlone(candidate) ? candidate.text : undefined, usedBy: settledBy && indexes.get(settledBy) };
    });
  }

  #adopt({ answers, isSameText, users }: EarlierAnswers): void {
    const byText = new Map<string | undefined, SelectorAnswer | null>();
    if (!isSameText) for (const answer of answers) byText.set(answer?.text, answer);
    for (const candidate of this.sheet.candidates) {
      if (this.#settledBy[candidate.number]) continue;
      const answer = isSameText ? answers[candidate.number] : standsAlone(candidate) && byText.get(candidate.text);
      if (answer && answer.usedBy === undefined) continue;
      const user = answer && users[answer.usedBy!];
      if (user) this.#settledBy[candidate.number] = user;
      else this.#unanswered.push(candidate);
    }
  }
}

const standsAlone = ({ context }: Candidate) => !context.parent && !context.hasNamespace;
