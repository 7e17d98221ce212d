import type { Node } from '../../script/tree.js';
import { HOLE } from '../../site/mentions.js';
import { UNKNOWN, type Sink } from './sinks.js';
import { MOST_STEPS, type Join, type Tracer } from './trace.js';

/** The text on both sides of a value. */
interface Around {
  before: string;
  after: string;
  hasRepeated?: boolean;
}

/** A value as it arrives at a sink. */
export interface Arrival extends Around {
  sink: Sink;
}

/** Enough to see the tag that a value stands in. */
const REACH = 400;
/** After this many parts in a row that tell nothing, the rest counts as unknown. */
const MOST_IDLE = 8;
const MOST_ALTERNATIVES = 6;
const NOTHING: Around = { before: '', after: '' };

/** Every sink that a value reaches, with each text that it may have been joined to on the way. */
export function arrivalsOf(tracer: Tracer, value: Node, first?: Join): Arrival[] {
  const arrivals = new Map<string, Arrival>();
  const seen = new Map<Node, Set<string>>();
  const pending = extend(tracer, NOTHING, first).map((around) => ({ node: value, around }));
  for (const { node, around } of pending) {
    if (pending.length > MOST_STEPS) return [...arrivals.values(), { ...NOTHING, sink: UNKNOWN }];
    for (const step of tracer.stepsFrom(node)) {
      for (const next of extend(tracer, around, step.join)) {
        const key = `${next.before.length} ${next.before}${next.after}`;
        if ('sink' in step) arrivals.set(JSON.stringify(step.sink) + key, { ...next, sink: step.sink });
        else if (!seen.get(step.to)?.has(key)) {
          seen.set(step.to, (seen.get(step.to) ?? new Set<string>()).add(key));
          pending.push({ node: step.to, around: next });
        }
      }
    }
  }
  return [...arrivals.values()];
}

function extend(tracer: Tracer, around: Around, join: Join | undefined): Around[] {
  if (!join || (join.repeats && around.hasRepeated)) return [around];
  const grow = (text: string, direction: 1 | -1) => {
    const joined = (near: string, far: string) =>
      direction === 1
        ? far[0] === HOLE && near.endsWith(HOLE)
          ? near + far.slice(1)
          : near + far
        : (far.endsWith(HOLE) && near[0] === HOLE ? far.slice(0, -1) : far) + near;
    if (!join.parts) return [joined(text, HOLE)];
    let texts = [text];
    let at = join.at + direction;
    for (
      let idle = 0;
      at in join.parts && idle < MOST_IDLE && texts.every(({ length }) => length <= REACH);
      at += direction
    ) {
      const { length } = texts[0]!;
      const part = join.parts[at]!;
      const known = typeof part === 'string' ? [part] : tracer.folder.textsOf(part);
      // Alternatives matter only while they may still touch the value's own first or last word.
      const isApart = known.length > 1 && texts.every((each) => /[\s"'<>]/.test(each));
      const options = isApart || known.length * texts.length > MOST_ALTERNATIVES ? [HOLE] : known;
      texts = texts.flatMap((near) => options.map((far) => joined(near, far)));
      idle = texts[0]!.length > length ? 0 : idle + 1;
    }
    const isOpen = at in join.parts || (join.repeats && direction === 1);
    return texts.map((each) => {
      const kept = direction === 1 ? each.slice(0, REACH) : each.slice(-REACH);
      return isOpen || kept !== each ? joined(kept, HOLE) : each;
    });
  };
  const afters = grow(around.after, 1);
  const hasRepeated = around.hasRepeated ?? (join.repeats || undefined);
  return grow(around.before, -1).flatMap((before) => afters.map((after) => ({ before, after, hasRepeated })));
}
