// Finds the mentions that a name may come from. In a vocabulary of the word `in progress` and the pattern `btn-*`, the
// class `in-progress` fits the word, since both fold to `inprogress`, and `btn-lg` fits the pattern.
import { listIn } from '../base/collections.js';
import { fold, type Mention } from './mentions.js';
import { hasWildcard, hyphenated, Pattern, Wildcard } from './patterns.js';
import { piecesOf } from './words.js';

const MOST_PIECES = 5000;

/** A mention that a name may come from. For a pattern, `Pattern.takes` must still say whether its wildcards agree. */
export interface Fit {
  vocabulary: Vocabulary;
  mention: Mention;
  pattern: Pattern | undefined;
}

export type PatternFit = Fit & { pattern: Pattern };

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

  constructor(readonly mentions: readonly Mention[]) {
    for (const mention of mentions) {
      const text = mention.text;
      if (hasWildcard(text)) {
        const pattern = new Pattern(mention);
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

  /** Adds to `fits` the mentions that `name`, in lower case, may come from. */
  addFits(name: string, fits: Fit[], folded = fold(name)): Fit[] {
    const mention = this.#words.get(folded);
    if (mention) fits.push({ vocabulary: this, mention, pattern: undefined });
    if (!this.#patterns.size) return fits;
    const plain = hyphenated(name);
    addFitting(plain, this.#patterns.get(startAnchor(plain)), fits);
    addFitting(plain, this.#patterns.get(endAnchor(plain)), fits);
    addFitting(plain, this.#patterns.get(NO_ANCHOR), fits);
    return fits;
  }

  patternsFitting(name: string): PatternFit[] {
    return this.addFits(name, []).filter((fit): fit is PatternFit => fit.pattern !== undefined);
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

function addFitting(name: string, patterns: PatternFit[] | undefined, fits: Fit[]): void {
  for (let at = 0; patterns && at < patterns.length; at++)
    if (patterns[at]!.pattern.fits(name)) fits.push(patterns[at]!);
}

/** Remembers what a name fits in the vocabularies that pages share, so that each is asked once and not for every page. */
export class Lexicon {
  readonly #vocabularies: Vocabulary[] = [];
  readonly #members = new Set<Vocabulary>();
  readonly #answers = new Map<string, { asked: number; folded: string; fits: Fit[] }>();
  readonly #pieces = new Map<string, string[]>();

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
    this.#vocabularies.push(vocabulary);
  }

  /** Ask `fitsOf` first. */
  folded(name: string): string {
    return this.#answers.get(name)!.folded;
  }

  fitsOf(name: string): readonly Fit[] {
    let answer = this.#answers.get(name);
    if (!answer) this.#answers.set(name, (answer = { asked: 0, folded: fold(name), fits: [] }));
    while (answer.asked < this.#vocabularies.length)
      this.#vocabularies[answer.asked++]!.addFits(name, answer.fits, answer.folded);
    return answer.fits;
  }
}
