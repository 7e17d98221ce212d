// The stored words of one library's releases, and how a piece of code differs from the nearest of them.
//
// The table has a column for each release and a row for each word. If a release uses `addClass` 12 times and has no
// string `wide`, then a copy with `el.addClass('wide')` added differs from it by one surplus use of `addClass` and the
// new string `wide`.
import { hashOf, type CodeWords } from './embedded-words.js';

/** Counts are stored in one byte, so any greater count is stored as this one. */
export const MAX_COUNT = 255;

/** A table as release-words.json holds it. */
export interface PackedTable {
  /** What each column is a build of: the library (`all`), or one plugin of it. Separated by spaces. */
  parts: string;
  /**
   * Deflated, in base64: the words' hashes, four bytes each, then a row for each word with a byte for each column.
   * The byte is a name's number of uses, or 1 for a string that the release has.
   */
  cells: string;
  /** How many rows, from the first, hold names that a minifier leaves in. */
  stableRows: number;
}

export interface ReleaseDifference {
  /** The entry of `parts` for the nearest release. */
  part: string;
  /** How often the release uses names in all. */
  size: number;
  /** The names that the code uses more often than the release does, and by how much. */
  surplus: Map<string, number>;
  /** What the release does not have at all. */
  newNames: Set<string>;
  newStrings: Set<string>;
}

/** The share of a release's names that must be there. A minifier drops those of dead code. */
const MIN_SHARE = 0.85;

export class ReleaseTable {
  /** The most uses of names in any release. */
  readonly largest: number;
  readonly #parts: string[];
  /** For a word's hash, where its row starts in `#cells`. */
  readonly #rows = new Map<number, number>();
  readonly #cells: Buffer;
  readonly #stableEnd: number;
  /** For each column, how many stable names it has, and how often it uses them in all. */
  readonly #distinctNames: Uint32Array;
  readonly #sizes: Uint32Array;

  constructor({ parts, cells, stableRows }: PackedTable) {
    // Loaded here, since most scripts hold no library.
    const bytes = process.getBuiltinModule('node:zlib').inflateRawSync(Buffer.from(cells, 'base64'));
    this.#parts = parts.split(' ');
    const width = this.#parts.length;
    const height = bytes.length / (4 + width);
    for (let row = 0; row < height; row++) this.#rows.set(bytes.readInt32LE(row * 4), row * width);
    const counts = (this.#cells = bytes.subarray(height * 4));
    const distinctNames = (this.#distinctNames = new Uint32Array(width));
    const sizes = (this.#sizes = new Uint32Array(width));
    const end = (this.#stableEnd = stableRows * width);
    for (let cell = 0; cell < end; cell++) {
      if (counts[cell] === 0) continue;
      distinctNames[cell % width]!++;
      sizes[cell % width]! += counts[cell]!;
    }
    this.largest = Math.max(...sizes);
  }

  /** Undefined unless the code holds nearly all of some release. */
  compare(words: CodeWords): ReleaseDifference | undefined {
    const names = [...words.names].map(([text, uses]) => ({ text, uses, row: this.#rows.get(hashOf('name', text)) }));
    const strings = [...words.strings].map((text) => ({ text, row: this.#rows.get(hashOf('string', text)) }));
    const cell = (row: number | undefined, column: number) => (row === undefined ? 0 : this.#cells[row + column]!);
    const surplusOf = (uses: number, known: number) => Math.max(0, Math.min(uses, MAX_COUNT) - known);

    let nearest: number | undefined;
    let nearestDistance = Infinity;
    this.#distinctNames.forEach((expected, column) => {
      if (names.length < expected * MIN_SHARE || names.length > expected * 2) return;
      let found = 0;
      let added = 0;
      let dropped = this.#sizes[column]!;
      for (const { uses, row } of names) {
        const known = cell(row, column);
        added += surplusOf(uses, known);
        if (known === 0 || row! >= this.#stableEnd) continue;
        found++;
        dropped -= Math.min(uses, known);
      }
      if (found < expected * MIN_SHARE) return;
      for (const { row } of strings) if (cell(row, column) === 0) added++;
      // Minifiers drop much and add little.
      const distance = added * 4 + dropped;
      if (distance < nearestDistance) {
        nearest = column;
        nearestDistance = distance;
      }
    });
    if (nearest === undefined) return undefined;

    const column = nearest;
    const unknown = (list: typeof strings) => list.filter(({ row }) => cell(row, column) === 0).map(({ text }) => text);
    const surplus = names.map(({ text, uses, row }) => [text, surplusOf(uses, cell(row, column))] as const);
    return {
      part: this.#parts[column]!,
      size: this.#sizes[column]!,
      surplus: new Map(surplus.filter(([, uses]) => uses > 0)),
      newNames: new Set(unknown(names)),
      newStrings: new Set(unknown(strings)),
    };
  }
}
