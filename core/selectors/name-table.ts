// The renamer's symbol table: each class and id of the site, and all the text that might stand for one.
//
// Text that cannot be rewritten is entered as a word or as a pattern. After `pinMatching('inProgress', …)` and
// `pinMatching('level-*', …)`, `pinOf` gives a pin for the classes `in-progress` and `level-2`, and none for `menu`.
// Words are compared folded, that is without case and separators, since scripts convert between such spellings.
import type { NameType } from '../names/findings.js';
import { Usage, CLASS_OR_ID, fold, type Mention } from '../names/mentions.js';
import { hasWildcard, showPattern } from '../names/patterns.js';
import { Vocabulary, type MentionedPattern } from '../names/vocabulary.js';
import { partsOf, piecesOf } from '../names/words.js';
import type { Pin } from './decision.js';
import { SiteWords } from './site-words.js';

export type { Pin };

/** One class or id, over the whole site. */
export interface NameEntry {
  type: NameType;
  name: string;
  uses: number;
  /** The uses in files that some page loads, which are the ones that visitors pay for. */
  loadedUses: number;
  /** A bit mask of `NameRole`. */
  roles: number;
  /** The first mention. */
  file: string;
  line: number;
  pin: Pin | undefined;
}

interface PinningMention extends Mention {
  pin: Pin;
}

const TYPES = ['class', 'id'] as const;
/** One more bit for a word's `Usage`: it is a whole value in an attribute, or stands in data or template code. */
const IN_MARKUP = 1 << 10;
const WORD = /[\w\x80-\uffff-]+/g;

export class NameTable {
  readonly entries = { class: new Map<string, NameEntry>(), id: new Map<string, NameEntry>() };
  readonly #words = new SiteWords();
  readonly #patterns = new Map<string, PinningMention>();
  /** The whole values in scripts, folded. */
  readonly #strings = new Set<string>();
  #index: Vocabulary | undefined;
  #pieces: Set<string> | undefined;

  *all(): Generator<NameEntry> {
    for (const type of TYPES) yield* this.entries[type].values();
  }

  entry(type: NameType, name: string, file: string, line: number): NameEntry {
    let entry = this.entries[type].get(name);
    if (!entry) {
      entry = { type, name, uses: 0, loadedUses: 0, roles: 0, file, line, pin: undefined };
      this.entries[type].set(name, entry);
      this.#words.spell(fold(name.toLowerCase()), Usage[type] | Usage.wholeValue);
      this.#pieces = undefined;
    }
    return entry;
  }

  /**
   * Pins the names that a word or pattern, in lower case, may stand for. A word may also fill the wildcards of patterns.
   * If the `given` usage is neither class nor id, nothing is pinned, but no new name will equal the word.
   */
  pinMatching(text: string, given: number, pin: Pin): void {
    const usage = given & Usage.lookup ? given | CLASS_OR_ID : given;
    if (!hasWildcard(text)) {
      const folded = fold(text);
      const isInMarkup =
        (usage & Usage.wholeValue && pin.kind === 'attribute') || pin.kind === 'data' || pin.kind === 'template';
      this.#words.spell(folded, usage | (isInMarkup ? IN_MARKUP : 0), pin);
      if (usage & Usage.wholeValue && pin.kind === 'script') this.#strings.add(folded);
      return;
    }
    const key = `${usage & (CLASS_OR_ID | Usage.wholeValue | Usage.objectKey)} ${text}`;
    if (!(usage & CLASS_OR_ID) || this.#patterns.has(key)) return;
    this.#patterns.set(key, { text, usage, line: 0, pin });
    this.#index = undefined;
  }

  /** Pins the name that equals a word. Unlike with `pinMatching`, the word fills no wildcard. */
  pinWord(word: string, usage: number, pin: Pin): void {
    if (usage & CLASS_OR_ID) this.#words.pin(fold(word), usage, pin);
  }

  /** The first pin, from a word or else from a pattern, that applies to this name. */
  pinOf(type: NameType, name: string): Pin | undefined {
    const lower = name.toLowerCase();
    const pinOf = (word: string) => this.#words.pinOf(type, word);
    // Unparsed text is split at punctuation, so `md:w-1/2` may be on record only as `md`, `w-1` and `2`.
    const pieces = /[^\w-]/.test(lower) ? lower.match(WORD)?.map(fold) : undefined;
    const known = pinOf(fold(lower)) ?? (pieces?.every(pinOf) ? pinOf(pieces[0]!) : undefined);
    if (known) return known;
    const fit = this.#fitting(type, lower).find((each) => this.#takes(each, lower));
    if (!fit) return undefined;
    const { text, pin } = fit.mention as PinningMention;
    return isAllWildcards(fit) ? pin : { ...pin, message: `it fits "${showPattern(text)}": ${pin.message}` };
  }

  /** A library's pattern `*_wrapper` makes the id `orders_wrapper` out of `orders`. If the first stays, so must the second. */
  pinWildcardValues(): void {
    const ofLibraries = new Vocabulary([...this.#patterns.values()].filter(({ pin }) => pin.kind === 'library'));
    for (const type of TYPES) {
      const derives = ({ mention, pattern: { pieces } }: MentionedPattern) =>
        mention.usage & Usage[type] && pieces.length === 2 && (type === 'id' || !pieces[0]);
      const deriving = new Vocabulary(ofLibraries.patterns.filter(derives).map(({ mention }) => mention));
      for (const name of deriving.patterns.length ? this.entries[type].keys() : []) {
        const lower = name.toLowerCase();
        for (const { mention, pattern } of deriving.patternsFitting(lower).filter((fit) => this.#takes(fit, lower))) {
          const [start, end] = pattern.pieces as [string, string];
          const pin = { ...(mention as PinningMention).pin, message: `a script may make "${name}" out of it` };
          this.pinWord(lower.slice(start.length, name.length - end.length), Usage[type], pin);
        }
      }
    }
  }

  /** Whether a new name would equal or fit anything on the site. */
  isTaken(type: NameType, name: string): boolean {
    const lower = name.toLowerCase();
    if (this.#words.usageOf(fold(lower)) || this.#words.pinOf(type, fold(lower))) return true;
    // The pattern `*` pins every name, but no script can make a name out of it, so it takes none.
    return this.#fitting(type, lower).some((fit) => !isAllWildcards(fit) && this.#takes(fit, lower));
  }

  /** The patterns for this type whose pieces a name has. */
  #fitting(type: NameType, lower: string): MentionedPattern[] {
    this.#index ??= new Vocabulary([...this.#patterns.values()]);
    return this.#index.patternsFitting(lower).filter(({ mention }) => mention.usage & Usage[type]);
  }

  /** Whether the site has the words for the pattern's wildcards. */
  #takes({ pattern }: MentionedPattern, lower: string): boolean {
    return pattern.takes(lower, {
      // A name must not count as the value that builds it.
      hasWord: (part, scope) =>
        ((this.#words.usageOf(part) & (scope === 'any' ? Usage.anyName : IN_MARKUP)) !== 0 ||
          (scope === 'near' && this.#strings.has(part))) &&
        part !== fold(lower),
      hasPiece: (part) =>
        (this.#pieces ??= piecesOf(new Set([...this.all()].flatMap((entry) => partsOf(entry.name))))).has(part),
    });
  }
}

const isAllWildcards = ({ pattern }: MentionedPattern): boolean => !pattern.pieces.some(Boolean);
