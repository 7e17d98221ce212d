// The flow into and out of functions and modules.
import { Kind } from './flow.js';
import { bind, eitherOf, isWindow, joinOf, readMember, readNested, variableNamed, visitAll } from './read-values.js';
import type { Reading } from './reading.js';
import { keyName, literalText, type OptionalSyntax, type Syntax } from '../base/syntax-tree.js';
import { blockNames, hoistedNames, namesBoundBy, unpacked } from './syntax.js';

type FunctionSyntax = Syntax<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;

const RUNS_TEXT = /^(eval|Function|setTimeout|setInterval)$/;

export function readFunction(out: Reading, node: FunctionSyntax): number {
  const at = out.at(node.start);
  const { scope, result, self, allArguments } = out;
  const body = node.body as Syntax;
  const statements = body.type === 'BlockStatement' ? body.body : undefined;
  const isArrow = node.type === 'ArrowFunctionExpression';
  const ownName = node.type === 'FunctionExpression' ? node.id : undefined;
  openScope(out, statements ?? [], statements && body);
  if (!isArrow) {
    out.self = out.add(Kind.self, at);
    out.allArguments = {};
  }
  const operands = [(out.result = out.add(Kind.variable, at)), isArrow ? Kind.nothing : out.self, Kind.nothing];
  namesBoundBy(ownName, out.declare);
  for (const parameter of node.params) namesBoundBy(parameter, out.declare);
  for (const parameter of node.params as Syntax[]) {
    if (parameter.type === 'Identifier') operands.push(out.local(parameter.name)!);
    else {
      const given = bind(out, parameter, out.add(Kind.variable, at));
      if (parameter.type === 'RestElement') operands[2] = given;
      else operands.push(given);
    }
  }
  if (statements) for (let index = 0; index < statements.length; index++) out.syntax.visit(out, statements[index]);
  else out.assign(out.result, out.syntax.visit(out, body), at);
  const used = isArrow ? undefined : out.allArguments.node;
  if (used !== undefined && operands[2]) out.assign(used, operands[2], at);
  else if (used !== undefined) operands[2] = used;
  const value = bind(out, ownName, out.addAll(Kind.function, at, operands));
  out.scope = scope;
  out.result = result;
  out.self = self;
  out.allArguments = allArguments;
  return value;
}

export function readCall(out: Reading, node: Syntax<'CallExpression' | 'NewExpression'>, at: number): number {
  const callee = node.callee as Syntax;
  const given = node.arguments as Syntax[];
  if (callee.type === 'MemberExpression') {
    const special = readMethod(out, callee.object, keyName(callee.property, callee.computed), given, at);
    if (special !== undefined) return special;
  }
  const last = callee.type === 'SequenceExpression' ? (callee.expressions.at(-1) as Syntax) : callee;
  const name =
    last.type === 'MemberExpression' && isWindow(out, last.object)
      ? keyName(last.property, last.computed)
      : last.type === 'Identifier' && last.name;
  if (name && RUNS_TEXT.test(name)) {
    const source = name === 'Function' ? given.at(-1) : given[0];
    const code = literalText(source) ?? unpacked(source);
    if (code && readNested(out, source!.start!, () => !out.syntax.readProgram(out, code, true))) return Kind.unknown;
    if (name === 'eval') out.exposeScopes(at);
  }
  return out.addAll(Kind.call, at, visitAll(out, given, [out.syntax.visit(out, callee)]));
}

/** The methods that are another way to write a call or a concatenation. */
function readMethod(
  out: Reading,
  receiver: Syntax,
  name: string | undefined,
  given: Syntax[],
  at: number,
): number | undefined {
  if (
    name === 'call' ||
    name === 'apply' ||
    (name === 'bind' && given.length === 1 && given[0]!.type === 'ThisExpression')
  ) {
    const owner = out.syntax.visit(out, receiver.type === 'MemberExpression' ? receiver.object : receiver);
    const [self = Kind.nothing, ...rest] = visitAll(out, given);
    // `[].slice.call(list)` is `list.slice()`, and `el.focus.call(el)` is too.
    const isBorrowed =
      receiver.type === 'MemberExpression' && !receiver.computed && name !== 'bind' && self > Kind.unknown;
    const callee = receiver.type === 'MemberExpression' ? readMember(out, receiver, isBorrowed ? self : owner) : owner;
    if (name === 'bind') return callee;
    out.use(isBorrowed ? owner : self, 'unknown', at);
    const values = name === 'call' ? rest : rest.map((list) => out.add(Kind.spread, at, undefined, list));
    return out.addAll(Kind.call, at, [callee, ...values]);
  }
  if (/^reduce(Right)?$/.test(name ?? '') && given.length <= 2 && /Function/.test(given[0]?.type ?? ''))
    return readFold(out, name!, visitAll(out, [receiver, ...given]), at);
  if (name === 'concat') {
    const parts = visitAll(out, [receiver, ...given]);
    const kind = out.flow.kinds[parts[0]!];
    if (kind === Kind.text || kind === Kind.join) return joinOf(out, parts, at);
    const list = out.addAll(Kind.list, at, parts);
    return kind === Kind.list ? list : eitherOf(out, list, joinOf(out, parts, at));
  }
  const isList = name === 'join' && receiver.type === 'ArrayExpression' && literalText(given[0]) !== undefined;
  if (!isList || receiver.elements.some((each) => (each as OptionalSyntax)?.type === 'SpreadElement')) return undefined;
  const elements = visitAll(out, receiver.elements);
  const separator = out.syntax.visit(out, given[0]);
  return elements.length ? joinOf(out, elements.flatMap((each) => [separator, each]).slice(1), at) : separator;
}

/** `list.reduce(step, first)` as the loop that it mostly is, and as a call, since the method may be another. */
function readFold(out: Reading, name: string, [list, ...given]: number[], at: number): number {
  const each = out.add(Kind.index, at, undefined, list, Kind.number);
  const sum = out.add(Kind.variable, at);
  out.assign(sum, given[1] ?? each, at);
  out.assign(sum, out.addAll(Kind.call, at, [given[0]!, sum, each]), at);
  return eitherOf(out, sum, out.addAll(Kind.call, at, [out.add(Kind.member, at, name, list), ...given]));
}

/** Modules hand values to each other as properties, by name. */
export function readModuleDeclaration(out: Reading, node: Syntax, at: number): number {
  const offer = (name: string, value: number) => out.add(Kind.store, at, name, out.module, value);
  if ('source' in node && node.source) out.imports.push(out.syntax.visit(out, node.source));
  if (node.type === 'ExportDefaultDeclaration') offer('default', out.syntax.visit(out, node.declaration));
  if (node.type === 'ExportNamedDeclaration' && node.declaration) {
    out.syntax.visit(out, node.declaration);
    const declare = (name: string) => void offer(name, variableNamed(out, name, at));
    hoistedNames(node.declaration, declare);
    blockNames([node.declaration], declare);
  }
  for (const specifier of 'specifiers' in node ? (node.specifiers as Syntax[]) : []) {
    const take = (name: Syntax | undefined) =>
      out.add(Kind.member, at, name ? keyName(name, false) : 'default', out.module);
    if (specifier.type === 'ExportSpecifier')
      offer(
        keyName(specifier.exported, false)!,
        'source' in node && node.source ? take(specifier.local) : out.syntax.visit(out, specifier.local),
      );
    else if (specifier.type === 'ImportNamespaceSpecifier') bind(out, specifier.local, out.module);
    else if (specifier.type === 'ImportSpecifier') bind(out, specifier.local, take(specifier.imported));
    else if (specifier.type === 'ImportDefaultSpecifier') {
      // What is imported whole mostly goes by the name of its class.
      bind(out, specifier.local, eitherOf(out, take(undefined), take(specifier.local)));
    }
  }
  return Kind.nothing;
}

export function openScope(out: Reading, statements: readonly OptionalSyntax[], body?: OptionalSyntax): void {
  out.scope = { outer: out.scope, variables: new Map() };
  hoistedNames(body, out.declare);
  blockNames(statements, out.declare);
}
