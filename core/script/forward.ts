// Where a value goes next.
import { nameOf, passedOnBy } from './callees.js';
import { Kind, type Node } from './flow.js';
import { areFunctions, functionsIn, isCommon, isElement, isOwn, ownObjects } from './objects.js';
import { LISTENS, LOOPS, RESULTS, SEARCHES, UNKNOWN, useOfArgument, useOfStored, type Use } from './platform.js';
import { FIRST_PARAMETER, LOST, MOST_BY_NAME, MOST_STEPS, receiverOf, valueIn } from './tracing.js';
import type { Step, Tracing, EscapeInfo } from './tracing.js';

export function findSteps(tracer: Tracing, node: Node): Step[] {
  const { users } = node;
  if (users.length > MOST_STEPS) return [{ use: UNKNOWN, at: node }];
  const steps: Step[] = [];
  for (let at = 0; at < users.length; at++) {
    const more = stepsInto(tracer, users[at]!.user, users[at]!.slot);
    for (let index = 0; index < more.length; index++) steps.push(more[index]!);
  }
  if (node.kind !== Kind.global) return steps;
  if (isCommon(tracer, node.label)) return [...steps, { use: UNKNOWN, at: node }];
  const readers = readersOf(tracer, node.label).filter((reader) => reader !== node);
  for (const to of readers) steps.push({ to, way: to.kind === Kind.global ? 'copy' : 'name' });
  // A global that nothing reads is there for someone else.
  return steps.length ? steps : [{ use: UNKNOWN, at: node }];
}

function stepsInto(tracer: Tracing, user: Node, slot: number): Step[] {
  switch (user.kind) {
    case Kind.assign:
      return slot ? [{ to: user.operands[0]!, way: 'copy' }] : [];
    case Kind.either:
    case Kind.list:
      return [{ to: user, way: 'copy' }];
    case Kind.spread:
      return [{ to: user, way: 'each' }];
    case Kind.join:
      return [{ to: user, way: 'join', slot }];
    case Kind.index:
      return [slot ? { use: { as: 'compared' }, at: user } : { to: user, way: 'element' }];
    case Kind.member:
      return [{ touch: 'member', at: user }, ...stepsOfReceiver(tracer, user)];
    case Kind.store:
      return slot ? stepsOfStored(tracer, user) : [{ touch: 'store', at: user }];
    case Kind.call:
      return slot ? stepsOfArgument(tracer, user, slot - 1) : [{ touch: 'call', at: user }];
    case Kind.function:
      return slot ? [] : stepsOfResult(tracer, user);
    default:
      return [{ use: { as: user.label as Use['as'] }, at: user }];
  }
}

function stepsOfReceiver(tracer: Tracing, member: Node): Step[] {
  const { label: name } = member;
  const calls = member.usedBy(Kind.call);
  if (!calls.length) return /^(value|baseVal)$/.test(name) ? [{ to: member, way: 'element' }] : [];
  const way = RESULTS.get(name);
  const steps: Step[] = [];
  for (const call of calls) {
    if (way) steps.push({ to: call, way });
    if (LOOPS.has(name)) {
      for (const { operands } of functionsIn(tracer, call.operands[1]))
        for (const to of operands.slice(2)) steps.push({ to, way: 'each' });
      if (!areFunctions(tracer, call.operands[1])) steps.push({ use: UNKNOWN, at: call });
    } else if (
      !way &&
      !SEARCHES.has(name) &&
      !/^(push|unshift|contains|has)$/.test(name) &&
      tracer.calleeOf(call).owner !== 'classList'
    )
      steps.push({ use: UNKNOWN, at: call });
  }
  return steps;
}

function readersOf(tracer: Tracing, name: string): Node[] {
  return isCommon(tracer, name) ? [] : tracer.named(name).filter(({ kind }) => kind !== Kind.store);
}

function stepsOfStored(tracer: Tracing, store: Node): Step[] {
  const owner = store.operands[0]!;
  const objects = ownObjects(tracer, owner);
  const escapeInfo = objects?.map((object) => tracer.escapeInfoOf(object)) ?? [];
  const isPrivate = objects !== undefined && escapeInfo.every(({ isShared }) => !isShared);
  if (isPrivate) {
    const steps: Step[] = [];
    for (const { touches } of escapeInfo)
      for (const { touch, at: to } of touches)
        if (touch === 'member' && (to.kind === Kind.index || to.label === store.label))
          steps.push({ to, way: to.kind === Kind.index ? 'name' : 'copy' });
    return steps;
  }
  const known = useOfStored(nameOf(tracer, owner), store.label);
  const use =
    known && (objects || (known.as === 'id' && !isElement(tracer, owner))) ? { ...known, isGuess: true } : known;
  if (use && !use.isGuess) return [{ use, at: store }];
  const steps = readersOf(tracer, store.label).map((to): Step => ({ to, way: 'name' }));
  const escapes = objects ? escapeInfo.some(({ escapes }) => escapes) : !use && !isOwn(tracer, owner);
  if (escapes || (!steps.length && (!use || isCommon(tracer, store.label)) && !/^(link|url)$/.test(use?.as ?? '')))
    steps.push({ use: UNKNOWN, at: store });
  for (const { touches } of escapeInfo)
    for (const { at } of touches) if (at.kind === Kind.index) steps.push({ to: at, way: 'name' });
  return use ? [{ use, at: store }, ...steps] : steps;
}

function stepsOfArgument(tracer: Tracing, call: Node, at: number): Step[] {
  const callee = tracer.calleeOf(call);
  const { name } = callee;
  const target = call.operands[0]!;
  const receiver = receiverOf(call);
  const spread = call.operands.findIndex(({ kind }) => kind === Kind.spread) - 1;
  const isMoved = spread >= 0 && at >= spread;
  const way = tracer.originsOf(target).isExact ? 'copy' : 'name';
  const functions = functionsIn(tracer, target);
  const steps: Step[] = [];
  for (const { operands } of functions) {
    steps.push({ to: operands[2]!, way });
    const end = isMoved ? operands.length : Math.min(FIRST_PARAMETER + at + 1, operands.length);
    for (let slot = FIRST_PARAMETER + (isMoved ? spread : at); slot < end; slot++)
      steps.push({ to: operands[slot]!, way });
  }
  const isComplete = tracer.originsOf(target).nodes.every(({ kind }) => kind !== Kind.unknown);
  // A function of the page's own takes the place of the platform's.
  if (
    functions.length &&
    (receiver ? isOwn(tracer, receiver) : areFunctions(tracer, target)) &&
    !callee.isJQuery() &&
    isComplete
  )
    return steps;

  const use = useOfArgument(callee, at, tracer.kinds);
  const passed = at === 0 ? passedOnBy(callee) : undefined;
  if (use) steps.push({ use, at: call });
  if (passed) steps.push({ to: call, way: passed });
  else if (receiver && !use && at === 1 && RESULTS.get(name) === 'replace') steps.push({ to: call, way: 'name' });
  else if (receiver && at === 0 && LOOPS.has(name) && areFunctions(tracer, call.operands[1]))
    steps.push({ touch: 'loop', at: call });
  else if (receiver && /^(push|unshift)$/.test(name))
    steps.push({ to: receiver, way: 'name' }, { use: UNKNOWN, at: call });
  else if (!use) steps.push({ use: UNKNOWN, at: call });
  if (receiver && LISTENS.has(name)) steps.push({ touch: 'listen', at: call });
  return steps;
}

function stepsOfResult(tracer: Tracing, owner: Node): Step[] {
  const { touches, escapes, isShared } = tracer.escapeInfoOf(owner);
  const way = isShared ? 'name' : 'copy';
  const takesResult = ({ touch, at }: EscapeInfo['touches'][number]) =>
    touch === 'call' || (touch === 'loop' && LOOPS.get(at.operands[0]!.label));
  const steps = touches.filter(takesResult).map(({ at: to }): Step => ({ to, way }));
  return escapes ? [...steps, { use: UNKNOWN, at: owner }] : steps;
}

export function findEscapeInfo(tracer: Tracing, start: Node): EscapeInfo {
  const isObject = start.kind === Kind.object;
  // A method reaches its object as `this`.
  const isMethod = ({ kind, operands }: Node) =>
    kind === Kind.function || (kind === Kind.call && operands[0]!.kind === Kind.function);
  const escapeInfo: EscapeInfo = {
    touches: [],
    isShared: isObject && start.usedBy(Kind.store).map(valueIn).some(isMethod),
    escapes: false,
  };
  const reached = new Set<Node>().add(start);
  for (const node of reached) {
    const budget =
      isObject && escapeInfo.escapes ? 0 : escapeInfo.isShared || escapeInfo.escapes ? MOST_BY_NAME : MOST_STEPS;
    if (reached.size > budget || escapeInfo.touches.length > MOST_STEPS)
      return { ...LOST, touches: escapeInfo.touches.slice(0, MOST_STEPS) };
    const steps = tracer.stepsFrom(node);
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at]!;
      if ('touch' in step) {
        escapeInfo.touches.push(step);
        // Any property may turn out to be a method, and a constructor is found through its prototype.
        if (step.touch === 'member') escapeInfo.isShared ||= !isObject || step.at.usedBy(Kind.call).length > 0;
      } else if ('use' in step) {
        const isOwnMethod =
          isObject && receiverOf(step.at) === node && functionsIn(tracer, step.at.operands[0]).length > 0;
        escapeInfo.escapes ||= !isOwnMethod && step.use.as !== 'compared' && step.use.as !== 'nothing';
      } else if (isObject && step.to.kind === Kind.index) escapeInfo.touches.push({ touch: 'member', at: step.to });
      else if (step.way !== 'join') {
        const isDirect = step.way === 'copy' || step.way === 'each';
        escapeInfo.escapes ||= isObject && !isDirect && step.way !== 'name';
        escapeInfo.isShared ||= !isDirect;
        reached.add(step.to);
      }
    }
  }
  escapeInfo.isShared ||= escapeInfo.escapes;
  return escapeInfo;
}
