// Matches selectors against what a page could become. A name that something may write counts as present on any
// element; the other parts of a compound must meet on one element of the markup. Ancestry between two such elements
// counts unless a script may move markup. The order of siblings never does.
//
// If only `open` may be written, `.menu.open` could match `<nav class="menu">`, and `.menu.wide` could not, even if
// another element has the class `wide`.
import type { AttributePart, Compound, SelectorPart, Selector, StatePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import type { NamedPart } from './candidate.js';
import { browserMayAdd, browserMayChange, testAttribute, testName } from './element-tests.js';
import type { PageIndex } from './page-index.js';

/** The elements of the markup that could match, or `ANY` if a script could also create one, or turn any into a match. */
type Subjects = readonly number[] | typeof ANY;
const ANY = null;

/** Whether a script or template could put this name, or a fitting attribute, on an element. */
export type Writable = (part: NamedPart) => boolean;

/** What scripts may do to the page, besides writing names. */
interface PageChanges {
  /** Set if a script may move markup. */
  mover?: object;
  /** An element's classes never pass to an element with another tag. */
  keepsTags?: boolean;
}

/** A custom element or a component, which a framework may replace with an element of any tag. */
const isComponent = (page: PageIndex, element: number) =>
  /-|^(component|transition)$/.test(page.tree.tags[element]!) || page.attribute(element, 'is') !== undefined;

const mayBeIn = (page: PageIndex, element: number, { tags }: StatePart) => tags?.test(page.tree.tags[element]!) ?? true;

export class OpenMatcher {
  readonly #ofList = new Map<Selector[], Subjects>();

  constructor(
    readonly page: PageIndex,
    readonly isWritable: Writable,
    readonly changes: PageChanges = {},
  ) {}

  couldMatch(selector: Selector): boolean {
    return this.#subjects(selector)?.length !== 0;
  }

  /** Whether the last compound could match a real element, whatever lies around the markup. */
  hasRealSubject(selector: Selector): boolean {
    const subject = selector.at(-1)!;
    const subjects = this.#matchCompound(subject, true);
    if (subjects !== ANY) return subjects.some((element) => this.#isInText(element));
    const names = subject.parts.filter((part) => 'folded' in part);
    return !names.length || names.some((part) => this.page.named(part).some((element) => this.#isInText(element)));
  }

  /** The parser wraps a fragment in elements that its text does not have. */
  #isInText(element: number): boolean {
    return !/^(html|head|body)$/.test(this.page.tree.tags[element]!) || this.page.tree.attributes[element]!.length > 0;
  }

  #subjects(selector: Selector): Subjects {
    let ancestors: Subjects = ANY;
    let subjects: Subjects = ANY;
    for (const compound of selector) {
      if (subjects !== ANY && (compound.combinator === ' ' || compound.combinator === '>')) ancestors = subjects;
      subjects = this.#matchCompound(compound);
      if (subjects?.length && ancestors !== ANY) subjects = this.#below(ancestors, subjects);
      if (subjects?.length === 0) break;
    }
    return subjects;
  }

  #matchCompound({ parts }: Compound, isFragment = false): Subjects {
    // In `a[href="/home"]`, far fewer elements have the value than the tag.
    const valued = parts.find((part, at) => at > 0 && part.kind === 'attribute' && part.test !== 'exists');
    let subjects: Subjects = valued ? this.#narrow(ANY, valued, isFragment) : ANY;
    for (const part of parts) {
      subjects = this.#narrow(subjects, part, isFragment);
      if (subjects?.length === 0) break;
    }
    if (!subjects?.length || !this.changes.keepsTags) return subjects;
    // A script may make an element with any tag that it spells, but a real one has the tag that it has.
    const { page } = this;
    for (const part of parts) {
      if (part.kind === 'tag')
        subjects = subjects.filter((element) => testName(page, element, part) || isComponent(page, element));
      else if (part.kind === 'state' && part.tags)
        subjects = subjects.filter((element) => mayBeIn(page, element, part) || isComponent(page, element));
    }
    return subjects;
  }

  #narrow(subjects: Subjects, part: SelectorPart, isFragment: boolean): Subjects {
    const { page } = this;
    if ('folded' in part) {
      if (this.isWritable(part)) return subjects;
      if (part.kind !== 'attribute')
        return (subjects ?? page.named(part)).filter((element) => testName(page, element, part));
      const candidates = subjects ?? (browserMayAdd(part) ? page.all : page.candidatesFor(part));
      return candidates.filter((element) => this.#couldHave(element, part));
    }
    if (part.kind === 'root') return (subjects ?? [0]).filter((element) => element === 0);
    if (part.kind !== 'is' && part.kind !== 'has') return subjects;
    const listed = isFragment
      ? this.#union(part.selectors.map((selector) => this.#matchLast(selector)))
      : this.#matchList(part.selectors);
    if (listed === ANY || (part.kind === 'has' && (listed.length || isFragment))) return subjects;
    if (subjects === ANY) return listed;
    const members = new Set(listed);
    return subjects.filter((element) => members.has(element));
  }

  #matchLast(selector: Selector): Subjects {
    const parts = selector.at(-1)!.parts.filter((part) => !('selectors' in part));
    return this.#matchCompound({ combinator: ' ', parts });
  }

  #couldHave(element: number, part: AttributePart): boolean {
    if (part.folded !== 'class' || part.test === 'exists')
      return browserMayChange(this.page, element, part.folded) || testAttribute(this.page, element, part) > 0;
    // Adding and removing other classes moves this one to any place in the list.
    const classes = this.page.attribute(element, 'class')?.toLowerCase();
    return classes !== undefined && splitList(part.value.toLowerCase()).every((word) => classes.includes(word));
  }

  #matchList(selectors: Selector[]): Subjects {
    if (!this.#ofList.has(selectors))
      this.#ofList.set(selectors, this.#union(selectors.map((selector) => this.#subjects(selector))));
    return this.#ofList.get(selectors)!;
  }

  #union(lists: Subjects[]): Subjects {
    return lists.includes(ANY) ? ANY : [...new Set((lists as number[][]).flat())];
  }

  #below(ancestors: readonly number[], subjects: readonly number[]): readonly number[] {
    const { parents } = this.page.tree;
    const above = new Set(ancestors);
    return subjects.filter((element) => {
      // The root and the body stay where they are.
      if (this.changes.mover && parents[element]! > 0) return true;
      let at = parents[element]!;
      while (at !== -1 && !above.has(at)) at = parents[at]!;
      return at !== -1;
    });
  }
}
