// Markup in which every element is closed in turn, and stands where HTML allows it, needs no repair: its tree is its
// nesting. This table says so only of cases that are beyond doubt.

/** Bit flags for the elements that a start tag may close from any depth: the `<div>` in `<p><span><div>` ends the `p`. */
const Within = { p: 1, a: 2, button: 4, table: 8, form: 16 } as const;

export interface Nesting {
  isVoid: boolean;
  /** The parents that it may have, if not any that holds text. */
  parents: readonly string[] | undefined;
  /** False for the parts of a table that hold only other parts. */
  holdsText: boolean;
  /** False for those that hold only the elements which name them as a parent. */
  holdsElements: boolean;
  isHeading: boolean;
  /** Reopens after an element that closes it early. */
  isFormatting: boolean;
  /** The flag of `Within` that it is itself, if any. */
  opens: number;
  /** The flags of `Within` that its start tag would close. */
  closes: number;
}

type NestingRow = [names: string, nesting: Partial<Nesting>];

/** The common elements. Their tag affects nothing but the tree. */
const ROWS: NestingRow[] = [
  ['abbr canvas cite del ins kbd label legend mark q span sub sup time', {}],
  ['b big code em font i s small strong tt u', { isFormatting: true }],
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
  // It closes a table that it stands in, unless a cell is between them.
  ['table', { holdsText: false, closes: Within.p | Within.table }],
  ['thead tbody tfoot', { holdsText: false, parents: ['table'] }],
  ['tr', { holdsText: false, parents: ['thead', 'tbody', 'tfoot'] }],
  ['td th', { parents: ['tr'] }],
];

/** The others that can be plain. */
const DOCUMENT_ROWS: NestingRow[] = [
  ['audio bdi data datalist dfn meter output picture progress samp var video', {}],
  ['iframe noscript script style textarea title', {}],
  ['area base embed link meta source track', { isVoid: true }],
  ['details hgroup pre summary', { closes: Within.p }],
  ['form', { opens: Within.form, closes: Within.p | Within.form }],
  ['select', { holdsElements: false }],
  ['optgroup', { holdsElements: false, parents: ['select'] }],
  ['option', { holdsElements: false, parents: ['select', 'optgroup', 'datalist'] }],
  ['caption', { parents: ['table'] }],
];

export const USUAL: Nesting = {
  isVoid: false,
  parents: undefined,
  holdsText: true,
  holdsElements: true,
  isHeading: false,
  isFormatting: false,
  opens: 0,
  closes: 0,
};
const tableOf = (rows: NestingRow[]) =>
  new Map(
    rows.flatMap(([names, nesting]) => names.split(' ').map((name) => [name, { ...USUAL, ...nesting }] as const)),
  );
const NESTINGS = tableOf(ROWS);
const DOCUMENT_NESTINGS = tableOf(DOCUMENT_ROWS);
const CUSTOM_ELEMENT = /^[a-z][a-z\d]*-[a-z\d-]*$/;

export const nestingOf = (name: string): Nesting | undefined => NESTINGS.get(name);

export const nestingInDocument = (name: string): Nesting | undefined =>
  NESTINGS.get(name) ?? DOCUMENT_NESTINGS.get(name) ?? (CUSTOM_ELEMENT.test(name) ? USUAL : undefined);

/** `within` is what the parent and its ancestors open. */
export function nestsPlainly(child: Nesting, parent: Nesting, parentName: string, within: number): boolean {
  if (child.closes & within || (child.isHeading && parent.isHeading)) return false;
  return child.parents ? child.parents.includes(parentName) : parent.holdsText;
}
