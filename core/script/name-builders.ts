// Works backward from the sinks that write or look up a name, to the expressions that build such names.
//
//     const name = prefix + size;  const total = price + tax;  el.addClass(name);
//
// The two sums look alike, but only the first reaches a sink for names: it is a *name builder*, and composed.ts works
// out its values.
import { argumentsOf, callsOf, Kind, receiverOf, writtenValue, type FlowNode } from './flow.js';
import type { Tracer } from './tracer.js';

/** The methods that write a name, and those that look one up. */
const TAKES_NAME =
  'addClass removeClass toggleClass createElement hasClass getElementById getElementsByClassName'.split(' ');
const SETS_ATTRIBUTE = ['setAttribute', 'attr', 'prop'];
const ATTRIBUTE_WITH_NAMES = /^(class|id|for|data-)/;
/** Markup or a selector in which a name may follow. */
const OPENS_NAME = /\b(class|id|for)=|[.#]$/;
/** How many parts of a concatenation after `OPENS_NAME` may belong to the name. */
const MAX_PARTS_OF_NAME = 5;

/** The concatenations and the calls whose results may become a name, or a part of one. */
export function findNameBuilders(tracer: Tracer): Set<FlowNode> {
  const builders = new Set<FlowNode>();
  const values = new Set(valuesAtNameSinks(tracer));
  for (const value of values) {
    if (value.kind === Kind.string || value.isModelled) continue;
    for (const origin of tracer.originsOf(value).nodes) {
      if ((origin.kind !== Kind.concat && origin.kind !== Kind.call) || builders.has(origin)) continue;
      builders.add(origin);
      const parts = origin.kind === Kind.concat ? origin.operands : [receiverOf(origin) ?? origin];
      for (const part of parts) values.add(part);
    }
  }
  return builders;
}

/** The values that are written or looked up as a name. */
function valuesAtNameSinks(tracer: Tracer): FlowNode[] {
  const calls = (...names: string[]) => names.flatMap((name) => tracer.named(name)).flatMap(callsOf);
  const classListCalls = (...names: string[]) =>
    calls(...names).filter((call) => tracer.calleeOf(call).owner === 'classList');
  const storedIn = (name: string) =>
    tracer.named(name).flatMap((node) => (node.kind === Kind.store ? writtenValue(node) : []));
  const partsAfter = ({ users }: FlowNode, count: number) =>
    users.flatMap(({ user, slot }) =>
      user.kind === Kind.concat ? user.operands.slice(slot + 1, slot + 1 + count) : [],
    );
  const attributes = calls(...SETS_ATTRIBUTE)
    .map(argumentsOf)
    .flatMap(([name, value]) => (name && value ? { name, value } : []));
  const openers = tracer.graphs.flatMap((graph) => graph.all(Kind.string, (text) => OPENS_NAME.test(text)));
  const classBindings = tracer.graphs.flatMap((graph) => graph.all(Kind.sink, (as) => as === 'classes'));

  return [
    ...calls(...TAKES_NAME).flatMap(argumentsOf),
    ...classListCalls('add', 'replace', 'remove', 'toggle', 'contains').flatMap(argumentsOf),
    ...['className', 'class', 'id', 'htmlFor'].flatMap(storedIn),
    ...attributes
      .filter(({ name }) => name.kind !== Kind.string || ATTRIBUTE_WITH_NAMES.test(name.label))
      .flatMap(({ name, value }) => [name, value]),
    ...classBindings.flatMap(({ operands }) => operands),
    ...openers.flatMap((opener) => partsAfter(opener, MAX_PARTS_OF_NAME)),
  ];
}
