import type { ESTree } from 'meriyah';
import { asNode, isFunction, type Binding, type Node } from './tree.js';

export interface Scope {
  outer: Scope | undefined;
  isFunction: boolean;
  bindings: Map<string, Binding> | undefined;
}

export const scopeIn = (outer: Scope | undefined, isFunction: boolean): Scope => ({
  outer,
  isFunction,
  bindings: undefined,
});

export function functionScope(scope: Scope): Scope {
  while (!scope.isFunction) scope = scope.outer!;
  return scope;
}

export function declare(pattern: ESTree.Node | null | undefined, scope: Scope, isOpen: boolean): void {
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

/** Joins one mention of a variable to its binding, once every declaration is known. */
export function link(variable: Node<'Identifier'>, from: Scope, globals: Map<string, Binding>): void {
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
