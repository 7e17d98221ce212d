import { As, fitsPattern, HOLE, type Mention } from '../site/mentions.js';

export interface Pattern {
  mention: Mention;
  pieces: string[];
}

const NO_PATTERNS: readonly Pattern[] = [];

/** One file's mentions, indexed for lookup. */
export class Vocabulary {
  readonly #words = new Map<string, Mention>();
  /** By first character, by `HOLE` and last character, or under `HOLE` alone when both ends are open. */
  readonly #patterns = new Map<string, Pattern[]>();
  readonly #fitting = new Map<string, readonly Pattern[]>();

  constructor(readonly mentions: readonly Mention[]) {
    for (const mention of mentions) {
      const [text, usage] = mention;
      if (text.includes(HOLE)) {
        const key = text[0] !== HOLE ? text[0]! : text.at(-1) !== HOLE ? HOLE + text.at(-1) : HOLE;
        if (!this.#patterns.has(key)) this.#patterns.set(key, []);
        this.#patterns.get(key)!.push({ mention, pieces: text.split(HOLE) });
      } else {
        const known = this.#words.get(text);
        this.#words.set(text, known ? [text, known[1] | usage, known[2]] : mention);
      }
    }
  }

  word(name: string): Mention | undefined {
    return this.#words.get(name);
  }

  /** The patterns that the name fits if their holes may hold anything. */
  patternsFitting(name: string): readonly Pattern[] {
    if (!this.#patterns.size) return NO_PATTERNS;
    let fitting = this.#fitting.get(name);
    if (!fitting) {
      const found: Pattern[] = [];
      for (const key of [name[0]!, HOLE + name.at(-1), HOLE]) {
        for (const pattern of this.#patterns.get(key) ?? NO_PATTERNS)
          if (fitsPattern(name, pattern.pieces)) found.push(pattern);
      }
      this.#fitting.set(name, (fitting = found.length ? found : NO_PATTERNS));
    }
    return fitting;
  }

  /** A name or pattern with this usage that could hold `fragment` somewhere in it. */
  containing(fragment: string, usage: number): Mention | undefined {
    const couldHold = (text: string) =>
      text.includes(fragment) || (text.includes(HOLE) && text.split(HOLE).some((piece) => overlaps(piece, fragment)));
    return this.mentions.find(([text, given]) => given & usage && !(given & As.composed) && couldHold(text));
  }
}

const overlaps = (piece: string, fragment: string) => piece.length > 1 && fragment.includes(piece);
