// The questions that the tracer answers. Its two directions ask them of each other.
import type { AttributeKinds } from '../names/attributes.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import type { Callee, Use, Way } from './platform.js';

/** One move of a value: on to another node, into a use, or to a node that calls it, loops with it or looks into it. */
export type Step =
  | { to: Node; way: Way; slot?: number }
  | { use: Use; at: Node }
  | { touch: 'call' | 'loop' | 'listen' | 'member' | 'store'; at: Node };

export interface Origins {
  nodes: Node[];
  /** They arrive through variables and parameters alone, and not through a property that only has the same name. */
  isExact: boolean;
}

/** Where a function or an object goes. */
export interface EscapeInfo {
  touches: Extract<Step, { touch: string }>[];
  /** It is also reached by name, so that we may miss some of what touches it. */
  isShared: boolean;
  /** It goes to code that we do not see. */
  escapes: boolean;
}

export const MOST_STEPS = 120;
/** The budget of a walk once it has gone by a name, where most ways are no ways at all. */
export const MOST_BY_NAME = 24;
/** The operands of a function that stand before its parameters. */
export const FIRST_PARAMETER = 3;
export const LOST: EscapeInfo = { touches: [], isShared: true, escapes: true };

export interface Tracing {
  readonly graphs: readonly FlowGraph[];
  readonly kinds: AttributeKinds;
  /** The globals and properties of this name. A global is a property of the window, so the two go together. */
  named(name: string): Node[];
  countNamed(name: string): number;
  stepsFrom(node: Node): Step[];
  escapeInfoOf(node: Node): EscapeInfo;
  /** The nodes that hand it their value. A node that makes a value is among its own sources. */
  sourcesOf(node: Node): Origins;
  /** The nodes that make the value: strings, functions, objects, and the calls and properties of the platform. */
  originsOf(node: Node): Origins;
  /** The one string that the node always is. */
  constantOf(node: Node | undefined): string | undefined;
  calleeOf(call: Node): Callee;
}

export function receiverOf(node: Node): Node | undefined {
  const callee = node.kind === Kind.call ? node.operands[0] : undefined;
  return callee?.kind === Kind.member ? callee.operands[0] : undefined;
}

/** What an assignment or a store gives. */
export const valueIn = ({ operands }: Node): Node => operands[1]!;
export const unknownNode = ({ graph }: Node): Node => graph.node(Kind.unknown);
