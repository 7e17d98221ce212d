// Reads scripts without running them, to find the names that they may put on a page or look up in it. For
//
//     var size = isBig ? 'lg' : 'sm';
//     $('#box').addClass('btn-' + size);
//
// it finds the words `lg`, `sm`, `box` and `btn-`, and the composed classes `btn-lg` and `btn-sm`. There are two stages.
//
// 1. One script alone; this file. flow-builder.ts walks the syntax tree, collects every word in a string or a key, and
//    builds a data-flow graph (flow.ts). calls.ts and loads.ts say what the script calls and which files it loads.
// 2. The graphs of all scripts of a page together:
//    - trace.ts, for purging and renaming: the names that are put together at run time (composed.ts), and effects such
//      as copying classes (effects.ts);
//    - spelling.ts, for renaming: where a script depends on how a name is spelled;
//    - literals.ts, for renaming, on one graph: the names in strings that can be rewritten.
//
// Both stages ask tracer.ts, which follows def-use edges forward to sinks and backward to sources, and does escape
// analysis. On top of it, strings.ts gives a node's abstract string values, and sinks.ts sums up where a string ends.
// platform.ts is the model of the DOM and of jQuery.
//
// Every word counts, whether or not it is seen to reach a sink. The data flow only adds what no word shows.
import { lineIn, locator } from '../base/lines.js';
import type { CodeAt } from '../names/findings.js';
import { CLASS_OR_ID, Usage, WILDCARD, type Mentions } from '../names/mentions.js';
import { EDITING_TAGS } from '../names/tags.js';
import { compoundsIn } from '../names/words.js';
import { namedFiles } from '../site/references.js';
import { calledNames } from './calls.js';
import { FlowBuilder } from './flow-builder.js';
import { FlowGraph, Kind, type Flow } from './flow.js';
import { loadsIn, type Loads } from './loads.js';
import { IMPLIED_NAMES, PLATFORM_KEYS } from './platform.js';
import { StringEvaluator } from './strings.js';
import type { SyntaxProblem } from './syntax.js';
import { Tracer } from './tracer.js';

/** What a script says on its own. Lines count from the start of its text. */
export interface ScriptFacts extends Loads {
  words: Mentions;
  /** The functions, methods and classes that it calls or imports, which may start a library's component. */
  calls: string[];
  /** It reaches into a frame, or out of one. */
  crossesFrames: boolean;
  /** Set when it does not parse; all its words count then. */
  problem?: { message: string; line: number; column: number };
}

export interface ScriptReading {
  facts: ScriptFacts;
  flow: Flow;
  /** The known libraries that were found inside it. */
  libraries: string[];
}

const CROSSES_FRAMES =
  /\b(contentDocument|contentWindow)\b|\b(parent|top|opener)\.(document|\$|jQuery)\W|\.contents\(\)\.find/;
const STRING_ESCAPE = /\\[nrt]|\\(?=["'/])/g;
const NAME_BEFORE_CALL_OR_DOT = /(?<![\w$])(?!\d)[\w$]+(?=\s?[(.])/g;
const COMPOUND_WORD = /^[a-z][\w-]*[-_][a-z][\w-]*$/;
/** A number may be an id, but a map has millions, and hardly any sheet has a name that is one. */
const MOST_NUMBERS_IN_DATA = 1000;
/** With these a visitor can format text, which makes elements. */
const ENABLES_EDITING = /^(contentEditable|designMode|execCommand)$/;

export function readScript(text: string): ScriptReading {
  // The analysis would take this character for one of its own wildcards.
  if (text.includes(WILDCARD)) return readWords(text, 'unparsed');
  const builder = new FlowBuilder(text);
  const problem = catchingOverflow(() => builder.readScript(text));
  if (!problem) return finish(builder, text, []);
  const reading = readWords(text, 'unparsed');
  reading.facts.problem = { message: problem.message, ...locator(text)(problem.offset) };
  return reading;
}

/** For data, and for languages that we do not parse. */
export function readWords(text: string, source: 'unparsed' | 'data' = 'data'): ScriptReading {
  const builder = new FlowBuilder(text);
  return finishUnparsed(builder, text, addUnparsed(builder, text, 0, source));
}

/** For a file that a script fetches. The script may take its values apart, so `in-stock` also gives `in` and `stock`. */
export function readData(text: string): ScriptFacts {
  const builder = new FlowBuilder(text);
  const words = builder.words.from('data');
  words.mostNumbers = MOST_NUMBERS_IN_DATA;
  const files = addUnparsed(builder, text, 0, 'data');
  for (const { text: word, line } of words.mentions)
    if (COMPOUND_WORD.test(word)) words.addParts(word, CLASS_OR_ID, line);
  return finishUnparsed(builder, text, files).facts;
}

/** The code of a page's attributes as one text, each piece on its own line number. */
export function joinAttributeCode(pieces: readonly CodeAt[]): { text: string; offsets: number[] } {
  let text = '';
  let line = 1;
  const offsets = pieces.map((piece) => {
    text += piece.line > line ? '\n'.repeat(piece.line - line) : ' ';
    line = Math.max(line, piece.line) + piece.text.split('\n').length - 1;
    const offset = text.length;
    text += piece.text;
    return offset;
  });
  return { text, offsets };
}

/** Reads the event handlers and directives of one page as one script. */
export function readAttributeCode(pieces: readonly CodeAt[]): ScriptReading {
  const { text, offsets } = joinAttributeCode(pieces);
  const builder = new FlowBuilder(text);
  const files = pieces.flatMap((piece, index) => {
    const offset = offsets[index]!;
    const isRead =
      !piece.text.includes(WILDCARD) && catchingOverflow(() => builder.readAttribute(piece, offset)) === true;
    return isRead ? [] : addUnparsed(builder, piece.text, offset, 'unparsed');
  });
  return finish(builder, text, files);
}

/** Adds text that is not parsed, in which every word may be any kind of name. Returns the files that it names. */
function addUnparsed(builder: FlowBuilder, text: string, offset: number, source: 'unparsed' | 'data'): string[] {
  const firstLine = lineIn(builder.flow.lineStarts, offset);
  const words = builder.words.from(source);
  // The words of a string must stand apart from the escapes beside them.
  for (const [index, line] of text.split('\n').entries())
    words.addLooseText(line.replace(STRING_ESCAPE, ' '), Usage.anyName, firstLine + index);
  if (source === 'unparsed') {
    words.addParts(compoundsIn(text), Usage.anyName, firstLine);
    builder.exposeNames(text, offset);
  }
  return namedFiles(text.replaceAll('\\/', '/'));
}

function catchingOverflow<Result>(read: () => Result): Result | SyntaxProblem {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return { message: 'it is nested too deeply', offset: 0 };
    throw error;
  }
}

/** Adds the names that a script gets from the platform without spelling them, as `img` from `new Image()`. */
function addPlatformWords({ words }: FlowBuilder, graph: FlowGraph): void {
  for (const name of graph.names) {
    const implied = ENABLES_EDITING.test(name) ? EDITING_TAGS : IMPLIED_NAMES.get(name);
    const list = implied ?? PLATFORM_KEYS.get(name);
    const user = list && graph.namedInOwnCode(name)[0];
    if (user) words.from('platform').addWords(list, implied ? Usage.tag | Usage.attribute : Usage.class, user.line);
  }
  // As in `$(label).prop('htmlFor', id)`.
  for (const { label, line, isModelled } of graph.all(
    Kind.string,
    (text) => /[A-Z]/.test(text) && IMPLIED_NAMES.has(text),
  ))
    if (!isModelled) words.from('platform').addWords(IMPLIED_NAMES.get(label)!, Usage.tag | Usage.attribute, line);
}

/** `files` are those that the script's unparsed text names. */
function finish(builder: FlowBuilder, text: string, files: string[]): ScriptReading {
  const graph = new FlowGraph(builder.flow);
  addPlatformWords(builder, graph);
  const strings = new StringEvaluator(new Tracer([graph]));
  const loads = loadsIn(graph, strings, builder.imports);
  return {
    facts: {
      ...loads,
      files: [...loads.files, ...files],
      words: builder.words.mentions,
      calls: calledNames(graph, strings),
      crossesFrames: CROSSES_FRAMES.test(text),
    },
    flow: builder.flow,
    libraries: [...builder.libraries],
  };
}

function finishUnparsed(builder: FlowBuilder, text: string, files: string[]): ScriptReading {
  const reading = finish(builder, text, files);
  reading.facts.calls = [...new Set(text.match(NAME_BEFORE_CALL_OR_DOT))];
  return reading;
}
