// The data-flow graph of one script. A node is a value or an operation, and lists its operands. The edges from a node
// to its users, the def-use edges, are derived from those lists. The order of statements and all conditions are left
// out, so a variable has at once every value that is ever assigned to it.
//
//     let name = 'btn-' + kind;     (1) string 'btn-'   (2) global kind    (3) concat 1, 2
//     el.addClass(name);            (4) global name     (5) assign 4, 3
//                                   (6) global el       (7) member addClass of 6   (8) call 7, 4
//
// `Flow` is the graph as plain data, which can be cached. `FlowGraph` offers it as objects to walk in both directions.
import { listIn } from '../base/collections.js';
import type { Range } from '../base/edits.js';
import { lineIn } from '../base/lines.js';

/** The kinds of node. A list in brackets gives the kind's operands. */
export const Kind = {
  /** `null`, `undefined`, or no value at all. */
  nothing: 0,
  number: 1,
  boolean: 2,
  /** A value that the analysis does not follow. */
  unknown: 3,
  /** A string literal. Its label is the text. */
  string: 4,
  /** An unquoted key that serves as a string, as in the class binding `{ active: isOn }`. */
  key: 5,
  regExp: 6,
  variable: 7,
  /** A variable that all scripts of a page share. A graph has one node for each name. */
  global: 8,
  /** `this`, or a module's exports. Its label, if any, is a selector for the element that `this` is. */
  this: 9,
  object: 10,
  /** [result, this, all arguments, ...parameters]; see `FunctionSlot`. */
  function: 11,
  /** [...alternatives], as in `a || b` and `test ? a : b`. */
  union: 12,
  /** [...elements] */
  array: 13,
  /** [...parts], for `+` and template literals. */
  concat: 14,
  /** [array]. It stands for each of the elements. */
  spread: 15,
  /** [object]. Reads the property that the label names. */
  member: 16,
  /** [object, key]. Reads a property whose name is computed. */
  index: 17,
  /** [callee, ...arguments] */
  call: 18,
  /** [variable, value] */
  assign: 19,
  /** [object, value]. Writes the property that the label names. */
  store: 20,
  /** [value]. A sink that the syntax alone shows, such as a comparison. The label is a `Sink['as']`. */
  sink: 21,
} as const;

/** The places of a function's operands. */
export const FunctionSlot = { result: 0, this: 1, allArguments: 2, firstParameter: 3 } as const;

/** The kinds up to `unknown` have one node each, whose id is the kind. Their users are not tracked. */
export const isSingleton = (id: number): boolean => id <= Kind.unknown;

const NO_LABEL = -1;
const NO_EDGE = -1;

/**
 * One array for each field of the nodes, indexed by the node's id. For a bundle of 207,000 nodes, that
 * is 5.9 MB of JSON, written and parsed in 63 ms. An object for each node would be 11.3 MB, and 299 ms.
 */
export interface Flow {
  kinds: number[];
  /** The node's offset in the script. */
  starts: number[];
  /** An index into `strings`, or `NO_LABEL`. */
  labels: number[];
  /** Where the node's operands end in `operands`. They start where those of the node before it end. */
  operandEnds: number[];
  operands: number[];
  strings: string[];
  /** The string literals that could be rewritten: their nodes, and the offsets at which they end in the script. */
  rewritable: { ids: number[]; ends: number[] };
  lineStarts: number[];
  /** The known libraries inside the script, for which models stand in. */
  modelled: Range[];
}

/** Appends nodes to a flow. Each method returns the id of the new node. */
export class FlowWriter {
  readonly flow: Flow;
  readonly #stringIndexes = new Map<string, number>();

  constructor(lineStarts: number[]) {
    this.flow = {
      kinds: [],
      starts: [],
      labels: [],
      operandEnds: [],
      operands: [],
      strings: [],
      rewritable: { ids: [], ends: [] },
      lineStarts,
      modelled: [],
    };
    for (let kind = 0; isSingleton(kind); kind++) this.add(kind, 0);
  }

  add(kind: number, start: number, label?: string, firstOperand?: number, secondOperand?: number): number {
    const { flow } = this;
    if (firstOperand !== undefined) flow.operands.push(firstOperand);
    if (secondOperand !== undefined) flow.operands.push(secondOperand);
    flow.starts.push(start);
    flow.labels.push(label === undefined ? NO_LABEL : this.#intern(label));
    flow.operandEnds.push(flow.operands.length);
    return flow.kinds.push(kind) - 1;
  }

  addWithOperands(kind: number, start: number, operands: readonly number[]): number {
    for (const operand of operands) this.flow.operands.push(operand);
    return this.add(kind, start);
  }

  #intern(label: string): number {
    let index = this.#stringIndexes.get(label);
    if (index === undefined) {
      index = this.flow.strings.push(label) - 1;
      this.#stringIndexes.set(label, index);
    }
    return index;
  }
}

/** A def-use edge: `user` has the node as its operand number `slot`. */
export interface NodeUse {
  user: FlowNode;
  slot: number;
}

export class FlowNode {
  readonly kind: number;
  /** Empty if it has none. */
  readonly label: string;
  #operands: FlowNode[] | undefined;
  #users: NodeUse[] | undefined;

  constructor(
    readonly graph: FlowGraph,
    readonly id: number,
  ) {
    this.kind = graph.flow.kinds[id]!;
    this.label = graph.labelOf(id);
  }

  get start(): number {
    return this.graph.flow.starts[this.id]!;
  }

  get line(): number {
    return lineIn(this.graph.flow.lineStarts, this.start);
  }

  get operands(): FlowNode[] {
    return (this.#operands ??= this.graph.operandsOf(this.id));
  }

  get users(): NodeUse[] {
    return (this.#users ??= this.graph.usersOf(this.id));
  }

  /** It lies within a known library, for which a model stands in. */
  get isModelled(): boolean {
    return this.graph.isModelled(this.id);
  }

  /** The nodes of one kind that have this one as their operand number `slot`. */
  usedBy(kind: number, slot = 0): FlowNode[] {
    return this.users.filter((use) => use.user.kind === kind && use.slot === slot).map(({ user }) => user);
  }
}

/** `a` for the call `a.b()`. Undefined for anything but the call of a method. */
export function receiverOf(node: FlowNode): FlowNode | undefined {
  const callee = node.kind === Kind.call ? node.operands[0] : undefined;
  return callee?.kind === Kind.member ? callee.operands[0] : undefined;
}

export const argumentsOf = (call: FlowNode): FlowNode[] => call.operands.slice(1);

/** The calls that have this node as their callee. */
export const callsOf = (callee: FlowNode): FlowNode[] => callee.usedBy(Kind.call);

/** The value that an `assign` or a `store` writes. */
export const writtenValue = ({ operands }: FlowNode): FlowNode => operands[1]!;

/**
 * Makes each `FlowNode` when it is first asked for, since most never are. Reading and tracing a bundle of 207,000 nodes
 * takes 3.1 s of CPU and 220 MB this way, and 4.0 s and 300 MB with all made at once (means of three alternating runs).
 */
export class FlowGraph {
  readonly #nodes: (FlowNode | undefined)[];
  // The def-use edges, as one linked list for each node. An edge is known by its index in `flow.operands`.
  /** For each node, its last edge. */
  readonly #lastEdge: Int32Array;
  /** For each edge, the one before it that leaves the same node. */
  readonly #previousEdge: Int32Array;
  /** For each edge, the node that it leads to. */
  readonly #edgeUser: Int32Array;
  readonly #idsByName = new Map<string, number[]>();

  constructor(readonly flow: Flow) {
    const { kinds, operandEnds, operands, labels, strings } = flow;
    this.#nodes = new Array<undefined>(kinds.length).fill(undefined);
    this.#lastEdge = new Int32Array(kinds.length).fill(NO_EDGE);
    this.#previousEdge = new Int32Array(operands.length);
    this.#edgeUser = new Int32Array(operands.length);
    for (let id = 0, edge = 0; id < kinds.length; id++) {
      const kind = kinds[id];
      if (kind === Kind.member || kind === Kind.store || kind === Kind.global)
        listIn(this.#idsByName, strings[labels[id]!]!).push(id);
      for (; edge < operandEnds[id]!; edge++) {
        const operand = operands[edge]!;
        if (isSingleton(operand)) continue;
        this.#edgeUser[edge] = id;
        this.#previousEdge[edge] = this.#lastEdge[operand]!;
        this.#lastEdge[operand] = edge;
      }
    }
  }

  readonly node = (id: number): FlowNode => (this.#nodes[id] ??= new FlowNode(this, id));

  /** The names of its globals and properties. */
  get names(): Iterable<string> {
    return this.#idsByName.keys();
  }

  /** The global of this name, and the reads and writes of properties of this name. */
  named(name: string): FlowNode[] {
    return this.#idsByName.get(name)?.map(this.node) ?? [];
  }

  /** Like `named`, without what lies in a known library. */
  namedInOwnCode(name: string): FlowNode[] {
    return this.named(name).filter(({ isModelled }) => !isModelled);
  }

  /** How many nodes `named` would give. */
  countNamed(name: string): number {
    return this.#idsByName.get(name)?.length ?? 0;
  }

  /** The nodes of one kind; with `hasLabel`, only those whose label passes that test. */
  all(kind: number, hasLabel?: (label: string) => boolean): FlowNode[] {
    const { kinds } = this.flow;
    const nodes: FlowNode[] = [];
    for (let id = kinds.indexOf(kind); id !== -1; id = kinds.indexOf(kind, id + 1))
      if (!hasLabel || hasLabel(this.labelOf(id))) nodes.push(this.node(id));
    return nodes;
  }

  labelOf(id: number): string {
    const label = this.flow.labels[id]!;
    return label === NO_LABEL ? '' : this.flow.strings[label]!;
  }

  isModelled(id: number): boolean {
    const offset = this.flow.starts[id]!;
    return this.flow.modelled.some(({ start, end }) => start <= offset && offset < end);
  }

  /** The id of a node's first operand. It must have one. */
  firstOperandOf(id: number): number {
    return this.flow.operands[this.#firstEdgeInto(id)]!;
  }

  operandsOf(id: number): FlowNode[] {
    const { operandEnds, operands } = this.flow;
    return operands.slice(this.#firstEdgeInto(id), operandEnds[id]).map(this.node);
  }

  usersOf(id: number): NodeUse[] {
    const uses: NodeUse[] = [];
    for (let edge = this.#lastEdge[id]!; edge !== NO_EDGE; edge = this.#previousEdge[edge]!) {
      const user = this.#edgeUser[edge]!;
      uses.push({ user: this.node(user), slot: edge - this.#firstEdgeInto(user) });
    }
    return uses.reverse();
  }

  #firstEdgeInto(id: number): number {
    return id === 0 ? 0 : this.flow.operandEnds[id - 1]!;
  }
}

/** For each name of a global or a property, the graphs that have it, in their order. A page may have thousands. */
export function graphsByName(graphs: readonly FlowGraph[]): Map<string, FlowGraph[]> {
  const byName = new Map<string, FlowGraph[]>();
  for (const graph of graphs) for (const name of graph.names) listIn(byName, name).push(graph);
  return byName;
}
