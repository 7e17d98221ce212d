// Pairs a text's markers into a tree of blocks, and works out which part of the text each one covers.
import type { Range } from '../base/edits.js';
import { TextError } from '../base/errors.js';
import { kindOf } from '../site/kinds.js';
import { LIMITS } from '../base/limits.js';
import { locator } from '../base/lines.js';
import type { BlockOptions } from '../types.js';
import { BUILT_IN_TYPES, findMarkers, type BlockHeader, type Marker } from './markers.js';
import { markerWord } from './options.js';

/** The range holds both markers, and each marker's whole line when nothing else stands on it. */
export interface BuildBlock extends BlockHeader, Range {
  /** Where the opening marker stands. */
  offset: number;
  /** What stands between the markers, without the line breaks that end and start their lines. */
  body: Range;
  /** The white space at the start of the opening line. */
  indent: string;
  /** Nothing stands before the opening marker on its line. */
  startsLine: boolean;
  /** Nothing stands after the closing marker on its line. */
  endsLine: boolean;
  /** It stands in a script or in CSS. */
  inCode: boolean;
  /** The markers also open or close a comment: one around the whole body, or one that holds only some of it. */
  hides: 'all' | 'some' | undefined;
  children: BuildBlock[];
}

export const linefeedOf = (text: string): string => /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';

/** The outermost blocks of a text. */
export function readBlocks(
  file: string,
  text: string,
  options: BlockOptions,
  knows = (type: string) => BUILT_IN_TYPES.has(type),
): BuildBlock[] {
  const word = markerWord(options);
  const markers = findMarkers(text, word, kindOf(file));
  // `<!-- build:20240101 -->` is a version stamp rather than a block that lacks its end.
  const isStamp = (marker: Marker) => marker.header !== undefined && !knows(marker.header.type);
  let paired = pair(text, markers);
  if (paired.unclosed && markers.some(isStamp))
    paired = pair(
      text,
      markers.filter((marker) => !isStamp(marker)),
    );
  if (!paired.unclosed) return paired.blocks;
  const { header, start } = paired.unclosed;
  const type = header!.attr ? `[${header!.attr}]` : header!.type;
  throw new TextError(`the ${word}:${type} block is never closed; end it with <!-- /${word} -->`, start);
}

function pair(text: string, markers: readonly Marker[]): { blocks: BuildBlock[]; unclosed?: Marker } {
  const indentAt = indentFinder(text);
  const blocks: BuildBlock[] = [];
  const open: { opener: Marker; children: BuildBlock[] }[] = [];
  for (const marker of markers) {
    const innermost = open.at(-1);
    if (marker.header) {
      open.push({ opener: marker, children: [] });
      if (open.length <= LIMITS.importDepth) continue;
      throw new TextError(`blocks are nested deeper than the limit of ${LIMITS.importDepth}`, marker.start);
    }
    if (!innermost) continue;
    const { opener, children } = innermost;
    // A closer without `<!--` in the middle of a line may just end a comment such as `<!-- see tools/build -->`.
    if (marker.isHalf && !opener.isHalf && lineStartOf(text, marker) === undefined) continue;
    open.pop();
    const extent = extentOf(text, opener, marker);
    (open.at(-1)?.children ?? blocks).push({
      ...opener.header!,
      ...extent,
      hides: hiddenBy(text, opener, marker, extent),
      offset: opener.start,
      indent: indentAt(opener.start),
      inCode: opener.inCode,
      children,
    });
  }
  return { blocks, unclosed: open[0]?.opener };
}

const leavesOpen = (text: string, opening: string, closing: string) =>
  text.includes(opening) && !text.includes(closing, text.lastIndexOf(opening) + 2);

function hiddenBy(text: string, opener: Marker, closer: Marker, extent: Range & { body: Range }): BuildBlock['hides'] {
  const body = text.slice(extent.body.start, extent.body.end);
  if (opener.inCode) {
    // In a script or a sheet it is the comment signs on the markers' lines that hide, and those go with the markers.
    const opens = leavesOpen(text.slice(extent.start, extent.body.start), '/*', '*/');
    const closes = /^(?:(?!\/\*)[^])*\*\//.test(text.slice(extent.body.end, extent.end));
    if (opens && closes && !body.includes('*/')) return 'all';
    return opens || closes ? 'some' : undefined;
  }
  if (opener.isHalf) return closer.isHalf || !body.includes('-->') ? 'all' : 'some';
  return leavesOpen(body, '<!--', '-->') ? 'some' : undefined;
}

/** Reads each line's indentation once, however many blocks share the line. */
function indentFinder(text: string): (offset: number) => string {
  const locate = locator(text);
  const indents = new Map<number, string>();
  const space = /[ \t]*/y;
  return (offset) => {
    const { line, column } = locate(offset);
    space.lastIndex = offset - column + 1;
    if (!indents.has(line)) indents.set(line, space.exec(text)![0]);
    return indents.get(line)!;
  };
}

function extentOf(text: string, opener: Marker, closer: Marker) {
  const start = lineStartOf(text, opener);
  const end = lineEndOf(text, closer);
  const firstLineEnd = lineEndOf(text, opener);
  const lastLineStart = lineStartOf(text, closer);
  const bodyStart = firstLineEnd === undefined ? opener.end : firstLineEnd + breakAfter(text, firstLineEnd);
  const bodyEnd = lastLineStart === undefined ? closer.start : lastLineStart - breakBefore(text, lastLineStart);
  return {
    start: start ?? opener.start,
    end: end ?? closer.end,
    body: { start: bodyStart, end: Math.max(bodyStart, bodyEnd) },
    startsLine: start !== undefined,
    endsLine: end !== undefined,
  };
}

/** The length of the line break that starts at `at`. */
export const breakAfter = (text: string, at: number): number =>
  /^(\r\n|\r|\n)?/.exec(text.slice(at, at + 2))![0].length;

/** The length of the line break that ends at `at`. */
export const breakBefore = (text: string, at: number): number =>
  /(\r\n|\r|\n)?$/.exec(text.slice(Math.max(0, at - 2), at))![0].length;

/** The start of the marker's line, if only white space and, in code, a comment sign stand before the marker. */
function lineStartOf(text: string, { start, inCode }: Marker): number | undefined {
  const filler = inCode ? ' \t/*#' : ' \t';
  let at = start;
  while (at > 0 && filler.includes(text[at - 1]!)) at--;
  return at === 0 || breakBefore(text, at) ? at : undefined;
}

function lineEndOf(text: string, { end, inCode }: Marker): number | undefined {
  const filler = inCode ? ' \t/*' : ' \t';
  let at = end;
  while (at < text.length && filler.includes(text[at]!)) at++;
  return at === text.length || breakAfter(text, at) ? at : undefined;
}
