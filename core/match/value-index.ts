// Narrows down the elements that can pass a test of an attribute's value, through an index of trigrams: runs of three
// characters. Whatever the test, the value must hold the wanted text, and so each of its trigrams.
//
// `[href$=".pdf"]` has the trigrams `.pd` and `pdf`. Only the links that have the rarer of the two are tested.
import { listIn } from '../base/collections.js';
import { WILDCARD } from '../names/mentions.js';

/** Only printable ASCII, whose letter case is simple, and no white space, since a script may reorder classes. */
const trigramsOf = (text: string): string[] =>
  Array.from(text.toLowerCase().matchAll(/(?=([!-~]{3}))/g), (match) => match[1]!);

/** For one attribute of one page. */
export class ValueIndex {
  readonly #byTrigram = new Map<string, number[]>();
  /** Those whose value is not known exactly, and may pass any test. */
  readonly #unknown: number[] = [];

  constructor(
    readonly elements: readonly number[],
    valueOf: (element: number) => string,
  ) {
    for (const element of elements) {
      const value = valueOf(element);
      if (value.includes(WILDCARD) || value.includes('\r')) this.#unknown.push(element);
      else for (const trigram of new Set(trigramsOf(value))) listIn(this.#byTrigram, trigram).push(element);
    }
  }

  /** In document order. */
  mayHold(wanted: string): readonly number[] {
    const lists = trigramsOf(wanted).map((trigram) => this.#byTrigram.get(trigram) ?? []);
    if (!lists.length) return this.elements;
    const rarest = lists.reduce((one, other) => (other.length < one.length ? other : one));
    return this.#unknown.length ? [...rarest, ...this.#unknown].sort((a, b) => a - b) : rarest;
  }
}
