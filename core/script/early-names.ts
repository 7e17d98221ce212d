// The globals that a script would notice if a later script's declarations were hoisted above it.
//
//     var mode = typeof SETTINGS;             SETTINGS: a later `const` would make this throw
//     window.track = function () {};          track: a later function would no longer replace the stub
//     button.onclick = function () { save(); };      not `save`, which is used only once both have run
import { groupBy } from '../base/collections.js';
import { addChildren, isFunction, keyName, literalText, type Syntax } from '../base/syntax-tree.js';
import { blockNames, hoistedNames, namesBoundBy } from './syntax.js';

interface Scope {
  outer?: Scope;
  names: Set<string>;
}

const WINDOW_NAME = /^(window|self|globalThis)$/;
const LOOP_OR_INDIRECT_CALL = /^(call|apply|each|forEach|map)$/;

/** What a script uses while it loads, and what it tests with `typeof` or reads from `window` at any time. */
export function earlyNamesIn(program: Syntax<'Program'>): string[] {
  const names = new Set<string>();
  /** The functions that may run while the script loads. */
  const called = new Set<Syntax>();
  const uses: { name: string; within?: Syntax }[] = [];
  const declared: [name: string, definition: Syntax][] = [];
  const calls: { target: Syntax | string; within?: Syntax }[] = [];

  const pending: [Syntax, Scope?, Syntax?][] = [[program]];
  for (let next; (next = pending.pop());) {
    const [node, outer, outerFunction] = next;
    const scope = scopeOf(node, outer);
    const within = isFunction(node) ? node : outerFunction;
    const globalName = (each: Syntax) => (each.type === 'Identifier' && !isLocal(each.name, scope) ? each.name : '');
    const children: Syntax[] = [];

    if (node.type === 'MemberExpression') {
      // Any plain variable may be the window, as the parameter of a wrapper often is.
      const name = keyName(node.property, node.computed);
      if (name && WINDOW_NAME.test(globalName(node.object))) names.add(name);
      else if (name && /^(Identifier|ThisExpression)$/.test(node.object.type)) uses.push({ name, within });
      children.push(node.object, ...(node.computed ? [node.property] : []));
    } else if (node.type === 'Property' || node.type === 'MethodDefinition') {
      children.push(node.value, ...(node.computed ? [node.key!] : []));
    } else {
      addChildren(node, children);
    }
    if (node.type === 'UnaryExpression' && node.operator === 'typeof') names.add(globalName(node.argument));
    // A string may be the key in `window[name]`.
    const name = globalName(node) || literalText(node);
    if (name && /^[\w$]+$/.test(name)) uses.push({ name, within });
    declared.push(...functionsNamedBy(node));
    for (const target of calledBy(node)) calls.push({ target, within });
    for (const child of children) pending.push([child, scope, within]);
  }

  const functionsNamed = groupBy(declared, ([name]) => name);
  const callsWithin = groupBy(calls, ({ within }) => within ?? program);
  for (const caller of called.add(program))
    for (const { target } of callsWithin.get(caller) ?? []) {
      if (typeof target !== 'string') called.add(target);
      else for (const [, definition] of functionsNamed.get(target) ?? []) called.add(definition);
    }
  for (const { name, within } of uses) if (!within || called.has(within)) names.add(name);
  return [...names];
}

/** The functions that a call may run at once, or their names. A wrapper may call those that it is given. */
function calledBy(node: Syntax): (Syntax | string)[] {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return [];
  const callee = node.callee as Syntax;
  const method = callee.type === 'MemberExpression' ? keyName(callee.property, callee.computed) : undefined;
  const passesOn = callee.type === 'MemberExpression' && LOOP_OR_INDIRECT_CALL.test(method ?? '');
  const targets = passesOn || isFunction(callee) ? [passesOn ? callee.object : callee, ...node.arguments] : [callee];
  const nameOrFunction = (each: Syntax) => (each.type === 'Identifier' ? each.name : isFunction(each) ? each : []);
  return [...(targets as Syntax[]).flatMap(nameOrFunction), ...(method ? [method] : [])];
}

/** The function that a declaration, an assignment or a property gives a name to. */
function functionsNamedBy(node: Syntax): [name: string, definition: Syntax][] {
  if (node.type === 'FunctionDeclaration' && node.id) return [[node.id.name, node]];
  let target: Syntax | undefined;
  let value: Syntax | null | undefined;
  if (node.type === 'VariableDeclarator') [target, value] = [node.id, node.init];
  if (node.type === 'AssignmentExpression') [target, value] = [node.left, node.right];
  if (node.type === 'Property') [target, value] = [node.key, node.value];
  const name = target && keyName(target.type === 'MemberExpression' ? target.property : target);
  return name && value && isFunction(value) ? [[name, value]] : [];
}

function scopeOf(node: Syntax, outer: Scope | undefined): Scope | undefined {
  if (!('params' in node) && node.type !== 'BlockStatement') return outer;
  const names = new Set<string>();
  const declare = (name: string) => void names.add(name);
  if (node.type === 'BlockStatement') blockNames(node.body, declare);
  else {
    for (const parameter of node.params) namesBoundBy(parameter, declare);
    hoistedNames(node.body, declare);
  }
  return names.size ? { outer, names } : outer;
}

function isLocal(name: string, innermost: Scope | undefined): boolean {
  for (let scope = innermost; scope; scope = scope.outer) if (scope.names.has(name)) return true;
  return false;
}
