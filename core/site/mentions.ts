/** The ways in which a name may be used; a mention holds any mix of them. Zero means that it is merely spelled. */
export const As = {
  class: 1,
  id: 2,
  tag: 4,
  attribute: 8,
  anyName: 15,
  /** Looked up, as in a selector, and not written. */
  lookup: 16,
  /** In a pattern: each hole is filled by a number or another known name, not by any text. */
  composed: 32,
} as const;

/** Stands for text that is known only at run time. */
export const HOLE = '\0';

/** A name or a pattern with holes, in lower case; its mix of `As`; and the line where it first stands. */
export type Mention = [text: string, usage: number, line: number];

/**
 * What becomes of a text. When it is surely a name, its holes may stand for anything.
 * A function tells which kinds of name it could be, and is asked only about patterns that start with a hole or have no letter.
 */
type Fate = 'name' | 'unknown' | (() => number);

const LONGEST_NAME = 200;
const TOKEN = /[^\s"'`<>]+/g;
const WORD = /[\w\0\x80-\x9f\xa1-\uffff-]+/g;
/** Most words are such, and are a name and nothing more. */
const PLAIN_WORD = /^[a-zA-Z\d](?:[\w-]{0,100}[a-zA-Z\d])?$/;
const HAS_LETTER = /[a-z\x80-\uffff]/;

/** Gathers the names and patterns that a file spells. */
export class MentionCollector {
  readonly #found = new Map<string, Mention>();

  get mentions(): Mention[] {
    return [...this.#found.values()];
  }

  add(name: string, usage: number, line: number): void {
    const text = name.toLowerCase();
    // An open pattern and a composed one with the same text are different claims.
    const key = usage & As.composed ? ` ${text}` : text;
    const known = this.#found.get(key);
    if (!known) this.#found.set(key, [text, usage, line]);
    else if (usage & ~known[1]) this.#found.set(key, [text, known[1] | usage, known[1] & As.anyName ? known[2] : line]);
  }

  /** Adds whatever in `text` could be a name: `md:w-1/2` whole, and `md`, `w-1` and `2`. */
  addWords(text: string, usage: number, line: number, fate: Fate = 'unknown'): void {
    if (PLAIN_WORD.test(text)) return this.add(text, usage, line);
    for (const token of text.toLowerCase().match(TOKEN) ?? []) {
      if (PLAIN_WORD.test(token)) {
        this.add(token, usage, line);
        continue;
      }
      const words = token.match(WORD) ?? [];
      if (words[0] !== token && !token.includes('=')) this.#addWord(token, usage, line, fate);
      for (const word of words) this.#addWord(word, usage, line, fate);
    }
  }

  #addWord(word: string, usage: number, line: number, fate: Fate): void {
    if (word.length > LONGEST_NAME || word === HOLE) return;
    if (!/^[-_]|\0|[-_]$/.test(word)) return this.add(word, usage, line);
    const pieces = word.split(HOLE);
    // A hole may be empty or hold a space, which leaves each piece a name of its own.
    for (const piece of pieces) if (piece) this.add(piece, usage, line);
    if (pieces.length > 2 && pieces.join('')) this.add(pieces.join(''), usage, line);

    // A piece such as `btn-` or `-active` is waiting to be joined to something.
    const hasLetter = HAS_LETTER.test(word);
    const pattern = hasLetter ? word.replace(/^(?=[-_])/, HOLE).replace(/(?<=[-_])$/, HOLE) : word;
    if (!pattern.includes(HOLE) || (fate !== 'name' && !pieces.join(''))) return;
    // A prefix such as `alert-` may be completed by a server; anything vaguer needs a sign that it becomes a name.
    const isPrefix = hasLetter && /^[^\0]+[-_]\0/.test(pattern);
    const mayBeOpen = hasLetter && (fate === 'name' || /[-_]\0|\0[-_]/.test(pattern));
    const likely =
      !isPrefix && (mayBeOpen || !hasLetter) && typeof fate === 'function' ? usage & (fate() | As.lookup) : usage;
    if (mayBeOpen && (likely || !usage)) this.add(pattern, likely, line);
    if (hasLetter ? !mayBeOpen || likely !== usage : likely)
      this.add(pattern, (hasLetter ? usage : likely) | As.composed, line);
  }
}

/** Whether `name` fits a pattern whose holes stand for any text. Takes linear time. */
export function fitsPattern(name: string, pieces: readonly string[]): boolean {
  const first = pieces[0]!;
  const last = pieces[pieces.length - 1]!;
  if (pieces.length === 1) return name === first;
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let at = first.length;
  for (let index = 1; index < pieces.length - 1; index++) {
    const found = name.indexOf(pieces[index]!, at);
    if (found === -1) return false;
    at = found + pieces[index]!.length;
  }
  return at <= name.length - last.length;
}

/** A script can fill a hole with a number that it spells nowhere. */
export const isNumeral = (part: string): boolean => /^[-_]?\d+$/.test(part);

/** Whether `name` fits a pattern with each hole filled by text that `isKnown` accepts. */
export function fitsComposed(name: string, pieces: readonly string[], isKnown: (part: string) => boolean): boolean {
  if (name.length > LONGEST_NAME || !fitsPattern(name, pieces)) return false;
  let holeStarts = [pieces[0]!.length];
  for (let index = 1; index < pieces.length && holeStarts.length; index++) {
    const piece = pieces[index]!;
    const next: number[] = [];
    const latest = name.length - piece.length;
    const earliest = index === pieces.length - 1 ? latest : holeStarts[0]! + 1;
    for (let at = name.indexOf(piece, earliest); at !== -1; at = at < latest ? name.indexOf(piece, at + 1) : -1) {
      for (let hole = 0; hole < holeStarts.length && holeStarts[hole]! < at; hole++) {
        if (!isKnown(name.slice(holeStarts[hole], at))) continue;
        next.push(at + piece.length);
        break;
      }
    }
    holeStarts = next;
  }
  return holeStarts.length > 0;
}

export const showPattern = (pattern: string): string => pattern.replaceAll(HOLE, '*');
