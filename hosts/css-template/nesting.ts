// Writes nested selectors out, in forms that old browsers know wherever those mean the same.
//
//   &:hover   under  .a, .b   becomes  .a:hover, .b:hover
//   &:hover   under  .a, #b   becomes  :is(.a,#b):hover, since `&` has the highest specificity in its list
import { UsageError } from '../../core/base/errors.js';
import { splitSelectorList } from '../../core/css/selector-text.js';
import { splitTokens } from '../../core/css/tokens.js';

/** Each level of nesting can multiply the selectors. */
const MOST_COPIES = 64;
const LONGEST_SELECTOR = 20_000;
const COMBINATOR = /^[>+~]$/;
const OLD_PSEUDO_ELEMENT = /^(before|after|first-line|first-letter)$/i;

/** Undefined where the arguments of a pseudo-class may count. */
function specificity(selector: string): string | undefined {
  const tokens = splitTokens(selector);
  const counts = { ids: 0, classes: 0, tags: 0 };
  let isInAttribute = false;
  for (const [at, token] of tokens.entries()) {
    if (token === '(') return undefined;
    if (token === '[') counts.classes++;
    if (token === '[' || token === ']') isInAttribute = token === '[';
    if (isInAttribute || !/^[#\w\\\x80-\uffff-]/.test(token)) continue;
    const isPseudoClass = tokens[at - 1] === ':' && tokens[at - 2] !== ':' && !OLD_PSEUDO_ELEMENT.test(token);
    counts[token[0] === '#' ? 'ids' : isPseudoClass || tokens[at - 1] === '.' ? 'classes' : 'tags']++;
  }
  return Object.values(counts).join();
}

/** `&` has the highest specificity in its list, so copies are exact only where all have the same. */
function isUniform(parents: readonly string[]): boolean {
  const values = new Set(parents.map(specificity));
  return parents.length === 1 || (values.size === 1 && !values.has(undefined));
}

/** One compound without a tag, which may stand anywhere in another. */
const isQualifier = (selector: string): boolean => /^[.:][^\s>+~]*$/.test(selector);

function resolve(selector: string, parents: readonly string[], mayCopy: boolean): string[] {
  const written = splitTokens(selector);
  const isRelative = COMBINATOR.test(written[0] ?? '') || !written.includes('&');
  const tokens = isRelative ? ['&', ' ', ...written] : written;
  if (tokens.some((token, at) => token === '&' && /^[\w\\\x80-\uffff-]/.test(tokens[at + 1] ?? '')))
    throw new UsageError(`css: in "${selector}", "&" cannot be joined to a name`);
  const withParent = (parent: string) => tokens.map((token) => (token === '&' ? parent : token)).join('');
  const isOnce = tokens.indexOf('&') === tokens.lastIndexOf('&');
  const fitsInPlace = (isOnce && tokens[0] === '&') || parents.every(isQualifier);
  if (fitsInPlace && (parents.length === 1 || (mayCopy && isOnce && !selector.includes('(')))) {
    return parents.map(withParent);
  }
  return [withParent(`:is(${parents.join()})`)];
}

/** The selectors that a nested list stands for. */
export function resolveNested(list: string, parents: readonly string[]): string[] {
  const selectors = splitSelectorList(list).map(({ start, end }) => list.slice(start, end));
  if (selectors.includes('')) throw new UsageError(`css: the selector list "${list.trim()}" has an empty entry`);
  const mayCopy = parents.length * selectors.length <= MOST_COPIES && isUniform(parents);
  const resolved = selectors.flatMap((selector) => resolve(selector, parents, mayCopy));
  if (resolved.join().length > LONGEST_SELECTOR)
    throw new UsageError(`css: nesting makes a selector longer than the limit of ${LONGEST_SELECTOR} characters`);
  return resolved;
}
