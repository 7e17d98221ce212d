import { HOLE } from '../site/mentions.js';
import { asNode, literalText, nameOf, onlyValueOf, type Binding, type Node } from './tree.js';

const MOST_ALTERNATIVES = 24;
const LONGEST_CONSTANT = 200;
const DEEPEST = 40;
const UNKNOWN = [HOLE];

/** The operands of `a + b`, a template literal, `a.concat(b)` or `[a, b].join('-')`, in order; strings are literal text. */
export function partsOf(node: Node): (Node | string)[] | undefined {
  if (node.type === 'TemplateLiteral') {
    return node.quasis.flatMap((quasi, at) => [
      quasi.value.cooked ?? quasi.value.raw,
      ...(quasi.tail ? [] : [asNode(node.expressions[at])]),
    ]);
  }
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const parts: Node[] = [];
    let left: Node = node;
    for (; left.type === 'BinaryExpression' && left.operator === '+'; left = asNode(left.left))
      parts.push(asNode(left.right));
    return [left, ...parts.reverse()];
  }
  if (node.type !== 'CallExpression') return undefined;
  const callee = asNode(node.callee);
  if (callee.type !== 'MemberExpression') return undefined;
  const receiver = asNode(callee.object);
  if (nameOf(callee) === 'concat' && receiver.type !== 'ArrayExpression')
    return [receiver, ...node.arguments.map(asNode)];
  const separator = nameOf(callee) === 'join' ? literalText(node.arguments[0]) : undefined;
  if (separator === undefined) return undefined;
  if (receiver.type === 'ArrayExpression')
    return receiver.elements.flatMap((element) => [separator, element ? asNode(element) : '']).slice(1);
  return /^[-_]+$/.test(separator) ? [HOLE, separator, HOLE] : undefined;
}

/** The outermost concatenation that the expression is a piece of, or the expression itself. */
export function concatenationAround(node: Node, seen?: Set<Node>): Node | undefined {
  let root = node;
  for (let at = node; ;) {
    const { parent } = at;
    const isBranch =
      parent.type === 'LogicalExpression' || (parent.type === 'ConditionalExpression' && parent.test !== at);
    const joined = isBranch ? parent : joinedBy(at);
    if (!joined) return root;
    // Another piece has already led here.
    if (seen?.has(joined)) return undefined;
    if (!isBranch) {
      root = joined;
      seen?.add(joined);
    }
    at = joined;
  }
}

function joinedBy(piece: Node): Node | undefined {
  const { parent } = piece;
  if (parent.type === 'TemplateLiteral' || (parent.type === 'BinaryExpression' && parent.operator === '+'))
    return parent;
  const method =
    parent.type === 'ArrayExpression'
      ? parent.parent
      : parent.type === 'CallExpression'
        ? (parent.callee as Node)
        : parent;
  if (method.type !== 'MemberExpression' || method.parent.type !== 'CallExpression' || method.parent.callee !== method)
    return undefined;
  const joins =
    nameOf(method) === 'join' ? literalText(method.parent.arguments[0]) !== undefined : nameOf(method) === 'concat';
  const isArray = method.object.type === 'ArrayExpression';
  if (!joins) return undefined;
  if (nameOf(method) === 'concat') return isArray || parent.type === 'ArrayExpression' ? undefined : method.parent;
  const isOwnElement = isArray && parent === method.object;
  const isSeparator = parent === method.parent && (isArray || /^[-_]+$/.test(literalText(piece) ?? ''));
  return isOwnElement || isSeparator ? method.parent : undefined;
}

/** Works out the texts that string expressions may have. What is unknown becomes a `HOLE`. */
export class Folder {
  readonly #ofBinding = new Map<Binding, string[]>();

  textsOf(node: Node, depth = 0): string[] {
    if (node.type === 'Literal') return typeof node.value === 'string' ? [node.value.replaceAll(HOLE, ' ')] : UNKNOWN;
    if (depth > DEEPEST) return this.#leavesOf(node);
    const textsOf = (child: Node) => this.textsOf(child, depth + 1);
    if (node.type === 'Identifier') return node.binding ? this.#textsOfBinding(node.binding, depth) : UNKNOWN;
    if (node.type === 'ConditionalExpression') return union([node.consequent, node.alternate].map(asNode).map(textsOf));
    if (node.type === 'LogicalExpression') return union([node.left, node.right].map(asNode).map(textsOf));
    if (node.type === 'MemberExpression') {
      // An object's property may be set elsewhere, so its first value is only one possibility.
      const first = literalText(propertyValue(node));
      return first !== undefined && first.length <= LONGEST_CONSTANT ? [first, HOLE] : UNKNOWN;
    }
    const parts = partsOf(node);
    return parts ? concatenate(parts.map((part) => (typeof part === 'string' ? [part] : textsOf(part)))) : UNKNOWN;
  }

  #textsOfBinding(binding: Binding, depth: number): string[] {
    let texts = this.#ofBinding.get(binding);
    if (texts) return texts;
    this.#ofBinding.set(binding, UNKNOWN);
    if (!binding.values.length || binding.values.length > MOST_ALTERNATIVES) return UNKNOWN;
    const assigned = union(binding.values.map((value) => this.textsOf(value, depth + 1)));
    const isSmall = assigned.length <= MOST_ALTERNATIVES && assigned.every((text) => text.length <= LONGEST_CONSTANT);
    // Another script may set a global, unless it is a constant.
    const mayChange = binding.isOpen || (binding.isGlobal && !binding.values.every(initialisesConstant));
    texts = isSmall ? union([assigned, mayChange ? UNKNOWN : []]) : UNKNOWN;
    this.#ofBinding.set(binding, texts);
    return texts;
  }

  /** For an expression too deep to follow: each of its literal pieces, open at both ends. */
  #leavesOf(root: Node): string[] {
    const texts = [HOLE];
    for (const pending: (Node | string)[] = [root]; pending.length;) {
      const item = pending.pop()!;
      const text = typeof item === 'string' ? item : literalText(item);
      if (text !== undefined) texts.push(HOLE + text + HOLE);
      else if (typeof item !== 'string') for (const part of branchesOf(item) ?? partsOf(item) ?? []) pending.push(part);
    }
    return texts;
  }
}

function branchesOf(node: Node): Node[] | undefined {
  if (node.type === 'ConditionalExpression') return [asNode(node.consequent), asNode(node.alternate)];
  return node.type === 'LogicalExpression' ? [asNode(node.left), asNode(node.right)] : undefined;
}

function initialisesConstant({ parent }: Node): boolean {
  return parent.parent?.type === 'VariableDeclaration' && parent.parent.kind === 'const';
}

/** For `NAMES.open`, the value written for `open` in the object literal that `NAMES` holds. */
export function propertyValue(member: Node<'MemberExpression'>): Node | undefined {
  const object = onlyValueOf(asNode(member.object));
  const name = nameOf(member);
  if (object?.type !== 'ObjectExpression' || name === undefined || object.properties.length > 500) return undefined;
  const property = object.properties.find((candidate) => nameOf(candidate) === name);
  return property?.type === 'Property' ? asNode(property.value) : undefined;
}

const union = (lists: string[][]): string[] => [...new Set(lists.flat())];

/** Every combination, while there are few. Beyond that a part becomes a hole, and its alternatives stand apart. */
function concatenate(parts: string[][]): string[] {
  let combined = [''];
  const apart: string[] = [];
  for (const alternatives of parts) {
    const fits = combined.length * alternatives.length <= MOST_ALTERNATIVES;
    if (!fits) for (const text of alternatives) apart.push(HOLE + text + HOLE);
    const next = fits ? alternatives : UNKNOWN;
    combined =
      next.length === 1
        ? combined.map((text) => text + next[0])
        : combined.flatMap((text) => next.map((more) => text + more));
  }
  return union([combined, apart]);
}
