// Finds and reads the comments that open and close build blocks.
//
//   <!-- build:js:dist,test(.tmp) app.js async -->
//
// opens a block of the type `js` for the targets `dist` and `test`, with the search path `.tmp`, the value `app.js` and
// the attribute `async`. Markers may stand in scripts and styles too, and may be halves of one comment, so they are
// found by a pattern; the HTML scanner and the script parser then rule out those that are only quoted.
import { onDemand } from '../base/on-demand.js';
import { isCodeScript } from '../html/assets.js';
import { scanHtml, type StartTag } from '../html/scan.js';
import type { Range } from '../base/edits.js';
import { escapeCharacter } from '../site/encoding.js';
import type { FileKind } from '../site/kinds.js';
import type { PrintedAttribute } from './loading.js';

/** What an opening marker says. */
export interface BlockHeader {
  type: string;
  /** For `build:[href]` and the like, whose type is `attr`. */
  attr: string | undefined;
  /** The environments in which the block runs; null for all. */
  targets: string[] | null;
  /** usemin's `(dir)` or `({dir,dir})`: where else to look for the block's files. */
  searchPath: string[];
  inline: boolean;
  scoped: boolean;
  value: string | undefined;
  /** What follows the name of a `css` or `js` block, for its tag. */
  attributes: PrintedAttribute[];
}

export interface Marker extends Range {
  /** Absent for a closing marker. */
  header?: BlockHeader;
  /** An opener without `-->` or a closer without `<!--`: the two halves of one comment that hides the body. */
  isHalf: boolean;
  /** It stands in a script or a `<style>`, where lines may be written as comments of that language. */
  inCode: boolean;
}

export const BUILT_IN_TYPES: ReadonlySet<string> = new Set('css js attr include template remove replace'.split(' '));

/** Whether a block of a built-in type lacks the name or text that it needs, as the blocks of other tools may. */
export const lacksValue = ({ type, value, inline }: BlockHeader): boolean =>
  value === undefined && !['template', 'remove'].includes(type) && !(inline && ['css', 'js'].includes(type));

// useref's `build:js app.js async`. A name alone may hold spaces, so only what looks like attributes is split off.
const NAME_AND_ATTRIBUTES =
  /^(\S+)((?:\s+(?:async|defer|nomodule|crossorigin|[a-z][\w-]*=(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>=]+)))+)$/i;

/** `[attribute]` or `type`, then `:targets`, with a `(search path)` before or after them. */
const TYPE_AND_TARGETS =
  /(?:\[([\w:.-]+)\]|([\w-]+))(?:\(([^()\s]*)\))?(?::([\w,.-]*\w))?(?:\(([^()\s]*)\))?(?=\s|-->|$)/y;

/** The markers of a text, in order, except those that are only quoted. */
export function findMarkers(text: string, word: string, kind: FileKind): Marker[] {
  const name = word.replace(/[^\w]/g, (character) => escapeCharacter(character, 'script'));
  const pattern = new RegExp(String.raw`<!--[ \t]*(?:(${name}:)|(?:/|end)${name}\s*-->)|(/${name}\s*-->)`, 'g');
  const markers: Marker[] = [];
  for (let found; (found = pattern.exec(text));) {
    const marker = found[1]
      ? readOpener(text, word, found.index, pattern.lastIndex)
      : { start: found.index, end: pattern.lastIndex, isHalf: Boolean(found[2]) };
    if (!marker) continue;
    markers.push({ ...marker, inCode: false });
    pattern.lastIndex = marker.end;
  }
  if (!markers.length) return markers;
  if (kind !== 'script' && kind !== 'sheet') return withoutQuoted(text, markers);
  return outsideStrings(markers, text, 0, kind);
}

function readOpener(text: string, word: string, start: number, nameStart: number): Omit<Marker, 'inCode'> | undefined {
  const stop = /-->|<!--|[\r\n]|$/g;
  stop.lastIndex = nameStart;
  const { 0: terminator, index: stopAt } = stop.exec(text)!;
  const written = text.slice(nameStart, stopAt);
  TYPE_AND_TARGETS.lastIndex = 0;
  const name = TYPE_AND_TARGETS.exec(written);
  if (!name) return undefined;
  const [, attr, type = 'attr', pathBefore, targets, pathAfter] = name;
  const rest = written.slice(name[0].length).trim();
  const [modifiers, inline, scoped] = /^(inline(?:\s+|$))?(scoped(?:\s+|$))?/.exec(type === 'replace' ? '' : rest)!;
  const value = rest.slice(modifiers.length);
  const [, url = value, attributes = ''] =
    (['css', 'js'].includes(type) && !inline && NAME_AND_ATTRIBUTES.exec(value)) || [];
  const header: BlockHeader = {
    type,
    attr,
    targets: targets?.split(',') ?? null,
    searchPath: (pathBefore ?? pathAfter)?.match(/[^{},]+/g) ?? [],
    inline: Boolean(inline),
    scoped: Boolean(scoped),
    value: url || undefined,
    attributes: readAttributes(attributes),
  };
  // A template has no value, so what follows its name is the start of its hidden body.
  const opensBody = type === 'template' && (terminator !== '-->' || rest.endsWith(`/${word}`));
  if (opensBody) return { start, end: nameStart + name[0].length, header, isHalf: true };
  return { start, end: terminator === '-->' ? stopAt + 3 : stopAt, header, isHalf: terminator !== '-->' };
}

function readAttributes(written: string): PrintedAttribute[] {
  const source = `<a ${written}>`;
  const { attributes } = scanHtml(source)[0] as StartTag;
  return attributes.map(({ name, start, end }) => ({ name, text: source.slice(start, end) }));
}

/** Leaves out markers in attribute values, in `<textarea>` and `<xmp>`, and in the strings of scripts. */
function withoutQuoted(text: string, markers: Marker[]): Marker[] {
  const kept: Marker[] = [];
  let next = 0;
  const takeBefore = (end: number) => {
    const first = next;
    while (next < markers.length && markers[next]!.start < end) next++;
    return markers.slice(first, next);
  };
  const keep = (found: Marker[]) => found.forEach((marker) => kept.push(marker));
  for (const token of scanHtml(text)) {
    if (next === markers.length) break;
    if (token.type !== 'start') continue;
    for (const { quote, valueStart, valueEnd } of token.attributes) {
      keep(takeBefore(valueStart));
      if (quote) takeBefore(valueEnd);
    }
    keep(takeBefore(token.end));
    const inside = token.content ? takeBefore(token.content.end) : [];
    if (inside.length) keep(liveMarkersIn(text, token, inside));
  }
  keep(takeBefore(text.length));
  return kept;
}

function liveMarkersIn(text: string, tag: StartTag, markers: Marker[]): Marker[] {
  if (tag.name === 'textarea' || tag.name === 'xmp') return [];
  if (tag.name !== 'script' && tag.name !== 'style') return markers;
  const { start, end } = tag.content!;
  const kind = tag.name === 'style' ? 'sheet' : isCodeScript(tag) ? 'script' : 'other';
  return outsideStrings(markers, text.slice(start, end), start, kind);
}

function outsideStrings(markers: Marker[], code: string, offset: number, kind: FileKind): Marker[] {
  const strings = (kind === 'script' && stringsOfScript(code)) || stringsOnOneLine(code);
  let at = 0;
  return markers.flatMap((marker) => {
    const start = marker.start - offset;
    while (at < strings.length && strings[at]!.end <= start) at++;
    return at < strings.length && strings[at]!.start <= start ? [] : [{ ...marker, inCode: kind !== 'other' }];
  });
}

function stringsOfScript(code: string): Range[] | undefined {
  for (const sourceType of ['script', 'module'] as const) {
    const strings: Range[] = [];
    const onToken = (type: string, start: number, end: number) => {
      if (/String|Template|RegularExpression/.test(type)) strings.push({ start, end });
    };
    try {
      onDemand.meriyah().parse(code, { sourceType, webcompat: true, next: true, validateRegex: false, onToken });
      return strings;
    } catch {
      // Try it as a module; after that the caller guesses.
    }
  }
  return undefined;
}

/** For JSON, CSS, and scripts that do not parse because they hold template code. */
function stringsOnOneLine(code: string): Range[] {
  const strings: Range[] = [];
  let open: { quote: string; start: number } | undefined;
  for (const { 0: found, index } of code.matchAll(/\\.|["'`\n]/g)) {
    if (found === '\n') open = undefined;
    else if (found === open?.quote) {
      strings.push({ start: open.start, end: index });
      open = undefined;
    } else if (found.length === 1) open ??= { quote: found, start: index };
  }
  return strings;
}
