// Whether one element, as the markup has it, satisfies one simple selector.
import type { AttributePart, NamePart, PositionPart } from '../css/selector.js';
import { lowerAscii } from '../html/scan.js';
import { WILDCARD } from '../names/mentions.js';
import type { PageIndex } from './page-index.js';

export const NO = 0;
export const MAYBE = 1;
export const YES = 2;

/** `NO`, `MAYBE` or `YES`: "and" is the minimum, "or" the maximum, and "not" is `YES - value`. */
export type Truth = number;

const holds = (kind: NamePart['kind'], value: string, name: string) =>
  kind === 'class' ? listHolds(value, name) : value === name;

function listHolds(list: string, name: string): boolean {
  for (let at = list.indexOf(name); at !== -1; at = list.indexOf(name, at + 1)) {
    if (isListGap(list[at - 1]) && isListGap(list[at + name.length])) return !/[ \t\n\r\f]/.test(name);
  }
  return false;
}

const isListGap = (character: string | undefined) => character === undefined || ' \t\n\r\f'.includes(character);

export function testName(page: PageIndex, element: number, { kind, name, folded }: NamePart): Truth {
  const { tags, quirks } = page.tree;
  const value = kind === 'tag' ? tags[element]! : page.attribute(element, kind);
  if (value === undefined) return NO;
  if (holds(kind, value, name)) return YES;
  // Tags ignore case in HTML but not in SVG; classes and ids ignore it in quirks mode.
  return (kind === 'tag' || quirks) && holds(kind, value.toLowerCase(), folded) ? MAYBE : NO;
}

/** The browser may add it to an element whose markup lacks it, so the index of names cannot rule it out. */
export const browserMayAdd = ({ kind, folded }: NamePart | AttributePart): boolean =>
  kind === 'attribute' && (folded === 'open' || folded === 'style');

/** Attributes that the browser itself changes when someone uses the page. */
export function browserMayChange(page: PageIndex, element: number, attribute: string): boolean {
  const tag = page.tree.tags[element];
  if (attribute === 'open') return tag === 'details' || tag === 'dialog';
  if (attribute === 'style') return tag === 'textarea';
  return attribute === 'hidden' && page.attribute(element, 'hidden')?.toLowerCase() === 'until-found';
}

/** Any box can have `resize`, and the browser writes the size that a visitor drags it to into `style`. */
const mayTestSize = ({ folded, value }: AttributePart): boolean =>
  folded === 'style' && value.split(/[\d\s.:;]+/).every((word) => 'width height px'.includes(word.toLowerCase()));

export function testAttribute(page: PageIndex, element: number, part: AttributePart): Truth {
  if (browserMayChange(page, element, part.folded) || mayTestSize(part)) return MAYBE;
  const value = page.attribute(element, part.folded);
  if (value === undefined) return NO;
  const name = page.spellingOf(element, part.folded)!;
  const best = name === part.name && !name.includes(':') ? YES : MAYBE;
  if (part.test === 'exists') return best;
  if (value.includes(WILDCARD) || value.includes('\r')) return MAYBE;
  if (passes(part.test, value, part.value)) return best;
  if (!passes(part.test, lowerAscii(value), lowerAscii(part.value))) return NO;
  // HTML compares some values, such as `type`, without regard to case.
  return part.ignoreCase ? best : MAYBE;
}

function passes(test: AttributePart['test'], value: string, wanted: string): boolean {
  if (test === 'equals') return value === wanted;
  if (test === 'hyphen') return value === wanted || value.startsWith(`${wanted}-`);
  if (wanted === '') return false;
  if (test === 'element') return listHolds(value, wanted);
  return test === 'start' ? value.startsWith(wanted) : test === 'end' ? value.endsWith(wanted) : value.includes(wanted);
}

export function testPosition(page: PageIndex, element: number, { step, offset, fromEnd, ofType }: PositionPart): Truth {
  // Older browsers give the root no position at all.
  if (element === 0) return MAYBE;
  const distance = page.siblings.position(element, fromEnd, ofType) - offset;
  return (step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0) ? YES : NO;
}
