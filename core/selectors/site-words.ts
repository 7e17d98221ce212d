import { WordTable } from '../base/word-table.js';
import type { NameType } from '../names/findings.js';
import type { Pin } from './decision.js';

const USAGE = 0;
/** For each type: the number of the word's pin, from 1, and its line. */
const COLUMNS = { class: { pin: 1, line: 2 }, id: { pin: 3, line: 4 } };
/** Beside a word's mix of `Usage`, which may be empty. */
const SPELLED = 1 << 30;

/** Every word of the site, folded: how it is used, and the first pin that it gives a class and an id. */
export class SiteWords {
  readonly #table = new WordTable(5);
  /** Neighbours that differ only in their line share one. */
  readonly #pins: Pin[] = [];

  spell(word: string, usage: number): void {
    const row = this.#table.add(word);
    this.#table.set(row, USAGE, this.#table.get(row, USAGE) | usage | SPELLED);
  }

  /** Zero only for a word that was never spelled. */
  usageOf(word: string): number {
    return this.#table.get(this.#table.rowOf(word), USAGE);
  }

  pin(type: NameType, word: string, pin: Pin): void {
    const row = this.#table.add(word);
    if (this.#table.get(row, COLUMNS[type].pin)) return;
    const last = this.#pins.at(-1);
    const isAlike = last?.kind === pin.kind && last.message === pin.message && last.file === pin.file;
    if (!isAlike || (last.line === undefined) !== (pin.line === undefined)) this.#pins.push(pin);
    this.#table.set(row, COLUMNS[type].pin, this.#pins.length);
    this.#table.set(row, COLUMNS[type].line, pin.line ?? 0);
  }

  pinOf(type: NameType, word: string): Pin | undefined {
    const row = this.#table.rowOf(word);
    const number = this.#table.get(row, COLUMNS[type].pin);
    const pin = number ? this.#pins[number - 1]! : undefined;
    if (pin?.line === undefined) return pin;
    return { kind: pin.kind, message: pin.message, file: pin.file, line: this.#table.get(row, COLUMNS[type].line) };
  }
}
