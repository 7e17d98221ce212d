// Lists the names in a sheet's selectors, for callers that need no positions.
import type { NameType } from '../names/findings.js';
import { unescapeCss } from './escapes.js';
import { isKeyframes, parseCss, preludeOf, walkCss } from './parse.js';
import { scanSelector, splitSelectorList } from './selector-text.js';

export interface SelectorName {
  type: NameType;
  /** Without its escapes. */
  name: string;
}

/** The selector list of each rule, and the prelude of each `@scope`. */
function selectorListsIn(css: string): string[] {
  const lists: string[] = [];
  walkCss(parseCss(css).nodes, (node) => {
    if (node.type === 'at-rule' && isKeyframes(node)) return false;
    if (node.type === 'rule' || (node.type === 'at-rule' && node.name === 'scope')) lists.push(preludeOf(css, node));
  });
  return lists;
}

function namesIn(selector: string): SelectorName[] {
  return scanSelector(selector).flatMap((found): SelectorName[] => {
    if (found.type !== 'word' || (found.sign !== '.' && found.sign !== '#')) return [];
    const written = selector.slice(found.start, found.end);
    // `.5em` is a number, and `#1` is invalid.
    return /^\d/.test(written) ? [] : [{ type: found.sign === '.' ? 'class' : 'id', name: unescapeCss(written) }];
  });
}

/** The classes and ids of each selector, from left to right. `#nav .item, .tab {}` gives `nav` and `item`, then `tab`. */
export const namesBySelector = (css: string): SelectorName[][] =>
  selectorListsIn(css).flatMap((list) =>
    splitSelectorList(list).map(({ start, end }) => namesIn(list.slice(start, end))),
  );

/** The classes that a sheet's selectors name, in the order first met. `counts` may leave out a rule by its selector list. */
export function classesIn(css: string, counts: (list: string) => boolean = () => true): Set<string> {
  const names = selectorListsIn(css).filter(counts).flatMap(namesIn);
  return new Set(names.filter(({ type }) => type === 'class').map(({ name }) => name));
}
