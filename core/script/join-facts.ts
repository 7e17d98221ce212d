// What must be known of a script before it is joined with others into one file.
import type { ESTree } from 'meriyah';
import { onDemand } from '../base/on-demand.js';
import { digest } from '../base/hash.js';
import type { Range } from '../base/edits.js';
import { childrenOf, isFunction } from '../base/syntax-tree.js';
import { recogniseRelease } from '../libraries/index.js';
import { earlyNamesIn } from './early-names.js';
import { looksAtScripts } from './script-elements.js';
import { blockNames, hoistedNames, PARSER_OPTIONS } from './syntax.js';

/** What decides whether a classic script still works when it shares a file with others. */
export interface JoinFacts {
  /** It may look for the tag of any script, its own or another's. */
  looksAtScripts: boolean;
  /** It has an `import()`, which starts from its own URL. */
  hasImports: boolean;
  /** It has a syntax error, which would stop any script that shared its file. */
  isBroken: boolean;
  /** Nothing may follow it: what it writes into the page must run first, or it has a `throw` at its top level. */
  mustBeLast: boolean;
  /** Its top-level names. A function comes with a digest of its text, `var` with `var`, `let` and the like with `let`. */
  globals: [name: string, meaning: string][];
  /** The globals that it would notice if a later declaration were hoisted above it. */
  earlyNames: string[];
  /** The names that it asks an object for with `in`, which even a hoisted `var` would answer. */
  probedNames: string[];
  /** It is strict, and would run differently with the directive only in its functions. */
  needsStrictFile: boolean;
  /** Its `"use strict"` directives. */
  directives: Range[];
  /** For a strict script, where the bodies of its outermost functions start. */
  functionBodies: number[];
  /** A hashbang, and comments that name a source map or a source URL. */
  staleComments: Range[];
  /** Its first token could continue an expression. */
  startsOpen: boolean;
  /** Its last statement lacks its semicolon; undefined when it has no statement. */
  endsOpen?: boolean;
}

const BROKEN: JoinFacts = {
  looksAtScripts: false,
  hasImports: false,
  isBroken: true,
  mustBeLast: true,
  globals: [],
  earlyNames: [],
  probedNames: [],
  needsStrictFile: false,
  directives: [],
  functionBodies: [],
  staleComments: [],
  startsOpen: false,
};

const rangeOf = ({ start, end }: ESTree.Node): Range => ({ start: start!, end: end! });

export function readJoinFacts(text: string): JoinFacts {
  const staleComments: Range[] = [];
  const onComment = (type: string, comment: string, start: number, end: number) => {
    if (type === 'HashbangComment' || /^[#@]\s*source(Mapping)?URL=/.test(comment)) staleComments.push({ start, end });
  };
  let program: ESTree.Program;
  try {
    program = onDemand.meriyah().parse(text, { ...PARSER_OPTIONS, onComment });
  } catch {
    return BROKEN;
  }
  const { body } = program;
  const last = body.at(-1);
  const directives = body.filter((node) => 'directive' in node && node.directive === 'use strict').map(rangeOf);
  return {
    looksAtScripts: looksAtScripts(text),
    hasImports: /\bimport\s*\(/.test(text) && outermost(program, ({ type }) => type === 'ImportExpression').length > 0,
    isBroken: false,
    // A known release throws only if a library that it needs is missing.
    mustBeLast: /\bdocument\s*\.\s*write/.test(text) || (throwsAtTop(program) && !recogniseRelease(text)),
    globals: body.flatMap((node) => globalsOf(text, node)),
    earlyNames: earlyNamesIn(program),
    probedNames: [...text.matchAll(/["']([\w$]+)["']\s*in\b/g)].map(([, name]) => name!),
    needsStrictFile: directives.length > 0 && needsStrictFile(text, program),
    directives,
    functionBodies: directives.length ? outermost(program, takesDirective).map(bodyStart) : [],
    staleComments,
    startsOpen: body.length > 0 && '([`+-/'.includes(text[body[0]!.start!]!),
    endsOpen: last && last.type !== 'FunctionDeclaration' && text[last.end! - 1] !== ';',
  };
}

function globalsOf(text: string, node: ESTree.Node): JoinFacts['globals'] {
  if (node.type === 'FunctionDeclaration') return [[node.id!.name, digest(text.slice(node.start, node.end))]];
  const globals: JoinFacts['globals'] = [];
  blockNames([node], (name) => globals.push([name, 'let']));
  hoistedNames(node, (name) => globals.push([name, 'var']));
  return globals;
}

function throwsAtTop(program: ESTree.Program): boolean {
  const isThrow = ({ type }: ESTree.Node) => type === 'ThrowStatement';
  return outermost(program, (node) => isThrow(node) || isFunction(node)).some(isThrow);
}

/** Sloppy code lets a function out of its block, and gives another `this` to one that cannot have a directive. */
function needsStrictFile(text: string, program: ESTree.Program): boolean {
  const topLevel = new Set<ESTree.Node>(program.body);
  return outermost(program, (node) => isFunction(node) || node.type === 'ClassBody').some((node) => {
    if (node.type === 'FunctionDeclaration' && !topLevel.has(node)) return true;
    return isFunction(node) && !takesDirective(node) && /\bthis\b/.test(text.slice(node.start, node.end));
  });
}

type FunctionNode = ESTree.FunctionDeclaration | ESTree.FunctionExpression | ESTree.ArrowFunctionExpression;

const bodyStart = (node: ESTree.Node): number => (node as FunctionNode).body!.start! + 1;

/** A directive is a syntax error in a function with default, rest or destructured parameters. */
function takesDirective(node: ESTree.Node): boolean {
  return (
    'params' in node && node.body?.type === 'BlockStatement' && node.params.every(({ type }) => type === 'Identifier')
  );
}

/** The nodes that match, without those inside another that does. */
function outermost(root: ESTree.Node, matches: (node: ESTree.Node) => boolean): ESTree.Node[] {
  const found: ESTree.Node[] = [];
  const pending = [root];
  for (let node; (node = pending.pop());) {
    if (matches(node)) found.push(node);
    else for (const child of childrenOf(node)) pending.push(child);
  }
  return found;
}
