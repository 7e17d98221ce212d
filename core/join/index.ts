// Joins sheets into one that has the same cascade. Imports of the site's files give way to their rules, conditions
// become blocks, and URLs are rebased. An import that must stay has to stand first, so the rules before it move into
// a further file:
//
//   a.css, then //cdn/b.css, then c.css for print
//
//   all.css:        @import url("all.part1.css");  @import url("//cdn/b.css");  @media print { c's rules }
//   all.part1.css:  a's rules
//
// sources.ts reads the sheets, segments.ts puts them in order, edits.ts adapts their text, and writer.ts prints it.
import path from 'node:path';
import type { Site } from '../site/site.js';
import { relativeUrl } from '../base/urls.js';
import { editsForJoining } from './edits.js';
import {
  nameSplitLayers,
  segmentsOf,
  webFontTest,
  type Segment,
  type KeptImport,
  type SourceSegment,
} from './segments.js';
import { ImportTree, type ImportCondition, type JoinPart } from './sources.js';
import { SheetWriter, type JoinedFile } from './writer.js';

export { writeJoined, type JoinedFile } from './writer.js';
export type { JoinPart };

export interface JoinOptions {
  /** The absolute folder that the result will be served from. Without it, URLs stay as written. */
  rebaseTo?: string;
  /** Whether an `@import` of a file that the site has is replaced by its rules. Default: true. */
  inlineImports?: boolean | ((file: string) => boolean);
  /** The comment to put before the rules of each file. */
  banner?: (file: string) => string;
  /** Makes no further file: imports move to the top, with a warning where that may change the cascade. */
  singleFile?: boolean;
}

/** Moves segments into a new file beside the target, and returns the import that stands for them. */
type Detach = (segments: Segment[], conditions?: ImportCondition[]) => KeptImport;

const hasRules = (segment: Segment): segment is SourceSegment =>
  segment.source !== undefined && segment.holds !== 'comments';
const hasNamespaces = (segment: Segment): segment is SourceSegment =>
  segment.source !== undefined && segment.holds === 'namespaces';

/** A namespace holds for a whole file, so a sheet that declares one cannot share a file or stand in a block. */
function detachNamespaces(segments: Segment[], detach: Detach): Segment[] {
  const isAlone = segments.filter(hasRules).length === 1;
  return segments.map((segment) =>
    hasNamespaces(segment) && (!isAlone || segment.conditions.length)
      ? detach([{ ...segment, conditions: [] }], segment.conditions)
      : segment,
  );
}

/** Media lists cannot be combined in one statement, so each further one takes a file that imports under it. */
function withOneMediaList(kept: KeptImport, detach: Detach): KeptImport {
  const { conditions } = kept;
  const second = conditions.filter(({ media }) => media !== undefined)[1];
  if (!second) return kept;
  const cut = conditions.indexOf(second);
  const inner = withOneMediaList({ url: kept.url, conditions: conditions.slice(cut) }, detach);
  return detach([inner], conditions.slice(0, cut));
}

/** How many segments at the start may stay before the first import. */
function preambleLength(segments: readonly Segment[]): number {
  const length = segments.findIndex((segment) => !segment.source || !['comments', 'layers'].includes(segment.holds));
  return length === -1 ? segments.length : length;
}

/** Puts all imports first. Rules that precede one whose place matters are imported too, which keeps the order exact. */
function importsFirst(segments: Segment[], mayMove: (kept: KeptImport) => boolean, detach: Detach): Segment[] {
  const start = preambleLength(segments);

  const head = segments.slice(0, start);
  let pending: Segment[] = [];
  for (const segment of segments.slice(start)) {
    if (segment.source) {
      (pending.length || hasRules(segment) ? pending : head).push(segment);
      continue;
    }
    if (pending.length && !mayMove(segment)) {
      head.push(detach(pending));
      pending = [];
    }
    head.push(segment);
  }
  return [...head, ...pending];
}

/** What `singleFile` cannot keep exact. */
function warnOfCompromises(site: Site, target: string, segments: Segment[], isWebFont: (kept: KeptImport) => boolean) {
  const warn = (message: string) => site.warn('cascade-order', message, { file: site.name(target) });
  const isShared = segments.filter(hasRules).length > 1;
  const firstRules = segments.findIndex((segment) => hasRules(segment) && segment.holds !== 'layers');
  for (const [index, segment] of segments.entries()) {
    if (!segment.source && firstRules !== -1 && index > firstRules && !isWebFont(segment)) {
      warn(
        `the @import of "${segment.url}" moved to the top, so rules that came before it now win over it; ` +
          'put it first, or for a sheet of its own set "singleFile" to false',
      );
    }
    if (!segment.source && segment.conditions.filter(({ media }) => media).length > 1) {
      warn(`the @import of "${segment.url}" keeps only the outermost of its media conditions`);
    }
    if (hasNamespaces(segment) && (isShared || segment.conditions.length)) {
      warn(`the @namespace in ${site.name(segment.source.from)} cannot keep its scope in a joined sheet`);
    }
  }
}

/**
 * Makes `target`: one sheet that does what the parts did in their order. Where one file cannot do that, it imports
 * `NAME.part1.css` and so on from beside it. Returns all these files, `target` first, for `writeJoined` to write.
 */
export function joinSheets(
  site: Site,
  parts: readonly JoinPart[],
  target: string,
  options: JoinOptions = {},
): [JoinedFile, ...JoinedFile[]] {
  const { rebaseTo, inlineImports = true, banner, singleFile } = options;
  const tree = new ImportTree(site, parts, typeof inlineImports === 'function' ? inlineImports : () => inlineImports);
  const edits = editsForJoining(site, tree.sources, target, rebaseTo);
  const isWebFont = webFontTest(tree.sources);
  const print = (file: string, segments: Segment[]) => new SheetWriter(site, file, edits, banner).print(segments);

  const read = new Set(tree.sources.map(({ from }) => from));
  const detached: JoinedFile[] = [];
  let count = 0;
  const detach: Detach = (segments, conditions = []) => {
    const { dir, name } = path.parse(target);
    let file: string;
    do file = path.join(dir, `${name}.part${++count}.css`);
    while (site.files.has(file) || read.has(file));
    detached.push(print(file, segments));
    return { url: relativeUrl(dir, file), conditions };
  };

  let segments = segmentsOf(tree.roots, rebaseTo);
  nameSplitLayers(segments, site.name(target));
  if (singleFile) warnOfCompromises(site, target, segments, isWebFont);
  else {
    segments = detachNamespaces(segments, detach).map((segment) =>
      segment.source ? segment : withOneMediaList(segment, detach),
    );
  }
  const joined = print(target, importsFirst(segments, singleFile ? () => true : isWebFont, detach));
  return [joined, ...detached];
}
