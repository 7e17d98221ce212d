// The flow of variables, properties, strings and what joins them.
import { Kind } from './flow.js';
import type { Reading } from './reading.js';
import { keyName, type OptionalSyntax, type Syntax } from '../base/syntax-tree.js';

const WINDOWS = new Set(['window', 'self', 'globalThis']);
const DIRECTIVES = /\s(?:[:@]|(?:data-)?(?:v|x|ng)-)[\w:.-]+=(?:"([^"]*)"|'([^']*)')/g;
/** The global that `jsMapFile` defines. Its keys are the old names, and stay so. */
const MAP_GLOBAL = 'CLASS_ID_MAP';

export function variableNamed(out: Reading, name: string, at: number): number {
  if (name === 'arguments') return (out.allArguments.node ??= out.add(Kind.variable, at));
  return out.local(name) ?? (name === 'undefined' ? Kind.nothing : out.global(name, at));
}

export function eitherOf(out: Reading, first: number, second: number): number {
  return first === second ? first : out.add(Kind.either, 0, undefined, first, second);
}

export function joinOf(out: Reading, parts: number[], at: number): number {
  return parts.length === 1 ? parts[0]! : out.addAll(Kind.join, at, parts);
}

export function readMember(
  out: Reading,
  { object, property, computed, start }: Syntax<'MemberExpression'>,
  owner: number,
): number {
  const name = keyName(property, computed);
  if (name === undefined) return out.add(Kind.index, out.at(start), undefined, owner, out.syntax.visit(out, property));
  const isMapped = object.type === 'Identifier' && object.name === MAP_GLOBAL;
  if (computed || isMapped) out.addWord(name, isMapped ? 'map-key' : 'key', property.start!);
  if (isMapped) return Kind.unknown;
  return isWindow(out, object)
    ? out.global(name, out.at(start))
    : out.add(Kind.member, out.at(property.start), name, owner);
}

export function storeIn(out: Reading, owner: number, name: string, value: number, position: number): void {
  out.addWord(name, 'key', position);
  out.add(Kind.store, out.at(position), name, owner, value);
}

export function readAssignment(
  out: Reading,
  { left, right, operator }: Syntax<'AssignmentExpression'>,
  at: number,
): number {
  if (operator === '=') return bind(out, left, out.syntax.visit(out, right));
  const owner = left.type === 'MemberExpression' ? out.syntax.visit(out, left.object) : undefined;
  const old = left.type === 'MemberExpression' ? readMember(out, left, owner!) : out.syntax.visit(out, left);
  const added = out.syntax.visit(out, right);
  const value =
    operator === '+=' ? joinOf(out, [old, added], at) : /^(\|\||&&|\?\?)=/.test(operator) ? added : Kind.number;
  bind(out, left, value, owner);
  return operator === '+=' ? value : eitherOf(out, old, value);
}

/** Gives a variable, a property or a pattern its value, and returns that. */
export function bind(out: Reading, target: OptionalSyntax, value: number, knownOwner?: number): number {
  const at = target ? out.at(target.start) : 0;
  if (target?.type === 'Identifier') out.assign(variableNamed(out, target.name, at), value, at);
  else if (target?.type === 'MemberExpression') {
    const owner = knownOwner ?? out.syntax.visit(out, target.object);
    const name = keyName(target.property, target.computed);
    if (name !== undefined) storeIn(out, owner, name, value, target.start!);
    else for (const node of [owner, out.syntax.visit(out, target.property), value]) out.use(node, 'unknown', at);
  } else if (target?.type === 'AssignmentPattern')
    bind(out, target.left, eitherOf(out, value, out.syntax.visit(out, target.right)));
  else if (target?.type === 'RestElement') bind(out, target.argument, out.add(Kind.spread, at, undefined, value));
  else if (target?.type === 'ArrayPattern')
    for (const element of target.elements) bind(out, element, out.add(Kind.spread, at, undefined, value));
  else if (target?.type === 'ObjectPattern') {
    for (const property of target.properties as Syntax[]) {
      const name = property.type === 'Property' ? keyName(property.key, property.computed) : undefined;
      if (property.type !== 'Property') bind(out, property, out.use(value, 'unknown', at));
      else if (name === undefined)
        bind(out, property.value, out.add(Kind.index, at, undefined, value, out.syntax.visit(out, property.key)));
      else {
        out.addWord(name, 'key', property.start!);
        bind(out, property.value, out.add(Kind.member, at, name, value));
      }
    }
  }
  return value;
}

export function readProperties(out: Reading, properties: readonly Syntax[], owner: number): number {
  for (const property of properties) {
    const at = out.at(property.start);
    if (!('key' in property) || !property.key) {
      out.use(out.syntax.visit(out, property), 'unknown', at);
      out.use(owner, 'unknown', at);
      continue;
    }
    const { key } = property;
    const name =
      keyName(key, 'computed' in property && property.computed) ?? (key.type === 'Literal' ? '0' : undefined);
    const kind = 'kind' in property ? property.kind : undefined;
    if (name === undefined) for (const node of [owner, out.syntax.visit(out, key)]) out.use(node, 'unknown', at);
    let value = out.syntax.visit(out, property.value);
    // An accessor is called by whoever uses the property.
    if (kind === 'get' || kind === 'set') {
      const given = kind === 'set' && name !== undefined ? out.add(Kind.member, at, name, Kind.unknown) : Kind.nothing;
      value = out.add(Kind.call, at, undefined, value, given);
    }
    if (name === undefined) out.use(value, 'unknown', at);
    else if (property.type === 'MethodDefinition') out.add(Kind.store, at, name, owner, value);
    else storeIn(out, owner, name, value, property.start!);
  }
  return owner;
}

export function readClass(
  out: Reading,
  { id, superClass, body }: Syntax<'ClassDeclaration' | 'ClassExpression'>,
  at: number,
): number {
  const members = body.body as Syntax[];
  const constructor = members.find((each) => each.type === 'MethodDefinition' && each.kind === 'constructor');
  // A script can ask a class for its name.
  if (id) out.addWord(id.name, 'key', id.start!);
  out.use(out.syntax.visit(out, superClass), 'unknown', at);
  const value = constructor ? out.syntax.visit(out, (constructor as Syntax<'MethodDefinition'>).value) : Kind.unknown;
  readProperties(
    out,
    members.filter((each) => each !== constructor),
    out.module,
  );
  return value;
}

export function isWindow(out: Reading, node: Syntax): boolean {
  return node.type === 'Identifier' && WINDOWS.has(node.name) && out.local(node.name) === undefined;
}

export function templateParts(out: Reading, { quasis, expressions }: Syntax<'TemplateLiteral'>): number[] {
  return quasis.flatMap(({ value, start, end }, at) => [
    ...(value.raw || !expressions.length ? [readString(out, value.cooked ?? value.raw, start!, end!)] : []),
    ...visitAll(out, expressions.slice(at, at + 1)),
  ]);
}

export function readBinary(out: Reading, node: Syntax<'BinaryExpression'>, at: number): number {
  if (node.operator === '+') {
    // A loop, because generated code chains thousands of them.
    const parts: Syntax[] = [];
    let left: Syntax = node;
    for (; left.type === 'BinaryExpression' && left.operator === '+'; left = left.left) parts.push(left.right);
    return joinOf(out, visitAll(out, [left, ...parts.reverse()]), at);
  }
  const left = out.syntax.visit(out, node.left);
  const right = out.syntax.visit(out, node.right);
  if (!/^([=!]==?|in)$/.test(node.operator))
    return /^([<>]=?|instanceof)$/.test(node.operator) ? Kind.boolean : Kind.number;
  if (left >= Kind.unknown && right >= Kind.unknown) for (const side of [left, right]) out.use(side, 'compared', at);
  return Kind.boolean;
}

export function readString(out: Reading, text: string, start: number, end: number): number {
  // A template in a string has code in its attributes.
  if (text.length > 12 && text.includes('='))
    for (const [, double, single] of text.matchAll(DIRECTIVES))
      readNested(out, start, () => out.syntax.readAttribute(out, double ?? single!, 'directive', undefined));
  return out.text(text, start, end);
}

export function readNested(out: Reading, position: number, read: () => boolean): boolean {
  const [self, outer] = [out.self, { within: out.within, shift: out.shift, embedded: out.embedded }];
  Object.assign(out, { within: out.at(position), embedded: [] });
  const isRead = read();
  Object.assign(out, outer);
  out.self = self;
  return isRead;
}

/** Adds their values to `values`. */
export function visitAll(out: Reading, nodes: readonly OptionalSyntax[], values: number[] = []): number[] {
  for (let at = 0; at < nodes.length; at++) values.push(out.syntax.visit(out, nodes[at]));
  return values;
}
