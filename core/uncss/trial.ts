import type { Candidate } from './candidate.js';
import type { Reason } from './decision.js';
import type { PageJudge } from './page-judge.js';
import type { Sheet } from './sheet.js';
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

/** What the pages said about each candidate, by its number. */
export interface Transcript {
  /** Empty for one that means something else elsewhere in the sheet, or that the pages had no say in. */
  texts: string[];
  /** An index into `reasons`, or -1 for one that goes. */
  verdicts: number[];
  reasons: Reason[];
}

/** One that a script keeps stays open, since markup is the better reason. */
const Stage = { open: 0, heard: 1, settledUnheard: 2 } as const;

/** The verdicts on one sheet's selectors, as page after page is heard. */
export class Trial {
  readonly #verdicts: (Verdict | undefined)[];
  readonly #stages: Uint8Array;
  #openCount: number;

  constructor(
    readonly sheet: Sheet,
    lists: UserLists,
  ) {
    const { candidates, protectedSelectors } = sheet;
    this.#verdicts = new Array<undefined>(candidates.length).fill(undefined);
    this.#stages = new Uint8Array(candidates.length);
    this.#openCount = candidates.length;
    for (const candidate of candidates) {
      const listed = lists.isEmpty ? undefined : lists.verdict(candidate.text, candidate.names);
      const settled = protectedSelectors.has(candidate) ? COMMENTED : listed;
      if (settled || !(candidate.key ?? candidate.selector))
        this.#close(candidate, settled ?? UNREADABLE, Stage.settledUnheard);
    }
  }

  get isOpen(): boolean {
    return this.#openCount > 0;
  }

  hear(judge: PageJudge): void {
    for (const group of judge.shortlistOf(this.sheet)) {
      for (let at = 0; at < group.length; at++) {
        const candidate = group[at]!;
        if (this.#stages[candidate.number] !== Stage.open) continue;
        const inMarkup = judge.inMarkup(candidate);
        if (inMarkup) this.#close(candidate, { kept: true, reason: inMarkup }, Stage.heard);
        else if (!this.#verdicts[candidate.number]) this.#keep(candidate, judge.afterChanges(candidate));
      }
    }
  }

  hearFragment(judge: PageJudge): void {
    for (const candidate of this.sheet.candidates) {
      if (this.#stages[candidate.number] === Stage.open && !this.#verdicts[candidate.number])
        this.#keep(candidate, judge.inUnknownSurroundings(candidate));
    }
  }

  verdictOn(candidate: Candidate): Verdict {
    return this.#verdicts[candidate.number] ?? UNUSED;
  }

  transcript(): Transcript {
    const numbers = new Map<Reason, number>();
    const verdicts = this.#verdicts.map((verdict) => {
      if (!verdict?.kept) return -1;
      if (!numbers.has(verdict.reason)) numbers.set(verdict.reason, numbers.size);
      return numbers.get(verdict.reason)!;
    });
    const texts = this.sheet.candidates.map((candidate) =>
      this.#stages[candidate.number] !== Stage.settledUnheard && standsAlone(candidate) ? candidate.text : '',
    );
    return { texts, verdicts, reasons: [...numbers.keys()] };
  }

  /** Takes over what the same pages said about this sheet, or about an earlier text of it. */
  adopt({ texts, verdicts, reasons }: Transcript, isSameText: boolean): void {
    const numbers = new Map<string, number>();
    if (!isSameText) texts.forEach((text, number) => numbers.set(text, number));
    for (const candidate of this.sheet.candidates) {
      if (this.#stages[candidate.number] !== Stage.open || !(isSameText || standsAlone(candidate))) continue;
      const number = isSameText ? candidate.number : numbers.get(candidate.text);
      if (number === undefined) continue;
      const reason = verdicts[number] === -1 ? undefined : reasons[verdicts[number]!];
      this.#close(candidate, reason && { kept: true, reason }, Stage.heard);
    }
  }

  #keep({ number }: Candidate, reason: Reason | undefined): void {
    if (reason) this.#verdicts[number] = { kept: true, reason };
  }

  #close({ number }: Candidate, verdict: Verdict | undefined, stage: number): void {
    this.#verdicts[number] = verdict;
    this.#stages[number] = stage;
    this.#openCount--;
  }
}

const standsAlone = ({ context }: Candidate) => !context.parent && !context.hasNamespace;
