// Applies the purger's removals to a PostCSS tree, so that the nodes that stay keep their sources and maps.
import type { AnyNode, Container, Root, Stringifier } from 'postcss';
import { isFile } from '../base/disk-paths.js';
import type { Range } from '../base/edits.js';
import { sheetName, withSheetNames } from '../site/sheet-names.js';
import type { UncssOptions, UncssResult } from '../types.js';
import type { Purger } from './uncss.js';

/** The text of a tree, and where each node stands in it. */
interface PrintedTree {
  text: string;
  ranges: Map<AnyNode, Range>;
}

function printed(root: Root, stringify: Stringifier): PrintedTree {
  const ranges = new Map<AnyNode, Range>();
  let text = '';
  stringify(root, (piece, node) => {
    // Offsets in a site's text leave out the byte order mark.
    if (!text) piece = piece.replace(/^\ufeff/, '');
    if (node) ranges.set(node, { start: ranges.get(node)?.start ?? text.length, end: text.length + piece.length });
    text += piece;
  });
  return { text, ranges };
}

/**
 * PostCSS 7 gives plugins no stringifier, so each node's text is looked up in its parent's. The search runs backwards:
 * only punctuation follows a node, while a selector or a condition that precedes it may hold the same text.
 */
function printedWithoutStringifier(root: Root): PrintedTree {
  const ranges = new Map<AnyNode, Range>();
  const text = root.toString();
  function locateChildren({ nodes = [] }: Container, limit: number): void {
    for (const node of nodes.toReversed()) {
      const own = node.toString();
      const start = text.lastIndexOf(own, limit - own.length);
      if (start < 0) continue;
      ranges.set(node, { start, end: start + own.length });
      if ('nodes' in node) locateChildren(node, start + own.length - '}'.length);
      limit = start;
    }
  }
  locateChildren(root, text.length);
  // In document order, since PostCSS hands the white space of a removed first node to the next.
  return { text, ranges: new Map([...ranges].sort(([, a], [, b]) => a.start - b.start)) };
}

export async function purgeTree(
  purger: Purger,
  root: Root,
  stringify: Stringifier | undefined,
  { file, content }: { file: string } & Pick<UncssOptions, 'content'>,
): Promise<Pick<UncssResult, 'warnings' | 'dependencies'> & { rejected: string[] }> {
  const { text, ranges } = stringify ? printed(root, stringify) : printedWithoutStringifier(root);
  const isRemoved = new Uint8Array(text.length);
  const onRemove = (edited: string, { start, end }: Range) =>
    edited === sheetName(file) && isRemoved.fill(1, start, end);
  const { warnings, dependencies, rejections } = await withSheetNames(
    [{ path: file, contents: text }],
    () => true,
    (sheets) => purger.run(sheets, { root: '.', content, onRemove }),
  );

  for (const [node, { start }] of ranges) {
    const isGone = isRemoved[start] && (node.type !== 'rule' || isRemoved[ranges.get(node)!.end - 1]);
    if (isGone) node.remove();
    if (isGone || node.type !== 'rule') continue;
    const raw = node.raws.selector;
    const written = raw?.value === node.selector ? raw.raw : node.selector;
    const left = written.replace(/[^]/g, (character, at: number) => (isRemoved[start + at] ? '' : character));
    if (left !== written) node.selector = left;
  }
  return { warnings, dependencies: dependencies.filter(isFile), rejected: rejections[0]?.rejected ?? [] };
}
