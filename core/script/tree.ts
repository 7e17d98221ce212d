import { parse, type ESTree } from 'meriyah';
import { messageOf } from '../site/errors.js';

/** A syntax node that knows its place. Identifiers that name a variable also know their binding. */
export type Node<Type extends ESTree.Node['type'] = ESTree.Node['type']> = Extract<ESTree.Node, { type: Type }> & {
  start: number;
  end: number;
  parent: Node;
  binding?: Binding;
};

export type Call = Node<'CallExpression' | 'NewExpression'>;
export type FunctionNode = Node<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;

export interface Binding {
  name: string;
  /** The expressions that it is initialised with or assigned. */
  values: Node[];
  reads: Node<'Identifier'>[];
  /** It may also hold something else: it is a parameter, a loop variable, an import, or is updated in place. */
  isOpen: boolean;
  /** Other scripts can reach it. */
  isGlobal: boolean;
}

export interface ScriptTree {
  /** String literals and template literals, in source order. */
  strings: Node<'Literal' | 'TemplateLiteral'>[];
  calls: Call[];
  /** Every other node, by type. */
  nodesOf<Type extends ESTree.Node['type']>(type: Type): Node<Type>[];
  /** The top-level variables of a classic script, and the variables that it uses without declaring them. */
  globals: Map<string, Binding>;
}

export interface SyntaxProblem {
  message: string;
  offset: number;
}

interface Scope {
  outer?: Scope;
  isFunction: boolean;
  bindings?: Map<string, Binding>;
}

/** The parser's types know nothing of the fields that `readTree` adds. */
export const asNode = (node: ESTree.Node | null | undefined): Node => node as Node;

export const isFunction = (node: Node): node is FunctionNode =>
  node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration' || node.type === 'ArrowFunctionExpression';

export const isCall = (node: Node): node is Call => node.type === 'CallExpression' || node.type === 'NewExpression';

/** The text of a string literal, or of a template literal without expressions. */
export function literalText(node: ESTree.Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node?.type === 'TemplateLiteral' && !node.expressions.length
    ? (node.quasis[0]!.value.cooked ?? undefined)
    : undefined;
}

/** `b` for `b`, `a.b`, `a['b']` and the property `b: …`. */
export function nameOf(node: ESTree.Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  const key = node?.type === 'MemberExpression' ? node.property : node?.type === 'Property' ? node.key : undefined;
  if (!key) return undefined;
  return key.type === 'Identifier' && !(node as ESTree.Property).computed ? key.name : literalText(key);
}

/** Parses a classic script, an event handler or a module, and links each variable to its uses. */
export function readTree(text: string): ScriptTree | SyntaxProblem {
  const options = { ranges: { start: true, end: true }, webcompat: true, next: true, jsx: true, validateRegex: false };
  let problem: SyntaxProblem | undefined;
  for (const sourceType of ['commonjs', 'module'] as const) {
    try {
      return index(asNode(parse(text, { ...options, sourceType })), sourceType === 'module');
    } catch (error) {
      const offset = (error as { start?: number }).start ?? 0;
      if (!problem || offset > problem.offset)
        problem = { message: messageOf(error).replace(/^\[.*?\]: /, ''), offset };
    }
  }
  return problem!;
}

const BLOCKS = new Set([
  'BlockStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'SwitchStatement',
  'CatchClause',
  'StaticBlock',
]);

// A loop rather than recursion, because generated code chains thousands of operators.
function index(program: Node, isModule: boolean): ScriptTree {
  const byType = new Map<string, Node[]>();
  const strings: ScriptTree['strings'] = [];
  const variables: Node<'Identifier'>[] = [];
  const variableScopes: Scope[] = [];
  const top: Scope = { isFunction: true, bindings: new Map() };
  const nodes = [program];
  const scopes = [top];

  for (let node; (node = nodes.pop());) {
    let scope = scopes.pop()!;
    if (node.type === 'Identifier') {
      if (!isVariable(node)) continue;
      variables.push(node);
      variableScopes.push(scope);
      continue;
    }
    if (node.type === 'TemplateLiteral' || (node.type === 'Literal' && typeof node.value === 'string'))
      strings.push(node);
    if (node.type === 'Literal') continue;
    const list = byType.get(node.type);
    if (list) list.push(node);
    else byType.set(node.type, [node]);

    scope = enter(node, scope);
    for (const key in node) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
      if (typeof child !== 'object' || !child || key === 'parent') continue;
      if (Array.isArray(child)) for (const item of child) visit(item, node, scope);
      else visit(child, node, scope);
    }
  }

  function visit(child: Node | null, parent: Node, scope: Scope): void {
    // A shorthand property may use one node as both key and value.
    if (!child?.type || child.parent) return;
    child.parent = parent;
    nodes.push(child);
    scopes.push(scope);
  }

  const globals = isModule ? new Map<string, Binding>() : top.bindings!;
  for (const binding of globals.values()) binding.isGlobal = true;
  variables.forEach((variable, at) => link(variable, variableScopes[at]!, globals));

  const nodesOf = <Type extends ESTree.Node['type']>(type: Type) => (byType.get(type) ?? []) as unknown as Node<Type>[];
  strings.sort((a, b) => a.start - b.start);
  return { strings, calls: [...nodesOf('CallExpression'), ...nodesOf('NewExpression')], nodesOf, globals };
}

function isVariable(node: Node<'Identifier'>): boolean {
  const { parent } = node;
  if (parent.type === 'MemberExpression') return parent.object === node || parent.computed === true;
  if (parent.type === 'Property' || parent.type === 'MethodDefinition' || parent.type === 'PropertyDefinition') {
    return parent.value === node || parent.computed;
  }
  return !('label' in parent) && parent.type !== 'MetaProperty';
}

/** Declares what the node declares, and returns the scope of its children. */
function enter(node: Node, scope: Scope): Scope {
  if (node.type === 'VariableDeclaration') {
    const owner = node.kind === 'var' ? functionScope(scope) : scope;
    for (const { id } of node.declarations) declare(id, owner, false);
  } else if (node.type === 'ImportDeclaration') {
    for (const { local } of node.specifiers) declare(local, scope, true);
  } else if (node.type === 'ClassDeclaration') {
    declare(node.id, scope, true);
  } else if (isFunction(node)) {
    const inner: Scope = { outer: scope, isFunction: true };
    if (node.type === 'FunctionDeclaration') declare(node.id, functionScope(scope), false);
    if (node.type === 'FunctionExpression') declare(node.id, inner, false);
    for (const parameter of node.params) declare(parameter, inner, true);
    return inner;
  } else if (BLOCKS.has(node.type) && !isFunction(node.parent)) {
    const inner: Scope = { outer: scope, isFunction: false };
    if (node.type === 'CatchClause') declare(node.param, inner, true);
    return inner;
  }
  return scope;
}

function functionScope(scope: Scope): Scope {
  while (!scope.isFunction) scope = scope.outer!;
  return scope;
}

function declare(pattern: ESTree.Node | null | undefined, scope: Scope, isOpen: boolean): void {
  if (pattern?.type === 'Identifier') {
    const { name } = pattern;
    const binding = (scope.bindings ??= new Map<string, Binding>()).get(name);
    if (binding) binding.isOpen ||= isOpen;
    else scope.bindings.set(name, { name, values: [], reads: [], isOpen, isGlobal: false });
    asNode(pattern).binding = scope.bindings.get(name);
  } else if (pattern?.type === 'AssignmentPattern') declare(pattern.left, scope, true);
  else if (pattern?.type === 'RestElement') declare(pattern.argument, scope, true);
  else if (pattern?.type === 'Property') declare(pattern.value, scope, true);
  else if (pattern?.type === 'ArrayPattern') for (const element of pattern.elements) declare(element, scope, true);
  else if (pattern?.type === 'ObjectPattern') for (const property of pattern.properties) declare(property, scope, true);
}

function link(variable: Node<'Identifier'>, from: Scope, globals: Map<string, Binding>): void {
  const { name, parent } = variable;
  const isDeclaration = variable.binding !== undefined;
  for (let scope: Scope | undefined = from; scope && !variable.binding; scope = scope.outer)
    variable.binding = scope.bindings?.get(name);
  if (!variable.binding && !globals.has(name))
    globals.set(name, { name, values: [], reads: [], isOpen: true, isGlobal: true });
  const binding = (variable.binding ??= globals.get(name)!);

  if (parent.type === 'VariableDeclarator' && parent.id === variable) {
    if (parent.init) binding.values.push(asNode(parent.init));
    else if (/^For(In|Of)/.test(parent.parent.parent.type)) binding.isOpen = true;
  } else if (isFunction(parent) && 'id' in parent && parent.id === variable) {
    binding.values.push(parent);
  } else if (parent.type === 'AssignmentExpression' && parent.operator === '=' && parent.left === variable) {
    binding.values.push(asNode(parent.right));
  } else if (!isDeclaration) {
    binding.reads.push(variable);
    binding.isOpen ||= isUpdated(variable);
  }
}

function isUpdated(variable: Node): boolean {
  const { parent } = variable;
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === variable;
    case 'Property':
      return parent.parent.type === 'ObjectPattern';
    default:
      return parent.type === 'UpdateExpression' || parent.type === 'ArrayPattern' || parent.type === 'RestElement';
  }
}

/** The one expression that a variable always holds, if there is one. */
export function onlyValueOf(node: Node): Node | undefined {
  const binding = node.type === 'Identifier' ? node.binding : undefined;
  return binding && !binding.isOpen && binding.values.length === 1 ? binding.values[0] : undefined;
}

/** The node itself if it is a function, else the nearest function that holds it. */
export function functionAround(node: Node | undefined): FunctionNode | undefined {
  while (node && !isFunction(node)) node = node.parent;
  return node;
}
