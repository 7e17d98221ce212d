import { As, fitsComposed, HOLE, showPattern, type Mention } from '../site/mentions.js';
import { Vocabulary } from '../uncss/vocabulary.js';
import type { NameDecision } from './decision.js';
import type { NameType } from './read/findings.js';

export type Pin = NonNullable<NameDecision['pin']>;

/** One class or id, over the whole site. */
export interface Entry {
  type: NameType;
  name: string;
  uses: number;
  roles: number;
  /** The first mention. */
  file: string;
  line: number;
  pin?: Pin;
}

const TYPES = ['class', 'id'] as const;
const WORD = /[\w\x80-\uffff-]+/g;

/** The site's names, and all text that may stand for one. Doubts ignore letter case, as quirks mode and scripts may. */
export class Ledger {
  readonly entries = { class: new Map<string, Entry>(), id: new Map<string, Entry>() };
  readonly #words = { class: new Map<string, Pin>(), id: new Map<string, Pin>() };
  readonly #patterns = new Map<string, [Mention, Pin]>();
  /** Every name and word, whatever it is used as. */
  readonly #spelled = new Set<string>();
  /** What a script has at hand to make a name from. */
  readonly #parts = new Set<string>();
  #index: { vocabulary: Vocabulary; pins: Map<Mention, Pin> } | undefined;

  *all(): Generator<Entry> {
    for (const type of TYPES) yield* this.entries[type].values();
  }

  entry(type: NameType, name: string, file: string, line: number): Entry {
    let entry = this.entries[type].get(name);
    if (!entry) {
      this.entries[type].set(name, (entry = { type, name, uses: 0, roles: 0, file, line }));
      this.#spelled.add(name.toLowerCase());
    }
    return entry;
  }

  /** `text` is a word or a pattern in lower case. With no type in `usage` it only keeps new names away. */
  doubt(text: string, usage: number, pin: Pin, isPart = true): void {
    if (text.includes(HOLE)) {
      const key = `${usage} ${text}`;
      if (usage & (As.class | As.id) && !this.#patterns.has(key)) this.#patterns.set(key, [[text, usage, 0], pin]);
      this.#index = undefined;
      return;
    }
    if (isPart) this.#spelled.add(text);
    if (isPart && usage) this.#parts.add(text);
    for (const type of TYPES) if (usage & As[type] && !this.#words[type].has(text)) this.#words[type].set(text, pin);
  }

  /** Why some text that cannot be rewritten may stand for this name. */
  doubtOf(type: NameType, name: string): Pin | undefined {
    const folded = name.toLowerCase();
    const words = this.#words[type];
    // Loose text is cut into words, and `md:w-1/2` may have been cut with it.
    const pieces = /[^\w-]/.test(folded) ? folded.match(WORD) : null;
    const known = words.get(folded) ?? (pieces?.every((piece) => words.has(piece)) ? words.get(pieces[0]) : undefined);
    if (known) return known;
    const [fit] = this.#fitting(type, folded);
    if (!fit || fit.pieces.join('') === '') return fit?.pin;
    return { ...fit.pin, message: `it fits "${showPattern(fit.pieces.join(HOLE))}": ${fit.pin.message}` };
  }

  /** In `tab.id + '-panel'`, the id that fills the hole must stay along with the whole. */
  doubtFillings(): void {
    for (const { type, name } of [...this.all()]) {
      const folded = name.toLowerCase();
      for (const { pieces, pin } of this.#fitting(type, folded)) {
        if (pin.kind !== 'script' || !/[a-z]/.test(pieces.join(''))) continue;
        const inner = folded.slice(pieces[0]!.length, folded.length - pieces.at(-1)!.length);
        const fillings = pieces.length > 2 && pieces[1] ? inner.split(pieces[1]) : [inner];
        const why = { ...pin, message: `a script may make "${name}" out of it` };
        for (const filling of fillings) this.doubt(filling, As.class | As.id, why, false);
      }
    }
  }

  /** Whether a new name would equal or fit anything on the site. */
  isTaken(type: NameType, name: string): boolean {
    const folded = name.toLowerCase();
    if (this.#spelled.has(folded) || this.#words[type].has(folded)) return true;
    // A bare hole pins names because a script depends on their spelling, and is no name itself.
    return this.#fitting(type, folded).some(({ pieces }) => pieces.join('') !== '');
  }

  #fitting(type: NameType, folded: string): { pieces: string[]; pin: Pin }[] {
    const pins = this.#index?.pins ?? new Map(this.#patterns.values());
    const { vocabulary } = (this.#index ??= { vocabulary: new Vocabulary([...pins.keys()]), pins });
    const isKnown = (part: string) => /^[-_]?\d+$/.test(part) || this.#parts.has(part);
    return vocabulary
      .patternsFitting(folded)
      .filter(
        ({ mention: [, usage], pieces }) =>
          usage & As[type] && (!(usage & As.composed) || fitsComposed(folded, pieces, isKnown)),
      )
      .map(({ mention, pieces }) => ({ pieces, pin: pins.get(mention)! }));
  }
}
