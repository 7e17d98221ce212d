import { WordTable } from '../base/word-table.js';
import type { NameType } from '../names/findings.js';
import { Usage } from '../names/mentions.js';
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

  /** Notes how a word is used, and gives it the `pin` for those of class and id that `usage` has. */
  spell(word: string, usage: number, pin?: Pin): void {
    const row = this.#table.add(word);
    this.#table.set(row, USAGE, this.#table.get(row, USAGE) | usage | SPELLED);
    if (pin) this.#pinRow(row, usage, pin);
  }

  /** Zero only for a word that was never spelled. */
  usageOf(word: string): number {
    return this.#table.get(this.#table.rowOf(word), USAGE);
  }

  /** Like `spell`, but the word does not count as spelled. */
  pin(word: string, usage: number, pin: Pin): void {
    this.#pinRow(this.#table.add(word), usage, pin);
  }

  #pinRow(row: number, usage: number, pin: Pin): void {
    if (usage & Usage.class) this.#pinAs('class', row, pin);
    if (usage & Usage.id) this.#pinAs('id', row, pin);
  }

  #pinAs(type: NameType, row: number, pin: Pin): void {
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
