// Finds the mentions that a name may come from. In a vocabulary of the word `in progress` and the pattern `btn-*`, the
// class `in-progress` fits the word, since both fold to `inprogress`, and `btn-lg` fits the pattern.
import { listIn, memoised } from '../base/collections.js';
import { fold, type Mention } from './mentions.js';
import { hasWildcard, hyphenated, Pattern, Wildcard } from './patterns.js';
import { piecesOf } from './words.js';

const NONE: readonly never[] = [];
const MOST_PIECES = 5000;
/** A vocabulary with more words than sheets have names is cheaper to ask than to index. A site has few such. */
const MOST_WORDS_TO_INDEX = 2000;

/** A pattern whose pieces a name has. `Pattern.takes` must still say whether its wildcards agree. */
export interface PatternFit {
  vocabulary: Vocabulary;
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

/** A list of mentions, indexed for lookup. */
export class Vocabulary {
  readonly #words = new Map<string, Mention>();
  /** By `anchorOf`, so that a name is tried only against those that start or end as it does. */
  readonly #patterns = new Map<number, PatternFit[]>();
  #allPatterns: PatternFit[] | undefined;
  readonly #containing = new Map<string, Mention | undefined>();

  /** `patternOf` lets vocabularies share a pattern, and with it what has been worked out about it. */
  constructor(
    readonly mentions: readonly Mention[],
    patternOf = (mention: Mention) => new Pattern(mention),
  ) {
    for (const mention of mentions) {
      const text = mention.text;
      if (hasWildcard(text)) {
        const pattern = patternOf(mention);
        listIn(this.#patterns, anchorOf(pattern)).push({ vocabulary: this, mention, pattern });
      } else {
        const folded = fold(text);
        const known = this.#words.get(folded);
        this.#words.set(
          folded,
          known ? { text: known.text, usage: known.usage | mention.usage, line: known.line } : mention,
        );
      }
    }
  }

  /** By their folded spelling. */
  get words(): ReadonlyMap<string, Mention> {
    return this.#words;
  }

  get patterns(): readonly PatternFit[] {
    return (this.#allPatterns ??= [...this.#patterns.values()].flat());
  }

  /** Adds to `fits` the patterns that `name`, in lower case, may come from. */
  patternsFitting(name: string, fits: PatternFit[] = []): PatternFit[] {
    if (!this.#patterns.size) return fits;
    const plain = hyphenated(name);
    addFitting(plain, this.#patterns.get(startAnchor(plain)), fits);
    addFitting(plain, this.#patterns.get(endAnchor(plain)), fits);
    addFitting(plain, this.#patterns.get(NO_ANCHOR), fits);
    return fits;
  }

  /** A name or pattern with this usage that could hold `fragment` somewhere in it. */
  containing(fragment: string, usage: number): Mention | undefined {
    const key = `${usage} ${fragment}`;
    if (this.#containing.has(key)) return this.#containing.get(key);
    const wanted = hyphenated(fragment);
    const overlaps = (piece: string) => piece.length > 1 && wanted.includes(piece);
    const isNumber = /^[-.]?\d[\d.-]*$/.test(wanted);
    const mayHold = ({ mention, pattern }: PatternFit) =>
      pattern.pieces.some(overlaps) || (isNumber && mention.text.includes(Wildcard.number));
    const found =
      this.mentions.find((each) => each.usage & usage && hyphenated(each.text).includes(wanted)) ??
      this.patterns.find((each) => each.mention.usage & usage && mayHold(each))?.mention;
    this.#containing.set(key, found);
    return found;
  }
}

function addFitting(name: string, patterns: PatternFit[] | undefined, fits: PatternFit[]): void {
  for (let at = 0; patterns && at < patterns.length; at++)
    if (patterns[at]!.pattern.fits(name)) fits.push(patterns[at]!);
}

/** What a name was found to fit, in the first `asked` vocabularies of a lexicon. */
interface PatternAnswer {
  asked: number;
  fits: PatternFit[];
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
  readonly #withPatterns: Vocabulary[] = [];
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
    if (vocabulary.patterns.length) this.#withPatterns.push(vocabulary);
    if (this.#members.size <= this.few || vocabulary.words.size > MOST_WORDS_TO_INDEX) this.unindexed.push(vocabulary);
    else for (const word of vocabulary.words.keys()) this.#index(word, vocabulary);
  }

  /** The indexed vocabularies that have a folded word. */
  indexedWith(word: string): readonly Vocabulary[] {
    return this.#holders.get(word) ?? NONE;
  }

  /** Remembered, since every page asks about the same names. */
  patternsFitting(name: string): readonly PatternFit[] {
    if (!this.#withPatterns.length) return NONE;
    let answer = this.#answers.get(name);
    if (!answer) this.#answers.set(name, (answer = { asked: 0, fits: [] }));
    while (answer.asked < this.#withPatterns.length)
      this.#withPatterns[answer.asked++]!.patternsFitting(name, answer.fits);
    return answer.fits;
  }

  #index(word: string, vocabulary: Vocabulary): void {
    const holders = this.#holders.get(word);
    // Most words have one holder, and a list that starts empty would take room for many.
    if (holders) holders.push(vocabulary);
    else this.#holders.set(word, [vocabulary]);
  }
}
