// Finds the mentions that a name may come from. In a vocabulary of the word `in progress` and the pattern `btn-*`, the
// class `in-progress` fits the word, since both fold to `inprogress`, and `btn-lg` fits the pattern.
import { groupBy, listIn, memoised } from '../base/collections.js';
import { fold, type Mention } from './mentions.js';
import { hasWildcard, hyphenated, Pattern, Wildcard } from './patterns.js';
import { piecesOf } from './words.js';

const NONE: readonly never[] = [];
const MOST_PIECES = 5000;
/** A vocabulary with more words than sheets have names is cheaper to ask than to index. A site has few such. */
const MOST_WORDS_TO_INDEX = 2000;

/** A mention with wildcards. */
export interface MentionedPattern {
  mention: Mention;
  pattern: Pattern;
}

const NO_ANCHOR = 0;
const startAnchor = (text: string) => text.charCodeAt(0);
/** Negative, so that it differs from every start. */
const endAnchor = (text: string) => -text.charCodeAt(text.length - 1);

/** A key for the pattern's first character, or for its last if it starts with a wildcard. */
function anchorOf({ pieces }: Pattern): number {
  if (pieces[0]) return startAnchor(pieces[0]);
  return pieces.at(-1) ? endAnchor(pieces.at(-1)!) : NO_ANCHOR;
}

/** Of two patterns that take a name, one that spells its start says more than one that spells its end, or neither. */
export const vaguenessOf = ({ pieces }: Pattern): number => (pieces[0] ? 0 : pieces.at(-1) ? 1 : 2);

/** Tries a name only against the patterns that start or end as it does. */
class PatternIndex<Item extends { pattern: Pattern }> {
  readonly #byAnchor = new Map<number, Item[]>();

  constructor(items: readonly Item[] = NONE) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    listIn(this.#byAnchor, anchorOf(item.pattern)).push(item);
  }

  /** The three lists that hold every pattern which may fit a name. Each is in the order of adding. */
  listsFor(name: string): (readonly Item[])[] {
    return [startAnchor(name), endAnchor(name), NO_ANCHOR].map((anchor) => this.#byAnchor.get(anchor) ?? NONE);
  }
}

function addWord(words: Map<string, Mention>, folded: string, mention: Mention): void {
  const known = words.get(folded);
  if (!known) words.set(folded, mention);
  else if (mention.usage & ~known.usage)
    words.set(folded, { text: known.text, usage: known.usage | mention.usage, line: known.line });
}

/** A list of mentions, indexed for lookup. */
export class Vocabulary {
  /** By their folded spelling. */
  readonly words: ReadonlyMap<string, Mention>;
  readonly patterns: readonly MentionedPattern[];
  #index: PatternIndex<MentionedPattern> | undefined;
  #containing: Map<string, Mention | undefined> | undefined;

  /** Only the `words` of the parts, which need not be folded again. */
  static joined(parts: readonly Vocabulary[]): Vocabulary {
    const words = new Map<string, Mention>();
    for (const part of parts) part.words.forEach((mention, folded) => addWord(words, folded, mention));
    return new Vocabulary([], words);
  }

  constructor(
    readonly mentions: readonly Mention[],
    words = new Map<string, Mention>(),
  ) {
    const patterns: MentionedPattern[] = [];
    for (let at = 0; at < mentions.length; at++) {
      const mention = mentions[at]!;
      if (hasWildcard(mention.text)) patterns.push({ mention, pattern: new Pattern(mention) });
      else addWord(words, fold(mention.text), mention);
    }
    this.words = words;
    this.patterns = patterns.length ? [...groupBy(patterns, ({ pattern }) => anchorOf(pattern)).values()].flat() : NONE;
  }

  /** The patterns whose pieces `name`, in lower case, has. `Pattern.takes` must still say whether the wildcards agree. */
  patternsFitting(name: string): MentionedPattern[] {
    const plain = hyphenated(name);
    this.#index ??= new PatternIndex(this.patterns);
    return this.#index.listsFor(plain).flatMap((list) => list.filter(({ pattern }) => pattern.fits(plain)));
  }

  /** A name or pattern with this usage that could hold `fragment` somewhere in it. */
  containing(fragment: string, usage: number): Mention | undefined {
    const key = `${usage} ${fragment}`;
    this.#containing ??= new Map();
    if (this.#containing.has(key)) return this.#containing.get(key);
    const wanted = hyphenated(fragment);
    const overlaps = (piece: string) => piece.length > 1 && wanted.includes(piece);
    const isNumber = /^[-.]?\d[\d.-]*$/.test(wanted);
    const mayHold = ({ mention, pattern }: MentionedPattern) =>
      pattern.pieces.some(overlaps) || (isNumber && mention.text.includes(Wildcard.number));
    const found =
      this.mentions.find((each) => each.usage & usage && hyphenated(each.text).includes(wanted)) ??
      this.patterns.find((each) => each.mention.usage & usage && mayHold(each))?.mention;
    this.#containing.set(key, found);
    return found;
  }
}

/** What a name was found to fit, of the first `asked` patterns of a lexicon. */
interface PatternAnswer {
  asked: number;
  fits: Pattern[];
}

/**
 * One index over many vocabularies, so that a name is not tried against each of them. With `open` in
 * two of a thousand scripts, `indexedWith('open')` gives those two.
 */
export class Lexicon {
  /** These must be asked for a word one by one. */
  readonly unindexed: Vocabulary[] = [];
  readonly #members = new Set<Vocabulary>();
  /** By folded word. */
  readonly #holders = new Map<string, Vocabulary[]>();
  /** By `Pattern.key`. */
  readonly #patterns = new Map<string, Pattern>();
  readonly #patternIndex = new PatternIndex<{ pattern: Pattern; number: number }>();
  readonly #answers = new Map<string, PatternAnswer>();
  readonly #pieces = new Map<string, string[]>();

  /** The first `few` vocabularies are not indexed. */
  constructor(readonly few = 0) {}

  /** For the names in selectors, which every page asks about. */
  readonly folded = memoised(fold);

  /** A class and its parts, folded. Most pages have the same classes. */
  readonly piecesOf = (name: string): string[] => {
    if (this.#pieces.size >= MOST_PIECES) this.#pieces.clear();
    let pieces = this.#pieces.get(name);
    if (!pieces) this.#pieces.set(name, (pieces = [...piecesOf([name])]));
    return pieces;
  };

  add(vocabulary: Vocabulary): void {
    if (this.#members.has(vocabulary)) return;
    this.#members.add(vocabulary);
    if (this.#members.size <= this.few || vocabulary.words.size > MOST_WORDS_TO_INDEX) this.unindexed.push(vocabulary);
    else for (const word of vocabulary.words.keys()) this.#index(word, vocabulary);
  }

  has(vocabulary: Vocabulary): boolean {
    return this.#members.has(vocabulary);
  }

  /** The indexed vocabularies that have a folded word. */
  indexedWith(word: string): readonly Vocabulary[] {
    return this.#holders.get(word) ?? NONE;
  }

  /** Adds a pattern, and returns the one that stands for all with its key. Hundreds of scripts may have `*-*`. */
  intern(pattern: Pattern): Pattern {
    const known = this.#patterns.get(pattern.key);
    if (known) return known;
    this.#patternIndex.add({ pattern, number: this.#patterns.size });
    this.#patterns.set(pattern.key, pattern);
    return pattern;
  }

  /** The interned patterns whose pieces a name has. Remembered, since every page asks about the same names. */
  patternsFitting(name: string): readonly Pattern[] {
    let answer = this.#answers.get(name);
    if (!answer) this.#answers.set(name, (answer = { asked: 0, fits: [] }));
    if (answer.asked === this.#patterns.size) return answer.fits;
    const plain = hyphenated(name);
    for (const list of this.#patternIndex.listsFor(plain)) {
      for (let at = list.length - 1; at >= 0 && list[at]!.number >= answer.asked; at--)
        if (list[at]!.pattern.fits(plain)) answer.fits.push(list[at]!.pattern);
    }
    answer.asked = this.#patterns.size;
    return answer.fits;
  }

  #index(word: string, vocabulary: Vocabulary): void {
    const holders = this.#holders.get(word);
    // Most words have one holder, and a list that starts empty would take room for many.
    if (holders) holders.push(vocabulary);
    else this.#holders.set(word, [vocabulary]);
  }
}
