import type { Reason } from './decision.js';
import type { PageJudge } from './page-judge.js';
import type { Candidate, Sheet } from './sheet.js';
import type { UserLists } from './user-lists.js';

export interface Verdict {
  kept: boolean;
  reason: Reason;
}

const UNUSED: Verdict = {
  kept: false,
  reason: { kind: 'unused', message: 'nothing can match it on any page that loads its sheet' },
};
const UNREADABLE: Verdict = {
  kept: true,
  reason: { kind: 'unsure', message: 'the selector is invalid or cannot be judged' },
};
const COMMENTED: Verdict = { kept: true, reason: { kind: 'comment', message: 'kept by a comment in the sheet' } };

/** The verdicts on one sheet's selectors, as page after page is heard. */
export class Trial {
  readonly #verdicts = new Map<Candidate, Verdict>();
  /** Not yet found in any markup. One that a script keeps stays here, since markup is the better reason. */
  #pending: Candidate[] = [];

  constructor(
    readonly sheet: Sheet,
    lists: UserLists,
  ) {
    for (const candidate of sheet.candidates) {
      const settled = sheet.protectedSelectors.has(candidate)
        ? COMMENTED
        : lists.isEmpty
          ? undefined
          : lists.verdict(candidate.text, candidate.names);
      if (settled || !candidate.selector) this.#verdicts.set(candidate, settled ?? UNREADABLE);
      else this.#pending.push(candidate);
    }
  }

  hear(judge: PageJudge): void {
    this.#pending = this.#pending.filter((candidate) => {
      const inMarkup = judge.inMarkup(candidate);
      const reason = inMarkup ?? (this.#verdicts.has(candidate) ? undefined : judge.afterChanges(candidate));
      if (reason) this.#verdicts.set(candidate, { kept: true, reason });
      return !inMarkup;
    });
  }

  hearFragment(judge: PageJudge): void {
    for (const candidate of this.#pending) {
      const reason = this.#verdicts.has(candidate) ? undefined : judge.inUnknownSurroundings(candidate);
      if (reason) this.#verdicts.set(candidate, { kept: true, reason });
    }
  }

  verdictOn(candidate: Candidate): Verdict {
    return this.#verdicts.get(candidate) ?? UNUSED;
  }
}
