// Matches selectors against a page's tree as it stands. It goes from left to right and handles all elements at once,
// so nothing backtracks, and each compound takes linear time at most.
//
// For `nav > a:hover` it finds every `nav`, and then every `a` whose parent is among them. Those are `MAYBE`, since
// `:hover` depends on the visitor.
import type { Combinator, Compound, ListPart, SelectorPart, Selector } from '../css/selector.js';
import { Content } from '../html/page-tree.js';
import { browserMayAdd, MAYBE, NO, testAttribute, testName, testPosition, YES, type Truth } from './element-tests.js';
import type { PageIndex } from './page-index.js';

/** The elements that may match, each with how surely, in no particular order. */
type Matches = Map<number, Truth>;

export class ExactMatcher {
  readonly #ofList = new Map<Selector[], Matches>();

  constructor(readonly page: PageIndex) {}

  /** An element that may match, if any. */
  find(selector: Selector): number | undefined {
    return this.#match(selector, true).keys().next().value;
  }

  #match(selector: Selector, stopsAtFirst = false): Matches {
    let matches: Matches | undefined;
    for (const compound of selector) {
      const related = matches && this.#relationTo(matches, compound.combinator);
      matches = this.#matchCompound(compound, related, stopsAtFirst && compound === selector.at(-1));
      if (!matches.size) break;
    }
    return matches!;
  }

  #matchCompound(
    { parts }: Compound,
    related: ((element: number) => Truth) | undefined,
    stopsAtFirst = false,
  ): Matches {
    const matches: Matches = new Map();
    for (const element of this.#candidates(parts)) {
      let truth = related?.(element) ?? YES;
      for (let at = 0; at < parts.length && truth; at++) truth = Math.min(truth, this.#test(element, parts[at]!));
      if (truth && matches.set(element, truth) && stopsAtFirst) break;
    }
    return matches;
  }

  /** The elements that have the compound's rarest name. */
  #candidates(parts: SelectorPart[]): readonly number[] {
    let rarest: readonly number[] | undefined;
    for (const part of parts) {
      if (!('folded' in part) || browserMayAdd(part)) continue;
      const named = this.page.candidatesFor(part);
      if (!rarest || named.length < rarest.length) rarest = named;
    }
    return rarest ?? this.page.all;
  }

  #test(element: number, part: SelectorPart): Truth {
    switch (part.kind) {
      case 'class':
      case 'id':
      case 'tag':
        return testName(this.page, element, part);
      case 'attribute':
        return testAttribute(this.page, element, part);
      case 'position':
        return testPosition(this.page, element, part);
      case 'is':
      case 'has':
        return this.#testList(element, part);
      case 'not':
        return YES - this.#testList(element, part);
      case 'root':
        return element === 0 ? YES : NO;
      case 'empty': {
        const content = this.page.tree.contents[element];
        return content === Content.nothing ? YES : content === Content.unclear ? MAYBE : NO;
      }
      case 'state':
        return part.tags?.test(this.page.tree.tags[element]!) === false ? NO : MAYBE;
    }
  }

  #testList(element: number, list: ListPart): Truth {
    const only = list.kind !== 'has' && list.selectors.length === 1 ? list.selectors[0]! : [];
    // `:not(.x)` is about this element alone.
    const parts = only.length === 1 ? only[0]!.parts : [];
    return parts.length === 1 ? this.#test(element, parts[0]!) : (this.#matchList(list).get(element) ?? NO);
  }

  #matchList({ kind, selectors }: ListPart): Matches {
    let union = this.#ofList.get(selectors);
    if (union) return union;
    union = new Map();
    for (const selector of selectors) {
      for (const [element, truth] of kind === 'has' ? this.#anchorsOf(selector) : this.#match(selector))
        raise(union, element, truth);
    }
    this.#ofList.set(selectors, union);
    return union;
  }

  /** One step towards the left of a selector: to the parent, or to the previous sibling. */
  #stepsOf(combinator: Combinator): ArrayLike<number> {
    return combinator === ' ' || combinator === '>' ? this.page.tree.parents : this.page.siblings.previous;
  }

  /** How surely an element has one of `left` as its parent, ancestor or earlier sibling. */
  #relationTo(left: Matches, combinator: Combinator): (element: number) => Truth {
    const steps = this.#stepsOf(combinator);
    if (combinator === '>' || combinator === '+') return (element) => left.get(steps[element]!) ?? NO;
    const atOrBefore = new Map<number, Truth>([[-1, NO]]);
    return (element) => {
      const trail: number[] = [];
      let at = steps[element]!;
      for (; !atOrBefore.has(at); at = steps[at]!) trail.push(at);
      let best = atOrBefore.get(at)!;
      for (let passed; (passed = trail.pop()) !== undefined;)
        atOrBefore.set(passed, (best = Math.max(best, left.get(passed) ?? NO)));
      return best;
    };
  }

  /** The elements for which a relative selector, the argument of `:has()`, finds something. */
  #anchorsOf(selector: Selector): Matches {
    let anchors: Matches | undefined;
    for (const compound of selector.toReversed()) {
      const right = anchors;
      const matches = this.#matchCompound(compound, right && ((element) => right.get(element) ?? NO));
      const steps = this.#stepsOf(compound.combinator);
      const repeats = compound.combinator === ' ' || compound.combinator === '~';
      anchors = new Map();
      for (const [element, truth] of matches) {
        let at = steps[element]!;
        while (at !== -1 && raise(anchors, at, truth) && repeats) at = steps[at]!;
      }
    }
    return anchors!;
  }
}

function raise(matches: Matches, element: number, truth: Truth): boolean {
  if ((matches.get(element) ?? NO) >= truth) return false;
  matches.set(element, truth);
  return true;
}
