import type { NameType } from '../names/findings.js';
import { Usage, CLASS_OR_ID, fold, type Mention } from '../names/mentions.js';
import { hasWildcard, showPattern, type Pattern, type WildcardScope } from '../names/patterns.js';
import { Vocabulary } from '../names/vocabulary.js';
import { partsOf, piecesOf } from '../names/words.js';
import type { NameDecision } from './decision.js';
import { SiteWords } from './site-words.js';
import type { PinKind } from '../types.js';

export type Pin = NonNullable<NameDecision['pin']> & { kind: PinKind };

/** One class or id, over the whole site. */
export interface NameEntry {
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

const TYPES = ['class', 'id'] as const;
/** Beside `Usage`: a whole value in an attribute, or a word in data or template code. */
const IN_MARKUP = 1 << 10;
const WORD = /[\w\x80-\uffff-]+/g;

/** The site's names, and all text that may stand for one, in any case and with any separators. */
export class NameTable {
  readonly entries = { class: new Map<string, NameEntry>(), id: new Map<string, NameEntry>() };
  readonly #words = new SiteWords();
  readonly #patterns = new Map<string, [Mention, Pin]>();
  /** The whole values in scripts, folded. */
  readonly #strings = new Set<string>();
  #index: { vocabulary: Vocabulary; pins: Map<Mention, Pin> } | undefined;
  #pieces: Set<string> | undefined;

  *all(): Generator<NameEntry> {
    for (const type of TYPES) yield* this.entries[type].values();
  }

  entry(type: NameType, name: string, file: string, line: number): NameEntry {
    let entry = this.entries[type].get(name);
    if (!entry) {
      this.entries[type].set(name, (entry = { type, name, uses: 0, loadedUses: 0, roles: 0, file, line }));
      this.#words.spell(fold(name.toLowerCase()), Usage[type] | Usage.wholeValue);
      this.#pieces = undefined;
    }
    return entry;
  }

  /** `text` is a word or a pattern in lower case. With no type in `given` it only keeps new names away. */
  pinMatching(text: string, given: number, pin: Pin): void {
    const usage = given & Usage.lookup ? given | CLASS_OR_ID : given;
    if (!hasWildcard(text)) {
      const folded = fold(text);
      const isInMarkup =
        (usage & Usage.wholeValue && pin.kind === 'attribute') || pin.kind === 'data' || pin.kind === 'template';
      this.#words.spell(folded, usage | (isInMarkup ? IN_MARKUP : 0));
      if (usage & Usage.wholeValue && pin.kind === 'script') this.#strings.add(folded);
      return this.#holdFolded(folded, usage, pin);
    }
    const key = `${usage & (CLASS_OR_ID | Usage.wholeValue | Usage.objectKey)} ${text}`;
    if (!(usage & CLASS_OR_ID) || this.#patterns.has(key)) return;
    this.#patterns.set(key, [{ text, usage, line: 0 }, pin]);
    this.#index = undefined;
  }

  /** Pins a word that is never part of a longer name. */
  pinWord(word: string, usage: number, pin: Pin): void {
    if (usage & CLASS_OR_ID) this.#holdFolded(fold(word), usage, pin);
  }

  #holdFolded(folded: string, usage: number, pin: Pin): void {
    if (usage & Usage.class) this.#words.pin('class', folded, pin);
    if (usage & Usage.id) this.#words.pin('id', folded, pin);
  }

  /** Why some text that cannot be rewritten may stand for this name. */
  pinOf(type: NameType, name: string): Pin | undefined {
    const lower = name.toLowerCase();
    const pinOf = (word: string) => this.#words.pinOf(type, word);
    // Loose text is cut into words, and `md:w-1/2` may have been cut with it.
    const pieces = /[^\w-]/.test(lower) ? lower.match(WORD)?.map(fold) : undefined;
    const known = pinOf(fold(lower)) ?? (pieces?.every(pinOf) ? pinOf(pieces[0]!) : undefined);
    if (known) return known;
    const [fit] = this.#fitting(type, lower);
    if (!fit || fit.pattern.pieces.join('') === '') return fit?.pin;
    return { ...fit.pin, message: `it fits "${showPattern(fit.text)}": ${fit.pin.message}` };
  }

  /** A library makes `orders_wrapper` out of `orders`, which must then stay along with the whole. */
  pinWildcardValues(): void {
    const derives = (type: NameType, { pieces }: Pattern, { kind }: Pin) =>
      kind === 'library' && pieces.length === 2 && (type === 'id' || !pieces[0]);
    for (const { type, name } of [...this.all()]) {
      for (const { pattern, pin } of this.#fitting(type, name.toLowerCase(), derives)) {
        const [start, end] = pattern.pieces as [string, string];
        const filling = name.toLowerCase().slice(start.length, name.length - end.length);
        this.pinWord(filling, Usage[type], { ...pin, message: `a script may make "${name}" out of it` });
      }
    }
  }

  /** Whether a new name would equal or fit anything on the site. */
  isTaken(type: NameType, name: string): boolean {
    const lower = name.toLowerCase();
    if (this.#words.usageOf(fold(lower)) || this.#words.pinOf(type, fold(lower))) return true;
    // A bare wildcard pins names because a script depends on their spelling, and is no name itself.
    return !this.#fitting(type, lower, (_, { pieces }) => pieces.some(Boolean)).next().done;
  }

  /** Trying a pattern is dear, so it is tried only if it is `wanted`, and when the caller asks for one more. */
  *#fitting(
    type: NameType,
    lower: string,
    wanted?: (type: NameType, pattern: Pattern, pin: Pin) => boolean,
  ): Generator<{ text: string; pattern: Pattern; pin: Pin }> {
    const pins = this.#index?.pins ?? new Map(this.#patterns.values());
    const { vocabulary } = (this.#index ??= { vocabulary: new Vocabulary([...pins.keys()]), pins });
    const folded = fold(lower);
    const wildcardValues = {
      // A name is not made out of itself.
      hasWord: (part: string, scope: WildcardScope) =>
        part !== folded &&
        ((this.#words.usageOf(part) & (scope === 'any' ? Usage.anyName : IN_MARKUP)) !== 0 ||
          (scope === 'near' && this.#strings.has(part))),
      hasPiece: (part: string) =>
        (this.#pieces ??= piecesOf([...this.all()].flatMap((entry) => partsOf(entry.name)))).has(part),
    };
    for (const { mention, pattern } of vocabulary.patternsFitting(lower)) {
      const pin = pins.get(mention)!;
      if (mention.usage & Usage[type] && wanted?.(type, pattern, pin) !== false && pattern.takes(lower, wildcardValues))
        yield { text: mention.text, pattern, pin };
    }
  }
}
