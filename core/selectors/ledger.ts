import { As, fitsComposed, HOLE, isNumeral, showPattern, type Mention } from '../site/mentions.js';
import { Vocabulary } from '../uncss/vocabulary.js';
import type { NameDecision } from './decision.js';
import { WHOLE_STRING, type NameType } from './read/findings.js';

export type Pin = NonNullable<NameDecision['pin']>;

/** One class or id, over the whole site. */
export interface Entry {
  type: NameType;
  name: string;
  uses: number;
  /** The uses in files that some page loads, which are the ones that visitors pay for. */
  loadedUses: number;
  roles: number;
  /** The first mention. */
  file: string;
  line: number;
  pin?: Pin;
}

/** The words of one script file, from which it may compose names. */
export interface ScriptWords {
  words: Set<string>;
  isLoaded: boolean;
}

interface Pattern {
  pin: Pin;
  script?: ScriptWords;
}

const TYPES = ['class', 'id'] as const;
const WORD = /[\w\x80-\uffff-]+/g;

/** The site's names, and all text that may stand for one. Doubts ignore letter case, as quirks mode and scripts may. */
export class Ledger {
  readonly entries = { class: new Map<string, Entry>(), id: new Map<string, Entry>() };
  readonly #words = { class: new Map<string, Pin>(), id: new Map<string, Pin>() };
  readonly #patterns = new Map<string, [Mention, Pattern]>();
  /** Every name and word, whatever it is used as. */
  readonly #spelled = new Set<string>();
  /** What any script on a page has at hand to make a name from. */
  readonly #parts = new Set<string>();
  #index: { vocabulary: Vocabulary; patterns: Map<Mention, Pattern> } | undefined;

  *all(): Generator<Entry> {
    for (const type of TYPES) yield* this.entries[type].values();
  }

  entry(type: NameType, name: string, file: string, line: number): Entry {
    let entry = this.entries[type].get(name);
    if (!entry) {
      this.entries[type].set(name, (entry = { type, name, uses: 0, loadedUses: 0, roles: 0, file, line }));
      this.#spelled.add(name.toLowerCase());
    }
    return entry;
  }

  /** `text` is a word or a pattern in lower case. With no type in `usage` it only keeps new names away. */
  doubt(text: string, given: number, pin: Pin, script?: ScriptWords): void {
    if (!text.includes(HOLE)) {
      this.#spelled.add(text);
      if (given) script?.words.add(text);
      if (given && (!script || (script.isLoaded && given & WHOLE_STRING))) this.#parts.add(text);
      return this.hold(text, given, pin);
    }
    // A script that no page loads gets no text from one, so a pattern with no fixed start has only its own words.
    const usage = script && !script.isLoaded && text.startsWith(HOLE) ? given | As.composed : given;
    const key = `${usage} ${text} ${usage & As.composed && script ? pin.file : ''}`;
    if (!(usage & (As.class | As.id)) || this.#patterns.has(key)) return;
    this.#patterns.set(key, [[text, usage, 0], { pin, script }]);
    this.#index = undefined;
  }

  /** Pins a word that is never part of a longer name. */
  hold(word: string, usage: number, pin: Pin): void {
    for (const type of TYPES) if (usage & As[type] && !this.#words[type].has(word)) this.#words[type].set(word, pin);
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
      for (const { pieces, pin, isComposed } of this.#fitting(type, folded)) {
        // A library's `*_wrapper` is made from one of the site's names; its `tooltip-*` is not.
        const takesName = pin.kind === 'script' || (pin.kind === 'library' && pieces[0] === '');
        if (isComposed || !takesName || !/[a-z]/.test(pieces.join(''))) continue;
        const inner = folded.slice(pieces[0]!.length, folded.length - pieces.at(-1)!.length);
        const fillings = pieces.length > 2 && pieces[1] ? inner.split(pieces[1]) : [inner];
        const why = { ...pin, message: `a script may make "${name}" out of it` };
        for (const filling of fillings) this.hold(filling, As.class | As.id, why);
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

  #fitting(type: NameType, folded: string): { pieces: string[]; pin: Pin; isComposed: boolean }[] {
    const patterns = this.#index?.patterns ?? new Map(this.#patterns.values());
    const { vocabulary } = (this.#index ??= { vocabulary: new Vocabulary([...patterns.keys()]), patterns });
    return vocabulary.patternsFitting(folded).flatMap(({ mention, pieces }) => {
      const { pin, script } = patterns.get(mention)!;
      const isComposed = Boolean(mention[1] & As.composed);
      const isKnown = (part: string) =>
        isNumeral(part) || script?.words.has(part) === true || (script?.isLoaded !== false && this.#parts.has(part));
      return mention[1] & As[type] && (!isComposed || fitsComposed(folded, pieces, isKnown))
        ? [{ pieces, pin, isComposed }]
        : [];
    });
  }
}
