// Parses scripts, and answers the questions about their syntax that need no data flow.
import type { ESTree } from 'meriyah';
import { onDemand } from '../base/on-demand.js';
import { messageOf } from '../base/errors.js';
import { childrenOf, literalText, type OptionalSyntax, type Syntax } from '../base/syntax-tree.js';

export interface SyntaxProblem {
  message: string;
  offset: number;
}

export const PARSER_OPTIONS = { ranges: { start: true, end: true }, webcompat: true, next: true, validateRegex: false };

/** Parses a classic script, an event handler or a module. Of two failed attempts, reports the one that got further. */
export function parseScript(text: string): { program: ESTree.Program; isModule: boolean } | SyntaxProblem {
  let problem: SyntaxProblem | undefined;
  for (const sourceType of ['commonjs', 'module'] as const) {
    try {
      return {
        program: onDemand.meriyah().parse(text, { ...PARSER_OPTIONS, jsx: true, sourceType }),
        isModule: sourceType === 'module',
      };
    } catch (error) {
      // Code that nests deeply enough to overflow the stack ends here too.
      const offset = (error as { start?: number }).start ?? 0;
      if (!problem || offset > problem.offset)
        problem = { message: messageOf(error).replace(/^\[.*?\]: /, ''), offset };
    }
  }
  return problem!;
}

type Declare = (name: string) => void;

/** The names that a parameter or a destructuring pattern declares. */
export function namesBoundBy(pattern: OptionalSyntax, declare: Declare): void {
  if (pattern?.type === 'Identifier') declare(pattern.name);
  else if (pattern?.type === 'AssignmentPattern') namesBoundBy(pattern.left, declare);
  else if (pattern?.type === 'Property') namesBoundBy(pattern.value, declare);
  else if (pattern) for (const child of childrenOf(pattern)) namesBoundBy(child, declare);
}

/** The names that a block declares for itself. */
export function blockNames(statements: readonly OptionalSyntax[], declare: Declare): void {
  for (const node of statements) {
    if (node?.type === 'VariableDeclaration' && node.kind !== 'var')
      for (const { id } of node.declarations) namesBoundBy(id, declare);
    else if (node?.type === 'ClassDeclaration') namesBoundBy(node.id, declare);
    else if (node?.type === 'ImportDeclaration') for (const { local } of node.specifiers) declare(local.name);
    else if (node?.type === 'ExportNamedDeclaration' || node?.type === 'ExportDefaultDeclaration')
      blockNames([node.declaration], declare);
  }
}

/** The names that `var` and `function` declare in a statement, at any depth. */
export function hoistedNames(node: OptionalSyntax, declare: Declare): void {
  switch (node?.type) {
    case undefined:
    case 'ExpressionStatement':
    case 'ReturnStatement':
      return;
    case 'VariableDeclaration':
      if (node.kind === 'var') for (const { id } of node.declarations) namesBoundBy(id, declare);
      return;
    case 'FunctionDeclaration':
      return namesBoundBy(node.id, declare);
    case 'BlockStatement':
    case 'Program':
      for (const statement of node.body) hoistedNames(statement, declare);
      return;
    case 'IfStatement':
      hoistedNames(node.consequent, declare);
      return hoistedNames(node.alternate, declare);
    default:
      if (/Statement$|^(SwitchCase|CatchClause|Export\w+Declaration)$/.test(node!.type))
        for (const child of childrenOf(node!)) hoistedNames(child, declare);
  }
}

/** The code that Dean Edwards's packer, which old plugins ship in, hands to `eval`. */
export function unpackedCode(call: Syntax | undefined): string | undefined {
  if (call?.type !== 'CallExpression' || (call.callee as Syntax).type !== 'FunctionExpression') return undefined;
  const [payload, radix, , table] = call.arguments as Syntax[];
  const code = literalText(payload);
  const words = table?.type === 'CallExpression' && literalText((table.callee as Syntax<'MemberExpression'>).object);
  if (!code || !words || radix?.type !== 'Literal' || typeof radix.value !== 'number') return undefined;
  const [list, base] = [words.split('|'), radix.value];
  const digitOf = (character: string) => parseInt(character, 36) + (/[A-Z]/.test(character) ? 26 : 0);
  return code.replace(/\b\w+\b/g, (key) => list[[...key].reduce((sum, each) => sum * base + digitOf(each), 0)] || key);
}

/** The runs of plain characters in a regular expression: `btn-` and `lg` for `^btn-(\w+|lg)$`. */
export const literalRunsIn = (pattern: string): string[] =>
  pattern
    .replaceAll('\\-', '-')
    // Escapes, sets, counts, the openings of groups, and optional characters.
    .replace(/\\[^]|\[(?:\\[^]|[^\]\\[])*\]|\{[\d,]*\}|\(\?<?\w*[>:=!]|[\w-](?=[?*])/g, ' ')
    .match(/[\w-]+/g) ?? [];
