// Finds which sheet a rule of a joined sheet came from, when the join kept no source map. A join rewrites URLs and
// wraps or inlines whole sheets, but keeps the nodes of each in their order. So each part is found again as a run of
// the same selectors and declarations: in `.a{top:0}.b{left:0}`, the run `.b`, `left:0` is the part `.b{left:0}`.
import { lineIn } from '../base/lines.js';
import { readImports } from '../css/imports.js';
import { originalText } from '../css/map-comments.js';
import { parseCss, walkCss, type Outline } from '../css/parse.js';
import { resolveUrl } from '../site/resolve.js';
import type { Site } from '../site/site.js';

interface JoinedPart {
  file: string;
  text: string;
}

/** The nodes of a sheet in order: where each starts, and the text that a join leaves as it is. */
interface NodeRun {
  starts: number[];
  keys: string[];
}

const MAY_HOLD_URL = /(?:url|image-set|src)\(/i;

function nodesOf({ text, nodes }: Outline): NodeRun {
  const found: NodeRun = { starts: [], keys: [] };
  walkCss(nodes, (node) => {
    const isBlock = node.type === 'rule' || (node.type === 'at-rule' && node.children !== undefined);
    if (!isBlock && node.type !== 'declaration') return;
    const written = text.slice(node.start, node.type === 'declaration' ? node.valueEnd : text.indexOf('{', node.start));
    found.starts.push(node.start);
    found.keys.push(written.split(MAY_HOLD_URL, 1)[0]!.trim());
  });
  return found;
}

/** The parts with all that they import, in the order of the joined sheet. */
function withImports(
  site: Site,
  parts: readonly JoinedPart[],
  seen = new Set<string>(),
): { part: JoinedPart; nodes: NodeRun }[] {
  return parts.flatMap((part) => {
    if (seen.has(part.file)) return [];
    seen.add(part.file);
    const outline = parseCss(part.text);
    const imported = readImports(outline).flatMap(({ url, effective }) => {
      const target = effective ? resolveUrl(site, url, part.file) : undefined;
      if (target?.type !== 'file' || !site.isHeld(target.file)) return [];
      return [{ file: target.file, text: originalText(site, target.file) ?? '' }];
    });
    return [...withImports(site, imported, seen), { part, nodes: nodesOf(outline) }];
  });
}

/** Leads from an offset in the joined text to a part and the offset there. */
export function partFinder(
  site: Site,
  joinedText: string,
  parts: readonly JoinedPart[],
): (offset: number) => { part: JoinedPart; offset: number } | undefined {
  const joined = nodesOf(parseCss(joinedText));
  const origins: ({ part: JoinedPart; start: number } | undefined)[] = [];
  // The longest go first, since a short sheet may repeat a few rules of a long one.
  const sheets = withImports(site, parts)
    .filter(({ nodes }) => nodes.keys.length)
    .sort((a, b) => b.nodes.keys.length - a.nodes.keys.length);

  function claimRun({ part, nodes: { keys, starts } }: (typeof sheets)[number]): boolean {
    const first = joined.keys.findIndex((_, at) =>
      keys.every((key, index) => !origins[at + index] && joined.keys[at + index] === key),
    );
    if (first !== -1) starts.forEach((start, index) => (origins[first + index] = { part, start }));
    return first !== -1;
  }
  // A sheet that is linked for several media is there several times.
  for (let left = sheets; left.length;) left = left.filter(claimRun);

  return (offset) => {
    const index = lineIn(joined.starts, offset) - 1;
    const origin = origins[index];
    return origin && { part: origin.part, offset: origin.start + offset - joined.starts[index]! };
  };
}
