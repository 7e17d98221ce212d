// Finds the place in the page's tree at which the deferred links would stand, if a link can stand there at all.
import { readMarkup } from '../../html/facts.js';
import type { PageTree } from '../../html/page-tree.js';
import type { PageIndex } from '../../match/page-index.js';
import type { PageElement } from './layout.js';
import type { InsertionPoint } from './siblings.js';

/** The parser moves a `<link>` out of a table's frame, drops it from a `<select>`, and makes it no link in SVG. */
function holdsLinks({ tags, parents }: PageTree, parent: number): boolean {
  for (let above = parent; above > 0; above = parents[above]!)
    if (/^(svg|math|select)$/.test(tags[above]!)) return false;
  return !/^(table|thead|tbody|tfoot|tr|colgroup|head|html)$/.test(tags[parent]!);
}

export function pointBefore(index: PageIndex, { tag, ordinal }: PageElement): InsertionPoint | undefined {
  const next = index.named({ kind: 'tag', folded: tag.name })[ordinal];
  if (next === undefined) return undefined;
  const parent = index.tree.parents[next]!;
  return holdsLinks(index.tree, parent) ? { parent, next } : undefined;
}

/** The end of the body lies within any element that the page leaves open, so the parser is asked. */
export function pointAtEnd({ tree }: PageIndex, upToEnd: string): InsertionPoint | undefined {
  const { tags, parents } = readMarkup(`${upToEnd}<link>`, {}).tree;
  const isLast = tags.length === tree.tags.length + 1 && tags.at(-1) === 'link';
  return isLast && holdsLinks(tree, parents.at(-1)!) ? { parent: parents.at(-1)! } : undefined;
}
