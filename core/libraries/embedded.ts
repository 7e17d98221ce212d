// Finds known releases inside a script that joins several, however it was minified.
//
// Say that vendor.js holds jQuery and then the site's own code. The name `readyWait` marks jQuery (embedded-marks.ts).
// Each function around that mark is a candidate, the innermost first. Its strings and property names
// (embedded-words.ts) are compared with those of jQuery's releases (embedded-table.ts). jQuery's wrapper function has
// nearly all the names of one release and adds nothing that matters (embedded-edits.ts), so its range is the result.
import type { ESTree } from 'meriyah';
import { memoised } from '../base/collections.js';
import { childrenOf, isFunction } from '../base/syntax-tree.js';
import { classifyEdits } from './embedded-edits.js';
import { marksIn, type LibraryMark } from './embedded-marks.js';
import { ReleaseTable } from './embedded-table.js';
import { wordsIn } from './embedded-words.js';
import tables from './load-tables.cjs';
import { modelOf } from './models/index.js';

/** One node of a script that is a known release's code, or one part of it. */
export interface EmbeddedLibrary {
  start: number;
  end: number;
  /** The models that stand in for it. */
  libraries: string[];
  /** Whether the release has this string, template part, key or property name. Any other was added by someone. */
  isOwn(text: string): boolean;
}

type PositionedNode = ESTree.Node & { start: number; end: number };

/** The program, or a function, that holds a mark. */
interface ReleaseCandidate {
  node: PositionedNode;
  marks: LibraryMark[];
  /** No bundler has joined other code to it: it is the body of a UMD file, or one module of a development build. */
  isOneFile: boolean;
  /** The next candidate outwards. */
  parent: ReleaseCandidate | undefined;
  /** The parts found inside it, such as `bootstrap3 modal`. */
  parts: Set<string>;
}

/**
 * A bundler puts these in one scope with the site's code, which then starts a component through a bare variable.
 * So they must still export their components by name, and outside a file of their own nothing may have been added.
 */
const HOISTED_EXPORTS: Record<string, string> = { bootstrap4: 'Tooltip', bootstrap5: 'Tooltip' };

/** The index of the first mark at or after an offset. */
function firstMarkFrom(marks: LibraryMark[], offset: number): number {
  let [low, high] = [0, marks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle]!.offset < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The program and the functions that hold a mark, each after those inside it. */
function candidatesIn(program: ESTree.Program, isOneModule: boolean, marks: LibraryMark[]): ReleaseCandidate[] {
  const candidates: ReleaseCandidate[] = [];
  const pending: { node: PositionedNode; isOneFile: boolean; parent?: ReleaseCandidate }[] = [
    { node: program as PositionedNode, isOneFile: isOneModule },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, isOneFile } = next;
    let { parent } = next;
    if (!parent || isFunction(node)) {
      const held = marks.slice(firstMarkFrom(marks, node.start), firstMarkFrom(marks, node.end));
      parent = { node, isOneFile, parent, parts: new Set(), marks: held };
      candidates.push(parent);
    }
    const isWrapper = node.type === 'CallExpression' && isFunction(node.callee);
    for (const child of childrenOf(node) as PositionedNode[]) {
      const holdsMark = (marks[firstMarkFrom(marks, child.start)]?.offset ?? Infinity) < child.end;
      if (holdsMark) pending.push({ node: child, isOneFile: isWrapper && child !== node.callee, parent });
    }
  }
  return candidates.reverse();
}

/** An import, what webpack makes of one, or a helper that Babel put at the top. These are read as the site's own code. */
function isBundlerBoilerplate(statement: ESTree.Node): boolean {
  if (statement.type === 'FunctionDeclaration') return /^(_[a-z]|ownKeys$)/.test(statement.id?.name ?? '');
  if (statement.type !== 'VariableDeclaration') return statement.type === 'ImportDeclaration';
  return statement.declarations.every(({ init }) => {
    const callee = init?.type === 'CallExpression' ? (init.callee as ESTree.Node) : undefined;
    return callee?.type === 'Identifier' && callee.name === '__webpack_require__';
  });
}

function recognise(
  candidate: ReleaseCandidate,
  libraries: string[],
  tableOf: (library: string) => ReleaseTable,
): EmbeddedLibrary[] {
  const { node, isOneFile, parts } = candidate;
  const isModule = node.type === 'Program';
  const nodes = isModule
    ? (node.body.filter((statement) => !isBundlerBoilerplate(statement)) as PositionedNode[])
    : [node];
  const words = wordsIn(nodes, 1.5 * Math.max(...libraries.map((library) => tableOf(library).largest)));
  if (!words) return [];
  for (const library of libraries) {
    const difference = tableOf(library).compare(words);
    // What lies around a library that was found is not the library.
    if (!difference || parts.has(`${library} ${difference.part}`)) continue;
    parts.add(`${library} ${difference.part}`);
    const edits = classifyEdits(words, difference, modelOf(library));
    const requiredExport = HOISTED_EXPORTS[library];
    if (requiredExport && !words.defined.has(requiredExport)) continue;
    const mayBeEdited = isOneFile || (!isModule && !requiredExport);
    if (edits === 'large' || (edits === 'small' && !mayBeEdited)) continue;
    const { newStrings, surplus } = difference;
    const isOwn = (text: string) =>
      (words.strings.has(text) || words.names.has(text)) && !newStrings.has(text) && !surplus.has(text);
    return nodes.map(({ start, end }) => ({ start, end, libraries: [library], isOwn }));
  }
  return [];
}

/** What webpack puts into one `eval` string. Where it has joined several modules, it says so. */
const isDevelopmentModule = (text: string): boolean =>
  /^\W*__webpack_require__\.r\(/.test(text) && !/^;?\/\/ (CONCATENATED MODULE: |\.\.?\/)/m.test(text);

/** The known libraries inside a script, in order and without overlap. */
export function findEmbedded(program: ESTree.Program, text: string): EmbeddedLibrary[] {
  const marks = marksIn(text);
  if (marks.length === 0) return [];
  const tableOf = memoised((library: string) => new ReleaseTable(tables.releaseWords()[library]!));
  const found: EmbeddedLibrary[] = [];
  const explained = new Set<LibraryMark>();
  for (const candidate of candidatesIn(program, isDevelopmentModule(text), marks)) {
    const suspected = new Set(candidate.marks.filter((mark) => !explained.has(mark)).map(({ library }) => library));
    const ranges = suspected.size > 0 ? recognise(candidate, [...suspected], tableOf) : [];
    for (const range of ranges) found.push(range);
    if (ranges.length > 0) for (const mark of candidate.marks) explained.add(mark);
    for (const part of candidate.parts) candidate.parent?.parts.add(part);
  }
  // A library's inner part belongs to it.
  let reached = 0;
  return found
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .filter(({ start, end }) => {
      const isOutermost = start >= reached;
      reached = Math.max(reached, end);
      return isOutermost;
    });
}
