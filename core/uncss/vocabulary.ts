import { As, fitsPattern, HOLE, type Mention } from '../site/mentions.js';

export interface Pattern {
  mention: Mention;
  pieces: string[];
}

const NO_PATTERNS: readonly Pattern[] = [];

/** One file's mentions, indexed for lookup. */
export class Vocabulary {
  readonly #words = new Map<string, Mention>();
  /** By the code of the first character, else by that of the last negated; both are zero for a hole. */
  readonly #patterns = new Map<number, Pattern[]>();

  constructor(readonly mentions: readonly Mention[]) {
    for (const mention of mentions) {
      const text = mention[0];
      if (text.includes(HOLE)) {
        const key = text.charCodeAt(0) || -text.charCodeAt(text.length - 1);
        if (!this.#patterns.has(key)) this.#patterns.set(key, []);
        this.#patterns.get(key)!.push({ mention, pieces: text.split(HOLE) });
      } else {
        const known = this.#words.get(text);
        this.#words.set(text, known ? [text, known[1] | mention[1], known[2]] : mention);
      }
    }
  }

  word(name: string): Mention | undefined {
    return this.#words.get(name);
  }

  /** The patterns that the name fits if their holes may hold anything. */
  patternsFitting(name: string): readonly Pattern[] {
    if (!this.#patterns.size) return NO_PATTERNS;
    const fitting: Pattern[] = [];
    this.#addFitting(name, name.charCodeAt(0), fitting);
    this.#addFitting(name, -name.charCodeAt(name.length - 1), fitting);
    this.#addFitting(name, 0, fitting);
    return fitting;
  }

  #addFitting(name: string, key: number, fitting: Pattern[]): void {
    const patterns = this.#patterns.get(key) ?? NO_PATTERNS;
    for (let at = 0; at < patterns.length; at++)
      if (fitsPattern(name, patterns[at]!.pieces)) fitting.push(patterns[at]!);
  }

  knows(name: string): boolean {
    return this.#words.has(name) || this.patternsFitting(name).length > 0;
  }

  /** A name or pattern with this usage that could hold `fragment` somewhere in it. */
  containing(fragment: string, usage: number): Mention | undefined {
    const couldHold = (text: string) =>
      text.includes(fragment) || (text.includes(HOLE) && text.split(HOLE).some((piece) => overlaps(piece, fragment)));
    return this.mentions.find(([text, given]) => given & usage && !(given & As.composed) && couldHold(text));
  }
}

const overlaps = (piece: string, fragment: string) => piece.length > 1 && fragment.includes(piece);

/** Remembers which of the vocabularies that pages share know a name, so that each is asked once and not for every page. */
export class Lexicon {
  readonly #vocabularies: Vocabulary[] = [];
  readonly #members = new Set<Vocabulary>();
  readonly #answers = new Map<string, { asked: number; knowing: Vocabulary[] }>();

  add(vocabulary: Vocabulary): void {
    if (this.#members.has(vocabulary)) return;
    this.#members.add(vocabulary);
    this.#vocabularies.push(vocabulary);
  }

  knowing(name: string): readonly Vocabulary[] {
    let answer = this.#answers.get(name);
    if (!answer) this.#answers.set(name, (answer = { asked: 0, knowing: [] }));
    for (; answer.asked < this.#vocabularies.length; answer.asked++) {
      const vocabulary = this.#vocabularies[answer.asked]!;
      if (vocabulary.knows(name)) answer.knowing.push(vocabulary);
    }
    return answer.knowing;
  }
}
