// The names of the functions, methods and classes that a script calls, by which a library's model knows which of its
// components are started. `$('#box').modal('show')` gives `modal`, and `$('#box')[plugin]()` gives a wildcard unless
// the values of `plugin` are known.
import { WILDCARD } from '../names/mentions.js';
import { hasWildcard } from '../names/patterns.js';
import { Kind, type FlowGraph, type FlowNode } from './flow.js';
import { mayNameConstructor } from './platform.js';
import type { StringEvaluator } from './strings.js';

/** `$.fn` and `bootstrap`, whose properties are plugins. */
const PLUGIN_TABLE = /^(fn|bootstrap)$/;
const JQUERY_OR_PROTOTYPE = /^(\$|jQuery|fn)$/;
/** A shorter name is a minifier's. */
const SHORTEST_NAME = 3;

export function calledNames(graph: FlowGraph, strings: StringEvaluator): string[] {
  const { tracer } = strings;
  const { kinds } = graph.flow;
  const names = new Set<string>();

  function hasPlugins(origin: FlowNode): boolean {
    if (origin.kind !== Kind.call) return PLUGIN_TABLE.test(origin.label);
    const callee = tracer.calleeOf(origin);
    return (callee.isJQuery() && !/^(window|document)$/.test(origin.operands[1]?.label ?? '')) || callee.isOnJQuery();
  }

  function addComputed(index: FlowNode, isPlugin: () => boolean): void {
    for (const name of strings.evaluate(index.operands[1]!).values) {
      if (!hasWildcard(name)) names.add(name);
      else if (isPlugin()) names.add(WILDCARD);
    }
  }

  // This visits most of the graph, and so works on ids, which spares making a `FlowNode` for each.
  for (let id = 0; id < kinds.length; id++) {
    const kind = kinds[id];
    if (kind !== Kind.call && kind !== Kind.member && kind !== Kind.global && kind !== Kind.index) continue;
    if (graph.isModelled(id)) continue;
    if (kind === Kind.global) {
      names.add(graph.labelOf(id));
      continue;
    }
    const first = graph.firstOperandOf(id);
    if (kind === Kind.member) {
      // `bootstrap.Modal` and `$.fn.select2.defaults` name a component without calling it.
      const name = graph.labelOf(id);
      if (mayNameConstructor(name) || JQUERY_OR_PROTOTYPE.test(graph.labelOf(first))) names.add(name);
    } else if (kind === Kind.index) {
      if (PLUGIN_TABLE.test(graph.labelOf(first))) addComputed(graph.node(id), () => true);
    } else if (kinds[first] === Kind.index) {
      const callee = graph.node(first);
      addComputed(callee, () => tracer.originsOf(callee.operands[0]!).nodes.some(hasPlugins));
    } else {
      names.add(graph.labelOf(first));
    }
  }
  return [...names].filter((name) => name === WILDCARD || name.length >= SHORTEST_NAME);
}
