// Markup in which every element is closed in turn, and stands where HTML allows it, needs no repair: its tree is its
// nesting. This table says so only of cases that are beyond doubt.

/** Elements that some others close, however deep inside them they open. */
const Within = { p: 1, a: 2, button: 4 } as const;

export interface Nesting {
  isVoid: boolean;
  /** The parents that it may have, if not any that holds text. */
  parents: readonly string[] | undefined;
  /** False for the parts of a table that hold only other parts. */
  holdsText: boolean;
  isHeading: boolean;
  /** Mixes of `Within`. */
  opens: number;
  closes: number;
}

const ROWS: [names: string, nesting: Partial<Nesting>][] = [
  ['abbr b big canvas cite code del em font i ins kbd label legend mark q s small span strong sub sup time tt u', {}],
  ['br img input wbr', { isVoid: true }],
  ['a', { opens: Within.a, closes: Within.a }],
  ['button', { opens: Within.button, closes: Within.button }],
  ['address article aside blockquote center div dl fieldset figcaption figure', { closes: Within.p }],
  ['footer header main nav ol section ul', { closes: Within.p }],
  ['p', { opens: Within.p, closes: Within.p }],
  ['hr', { isVoid: true, closes: Within.p }],
  ['h1 h2 h3 h4 h5 h6', { isHeading: true, closes: Within.p }],
  ['li', { parents: ['ul', 'ol'] }],
  ['dd dt', { parents: ['dl'] }],
  ['table', { holdsText: false, closes: Within.p }],
  ['thead tbody tfoot', { holdsText: false, parents: ['table'] }],
  ['tr', { holdsText: false, parents: ['thead', 'tbody', 'tfoot'] }],
  ['td th', { parents: ['tr'] }],
];

const USUAL: Nesting = { isVoid: false, parents: undefined, holdsText: true, isHeading: false, opens: 0, closes: 0 };
const NESTINGS = new Map(
  ROWS.flatMap(([names, nesting]) => names.split(' ').map((name) => [name, { ...USUAL, ...nesting }] as const)),
);

export const nestingOf = (name: string): Nesting | undefined => NESTINGS.get(name);

/** `within` is what the parent and its ancestors open. */
export function nestsPlainly(child: Nesting, parent: Nesting, parentName: string, within: number): boolean {
  if (child.closes & within || (child.isHeading && parent.isHeading)) return false;
  return child.parents ? child.parents.includes(parentName) : parent.holdsText;
}
