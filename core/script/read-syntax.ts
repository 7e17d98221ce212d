// Turns a script's syntax into its flow. It knows the language, and nothing of the platform.
import { findEmbedded } from '../libraries/index.js';
import { Kind } from './flow.js';
import { openScope, readCall, readFunction, readModuleDeclaration } from './read-calls.js';
import {
  bind,
  eitherOf,
  joinOf,
  readAssignment,
  readBinary,
  readClass,
  readMember,
  readProperties,
} from './read-values.js';
import { readString, storeIn, templateParts, variableNamed, visitAll } from './read-values.js';
import type { Reading } from './reading.js';
import { childrenOf, type OptionalSyntax, type Syntax } from '../base/syntax-tree.js';
import { namesBoundBy, parseScript, type SyntaxProblem } from './syntax.js';

export function readProgram(out: Reading, text: string, isNested = false): SyntaxProblem | undefined {
  const parsed = parseScript(text);
  if ('message' in parsed) return parsed;
  const { program, isModule } = parsed;
  const outer = { scope: out.scope, embedded: out.embedded };
  out.embedded = findEmbedded(program, text).reverse();
  for (const { start, end, libraries } of out.embedded) {
    out.flow.modelled.push(out.at(start), out.at(end) + 1);
    for (const id of libraries) out.libraries.add(id);
  }
  // What a classic script declares at its top is global, and so is in no scope.
  if (isModule || isNested) openScope(out, program.body, program);
  for (const statement of program.body) visit(out, statement);
  Object.assign(out, outer);
  return undefined;
}

/** Reads an attribute's code, in which `this` is the element that `owner` selects. */
export function readAttribute(out: Reading, text: string, kind: string, owner: string | undefined): boolean {
  out.self = out.add(Kind.self, out.at(0), owner);
  const parsed = kind === 'handler' ? undefined : parseScript(`(${text}\n)`);
  const statement = parsed && 'program' in parsed ? parsed.program.body[0] : undefined;
  if (statement?.type !== 'ExpressionStatement') return readProgram(out, text, true) === undefined;
  out.shift--;
  const value = kind === 'classes' ? readClasses(out, statement.expression) : visit(out, statement.expression);
  out.use(value, kind === 'classes' ? kind : 'unknown', out.at(1));
  return true;
}

/** In a class binding the keys of an object are the value. */
function readClasses(out: Reading, node: OptionalSyntax): number {
  const each = (nodes: OptionalSyntax[]) =>
    out.addAll(
      Kind.either,
      0,
      nodes.map((child) => readClasses(out, child)),
    );
  if (node?.type === 'ArrayExpression') return each(node.elements);
  if (node?.type === 'ConditionalExpression') return (visit(out, node.test), each([node.consequent, node.alternate]));
  if (node?.type !== 'ObjectExpression') return visit(out, node);
  const keys = (node.properties as Syntax[]).map((property) => {
    if (property.type !== 'Property') return visit(out, property);
    const { key, value, computed, shorthand } = property;
    visit(out, value);
    if (key.type !== 'Identifier' || computed) return visit(out, key);
    if (!shorthand) return out.text(key.name, key.start!, key.end!, Kind.key);
    return (out.addWord(key.name, 'key', key.start!), Kind.unknown);
  });
  return out.addAll(Kind.either, 0, keys);
}

/** Returns the node of its value. The commonest types come first. */
export function visit(out: Reading, node: OptionalSyntax): number {
  if (!node) return Kind.nothing;
  const at = out.at(node.start);
  switch (node.type) {
    case 'Identifier':
      return variableNamed(out, node.name, at);
    case 'MemberExpression':
      return readMember(out, node, visit(out, node.object));
    case 'Literal':
      if (typeof node.value === 'string') return readString(out, node.value, node.start! + 1, node.end! - 1);
      if ('regex' in node) {
        return out.regExp(node.regex.pattern, node.start!);
      }
      return node.value === null ? Kind.nothing : typeof node.value === 'boolean' ? Kind.boolean : Kind.number;
    case 'CallExpression':
    case 'NewExpression':
      return readCall(out, node, at);
    case 'ThisExpression':
      return out.self;
    case 'ExpressionStatement':
      return 'directive' in node && node.directive ? Kind.nothing : visit(out, node.expression);
    case 'AssignmentExpression':
      return readAssignment(out, node, at);
    case 'BinaryExpression':
      return readBinary(out, node, at);
    case 'LogicalExpression': {
      const left = visit(out, node.left);
      const right = visit(out, node.right);
      return node.operator === '&&' ? right : eitherOf(out, left, right);
    }
    case 'ConditionalExpression':
      visit(out, node.test);
      return eitherOf(out, visit(out, node.consequent), visit(out, node.alternate));
    case 'UnaryExpression':
      visit(out, node.argument);
      if (node.operator === 'typeof') return out.add(Kind.member, at, 'typeof', Kind.unknown);
      return node.operator === 'void' ? Kind.nothing : /^[-+~]$/.test(node.operator) ? Kind.number : Kind.boolean;
    case 'UpdateExpression':
      return (visit(out, node.argument), Kind.number);
    case 'SequenceExpression':
      return (node.expressions as Syntax[]).reduce((_: number, each) => visit(out, each), 0);
    case 'IfStatement':
      visit(out, node.test);
      visit(out, node.consequent);
      return visit(out, node.alternate);
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) if (init || !out.scope) bind(out, id, visit(out, init));
      return Kind.nothing;
    case 'ReturnStatement':
    case 'YieldExpression': {
      const value = visit(out, node.argument);
      if (out.result !== undefined) out.assign(out.result, value, at);
      return Kind.unknown;
    }
    case 'BlockStatement':
    case 'StaticBlock':
      return readBlock(out, node.body, node.body);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return readFunction(out, node);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      if (node.id && out.asksForNames) out.addWord(node.id.name, 'key', node.id.start!);
      return bind(out, node.id, node.type === 'ClassDeclaration' ? readClass(out, node, at) : readFunction(out, node));
    case 'ObjectExpression':
      return readProperties(out, node.properties, out.add(Kind.object, at));
    case 'ArrayExpression':
      return out.addAll(Kind.list, at, visitAll(out, node.elements));
    case 'TemplateLiteral':
      return joinOf(out, templateParts(out, node), at);
    default:
      return visitRare(out, node, at);
  }
}

function visitRare(out: Reading, node: Syntax, at: number): number {
  switch (node.type) {
    case 'ChainExpression':
    case 'JSXExpressionContainer':
      return visit(out, node.expression);
    case 'AwaitExpression':
      return visit(out, node.argument);
    case 'SpreadElement':
      return out.add(Kind.spread, at, undefined, visit(out, node.argument));
    case 'ClassExpression':
      return readClass(out, node, at);
    case 'Super':
      return out.self;
    case 'ForStatement':
      return readBlock(out, [node.init], [node.init, node.test, node.update, node.body]);
    case 'ForInStatement':
    case 'ForOfStatement': {
      const [all, left] = [visit(out, node.right), node.left as Syntax];
      const each =
        node.type === 'ForOfStatement'
          ? out.add(Kind.spread, at, undefined, all)
          : eitherOf(out, Kind.unknown, out.add(Kind.member, at, 'for-in', Kind.unknown));
      const target = left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left;
      return readBlock(out, [left], [node.body], () => bind(out, target, each));
    }
    case 'SwitchStatement': {
      for (const test of [node.discriminant, ...node.cases.map(({ test }) => test)])
        out.use(visit(out, test), 'compared', at);
      const statements = node.cases.flatMap(({ consequent }) => consequent);
      return readBlock(out, statements, statements);
    }
    case 'CatchClause':
      return readBlock(
        out,
        [],
        [node.body],
        () => (namesBoundBy(node.param, out.declare), bind(out, node.param, Kind.unknown)),
      );
    case 'LabeledStatement':
      return visit(out, node.body);
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'MetaProperty':
      return Kind.unknown;
    case 'WhileStatement':
    case 'DoWhileStatement':
      return (visit(out, node.test), visit(out, node.body));
    case 'TaggedTemplateExpression':
      return out.add(Kind.call, at, undefined, visit(out, node.tag), visit(out, node.quasi));
    case 'ImportExpression':
      return (out.imports.push(visit(out, node.source)), out.module);
    case 'ImportDeclaration':
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
    case 'ExportAllDeclaration':
      return readModuleDeclaration(out, node, at);
    case 'JSXText':
    case 'JSXIdentifier':
      return (out.addWord(node.type === 'JSXText' ? node.value : node.name, 'key', node.start!), Kind.unknown);
    case 'JSXAttribute':
      if (node.name.type !== 'JSXIdentifier') break;
      storeIn(
        out,
        Kind.unknown,
        node.name.name === 'class' ? 'className' : node.name.name,
        visit(out, node.value),
        node.start!,
      );
      return Kind.unknown;
    case 'WithStatement':
      out.exposeScopes(at);
  }
  for (const child of childrenOf(node)) out.use(visit(out, child), 'unknown', at);
  return Kind.unknown;
}

function readBlock(
  out: Reading,
  declarations: readonly OptionalSyntax[],
  body: readonly OptionalSyntax[],
  first?: () => void,
): number {
  const { scope } = out;
  if (first || declarations.some(declaresInBlock)) openScope(out, declarations);
  first?.();
  for (let at = 0; at < body.length; at++) visit(out, body[at]);
  out.scope = scope;
  return Kind.nothing;
}

const declaresInBlock = (node: OptionalSyntax): boolean =>
  node?.type === 'ClassDeclaration' || (node?.type === 'VariableDeclaration' && node.kind !== 'var');
