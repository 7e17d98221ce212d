import type { ESTree } from 'meriyah';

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
  /** The `a.name` and `a['name']` expressions. */
  membersNamed(name: string): Node<'MemberExpression'>[];
  /** Every other node, by type. */
  nodesOf<Type extends ESTree.Node['type']>(type: Type): Node<Type>[];
  /** The top-level variables of a classic script, and the variables that it uses without declaring them. */
  globals: Map<string, Binding>;
}

export interface SyntaxProblem {
  message: string;
  offset: number;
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

/** The one expression that a variable always holds, if there is one. */
export function onlyValueOf(node: Node): Node | undefined {
  const binding = node.type === 'Identifier' ? node.binding : undefined;
  return binding && !binding.isOpen && binding.values.length === 1 ? binding.values[0] : undefined;
}

const isText = (value: Node) => value.type === 'BinaryExpression' || literalText(value) !== undefined;

/** Whether the node is a variable that is given a string or a sum. */
export const mayHoldText = ({ binding }: Node): boolean => binding?.values.some(isText) === true;

/** A comparison such as `typeof a === 'string'`, whose string is never a name. */
export const testsType = ({ left, right }: Node<'BinaryExpression'>): boolean =>
  [left, right].some((side) => side.type === 'UnaryExpression' && side.operator === 'typeof');

/** The node itself if it is a function, else the nearest function that holds it. */
export function functionAround(node: Node | undefined): FunctionNode | undefined {
  while (node && !isFunction(node)) node = node.parent;
  return node;
}
