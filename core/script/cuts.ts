// The places where a script may take a part out of a name. `name.slice(4)`, `name.split('-')` and
// `name.replace('-link', '')` are cuts. `names.split(' ').slice(1)` has none, since it leaves each name whole.
import { argumentsOf, callsOf, FunctionSlot, Kind, receiverOf, type FlowGraph, type FlowNode } from './flow.js';
import { CUTTING_METHODS, METHOD_TRANSFERS } from './platform.js';
import type { Tracer } from './tracer.js';

/** `text` in `text.slice(4)` and in `pattern.exec(text)`. */
export const inputOfMethod = (call: FlowNode): FlowNode =>
  call.operands[0]!.label === 'exec' ? (call.operands[1] ?? call) : receiverOf(call)!;

/** Every call of a method that can take a part out of a text. */
export const cuttingCallsIn = (graph: FlowGraph): FlowNode[] =>
  CUTTING_METHODS.flatMap((name) => graph.namedInOwnCode(name))
    .filter(({ kind }) => kind === Kind.member)
    .flatMap(callsOf);

/** The result of `split`, or a function's `arguments`. */
const isList = (value: FlowNode): boolean =>
  value.kind === Kind.call
    ? value.operands[0]!.label === 'split'
    : value.usedBy(Kind.function, FunctionSlot.allArguments).length > 0;

export function cutsIn(graph: FlowGraph, tracer: Tracer): FlowNode[] {
  // To split at white space or at a comma leaves each name whole.
  const mayBeInName = (sought: FlowNode | undefined) => {
    const text = sought?.kind === Kind.regExp ? sought.label : tracer.constantOf(sought);
    return text === undefined || /[\w-]/.test(text.replace(/\\[sbtnrf]/g, ''));
  };
  const mayCutName = (call: FlowNode) => {
    const [sought, replacement] = argumentsOf(call);
    const method = call.operands[0]!.label;
    const transfer = METHOD_TRANSFERS.get(method);
    // Any other replacement gives a pattern, which composed.ts finds.
    if (transfer === 'replace') return mayBeInName(sought) && /^(\$\d)?$/.test(tracer.constantOf(replacement) ?? '?');
    if (transfer === 'split') return mayBeInName(sought);
    return sought !== undefined && method !== 'splice' && !isList(receiverOf(call)!);
  };
  return cuttingCallsIn(graph).filter(mayCutName);
}
