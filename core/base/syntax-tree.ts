// Helpers for the ESTree syntax trees that meriyah makes of JavaScript.
import type { ESTree } from 'meriyah';

/** A node of the tree: `Syntax<'CallExpression'>` is a call, and `Syntax` is any node. */
export type Syntax<Type extends ESTree.Node['type'] = ESTree.Node['type']> = Extract<ESTree.Node, { type: Type }>;

/** What a field of a node holds, such as the `else` of an `if`, which may be missing. */
export type OptionalSyntax = Syntax | null | undefined;

export const isFunction = ({ type }: Syntax): boolean =>
  type === 'FunctionExpression' || type === 'FunctionDeclaration' || type === 'ArrowFunctionExpression';

/** The text of a string literal, or of a template literal without expressions. */
export function literalText(node: OptionalSyntax): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  const isPlainTemplate = node?.type === 'TemplateLiteral' && !node.expressions.length;
  return isPlainTemplate ? (node.quasis[0]!.value.cooked ?? undefined) : undefined;
}

/** `b` for the key of `a.b`, `a['b']` and `{ b: … }`. Undefined if the key is known only at run time. */
export function keyName(key: Syntax, isComputed?: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !isComputed ? key.name : literalText(key);
}

/** Appends a node's children to `list`, which may be the work list of a walk. */
export function addChildren(node: Syntax, list: Syntax[]): void {
  for (const key in node) {
    const value = (node as unknown as Record<string, OptionalSyntax | OptionalSyntax[]>)[key];
    if (typeof value !== 'object') continue;
    if (Array.isArray(value)) {
      for (const child of value) if (child?.type) list.push(child);
    } else if (value?.type) list.push(value);
  }
}

export function childrenOf(node: Syntax): Syntax[] {
  const children: Syntax[] = [];
  addChildren(node, children);
  return children;
}
