// Collects what survives minifying: a piece of code's strings, and how often it uses each property name.
// `el.addClass('open').addClass(prefix + '-in')` has the name `addClass` twice, and the strings `open` and `-in`, of
// which `-in` is concatenated. The variables `el` and `prefix` do not count, since a minifier renames them.
import type { ESTree } from 'meriyah';
import { quickHash } from '../base/hash.js';
import { addChildren, isFunction, keyName, literalText } from '../base/syntax-tree.js';
import { BOOTSTRAP_COMPONENTS } from './models/bootstrap.js';

const COMPONENT = new RegExp(`^(${BOOTSTRAP_COMPONENTS})$`);

export interface CodeWords {
  /** Property names and keys, with the number of their uses. A call of a Bootstrap plugin is also `name()`. */
  names: Map<string, number>;
  strings: Set<string>;
  /** The strings that are concatenated with something, directly or through a variable. */
  concatenated: Set<string>;
  /** The names of the methods that it calls. */
  called: Set<string | undefined>;
  /** Its keys, and the properties that it assigns. */
  defined: Set<string | undefined>;
}

const memberName = (node: ESTree.Node): string | undefined =>
  node.type === 'MemberExpression' ? keyName(node.property, node.computed) : undefined;

/** The string that a compiler wrote in place of a method's or an export's name. */
function nameAsString(node: ESTree.Node): ESTree.Node | undefined {
  // webpack: `n.d(exports, 'name', getter)`
  if (node.type === 'CallExpression') {
    return node.arguments.length === 3 && memberName(node.callee) === 'd' ? node.arguments[1] : undefined;
  }
  // Babel: `{ key: 'name', value: function () {} }`
  const [first, second] = node.type === 'ObjectExpression' ? node.properties : [];
  if (first?.type !== 'Property' || second?.type !== 'Property') return undefined;
  return keyName(first.key, first.computed) === 'key' && isFunction(second.value) ? first.value : undefined;
}

/** Undefined if the code uses names more than `limit` times, and so is too large to be the release in question. */
export function wordsIn(roots: readonly ESTree.Node[], limit = Infinity): CodeWords | undefined {
  const defined = new Set<string | undefined>();
  const words: CodeWords = {
    names: new Map(),
    strings: new Set(),
    concatenated: new Set(),
    called: new Set(),
    defined,
  };
  // Scopes are not told apart, which can only make more strings count as concatenated.
  const concatenatedVariables = new Set<string | undefined>();
  const assignments: { variable: string; text: string }[] = [];
  const pending = [...roots];
  const namesAsStrings = new Set<ESTree.Node | undefined>();
  let uses = 0;

  const count = (name: string) => {
    words.names.set(name, (words.names.get(name) ?? 0) + 1);
    uses++;
  };
  const countKey = (key: ESTree.Node, isComputed?: boolean) => {
    const name = keyName(key, isComputed);
    if (name === undefined) pending.push(key);
    else count(name);
    return name;
  };
  const variableOf = (node: ESTree.Node) => (node.type === 'Identifier' ? node.name : memberName(node));
  const textsOf = (node: ESTree.Node | null | undefined): string[] => {
    const choices = node?.type === 'ConditionalExpression' ? [node.consequent, node.alternate] : [node];
    return (node?.type === 'LogicalExpression' ? [node.right] : choices).flatMap((one) => literalText(one) ?? []);
  };
  const noteConcatenated = (node: ESTree.Node) => {
    for (const text of textsOf(node)) words.concatenated.add(text);
    concatenatedVariables.add(variableOf(node));
  };
  const noteAssignment = (variable: string | undefined, value: ESTree.Node | null | undefined) => {
    if (variable !== undefined) for (const text of textsOf(value)) assignments.push({ variable, text });
  };

  for (let node = pending.pop(); node; node = pending.pop()) {
    if (uses > limit) return undefined;
    switch (node.type) {
      case 'Identifier':
        continue;
      case 'Literal':
        if (typeof node.value !== 'string') continue;
        if (namesAsStrings.has(node)) defined.add(countKey(node));
        else words.strings.add(node.value);
        continue;
      case 'MemberExpression':
        countKey(node.property, node.computed);
        pending.push(node.object);
        continue;
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition': {
        const name = node.key ? countKey(node.key, node.computed) : undefined;
        defined.add(name);
        noteAssignment(name, node.value);
        if (node.value) pending.push(node.value);
        continue;
      }
      case 'ExportSpecifier':
        defined.add(countKey(node.exported));
        continue;
      case 'TemplateLiteral':
        for (const { value } of node.quasis) {
          words.strings.add(value.cooked ?? '');
          if (node.expressions.length > 0) words.concatenated.add(value.cooked ?? '');
        }
        for (const expression of node.expressions) {
          noteConcatenated(expression);
          pending.push(expression);
        }
        continue;
      case 'BinaryExpression':
      case 'AssignmentExpression':
        if (node.operator === '+' || node.operator === '+=') [node.left, node.right].forEach(noteConcatenated);
        if (node.operator === '=') {
          defined.add(memberName(node.left));
          noteAssignment(variableOf(node.left), node.right);
        }
        pending.push(node.left, node.right);
        continue;
      case 'VariableDeclarator':
        noteAssignment(variableOf(node.id), node.init);
        break;
      case 'ObjectExpression':
        namesAsStrings.add(nameAsString(node));
        break;
      case 'CallExpression': {
        namesAsStrings.add(nameAsString(node));
        const callee = node.callee as ESTree.Node;
        const method = memberName(callee);
        words.called.add(method);
        // A release may use `modal` to define `$.fn.modal`. Counted apart, an added `.modal()` cannot pass for that use.
        if (method !== undefined && COMPONENT.test(method)) count(`${method}()`);
        if (method === 'concat' || method === 'join') {
          const { object } = callee as ESTree.MemberExpression;
          const parts = object.type === 'ArrayExpression' ? object.elements : [object];
          for (const part of [...parts, ...node.arguments]) if (part) noteConcatenated(part);
        }
      }
    }
    addChildren(node, pending);
  }
  for (const { variable, text } of assignments) if (concatenatedVariables.has(variable)) words.concatenated.add(text);
  return words;
}

/** FNV-1a. A name and a string of the same spelling differ. */
export function hashOf(kind: 'name' | 'string', text: string): number {
  return quickHash(text, kind === 'name' ? undefined : 0x050c5d1f);
}
