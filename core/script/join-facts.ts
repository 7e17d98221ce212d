// What must be known of a script before it is joined with others into one file.
import type { ESTree } from 'meriyah';
import { onDemand } from '../base/on-demand.js';
import { digest } from '../base/hash.js';
import type { Range } from '../base/edits.js';
import { childrenOf } from '../base/syntax-tree.js';
import { PARSER_OPTIONS } from './syntax.js';

/** What decides whether a classic script still works when it shares a file with others. */
export interface JoinFacts {
  /** It uses its own tag or URL, so it cannot move. */
  isLocated: boolean;
  /** It has a syntax error, which would stop any script that shared its file. */
  isBroken: boolean;
  /** What it writes into the page must run before the next script does. */
  writesDocument: boolean;
  /** Its top-level names. A function comes with a digest of its text, `var` with `var`, `let` and the like with `let`. */
  globals: [name: string, meaning: string][];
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
  isLocated: false,
  isBroken: true,
  writesDocument: false,
  globals: [],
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
  const usesOwnUrl = (node: ESTree.Node) =>
    node.type === 'ImportExpression' || (node.type === 'Identifier' && node.name === 'currentScript');
  return {
    isLocated: /currentScript|\bimport\s*\(/.test(text) && outermost(program, usesOwnUrl).length > 0,
    isBroken: false,
    writesDocument: /\bdocument\s*\.\s*write/.test(text),
    globals: body.flatMap((node) => globalsOf(text, node)),
    directives,
    functionBodies: directives.length ? outermost(program, takesDirective).map(bodyStart) : [],
    staleComments,
    startsOpen: body.length > 0 && '([`+-/'.includes(text[body[0]!.start!]!),
    endsOpen: last && last.type !== 'FunctionDeclaration' && text[last.end! - 1] !== ';',
  };
}

function globalsOf(text: string, node: ESTree.Node): JoinFacts['globals'] {
  if (node.type === 'FunctionDeclaration') return [[node.id!.name, digest(text.slice(node.start, node.end))]];
  if (node.type === 'ClassDeclaration') return [[node.id!.name, 'let']];
  if (node.type !== 'VariableDeclaration') return [];
  const names = node.declarations.flatMap(({ id }) => outermost(id, ({ type }) => type === 'Identifier'));
  return names.map((id) => [(id as ESTree.Identifier).name, node.kind === 'var' ? 'var' : 'let']);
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
