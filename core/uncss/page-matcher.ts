import { memoised } from '../base/collections.js';
import type { Selector } from '../css/selector.js';
import type { Candidate } from '../match/candidate.js';
import type { Reason } from '../match/reason.js';
import { browserMayAdd } from '../match/element-tests.js';
import type { Evidence } from '../evidence/evidence.js';
import { ExactMatcher } from '../match/exact-match.js';
import { OpenMatcher, type Writable } from '../match/open-match.js';
import type { PageIndex } from '../match/page-index.js';
import type { IndexedSheet } from './shortlist.js';
import { namesIn, Strength, StrongestEvidence, type Name } from './strongest.js';
import { before, type UserLists } from './user-lists.js';

export interface MatchContext {
  /** The page, as shown to people. */
  file: string;
  evidence: Evidence;
  /** Classes that start so may belong to a script that was not read. */
  stems: Map<string, Reason>;
}

/** A reason, with the `Strength` of its evidence. */
export interface RankedReason {
  strength: number;
  reason: Reason;
}

const BY_SAFELIST: Reason = { kind: 'option', message: 'kept by the option "safelist"' };
const REARRANGED = 'scripts or templates may rearrange the page so that it matches';

/** Decides whether a selector could ever match in one page, and why. */
export class PageMatcher {
  readonly #page: PageIndex;
  readonly #exact: ExactMatcher;
  readonly #open: OpenMatcher;
  readonly #strongest: StrongestEvidence;
  readonly #isOpen: boolean;
  readonly #stemmed: RegExp | undefined;

  constructor(
    readonly context: MatchContext,
    readonly lists: UserLists,
  ) {
    const { evidence, stems } = context;
    this.#stemmed = stems.size ? new RegExp(`^(?:${[...stems.keys()].join('|')})`) : undefined;
    this.#page = evidence.page;
    this.#isOpen = evidence.wordLists.length > 0;
    this.#exact = new ExactMatcher(this.#page);
    this.#open = this.#matcherWith(this.#isWritable);
    this.#strongest = new StrongestEvidence(evidence);
  }

  /** The candidates that are worth trying here, in groups. */
  shortlistOf(sheet: IndexedSheet): Iterable<readonly Candidate[]> {
    const { evidence, stems } = this.context;
    return this.lists.addsNames ? [sheet.candidates] : sheet.shortlist().for(evidence, stems.keys());
  }

  /** False if a class or id is surely neither in the markup nor a word of the evidence. */
  spells(name: string, folded: string): boolean {
    const { wordLists } = this.context.evidence;
    for (let at = 0; at < wordLists.length; at++) if (wordLists[at]!.vocabulary.words.has(folded)) return true;
    const isInMarkup = (kind: 'class' | 'id') => this.#page.named({ kind, folded: name }).length > 0;
    return this.lists.addsNames || isInMarkup('class') || isInMarkup('id');
  }

  /** A match in the markup as it stands. */
  inMarkup({ selector, names }: Candidate): Reason | undefined {
    if (!names.every(this.#isInMarkup)) return undefined;
    const element = this.#exact.find(selector!);
    if (element === undefined) return undefined;
    const { tags, lines } = this.#page.tree;
    return {
      kind: 'markup',
      message: `it can match a <${tags[element]}>`,
      file: this.context.file,
      line: lines[element],
    };
  }

  /** A match in what the page could become, on the strongest evidence that allows one, and none weaker than `weakest`. */
  afterChanges(candidate: Candidate, weakest: number = Strength.unread): RankedReason | undefined {
    const { selector, names } = candidate;
    if (!this.#mayChangeFor(names)) return undefined;
    const deep = this.#deepName(names);
    if (deep) return this.#opens(selector!, deep) ? { strength: Strength.code, reason: BY_SAFELIST } : undefined;

    // Most selectors fail at once, or have a name that only weaker evidence gives.
    if (names.every(this.#mayBeThere)) {
      let strength: number = Strength.code;
      for (const part of names) if (!this.#isInMarkup(part)) strength = Math.max(strength, this.#strengthOf(part));
      for (; strength <= Math.min(weakest, Strength.pattern); strength++) {
        if (this.#matcherAt(strength).couldMatch(selector!))
          return { strength, reason: this.#reasonAt(strength, candidate) };
        if (!this.#open.couldMatch(selector!)) break;
      }
    }
    const unread = weakest === Strength.unread ? this.#unreadName(names) : undefined;
    return unread && this.#opens(selector!, unread[0]) ? { strength: Strength.unread, reason: unread[1] } : undefined;
  }

  /** Whether `afterChanges` finds anything, without the work of saying why. */
  mayComeToMatch({ selector, names }: Candidate): boolean {
    if (!this.#mayChangeFor(names)) return false;
    const opener = this.#deepName(names) ?? this.#unreadName(names)?.[0];
    return opener ? this.#opens(selector!, opener) : names.every(this.#mayBeThere) && this.#open.couldMatch(selector!);
  }

  /** A match in a fragment, inside surroundings that we do not know. */
  inUnknownSurroundings({ selector }: Candidate): Reason | undefined {
    if (!this.#open.hasRealSubject(selector!)) return undefined;
    const [elements = []] = namesIn(selector!.slice(-1))
      .map((part) => this.#page.named(part))
      .filter(({ length }) => length)
      .sort((a, b) => a.length - b.length);
    return {
      kind: 'content',
      message: 'it can match in a fragment or template, whose ancestors are unknown',
      file: this.context.file,
      ...(elements.length ? { line: this.#page.tree.lines[elements[0]!] } : {}),
    };
  }

  readonly #isInMarkup = (part: Name): boolean => this.#page.named(part).length > 0 || browserMayAdd(part);

  readonly #isWritable = (part: Name): boolean =>
    this.context.evidence.mayWrite(part) || this.lists.reasonFor(part) !== null;

  readonly #mayBeThere = (part: Name): boolean => this.#isInMarkup(part) || this.#isWritable(part);

  #mayChangeFor(names: Name[]): boolean {
    const { lists } = this;
    return this.#isOpen || (!lists.isEmpty && names.some((part) => lists.reasonFor(part) ?? lists.firstDeep([part])));
  }

  #strengthOf(part: Name): number {
    return this.lists.reasonFor(part) ? Strength.code : this.#strongest.strengthOf(part);
  }

  #matcherWith(isWritable: Writable): OpenMatcher {
    return new OpenMatcher(this.#page, isWritable, this.context.evidence);
  }

  readonly #matcherAt = memoised((strength: number) => this.#matcherWith((part) => this.#strengthOf(part) <= strength));

  /** Names the part that the match cannot do without, and that has the weakest evidence. */
  #reasonAt(strength: number, { selector, text }: Candidate): Reason {
    const { evidence, file } = this.context;
    const weakest = namesIn(selector!).filter((part) => this.#strengthOf(part) === strength);
    const matchesWithout = (parts: Name[]) =>
      this.#matcherWith((part) => !parts.includes(part) && this.#strengthOf(part) <= strength).couldMatch(selector!);
    const needed =
      weakest.find((part) => !this.#isInMarkup(part)) ??
      weakest.findLast((part) => !matchesWithout([part])) ??
      (evidence.mover && matchesWithout(weakest) ? undefined : weakest.findLast(({ kind }) => kind !== 'tag'));
    if (!needed) return { kind: 'script', message: REARRANGED, ...(evidence.mover ?? { file }) };
    return this.#strongest.strengthOf(needed) === strength
      ? this.#strongest.reasonFor(needed, text)
      : this.lists.reasonFor(needed)!;
  }

  /** Whether the selector could match as far as a name below which anything may stand. */
  #opens(selector: Selector, name: Name): boolean {
    return this.#open.couldMatch(before(selector, name));
  }

  #deepName(names: Name[]): Name | undefined {
    return this.lists.isEmpty ? undefined : this.lists.firstDeep(names);
  }

  #unreadName(names: Name[]): [Name, Reason] | undefined {
    if (!this.#stemmed || !names.some(({ folded }) => this.#stemmed!.test(folded))) return undefined;
    for (const [stem, reason] of this.context.stems) {
      const part = names.find(({ kind, folded }) => (kind === 'class' || kind === 'id') && folded.startsWith(stem));
      if (part) return [part, reason];
    }
    return undefined;
  }
}
