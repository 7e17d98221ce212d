import type { Effect } from '../../types.js';
import { Blame, lostDefinition, type Cause } from './blame.js';
import type { Comparer, Mismatch, Pair } from './comparer.js';
import { isInherited } from './properties.js';
import type { Inspector } from './inspector.js';

/** Asking for an element's rules is slow, so a page that differs everywhere is explained only in part. */
const MOST_INQUIRIES_IN_A_STATE = 25;
/** When the same change has had the same cause this often, as an inherited one has, the rest are taken to share it. */
const ENOUGH_ALIKE = 3;
const LONGEST_VALUE = 160;

export interface ExplainedMismatch {
  cause: Cause;
  effect: Effect;
  pair?: Pair;
}

const shortened = (text: string) => (text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);

/** Shows two texts from shortly before the place where they part. */
function excerpts({ original, built }: Mismatch): Pick<Effect, 'original' | 'built'> {
  let same = 0;
  while (same < original.length && original[same] === built[same]) same++;
  const excerpt = (text: string) => shortened(same > LONGEST_VALUE / 2 ? `…${text.slice(same - 30)}` : text);
  return { original: excerpt(original), built: excerpt(built) };
}

const identityOf = ({ pair, pseudo, property, original, built }: Mismatch) =>
  [pair.original, pseudo, property, original, built].join('\n');

/** Traces the mismatches of one play of a page to their causes. */
export class Diagnosis {
  readonly #seen = new Set<string>();
  readonly #reported = new Set<string>();
  /** By the look of an element and its mismatch, so that a hundred table cells need one inquiry. */
  readonly #known = new Map<string, Cause | undefined>();
  readonly #causesSeen = new Map<string, Cause[]>();
  #blames = new Map<string, Promise<Blame>>();
  #renames?: Map<string, string>;

  constructor(
    readonly page: string,
    readonly comparer: Comparer,
    readonly original: Inspector,
    readonly built: Inspector,
  ) {}

  hasUnseen(mismatches: Mismatch[]): boolean {
    return mismatches.some((mismatch) => !this.#seen.has(identityOf(mismatch)));
  }

  /** The findings that no earlier state has shown, the most direct of each cause first. */
  async explain(mismatches: Mismatch[], action: string): Promise<ExplainedMismatch[]> {
    if (!this.hasUnseen(mismatches)) return [];
    for (const mismatch of mismatches) this.#seen.add(identityOf(mismatch));
    this.#blames = new Map();
    this.#renames = undefined;
    const causes = new Map<Mismatch, Cause>();
    const byElement = new Map<Pair, Cause>();
    const byChange = new Map<string, Cause>();
    const assign = (mismatch: Mismatch, cause: Cause) => {
      causes.set(mismatch, cause);
      if (!byElement.has(mismatch.pair)) byElement.set(mismatch.pair, cause);
    };
    const changeAt = (pair: Pair | undefined, { property, original, built }: Mismatch) =>
      [pair?.original, property, original, built].join('\n');

    for (const mismatch of mismatches) {
      if (mismatch.kind !== 'style' && !mismatch.pseudo) continue;
      const inherited = byChange.get(changeAt(mismatch.pseudo ? mismatch.pair : mismatch.pair.parent, mismatch));
      const cause = inherited ?? (await this.#ruleBehind(mismatch));
      if (!cause) continue;
      assign(mismatch, cause);
      if (!mismatch.pseudo) byChange.set(changeAt(mismatch.pair, mismatch), cause);
    }
    // What no rule explains follows from the nearest cause, if there is one; boxes come last, as they follow from anything.
    for (const kind of ['text', 'structure', 'style', 'layout']) {
      for (const mismatch of mismatches.filter((candidate) => candidate.kind === kind && !causes.has(candidate))) {
        let near: Pair | undefined = mismatch.pair;
        while (near && !byElement.has(near)) near = near.parent;
        const nearest = byElement.get(near!) ?? byElement.values().next().value;
        assign(mismatch, (kind === 'style' || kind === 'layout' ? nearest : undefined) ?? this.#plainCause(mismatch));
      }
    }
    return [...causes].flatMap(([mismatch, cause]) => this.#finding(mismatch, cause, action) ?? []);
  }

  #finding(mismatch: Mismatch, cause: Cause, action: string): ExplainedMismatch | undefined {
    const { pair, pseudo, property } = mismatch;
    const key = [cause.message, pair.original, pseudo, property].join('\n');
    if (this.#reported.has(key)) return undefined;
    this.#reported.add(key);
    const element = this.comparer.describe(pair) + pseudo;
    return { cause, pair, effect: { page: this.page, action, element, property, ...excerpts(mismatch) } };
  }

  #plainCause({ kind, pair, property }: Mismatch): Cause {
    const element = this.comparer.describe(pair);
    if (kind === 'text') return { kind, message: `the text of ${element} differs` };
    if (kind === 'structure') return { kind, message: `${element} holds other elements` };
    return {
      kind: 'style',
      message: `${kind === 'layout' ? 'the box' : property} of ${element} differs, though no rule was lost`,
    };
  }

  async #ruleBehind(mismatch: Mismatch): Promise<Cause | undefined> {
    const { kind, pair, pseudo, property, original, built } = mismatch;
    const change = [property, original, built].join('\n');
    const look = [this.comparer.describe(pair), pseudo, change].join('\n');
    if (this.#known.has(look)) return this.#known.get(look);
    const earlier = this.#causesSeen.get(change) ?? [];
    const isSettled = earlier.length >= ENOUGH_ALIKE && earlier.every(({ message }) => message === earlier[0]!.message);
    if (isSettled && isInherited(property)) return earlier[0];
    const blame = await this.#blameFor(pair, pseudo);
    if (!blame) return undefined;
    const cause = property.startsWith('@')
      ? (blame.direct(property === '@keyframes' ? 'animation-name' : 'font-family') ??
        (await lostDefinition(mismatch, this.original)))
      : (blame.direct(property) ?? (kind === 'style' ? (blame.indirect() ?? blame.overruled(property)) : undefined));
    this.#known.set(look, cause);
    if (cause) this.#causesSeen.set(change, [...earlier, cause]);
    return cause;
  }

  #blameFor(pair: Pair, pseudo: string): Promise<Blame> | undefined {
    const key = pair.original + pseudo;
    if (!this.#blames.has(key) && this.#blames.size < MOST_INQUIRIES_IN_A_STATE) {
      const renames = (this.#renames ??= this.comparer.renames());
      const cascades = Promise.all([
        this.original.cascade(pair.original, pseudo),
        this.built.cascade(pair.built, pseudo),
      ]);
      this.#blames.set(
        key,
        cascades.then(([original, built]) => new Blame(original, built, renames)),
      );
    }
    return this.#blames.get(key);
  }
}
