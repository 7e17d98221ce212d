import type { AttributePart, NamePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import type { PageTree } from '../html/tree.js';

const NONE: readonly number[] = [];

export interface Siblings {
  previous: Int32Array;
  /** Counted from 1, from the start or the end, among all siblings or those of the same tag. */
  position(element: number, fromEnd: boolean, ofType: boolean): number;
}

/** Looks up a page's elements by name. An element is its number in document order. */
export class PageIndex {
  readonly #byName = {
    class: new Map<string, number[]>(),
    id: new Map<string, number[]>(),
    tag: new Map<string, number[]>(),
    attribute: new Map<string, number[]>(),
  };
  #all: number[] | undefined;
  #siblings: Siblings | undefined;

  constructor(readonly tree: PageTree) {
    const add = (index: Map<string, number[]>, name: string, element: number) => {
      const elements = index.get(name);
      if (!elements) index.set(name, [element]);
      else if (elements[elements.length - 1] !== element) elements.push(element);
    };
    tree.attributes.forEach((attributes, element) => {
      add(this.#byName.tag, tree.tags[element]!.toLowerCase(), element);
      for (let at = 0; at < attributes.length; at += 2) {
        const name = attributes[at]!;
        const value = attributes[at + 1]!;
        add(this.#byName.attribute, name.toLowerCase(), element);
        if (name === 'id') add(this.#byName.id, value.toLowerCase(), element);
        if (name === 'class') splitList(value.toLowerCase()).forEach((word) => add(this.#byName.class, word, element));
      }
    });
  }

  get all(): readonly number[] {
    return (this.#all ??= this.tree.tags.map((_, element) => element));
  }

  get siblings(): Siblings {
    return (this.#siblings ??= indexSiblings(this.tree));
  }

  /** The elements that have the name, in any letter case. */
  named({ kind, folded }: Pick<NamePart | AttributePart, 'kind' | 'folded'>): readonly number[] {
    return this.#byName[kind].get(folded) ?? NONE;
  }

  namesOf(kind: NamePart['kind']): Iterable<string> {
    return this.#byName[kind].keys();
  }

  /** The attribute's name as the element spells it, and its value. */
  attribute(element: number, folded: string): [name: string, value: string] | undefined {
    const attributes = this.tree.attributes[element]!;
    for (let at = 0; at < attributes.length; at += 2) {
      const name = attributes[at]!;
      if (name.length === folded.length && name.toLowerCase() === folded) return [name, attributes[at + 1]!];
    }
    return undefined;
  }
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
