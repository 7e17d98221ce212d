// A hash table with open addressing, in typed arrays. After `table.set(table.add('menu'), 1, 7)`,
// `table.get(table.rowOf('menu'), 1)` is 7, and any other column or word gives 0.
import { quickHash } from './hash.js';

const FIRST_ROWS = 1024;

function withRoom<List extends Int32Array | Uint16Array>(list: List, length: number): List {
  if (length <= list.length) return list;
  const larger = new (list.constructor as new (length: number) => List)(Math.ceil(length * 1.5));
  larger.set(list);
  return larger;
}

/** Mixes the high bits into the low ones, which alone choose a slot. */
function hashOf(word: string): number {
  const hash = quickHash(word);
  return hash ^ (hash >>> 15);
}

/**
 * A few whole numbers for each word, which start at zero. A large site has millions of words. Here they lie outside
 * the JavaScript heap, in a fraction of the memory that a `Map` of objects would take.
 */
export class WordTable {
  /** Each is a row, or zero while it is free. At least half are free, and their number is a power of two. */
  #slots = new Int32Array(2 * FIRST_ROWS);
  /** The words one after the other, and where each row's word ends. */
  #characters = new Uint16Array(8 * FIRST_ROWS);
  #ends = new Int32Array(FIRST_ROWS);
  #hashes = new Int32Array(FIRST_ROWS);
  readonly #columns: Int32Array[];
  #lastRow = 0;

  constructor(columns: number) {
    this.#columns = Array.from({ length: columns }, () => new Int32Array(FIRST_ROWS));
  }

  /** Zero for a word that was never added. That row holds only zeros. */
  rowOf(word: string): number {
    return this.#slots[this.#slotOf(word, hashOf(word))]!;
  }

  /** The word's row, which is made if there is none yet. */
  add(word: string): number {
    const hash = hashOf(word);
    const slot = this.#slotOf(word, hash);
    if (this.#slots[slot]) return this.#slots[slot];
    const start = this.#ends[this.#lastRow]!;
    const row = (this.#slots[slot] = ++this.#lastRow);
    if (row === this.#ends.length) {
      this.#ends = withRoom(this.#ends, row + 1);
      this.#hashes = withRoom(this.#hashes, row + 1);
      this.#columns.forEach((column, at) => (this.#columns[at] = withRoom(column, row + 1)));
    }
    this.#characters = withRoom(this.#characters, start + word.length);
    for (let at = 0; at < word.length; at++) this.#characters[start + at] = word.charCodeAt(at);
    this.#ends[row] = start + word.length;
    this.#hashes[row] = hash;
    if (2 * row > this.#slots.length) this.#doubleSlots();
    return row;
  }

  get(row: number, column: number): number {
    return this.#columns[column]![row]!;
  }

  set(row: number, column: number, value: number): void {
    this.#columns[column]![row] = value;
  }

  /** The slot that has the word, or the free one where it would go. */
  #slotOf(word: string, hash: number): number {
    const mask = this.#slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const row = this.#slots[slot]!;
      if (!row || (this.#hashes[row] === hash && this.#spells(row, word))) return slot;
    }
  }

  #spells(row: number, word: string): boolean {
    const start = this.#ends[row - 1]!;
    if (this.#ends[row]! - start !== word.length) return false;
    for (let at = 0; at < word.length; at++) if (this.#characters[start + at] !== word.charCodeAt(at)) return false;
    return true;
  }

  #doubleSlots(): void {
    const slots = (this.#slots = new Int32Array(2 * this.#slots.length));
    const mask = slots.length - 1;
    for (let row = 1; row <= this.#lastRow; row++) {
      let slot = this.#hashes[row]! & mask;
      while (slots[slot]) slot = (slot + 1) & mask;
      slots[slot] = row;
    }
  }
}
