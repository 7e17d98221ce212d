// What kind of thing a value is.
import { Kind, type Node } from './flow.js';
import { FUNCTIONS } from './platform.js';
import { MOST_BY_NAME, valueIn, type Tracing } from './tracing.js';

/** Too many have this name for it to tell anything. */
export function isCommon(tracer: Tracing, name: string): boolean {
  return tracer.countNamed(name) > 2 * MOST_BY_NAME;
}

export function storesIn(tracer: Tracing, object: Node): Node[] {
  const { touches } = tracer.escapeInfoOf(object);
  const stores = new Set(object.usedBy(Kind.store));
  for (const { touch, at } of touches) if (touch === 'store') stores.add(at);
  return [...stores];
}

export function functionsIn(tracer: Tracing, node: Node | undefined): Node[] {
  return node ? tracer.originsOf(node).nodes.filter(({ kind }) => kind === Kind.function) : [];
}

export function areFunctions(tracer: Tracing, node: Node | undefined): boolean {
  return all(tracer, node, ({ kind }) => kind === Kind.function);
}

function all(tracer: Tracing, node: Node | undefined, holds: (origin: Node) => boolean): boolean {
  const origins = node ? tracer.originsOf(node).nodes : [];
  let hasAny = false;
  for (let at = 0; at < origins.length; at++) {
    if (origins[at]!.kind === Kind.nothing) continue;
    if (!holds(origins[at]!)) return false;
    hasAny = true;
  }
  return hasAny;
}

/** Whether its origins can be found without asking who calls a function. Most questions are worth no more. */
function isNearby(tracer: Tracing, node: Node, depth = 0): boolean {
  if (depth > 4) return false;
  if (node.kind === Kind.either || node.kind === Kind.member)
    return node.operands.every((each) => isNearby(tracer, each, depth + 1));
  if (node.kind === Kind.call)
    return (
      node.operands[0]!.kind !== Kind.member ||
      FUNCTIONS.has(`Object.${node.operands[0]!.label}`) ||
      node.operands[0]!.label < 'a'
    );
  if (node.kind !== Kind.variable) return node.kind !== Kind.index && node.kind !== Kind.spread;
  return node.users.every(({ user, slot }) =>
    user.kind === Kind.assign && !slot
      ? isNearby(tracer, user.operands[1]!, depth + 1)
      : user.kind !== Kind.function || !slot,
  );
}

/** The object literals that the node is, if it is nothing else. */
export function ownObjects(tracer: Tracing, node: Node): Node[] | undefined {
  return isNearby(tracer, node) && all(tracer, node, ({ kind }) => kind === Kind.object)
    ? tracer.originsOf(node).nodes.filter(({ kind }) => kind)
    : undefined;
}

/** Whether the page's own code made it, so that its methods and the readers of its properties are in sight. */
export function isOwn(tracer: Tracing, node: Node): boolean {
  if (node.kind === Kind.self) return !node.label && tracer.originsOf(node).nodes[0] === node;
  return (
    isNearby(tracer, node) &&
    all(
      tracer,
      node,
      (origin) =>
        origin.kind === Kind.object ||
        origin.kind === Kind.function ||
        (origin.kind === Kind.self && !origin.label) ||
        (origin.kind === Kind.call && areFunctions(tracer, origin.operands[0])),
    )
  );
}

export function isElement(tracer: Tracing, node: Node): boolean {
  return all(tracer, node, (origin) =>
    origin.kind === Kind.call
      ? /^(createElement(NS)?|getElementById|querySelector|closest|cloneNode|appendChild)$/.test(
          origin.operands[0]!.label,
        )
      : /^(body|documentElement|parentElement|(first|last)ElementChild|(next|previous)ElementSibling)$/.test(
          origin.label,
        ),
  );
}

/** What an object literal's properties are given, by name. */
export function propertiesOf(tracer: Tracing, node: Node): [name: string, value: Node][] {
  const objects = tracer.originsOf(node).nodes.filter(({ kind }) => kind === Kind.object);
  return objects.flatMap((object) =>
    storesIn(tracer, object).map((store): [string, Node] => [store.label, valueIn(store)]),
  );
}
