// Works back from the places that write or look up a name.
import { Kind, type Node } from './flow.js';
import { BOOLEANS, NUMBERS, RESULTS } from './platform.js';
import type { Tracer } from './tracer.js';
import { receiverOf } from './tracing.js';

const TAKES_NAME = 'addClass removeClass toggleClass createElement';
const TAKES_LATER = 'setAttribute attr prop';
const OPENS_NAME = /\b(class|id|for)=|[.#]$/;
const ENDS_IN_CLASS = /\bclass=["']?[^"'<>]*$/;
const LOOKS_UP = 'hasClass getElementById getElementsByClassName';
/** What these give is the value of an attribute, a name that the page has, or no text at all. */
const GIVES_NO_TEXT = /^(getAttribute|attr|data|className|classList|baseVal|dataset|tagName|nodeName|typeof|type)$/;

export interface Sinks {
  /** The concatenations and the calls whose results may become a name, or a part of one. */
  nameBuilders: Set<Node>;
  /** The values of unknown origin that become a class, or a part of one. */
  unknownOrigins: Node[];
}

export function findSinks(tracer: Tracer): Sinks {
  const calls = (names: string) =>
    names.split(' ').flatMap((name) => tracer.named(name).flatMap((method) => method.usedBy(Kind.call)));
  const given = (names: string) => calls(names).flatMap(({ operands }) => operands.slice(1));
  const stored = (name: string) =>
    tracer.named(name).flatMap(({ kind, operands }) => (kind === Kind.store ? [operands[1]!] : []));
  const onClassList = (names: string) =>
    calls(names).flatMap((call) =>
      receiverOf(call) && tracer.calleeOf(call).owner === 'classList' ? call.operands.slice(1) : [],
    );
  const setAttributes = calls(TAKES_LATER).filter(({ operands }) => operands.length > 2);
  const after = (pattern: RegExp, most: number) =>
    tracer.graphs
      .flatMap((graph) => graph.all(Kind.text, (label) => pattern.test(label)))
      .flatMap(({ users }) =>
        users.flatMap(({ user, slot }) => (user.kind === Kind.join ? user.operands.slice(slot + 1, slot + most) : [])),
      );
  const classes = [
    ...calls('addClass toggleClass').flatMap(({ operands }) => operands.slice(1, 2)),
    ...onClassList('add replace'),
    ...calls('toggle').flatMap((call) =>
      tracer.calleeOf(call).owner === 'classList' ? call.operands.slice(1, 2) : [],
    ),
    ...['className', 'class'].flatMap(stored),
    ...setAttributes.flatMap(({ operands: [, name, value] }) => (/^class/.test(name!.label) ? [value!] : [])),
    ...tracer.graphs.flatMap((graph) =>
      graph.all(Kind.use, (label) => label === 'classes').flatMap(({ operands }) => operands),
    ),
    ...after(ENDS_IN_CLASS, 2),
  ];
  const others = [
    ...given(`${TAKES_NAME} ${LOOKS_UP}`),
    ...setAttributes.flatMap(({ operands: [, name, value] }) =>
      name!.kind !== Kind.text || /^(class|id|for|data-)/.test(name!.label) ? [name!, value!] : [],
    ),
    ...onClassList('remove toggle contains'),
    ...['id', 'htmlFor'].flatMap(stored),
    ...after(OPENS_NAME, 6),
  ];
  const nameBuilders = new Set<Node>();
  const unknownOrigins = withParts(tracer, classes, nameBuilders).filter((value) => isStranger(tracer, value));
  withParts(tracer, others, nameBuilders);
  return { nameBuilders, unknownOrigins };
}

/** The values and all that they are put together from. Adds to `nameBuilders` what does that. */
function withParts(tracer: Tracer, wholes: Node[], nameBuilders: Set<Node>): Node[] {
  const values = new Set(wholes);
  for (const value of values) {
    for (const origin of value.kind === Kind.text || value.isModelled ? [] : tracer.originsOf(value).nodes) {
      if ((origin.kind !== Kind.join && origin.kind !== Kind.call) || nameBuilders.has(origin)) continue;
      nameBuilders.add(origin);
      for (const part of origin.kind === Kind.join ? origin.operands : [receiverOf(origin) ?? origin]) values.add(part);
    }
  }
  return [...values].filter(({ kind, isModelled }) => kind !== Kind.text && !isModelled);
}

/** It may come from a library that is not read, or from the platform by a way that is not modelled. */
function isStranger(tracer: Tracer, value: Node): boolean {
  const { nodes, isExact } = tracer.originsOf(value);
  // What the scripts' own properties hold is followed from where it is read.
  if (!isExact) return false;
  return nodes.some((origin) => {
    const { kind } = origin;
    if (kind === Kind.unknown) return true;
    if (kind !== Kind.call && kind !== Kind.member && kind !== Kind.global) return false;
    const name = kind === Kind.call ? tracer.calleeOf(origin).name : origin.label;
    const isOfReceiver = RESULTS.has(name) && receiverOf(origin) !== undefined;
    const isKnown = isOfReceiver || GIVES_NO_TEXT.test(name) || NUMBERS.has(name) || BOOLEANS.has(name);
    return !isKnown && origin.operands[0]?.label !== 'dataset';
  });
}
