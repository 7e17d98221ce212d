// Every use of a string, with the text that it has been joined to on the way. Rewriting it needs all of that.
import { WILDCARD } from '../names/mentions.js';
import { opened } from '../names/patterns.js';
import { Kind, type Node } from './flow.js';
import { LOOPS, RESULTS, type Use } from './platform.js';
import type { TextFinder } from './texts.js';
import { MOST_STEPS } from './tracing.js';

interface Around {
  before: string;
  after: string;
  joins: number;
}

export type Surrounded = Around & { use: Use };

/** Enough to see the tag that a value stands in. */
const REACH = 400;
const MOST_PARTS = 40;
const MOST_JOINS = 3;
const MOST_ALTERNATIVES = 6;

const joined = (first: string, second: string) =>
  first.endsWith(WILDCARD) && second[0] === WILDCARD ? first + second.slice(1) : first + second;

/** Undefined unless every use is in sight, and gets the string as it is written. */
export function surroundedUses(finder: TextFinder, literal: Node): Surrounded[] | undefined {
  const uses = new Map<string, Surrounded>();
  const seen = new Set<string>();
  const pending = [{ node: literal, around: { before: '', after: '', joins: 0 } }];
  for (const { node, around } of pending) {
    if (pending.length > MOST_STEPS) return undefined;
    const key = `${around.before.length} ${around.before}${around.after}`;
    for (const step of finder.tracer.stepsFrom(node)) {
      if ('use' in step) {
        if (step.use.isGuess || step.use.as === 'unknown') return undefined;
        uses.set(`${step.use.as} ${step.use.isLookup} ${key}`, { ...around, use: step.use });
      } else if ('touch' in step) {
        if (
          step.touch !== 'listen' &&
          !LOOPS.has(step.at.label) &&
          !/^(copy|glue)$/.test(RESULTS.get(step.at.label) ?? '')
        )
          return undefined;
      } else {
        const glue = step.way === 'glue' ? finder.tracer.constantOf(step.to.operands[1]) : undefined;
        if (glue === undefined && !/^(copy|each|join)$/.test(step.way)) return undefined;
        const arounds =
          glue !== undefined
            ? [
                {
                  ...around,
                  before: joined(WILDCARD + glue, around.before),
                  after: joined(around.after, glue + WILDCARD),
                },
              ]
            : step.way === 'join'
              ? extended(finder, literal.label, around, step.to, step.slot!)
              : [around];
        for (const next of arounds)
          if (
            seen.size <
            seen.add(
              `${step.to.graph === literal.graph} ${step.to.id} ${next.before.length} ${next.before}${next.after}`,
            ).size
          )
            pending.push({ node: step.to, around: next });
      }
    }
  }
  return uses.size ? [...uses.values()] : undefined;
}

function extended(finder: TextFinder, text: string, around: Around, { operands }: Node, slot: number): Around[] {
  function grow(near: string, direction: 1 | -1, isSettled: (near: string) => boolean): string[] {
    const add = (inner: string, outer: string) => (direction === 1 ? joined(inner, outer) : joined(outer, inner));
    let texts = [near];
    for (let at = slot + direction; at in operands; at += direction) {
      const isEnough = texts.every((each) => isSettled(each) || each.length > REACH);
      if (isEnough || around.joins >= MOST_JOINS || Math.abs(at - slot) > MOST_PARTS)
        return texts.map((each) => add(each, WILDCARD));
      const part = operands[at]!;
      const known = part.kind === Kind.text ? [part.label] : finder.of(part).values.map(opened);
      // Alternatives matter only while they may still touch the value's own first or last word.
      const isApart = part.kind !== Kind.text && texts.every((each) => /[\s"'<>]/.test(each));
      const options =
        (isApart && known.length > 1) || known.length * texts.length > MOST_ALTERNATIVES ? [WILDCARD] : known;
      texts = texts.flatMap((each) => options.map((option) => add(each, option)));
    }
    return texts;
  }
  const afters = grow(
    around.after,
    1,
    (after) => />[^<]*$/.test(text + after) && /<[a-z/]/i.test(around.before + text + after),
  );
  const befores = grow(around.before, -1, (before) => /^[^>]*<[a-z/]/i.test(before || text.slice(0, 2)));
  return befores.flatMap((before) => afters.map((after) => ({ before, after, joins: around.joins + 1 })));
}
