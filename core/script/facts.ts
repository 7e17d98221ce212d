import { lineIn, locator } from '../base/lines.js';
import type { CodeAt } from '../names/findings.js';
import { Usage, CLASS_OR_ID, WILDCARD, type Mentions } from '../names/mentions.js';
import { hasWildcard } from '../names/patterns.js';
import { EDITING_TAGS } from '../names/tags.js';
import { MentionCollector } from '../names/words.js';
import { namedFiles } from '../site/references.js';
import { calledNames } from './calls.js';
import { TextFinder } from './texts.js';
import { Tracer } from './tracer.js';
import { FlowGraph, type Flow } from './flow.js';
import { loadsIn, type Loads } from './loads.js';
import { IMPLIED, LISTED_KEYS } from './platform.js';
import * as syntax from './read-syntax.js';
import { Reading } from './reading.js';
import type { SyntaxProblem } from './syntax.js';

/** What a script says on its own. Lines count from the start of its text. */
export interface ScriptFacts extends Loads {
  words: Mentions;
  /** The functions, methods and classes that it calls or imports, which may start a library's component. */
  calls: string[];
  /** It reaches into a frame, or out of one. */
  crossesFrames: boolean;
  /** It goes through an element's attributes, and so learns their names. */
  listsAttributes: boolean;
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

/** Adds text that is not parsed, in which every word may be anything. Returns the files that it names. */
function readLoosely(out: Reading, text: string, start: number, source: 'unparsed' | 'data'): string[] {
  const first = lineIn(out.flow.lineStarts, start);
  const words = out.words.from(source);
  // The words of a string must stand apart from the escapes beside them.
  text
    .split('\n')
    .forEach((line, at) => words.addLooseText(line.replace(/\\[nrt]|\\(?=["'/])/g, ' '), Usage.anyName, first + at));
  if (source === 'unparsed') out.exposeNames(text, start);
  return namedFiles(text.replaceAll('\\/', '/'));
}

/** For data, and for languages that we do not parse. */
export function readWords(text: string, source: 'unparsed' | 'data' = 'data'): ScriptReading {
  const out = new Reading(text, syntax);
  const reading = finish(out, text, readLoosely(out, text, 0, source));
  reading.facts.calls = [...new Set(text.match(/(?<![\w$])[\w$]+(?=\s?[(.])/g))];
  return reading;
}

/** For a file that a script fetches, and may take the values of apart. */
export function readData(text: string): ScriptFacts {
  const { facts } = readWords(text);
  const words = new MentionCollector();
  for (const { text: word, usage, line } of facts.words.data ?? []) {
    if (hasWildcard(word)) words.addPattern(word, usage, line);
    else words.add(word, usage, line);
    if (/^[a-z][\w-]*[-_][a-z][\w-]*$/.test(word)) words.addParts(word, CLASS_OR_ID, line);
  }
  return { ...facts, words: { ...facts.words, data: words.mentions } };
}

export function readScript(text: string): ScriptReading {
  const out = new Reading(text, syntax);
  const problem = text.includes(WILDCARD) ? undefined : withinStack(() => syntax.readProgram(out, text));
  if (!problem && !text.includes(WILDCARD)) return finish(out, text, []);
  const reading = readWords(text, 'unparsed');
  if (problem) reading.facts.problem = { message: problem.message, ...locator(text)(problem.offset) };
  return reading;
}

/** The code of a page's attributes as one text, each piece on its own line number. */
export function joinAttributeCode(pieces: readonly CodeAt[]): { text: string; offsets: number[] } {
  let text = '';
  let line = 1;
  const offsets = pieces.map((piece) => {
    text += piece.line > line ? '\n'.repeat(piece.line - line) : ' ';
    line = Math.max(line, piece.line) + piece.text.split('\n').length - 1;
    return (text += piece.text).length - piece.text.length;
  });
  return { text, offsets };
}

export function readAttributeCode(pieces: readonly CodeAt[]): ScriptReading {
  const { text, offsets } = joinAttributeCode(pieces);
  const out = new Reading(text, syntax);
  const files = pieces.flatMap(({ text: code, kind, owner }, at) => {
    [out.shift, out.scope, out.within] = [offsets[at]!, undefined, undefined];
    const isRead = !code.includes(WILDCARD) && withinStack(() => syntax.readAttribute(out, code, kind, owner)) === true;
    return isRead ? [] : readLoosely(out, code, offsets[at]!, 'unparsed');
  });
  return finish(out, text, files);
}

function withinStack<Result>(read: () => Result): Result | SyntaxProblem {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return { message: 'it is nested too deeply', offset: 0 };
    throw error;
  }
}

function finish(out: Reading, text: string, files: string[]): ScriptReading {
  const graph = new FlowGraph(out.flow);
  for (const name of graph.names) {
    const implied = /^(contentEditable|designMode|execCommand)$/.test(name) ? EDITING_TAGS : IMPLIED.get(name);
    const words = implied ?? LISTED_KEYS.get(name);
    const user = words && graph.named(name).find(({ isModelled }) => !isModelled);
    if (user)
      out.words.from('platform').addWords(words, implied ? Usage.tag | Usage.attribute : Usage.class, user.line);
  }
  const finder = new TextFinder(new Tracer([graph]));
  const loads = loadsIn(graph, finder, out.imports);
  return {
    facts: {
      ...loads,
      files: [...loads.files, ...files],
      words: out.words.mentions,
      calls: calledNames(graph, finder),
      crossesFrames: CROSSES_FRAMES.test(text),
      listsAttributes: graph.countNamed('attributes') + graph.countNamed('getAttributeNames') > 0,
    },
    flow: out.flow,
    libraries: [...out.libraries],
  };
}
