import type { AttributePart, NamePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import type { PageTree } from '../html/page-tree.js';
import { listIn } from '../base/collections.js';
import { ValueIndex } from './value-index.js';

const NONE: readonly number[] = [];
/** Indexing an attribute's values costs about as much as this many searches through them. */
const SEARCHES_BEFORE_INDEX = 50;

type ElementsByName = Record<(NamePart | AttributePart)['kind'], Map<string, number[]>>;

export interface Siblings {
  /** For each element the sibling before it, or -1. */
  previous: Int32Array;
  /** Counted from 1, from the start or the end, among all siblings or those of the same tag. */
  position(element: number, fromEnd: boolean, ofType: boolean): number;
}

/** Looks up a page's elements by name. An element is its number in document order. */
export class PageIndex {
  #byName: ElementsByName | undefined;
  #all: number[] | undefined;
  #siblings: Siblings | undefined;
  /** By attribute. */
  readonly #values = new Map<string, { searches: number; index?: ValueIndex }>();

  constructor(readonly tree: PageTree) {}

  get all(): readonly number[] {
    return (this.#all ??= this.tree.tags.map((_, element) => element));
  }

  get siblings(): Siblings {
    return (this.#siblings ??= indexSiblings(this.tree));
  }

  /** The elements that have the name, in any letter case. */
  named({ kind, folded }: Pick<NamePart | AttributePart, 'kind' | 'folded'>): readonly number[] {
    return (this.#byName ??= indexNames(this.tree))[kind].get(folded) ?? NONE;
  }

  /** Like `named`, but it may leave out elements whose value cannot pass an attribute selector's test. */
  candidatesFor(part: NamePart | AttributePart): readonly number[] {
    const named = this.named(part);
    // The browser itself changes the value of `hidden`.
    if (part.kind !== 'attribute' || part.test === 'exists' || part.folded === 'hidden') return named;
    let values = this.#values.get(part.folded);
    if (!values) this.#values.set(part.folded, (values = { searches: 0 }));
    if (++values.searches <= SEARCHES_BEFORE_INDEX) return named;
    values.index ??= new ValueIndex(named, (element) => this.attribute(element, part.folded) ?? '');
    return values.index.mayHold(part.value);
  }

  namesOf(kind: keyof ElementsByName): Iterable<string> {
    return (this.#byName ??= indexNames(this.tree))[kind].keys();
  }

  /** The attribute's name as the element spells it. */
  spellingOf(element: number, folded: string): string | undefined {
    return this.tree.attributes[element]![this.#indexOfAttribute(element, folded)];
  }

  attribute(element: number, folded: string): string | undefined {
    return this.tree.attributes[element]![this.#indexOfAttribute(element, folded) + 1];
  }

  /** An element's attributes are one list of names and values in turn. Past its end if the name is not there. */
  #indexOfAttribute(element: number, folded: string): number {
    const attributes = this.tree.attributes[element]!;
    let at = 0;
    for (; at < attributes.length; at += 2) {
      const name = attributes[at]!;
      if (name === folded || (name.length === folded.length && name.toLowerCase() === folded)) break;
    }
    return at;
  }
}

/** The lists of the index in which an element with these attributes belongs. */
function listsFor(attributes: string[], names: ElementsByName): number[][] {
  const lists: number[][] = [];
  for (let at = 0; at < attributes.length; at += 2) {
    const name = attributes[at]!;
    lists.push(listIn(names.attribute, name.toLowerCase()));
    if (name === 'id') lists.push(listIn(names.id, attributes[at + 1]!.toLowerCase()));
    if (name !== 'class') continue;
    const words = splitList(attributes[at + 1]!.toLowerCase());
    for (let word = 0; word < words.length; word++) lists.push(listIn(names.class, words[word]!));
  }
  return lists;
}

function indexNames({ tags, attributes }: PageTree): ElementsByName {
  const names: ElementsByName = { class: new Map(), id: new Map(), tag: new Map(), attribute: new Map() };
  // Elements with the same start tag mostly share one array of attributes.
  const known = new Map<string[], number[][]>();
  for (let element = 0; element < tags.length; element++) {
    listIn(names.tag, tags[element]!.toLowerCase()).push(element);
    const own = attributes[element]!;
    if (!own.length) continue;
    let lists = known.get(own);
    if (!lists) known.set(own, (lists = listsFor(own, names)));
    for (let at = 0; at < lists.length; at++) {
      const list = lists[at]!;
      if (!list.length || list[list.length - 1] !== element) list.push(element);
    }
  }
  return names;
}

function indexSiblings({ tags, parents }: PageTree): Siblings {
  const previous = new Int32Array(tags.length);
  const lastChild = new Int32Array(tags.length).fill(-1);
  const numbers = new Int32Array(tags.length);
  const numbersOfType = new Int32Array(tags.length);
  const typeCounts = new Map<string, number>();
  const typeKey = (element: number) => `${parents[element]} ${tags[element]}`;
  parents.forEach((parent, element) => {
    previous[element] = lastChild[parent] ?? -1;
    lastChild[parent] = element;
    numbers[element] = (numbers[previous[element]] ?? 0) + 1;
    numbersOfType[element] = (typeCounts.get(typeKey(element)) ?? 0) + 1;
    typeCounts.set(typeKey(element), numbersOfType[element]);
  });
  return {
    previous,
    position(element, fromEnd, ofType) {
      const number = (ofType ? numbersOfType : numbers)[element]!;
      if (!fromEnd) return number;
      const total = ofType
        ? typeCounts.get(typeKey(element))!
        : (numbers[lastChild[parents[element]!] ?? element] ?? 1);
      return total - number + 1;
    },
  };
}
