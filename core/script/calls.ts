import { WILDCARD } from '../names/mentions.js';
import { hasWildcard } from '../names/patterns.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import type { TextFinder } from './texts.js';

/** The functions, methods and classes that a script calls. A wildcard stands for a plugin whose name it computes. */
export function calledNames(graph: FlowGraph, finder: TextFinder): string[] {
  const { kinds, labels, strings, operands, ends, modelled } = graph.flow;
  const { tracer } = finder;
  const names = new Set<string>();
  const labelOf = (id: number) => strings[labels[id]!] ?? '';
  const holdsPlugins = (origin: Node) =>
    origin.kind === Kind.call
      ? (tracer.calleeOf(origin).isJQuery() && !/^(window|document)$/.test(origin.operands[1]?.label ?? '')) ||
        tracer.calleeOf(origin).isOnJQuery()
      : /^(fn|bootstrap)$/.test(origin.label);

  for (let id = 0; id < kinds.length; id++) {
    const kind = kinds[id];
    if (kind !== Kind.call && kind !== Kind.member && kind !== Kind.global && kind !== Kind.index) continue;
    if (modelled.length && graph.node(id).isModelled) continue;
    const first = operands[ends[id - 1]!]!;
    if (kind === Kind.call && kinds[first] === Kind.index) {
      const [owner, key] = graph.node(first).operands as [Node, Node];
      for (const name of finder.of(key).values)
        if (!hasWildcard(name) || tracer.originsOf(owner).nodes.some(holdsPlugins))
          names.add(hasWildcard(name) ? WILDCARD : name);
    } else if (kind === Kind.index) {
      if (!/^(fn|bootstrap)$/.test(labelOf(first))) continue;
      for (const name of finder.of(graph.node(id).operands[1]!).values) names.add(hasWildcard(name) ? WILDCARD : name);
    } else if (kind === Kind.call) names.add(labelOf(first));
    // `bootstrap.Modal` and `$.fn.select2.defaults` name a component without calling it.
    else if (kind === Kind.global || labelOf(id) < 'a' || /^(\$|jQuery|fn)$/.test(labelOf(first)))
      names.add(labelOf(id));
  }
  return [...names].filter((name) => name === WILDCARD || name.length > 2);
}
