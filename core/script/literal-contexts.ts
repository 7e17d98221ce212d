// Finds every sink of a string literal, with the text that it has been concatenated with on the way. A literal can be
// rewritten only in that context: in `var name = 'open'; $('.' + name + ' a')`, the literal reaches a `query` sink with
// `.` before it and ` a` after it, and so is a class.
import { WILDCARD } from '../names/mentions.js';
import { opened } from '../names/patterns.js';
import { Kind, type FlowNode } from './flow.js';
import { LOOP_METHODS, METHOD_TRANSFERS, type Sink } from './platform.js';
import type { StringEvaluator } from './strings.js';
import { MAX_STEPS, type AccessEdge, type FlowEdge } from './tracer.js';

interface StringContext {
  before: string;
  after: string;
  /** How many concatenations it has passed. */
  concats: number;
}

export type UseInContext = StringContext & { sink: Sink };

/** Enough to see the tag that a value stands in. */
const MAX_CONTEXT = 400;
const MAX_PARTS = 40;
const MAX_CONCATS = 3;
const MAX_ALTERNATIVES = 6;

const joined = (first: string, second: string) =>
  first.endsWith(WILDCARD) && second[0] === WILDCARD ? first + second.slice(1) : first + second;

const keyOf = ({ before, after }: StringContext) => `${before.length} ${before}${after}`;

/** Whether it leaves the string as it is, and does not depend on its spelling. */
function isHarmless({ access, at: { label } }: AccessEdge): boolean {
  const transfer = METHOD_TRANSFERS.get(label);
  return access === 'listen' || LOOP_METHODS.has(label) || transfer === 'copy' || transfer === 'join';
}

/** Undefined unless we see every sink, and each gets the string as it is written. */
export function usesInContext(strings: StringEvaluator, literal: FlowNode): UseInContext[] | undefined {
  const uses = new Map<string, UseInContext>();
  const seen = new Set<string>();
  const pending = [{ node: literal, context: { before: '', after: '', concats: 0 } }];
  for (const { node, context } of pending) {
    if (pending.length > MAX_STEPS) return undefined;
    for (const edge of strings.tracer.edgesFrom(node)) {
      if (edge.type === 'sink') {
        const { sink } = edge;
        if (sink.isGuess || sink.as === 'unknown') return undefined;
        uses.set(`${sink.as} ${sink.isLookup} ${keyOf(context)}`, { ...context, sink });
      } else if (edge.type === 'access') {
        if (!isHarmless(edge)) return undefined;
      } else {
        const contexts = contextsAfter(strings, literal.label, context, edge);
        if (!contexts) return undefined;
        for (const next of contexts) {
          const key = `${edge.to.graph === literal.graph} ${edge.to.id} ${keyOf(next)}`;
          if (!seen.has(key)) pending.push({ node: edge.to, context: next });
          seen.add(key);
        }
      }
    }
  }
  return uses.size ? [...uses.values()] : undefined;
}

/** The contexts that `text` may have at the end of an edge. Undefined if the edge may change the text itself. */
function contextsAfter(
  strings: StringEvaluator,
  text: string,
  context: StringContext,
  { to, transfer, slot }: FlowEdge,
): StringContext[] | undefined {
  if (transfer === 'copy' || transfer === 'each') return [context];
  if (transfer === 'concat') return contextsInConcat(strings, text, context, to, slot!);
  const separator = transfer === 'join' ? strings.tracer.constantOf(to.operands[1]) : undefined;
  if (separator === undefined) return undefined;
  const before = joined(WILDCARD + separator, context.before);
  return [{ ...context, before, after: joined(context.after, separator + WILDCARD) }];
}

function contextsInConcat(
  strings: StringEvaluator,
  text: string,
  context: StringContext,
  { operands }: FlowNode,
  slot: number,
): StringContext[] {
  /** Adds the parts on one side, nearest first, until the text `isSettled`: it shows the edge of the enclosing tag. */
  function grow(near: string, direction: 1 | -1, isSettled: (near: string) => boolean): string[] {
    const add = (inner: string, outer: string) => (direction === 1 ? joined(inner, outer) : joined(outer, inner));
    let texts = [near];
    for (let at = slot + direction; at in operands; at += direction) {
      const isEnough = texts.every((each) => isSettled(each) || each.length > MAX_CONTEXT);
      if (isEnough || context.concats >= MAX_CONCATS || Math.abs(at - slot) > MAX_PARTS)
        return texts.map((each) => add(each, WILDCARD));
      const part = operands[at]!;
      const known = part.kind === Kind.string ? [part.label] : strings.evaluate(part).values.map(opened);
      // Alternatives matter only while they may still touch the value's own first or last word.
      const isApart = part.kind !== Kind.string && texts.every((each) => /[\s"'<>]/.test(each));
      const options =
        (isApart && known.length > 1) || known.length * texts.length > MAX_ALTERNATIVES ? [WILDCARD] : known;
      texts = texts.flatMap((each) => options.map((option) => add(each, option)));
    }
    return texts;
  }
  const afters = grow(
    context.after,
    1,
    (after) => />[^<]*$/.test(text + after) && /<[a-z/]/i.test(context.before + text + after),
  );
  const befores = grow(context.before, -1, (before) => /^[^>]*<[a-z/]/i.test(before || text.slice(0, 2)));
  return befores.flatMap((before) => afters.map((after) => ({ before, after, concats: context.concats + 1 })));
}
