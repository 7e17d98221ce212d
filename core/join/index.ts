import path from 'node:path';
import type { Site } from '../site/site.js';
import { relativeUrl } from '../base/urls.js';
import { editsForJoining } from './edits.js';
import type { JoinedFile } from './output.js';
import {
  nameSplitLayers,
  segmentsOf,
  webFontTest,
  type Segment,
  type KeptImport,
  type SourceSegment,
} from './segments.js';
import { ImportTree, type ImportCondition, type JoinPart } from './sources.js';
import { SheetWriter } from './writer.js';

export { writeJoined, type JoinedFile } from './output.js';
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

/** Writes pieces into a new file beside the target, and returns the import that stands for them. */
type Detach = (pieces: Segment[], conditions?: ImportCondition[]) => KeptImport;

const hasRules = (piece: Segment): piece is SourceSegment => piece.source !== undefined && piece.holds !== 'comments';
const hasNamespaces = (piece: Segment): piece is SourceSegment =>
  piece.source !== undefined && piece.holds === 'namespaces';

/** A namespace holds for a whole file, so a sheet that declares one cannot share a file or stand in a block. */
function detachNamespaces(pieces: Segment[], detach: Detach): Segment[] {
  const isAlone = pieces.filter(hasRules).length === 1;
  return pieces.map((piece) =>
    hasNamespaces(piece) && (!isAlone || piece.conditions.length)
      ? detach([{ ...piece, conditions: [] }], piece.conditions)
      : piece,
  );
}

/** Media lists cannot be combined in one statement, so each further one takes a file that imports under it. */
function withOneMediaList(reference: KeptImport, detach: Detach): KeptImport {
  const { conditions } = reference;
  const second = conditions.filter(({ media }) => media !== undefined)[1];
  if (!second) return reference;
  const cut = conditions.indexOf(second);
  const inner = withOneMediaList({ url: reference.url, conditions: conditions.slice(cut) }, detach);
  return detach([inner], conditions.slice(0, cut));
}

/** How many pieces at the start may stay before the first import. */
function preambleLength(pieces: readonly Segment[]): number {
  const length = pieces.findIndex((piece) => !piece.source || !['comments', 'layers'].includes(piece.holds));
  return length === -1 ? pieces.length : length;
}

/** Puts all imports first. Rules that precede one whose place matters are imported too, which keeps the order exact. */
function importsFirst(pieces: Segment[], mayMove: (reference: KeptImport) => boolean, detach: Detach): Segment[] {
  const start = preambleLength(pieces);

  const head = pieces.slice(0, start);
  let waiting: Segment[] = [];
  for (const piece of pieces.slice(start)) {
    if (piece.source) {
      (waiting.length || hasRules(piece) ? waiting : head).push(piece);
      continue;
    }
    if (waiting.length && !mayMove(piece)) {
      head.push(detach(waiting));
      waiting = [];
    }
    head.push(piece);
  }
  return [...head, ...waiting];
}

/** What `singleFile` cannot keep exact. */
function warnOfCompromises(
  site: Site,
  target: string,
  pieces: Segment[],
  isWebFont: (reference: KeptImport) => boolean,
) {
  const warn = (message: string) => site.warn('cascade-order', message, { file: site.name(target) });
  const isShared = pieces.filter(hasRules).length > 1;
  const firstRules = pieces.findIndex((piece) => hasRules(piece) && piece.holds !== 'layers');
  for (const [index, piece] of pieces.entries()) {
    if (!piece.source && firstRules !== -1 && index > firstRules && !isWebFont(piece)) {
      warn(
        `the @import of "${piece.url}" moved to the top, so rules that came before it now win over it; ` +
          'put it first, or for a sheet of its own set "singleFile" to false',
      );
    }
    if (!piece.source && piece.conditions.filter(({ media }) => media).length > 1) {
      warn(`the @import of "${piece.url}" keeps only the outermost of its media conditions`);
    }
    if (hasNamespaces(piece) && (isShared || piece.conditions.length)) {
      warn(`the @namespace in ${site.name(piece.source.from)} cannot keep its scope in a joined sheet`);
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
  const print = (file: string, pieces: Segment[]) => new SheetWriter(site, file, edits, banner).print(pieces);

  const read = new Set(tree.sources.map(({ from }) => from));
  const detached: JoinedFile[] = [];
  let count = 0;
  const detach: Detach = (pieces, conditions = []) => {
    const { dir, name } = path.parse(target);
    let file: string;
    do file = path.join(dir, `${name}.part${++count}.css`);
    while (site.files.has(file) || read.has(file));
    detached.push(print(file, pieces));
    return { url: relativeUrl(dir, file), conditions };
  };

  let pieces = segmentsOf(tree.roots, rebaseTo);
  nameSplitLayers(pieces, site.name(target));
  if (singleFile) warnOfCompromises(site, target, pieces, isWebFont);
  else {
    pieces = detachNamespaces(pieces, detach).map((piece) => (piece.source ? piece : withOneMediaList(piece, detach)));
  }
  const joined = print(target, importsFirst(pieces, singleFile ? () => true : isWebFont, detach));
  return [joined, ...detached];
}
