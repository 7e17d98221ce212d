// Whether links that are added among an element's children would change what a selector matches. Each place in a
// selector at which siblings count is a test. Its compound is narrowed to the children whose position would change,
// and if the selector still matches then, the links cannot go there.
//
//   <body><p>Hi</p>(links)</body>    `p:last-child` is disturbed; `p:first-child` and `li:last-child` are not
import { STATE, type Compound, type SelectorPart, type PositionPart, type Selector } from '../../css/selector.js';
import type { Candidate } from '../../match/candidate.js';
import type { ExactMatcher } from '../../match/exact-match.js';

/** A place in a selector at which an element's siblings count. */
export interface SiblingTest {
  /** The selector as written. */
  text: string;
  /** The selector with its positions and `:has()` left undecided. */
  selector: Selector;
  /** The index of the compound in question. */
  at: number;
  /** Without one, the compound stands between two `+`, or ends a `:has(+ …)`. */
  position?: PositionPart;
}

/** Where the links go: before an element that is not shown, or else after the last child. */
export interface InsertionPoint {
  parent: number;
  next?: number;
}

/**
 * Spares most selectors from being parsed. With `--critical` on a 36-page theme, finding the tests takes 28 ms of CPU
 * instead of 110 (medians of three alternating runs).
 */
const MAY_COUNT_SIBLINGS = /-child|\+.*\+|:has\(/is;

/** The positions that a part asks of its own element. */
function positionsIn(part: SelectorPart): PositionPart[] {
  if (part.kind === 'position') return part.ofType ? [] : [part];
  if (part.kind !== 'is' && part.kind !== 'not') return [];
  return part.selectors.flatMap((inner) => (inner.length === 1 ? inner[0]!.parts.flatMap(positionsIn) : []));
}

/** `isRelative`: the selector is the argument of `:has()`. */
function collect(text: string, written: Selector, isRelative: boolean, tests: SiblingTest[]): void {
  const selector = written.map(({ combinator, parts }) => ({
    combinator,
    parts: parts.map((part) => (part.kind === 'has' || positionsIn(part).length ? STATE : part)),
  }));
  written.forEach(({ combinator, parts }, at) => {
    const next = written[at + 1];
    if (combinator === '+' && (next ? next.combinator === '+' : isRelative)) tests.push({ text, selector, at });
    for (const part of parts) {
      for (const position of positionsIn(part)) tests.push({ text, selector, at, position });
      if (!('selectors' in part)) continue;
      for (const inner of part.selectors)
        if (part.kind === 'has' || inner.length > 1) collect(text, inner, part.kind === 'has', tests);
    }
  });
}

export function siblingTestsOf(candidates: readonly Candidate[]): SiblingTest[] {
  const tests: SiblingTest[] = [];
  for (const candidate of candidates) {
    const selector = MAY_COUNT_SIBLINGS.test(candidate.text) && candidate.selector;
    if (selector) collect(candidate.text, selector, false, tests);
  }
  return tests;
}

/** `:nth-child(step n + offset)`, or `:nth-last-child(…)`. */
const nth = (step: number, offset: number, fromEnd = false): SelectorPart => ({
  kind: 'position',
  step,
  offset,
  fromEnd,
  ofType: false,
});
const tagPart = (name: string): SelectorPart => ({ kind: 'tag', name, folded: name });
const SHOWN: SelectorPart = {
  kind: 'not',
  selectors: ['script', 'link', 'style'].map((name) => [{ combinator: ' ', parts: [tagPart(name)] }]),
};

/** A part that holds for the children of one element, and for nothing else. */
function childOf({ page }: ExactMatcher, parent: number): SelectorPart {
  const path: Compound[] = [{ combinator: '>', parts: [] }];
  for (let element = parent; element > 0; element = page.tree.parents[element]!) {
    const tag = tagPart(page.tree.tags[element]!.toLowerCase());
    path.unshift({ combinator: '>', parts: [tag, nth(0, page.siblings.position(element, false, false))] });
  }
  return { kind: 'is', selectors: [[{ combinator: ' ', parts: [{ kind: 'root' }] }, ...path]] };
}

/**
 * The parts that select the children for which the test may come out differently, or undefined if there are none.
 * `nextPlace` is the position of the child before which the links go.
 */
function shifted({ position }: SiblingTest, nextPlace: number | undefined): SelectorPart[] | undefined {
  if (!position) return nextPlace === undefined ? [nth(0, 1, true)] : [nth(0, nextPlace)];
  const { step, offset, fromEnd } = position;
  if (nextPlace === undefined) return fromEnd ? [SHOWN, step > 0 ? STATE : nth(-1, offset, true)] : undefined;
  // Beside an element that is there already, the first child stays the first and the last the last.
  if (step === 0 && offset === 1) return undefined;
  return [SHOWN, fromEnd ? nth(-1, nextPlace) : nth(1, nextPlace)];
}

/** The first selector that links at the point would disturb. */
export function disturbedBy(
  point: InsertionPoint,
  tests: readonly SiblingTest[],
  matcher: ExactMatcher,
): string | undefined {
  const nextPlace = point.next === undefined ? undefined : matcher.page.siblings.position(point.next, false, false);
  const isChild = childOf(matcher, point.parent);
  return tests.find((test) => {
    const parts = shifted(test, nextPlace);
    if (!parts) return false;
    const narrowed = { ...test.selector[test.at]!, parts: [...test.selector[test.at]!.parts, isChild, ...parts] };
    return matcher.find(test.selector.with(test.at, narrowed)) !== undefined;
  })?.text;
}
