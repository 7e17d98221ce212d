// Works backward from the sinks that write or look up a name, to the expressions that build such names.
//
//     const name = prefix + size;  const total = price + tax;  el.addClass(name);
//
// The two sums look alike, but only the first reaches a sink for names: it is a *name builder*, and composed.ts works
// out its values. If nothing that we see defines `size`, that is also a part of a class with an unknown origin.
import { argumentsOf, callsOf, Kind, receiverOf, writtenValue, type FlowNode } from './flow.js';
import { BOOLEAN_MEMBERS, METHOD_TRANSFERS, NUMBER_MEMBERS } from './platform.js';
import type { Tracer } from './tracer.js';

/** The methods that write a name, and those that look one up. */
const TAKES_NAME =
  'addClass removeClass toggleClass createElement hasClass getElementById getElementsByClassName'.split(' ');
const SETS_ATTRIBUTE = ['setAttribute', 'attr', 'prop'];
const ATTRIBUTE_WITH_NAMES = /^(class|id|for|data-)/;
/** Markup or a selector in which a name may follow. */
const OPENS_NAME = /\b(class|id|for)=|[.#]$/;
/** The narrower case of markup that ends inside a `class` attribute. */
const ENDS_IN_CLASS = /\bclass=["']?[^"'<>]*$/;
/** How many parts of a concatenation after `OPENS_NAME` may belong to the name. */
const MAX_PARTS_OF_NAME = 5;
/** What these give is the value of an attribute, a name that the page has, or no text at all. */
const GIVES_NO_PAGE_TEXT =
  /^(getAttribute|attr|data|className|classList|baseVal|dataset|tagName|nodeName|typeof|type)$/;

export interface NameBuilders {
  /** The concatenations and the calls whose results may become a name, or a part of one. */
  nameBuilders: Set<FlowNode>;
  /** The values of unknown origin that become a class, or a part of one. */
  unknownOrigins: FlowNode[];
}

export function findNameBuilders(tracer: Tracer): NameBuilders {
  const { classes, otherNames } = valuesAtNameSinks(tracer);
  const nameBuilders = new Set<FlowNode>();
  const unknownOrigins = withParts(tracer, classes, nameBuilders).filter((value) => hasUnknownOrigin(tracer, value));
  withParts(tracer, otherNames, nameBuilders);
  return { nameBuilders, unknownOrigins };
}

/** The values that are put on an element as classes, and those that are written or looked up as any other name. */
function valuesAtNameSinks(tracer: Tracer): { classes: FlowNode[]; otherNames: FlowNode[] } {
  const calls = (...names: string[]) => names.flatMap((name) => tracer.named(name)).flatMap(callsOf);
  const classListCalls = (...names: string[]) =>
    calls(...names).filter((call) => tracer.calleeOf(call).owner === 'classList');
  const firstArgumentOf = (call: FlowNode) => argumentsOf(call).slice(0, 1);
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

  return {
    classes: [
      ...calls('addClass', 'toggleClass').flatMap(firstArgumentOf),
      ...classListCalls('add', 'replace').flatMap(argumentsOf),
      ...classListCalls('toggle').flatMap(firstArgumentOf),
      ...['className', 'class'].flatMap(storedIn),
      ...attributes.filter(({ name }) => name.label.startsWith('class')).map(({ value }) => value),
      ...classBindings.flatMap(({ operands }) => operands),
      ...openers.filter(({ label }) => ENDS_IN_CLASS.test(label)).flatMap((opener) => partsAfter(opener, 1)),
    ],
    otherNames: [
      ...calls(...TAKES_NAME).flatMap(argumentsOf),
      ...attributes
        .filter(({ name }) => name.kind !== Kind.string || ATTRIBUTE_WITH_NAMES.test(name.label))
        .flatMap(({ name, value }) => [name, value]),
      ...classListCalls('remove', 'toggle', 'contains').flatMap(argumentsOf),
      ...['id', 'htmlFor'].flatMap(storedIn),
      ...openers.flatMap((opener) => partsAfter(opener, MAX_PARTS_OF_NAME)),
    ],
  };
}

/** The values and all that they are built from, without literals. Adds the expressions that build them to `builders`. */
function withParts(tracer: Tracer, wholes: FlowNode[], builders: Set<FlowNode>): FlowNode[] {
  const isComputed = ({ kind, isModelled }: FlowNode) => kind !== Kind.string && !isModelled;
  const values = new Set(wholes);
  for (const value of values) {
    if (!isComputed(value)) continue;
    for (const origin of tracer.originsOf(value).nodes) {
      if ((origin.kind !== Kind.concat && origin.kind !== Kind.call) || builders.has(origin)) continue;
      builders.add(origin);
      const parts = origin.kind === Kind.concat ? origin.operands : [receiverOf(origin) ?? origin];
      for (const part of parts) values.add(part);
    }
  }
  return [...values].filter(isComputed);
}

/** Whether it may come from a library that is not read, or from the platform in a way that is not modelled. */
function hasUnknownOrigin(tracer: Tracer, value: FlowNode): boolean {
  const { nodes, isExact } = tracer.originsOf(value);
  // Text that passes through the scripts' own properties is followed forward from where it is read; see effects.ts.
  if (!isExact) return false;
  return nodes.some((origin) => {
    const { kind } = origin;
    if (kind === Kind.unknown) return true;
    if (kind !== Kind.call && kind !== Kind.member && kind !== Kind.global) return false;
    const name = kind === Kind.call ? tracer.calleeOf(origin).name : origin.label;
    const isMadeOfReceiver = METHOD_TRANSFERS.has(name) && receiverOf(origin) !== undefined;
    const isKnown =
      isMadeOfReceiver || GIVES_NO_PAGE_TEXT.test(name) || NUMBER_MEMBERS.has(name) || BOOLEAN_MEMBERS.has(name);
    return !isKnown && origin.operands[0]?.label !== 'dataset';
  });
}
