// Where a value comes from.
import { passedOnBy } from './callees.js';
import { Kind, type Node } from './flow.js';
import { areFunctions, functionsIn, isCommon, ownObjects, storesIn } from './objects.js';
import { LOOPS, RESULTS } from './platform.js';
import { FIRST_PARAMETER, MOST_BY_NAME, MOST_STEPS, receiverOf, unknownNode, valueIn } from './tracing.js';
import type { Origins, Tracing } from './tracing.js';

export function findOrigins(tracer: Tracing, start: Node): Origins {
  const origins: Origins = { nodes: [], isExact: true };
  const reached = new Set<Node>().add(start);
  for (const node of reached) {
    const isSpent = reached.size > (origins.isExact ? MOST_STEPS : MOST_BY_NAME);
    if (isSpent && node.kind !== Kind.text && node.kind !== Kind.function) {
      origins.isExact = false;
      if (!origins.nodes.includes(unknownNode(start))) origins.nodes.push(unknownNode(start));
      continue;
    }
    const { nodes, isExact } = tracer.sourcesOf(node);
    origins.isExact &&= isExact;
    for (let at = 0; at < nodes.length; at++)
      if (nodes[at] === node) origins.nodes.push(node);
      else reached.add(nodes[at]!);
  }
  return origins;
}

const exactly = (nodes: Node[]): Origins => ({ nodes, isExact: true });

export function findSources(tracer: Tracing, node: Node): Origins {
  const { operands } = node;
  const unknown = unknownNode(node);
  switch (node.kind) {
    case Kind.variable:
      return sourcesOfVariable(tracer, node);
    case Kind.either:
    case Kind.spread:
      return exactly(operands);
    case Kind.list:
      // More may be put into it later.
      return exactly([
        ...operands,
        unknown,
        ...node.usedBy(Kind.assign, 1).flatMap(({ operands }) => pushedInto(operands[0]!)),
      ]);
    case Kind.index: {
      const { nodes, isExact } = tracer.originsOf(operands[0]!);
      const elements = nodes.flatMap((each) =>
        each.kind === Kind.object ? storesIn(tracer, each).map(valueIn) : [each],
      );
      return { nodes: [...elements.filter((each) => each !== node), unknown], isExact };
    }
    case Kind.global:
    case Kind.member:
      return sourcesByName(tracer, node);
    case Kind.call:
      return sourcesOfResult(tracer, node);
    case Kind.self: {
      const listeners = node.usedBy(Kind.function, 1).flatMap((owner) => tracer.escapeInfoOf(owner).touches);
      const isListener = listeners.length > 0 && listeners.every(({ touch }) => touch === 'listen' || touch === 'loop');
      // With a selector among its arguments, jQuery's `on` listens for other elements.
      const targets = listeners.map(({ at }) =>
        at.operands.length > 3 && at.operands[0]!.label !== 'addEventListener' ? unknown : receiverOf(at)!,
      );
      return exactly(isListener ? targets : [node]);
    }
    default:
      return exactly([node]);
  }
}

function sourcesOfVariable(tracer: Tracing, variable: Node): Origins {
  const sources: Origins = { nodes: [], isExact: true };
  const { users } = variable;
  for (let at = 0; at < users.length; at++) {
    const { user, slot } = users[at]!;
    if (user.kind === Kind.assign && !slot) sources.nodes.push(valueIn(user));
    else if (user.kind === Kind.function && slot >= 2) addArguments(tracer, user, slot, sources);
  }
  return sources;
}

/** Adds what a function is given for the operand in `slot`. */
function addArguments(tracer: Tracing, owner: Node, slot: number, sources: Origins): void {
  const { touches, isShared } = tracer.escapeInfoOf(owner);
  if (isShared || owner.usedBy(Kind.assign, 1).some(({ operands }) => operands[0]!.kind === Kind.global))
    sources.nodes.push(unknownNode(owner));
  for (const { touch, at } of touches) {
    if (touch === 'loop') sources.nodes.push(receiverOf(at)!, owner.graph.node(Kind.number));
    if (touch !== 'call') continue;
    const given = at.operands.slice(1);
    if (slot < FIRST_PARAMETER || given.some(({ kind }) => kind === Kind.spread))
      sources.nodes.push(...given.slice(0, MOST_STEPS));
    else if (slot - FIRST_PARAMETER < given.length) sources.nodes.push(given[slot - FIRST_PARAMETER]!);
    sources.isExact &&= tracer.originsOf(at.operands[0]!).isExact;
  }
}

function sourcesByName(tracer: Tracing, node: Node): Origins {
  const isUntold = isCommon(tracer, node.label);
  const all = isUntold ? [node] : tracer.named(node.label);
  const assigned: Node[] = [];
  const stored: Node[] = [];
  for (let at = 0; at < all.length; at++) {
    const each = all[at]!;
    if (each.kind === Kind.store) stored.push(valueIn(each));
    else if (each.kind === Kind.global) for (const user of each.usedBy(Kind.assign)) assigned.push(valueIn(user));
  }
  const values = assigned.concat(isUntold ? unknownNode(node) : stored);
  const isExact = !isUntold && !stored.length;
  if (node.kind === Kind.global && assigned.length) return { nodes: values, isExact };
  const objects = node.kind === Kind.member && !isExact ? ownObjects(tracer, node.operands[0]!) : undefined;
  if (objects?.every((object) => !tracer.escapeInfoOf(object).isShared)) {
    const own = objects.flatMap((object) => storesIn(tracer, object)).filter(({ label }) => label === node.label);
    return { nodes: own.map(valueIn), isExact: true };
  }
  return { nodes: [node].concat(values), isExact: isExact && !assigned.length };
}

function sourcesOfResult(tracer: Tracing, call: Node): Origins {
  const target = call.operands[0]!;
  const first = call.operands[1];
  const callee = tracer.calleeOf(call);
  const receiver = receiverOf(call);
  const resultsOf = (node: Node | undefined) => functionsIn(tracer, node).map(({ operands }) => operands[0]!);
  if (callee.isJQuery()) return { nodes: [call], isExact: true };
  const nodes = resultsOf(target);
  const isExact = !nodes.length || tracer.originsOf(target).isExact;
  const way = receiver ? RESULTS.get(callee.name) : undefined;
  const isQuery = (callee.name === 'find' || callee.name === 'filter') && !functionsIn(tracer, first).length;
  if (receiver && LOOPS.get(callee.name) && areFunctions(tracer, first)) nodes.push(...resultsOf(first));
  else if (way && /^(copy|respell|element)$/.test(way) && !isQuery)
    nodes.push(receiver!, ...(way === 'element' ? [unknownNode(call)] : []));
  else if (first && /^(copy|respell)$/.test(passedOnBy(callee) ?? '')) nodes.push(first);
  // A constructor returns nothing, and gives an object.
  else if (!areFunctions(tracer, target) || nodes.some((result) => !result.usedBy(Kind.assign).length))
    nodes.push(call);
  return { nodes, isExact };
}

const pushedInto = (list: Node): Node[] =>
  list
    .usedBy(Kind.member)
    .filter(({ label }) => label === 'push' || label === 'unshift')
    .flatMap((method) => method.usedBy(Kind.call))
    .flatMap(({ operands }) => operands.slice(1));
