// Follows values through all the scripts of a page: on to where they are used, and back to where they come from.
// Whatever it does not model is unknown, and so is whatever lies beyond its budget.
import { memoised } from '../base/collections.js';
import type { AttributeKinds } from '../names/attributes.js';
import { findOrigins, findSources } from './backward.js';
import { findCallee } from './callees.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { findSteps, findEscapeInfo } from './forward.js';
import { UNKNOWN, type Callee } from './platform.js';
import { LOST, unknownNode, type Origins, type Step, type Tracing } from './tracing.js';

const DEEPEST = 16;

const unknownAt = (node: Node): Origins => ({ nodes: [unknownNode(node)], isExact: false });

export class Tracer implements Tracing {
  readonly named = memoised((name: string) => {
    let nodes: Node[] = [];
    for (const graph of this.graphs) if (graph.countNamed(name)) nodes = nodes.concat(graph.named(name));
    return nodes;
  });
  readonly countNamed = memoised((name: string) => this.graphs.reduce((sum, graph) => sum + graph.countNamed(name), 0));
  readonly calleeOf = memoised((call: Node): Callee => findCallee(this, call));
  readonly stepsFrom = this.#remembered(findSteps, (at): Step[] => [{ use: UNKNOWN, at }]);
  readonly escapeInfoOf = this.#remembered(findEscapeInfo, () => LOST);
  readonly sourcesOf = this.#remembered(findSources, unknownAt);
  readonly originsOf = this.#remembered(findOrigins, unknownAt);
  #depth = 0;

  constructor(
    readonly graphs: readonly FlowGraph[],
    readonly kinds: AttributeKinds = [],
  ) {}

  constantOf(node: Node | undefined): string | undefined {
    const origins = node && this.originsOf(node).nodes;
    return origins?.length === 1 && origins[0]!.kind === Kind.text ? origins[0]!.label : undefined;
  }

  /** A question that leads back to itself, or too deep, gets `unknown` for an answer. */
  #remembered<Answer>(
    find: (tracer: Tracing, node: Node) => Answer,
    unknown: (node: Node) => Answer,
  ): (node: Node) => Answer {
    const answers = new Map<Node, Answer | null>();
    return (node) => {
      const known = answers.get(node);
      if (known) return known;
      if (known === null || this.#depth >= DEEPEST) return unknown(node);
      answers.set(node, null);
      this.#depth++;
      const answer = find(this, node);
      this.#depth--;
      answers.set(node, answer);
      return answer;
    };
  }
}
