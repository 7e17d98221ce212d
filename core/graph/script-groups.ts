// Traces the scripts of a page in groups, so that pages can share results.
//
// A page has `app.js` and the inline script `track('home')`. If no value passes between the two, each is traced alone,
// and the next page, with `track('about')`, finds the result for `app.js` in the cache. With `var theme = 'dark'` inline
// and `theme` read in `app.js`, they are traced together.
import { memoised } from '../base/collections.js';
import { digest } from '../base/hash.js';
import { graphsByName, Kind, type FlowGraph } from '../script/flow.js';
import type { Cache } from '../site/cache.js';
import type { KeyedScript } from './readers.js';

/** `code` is set for a script within markup. */
type TracedScript = KeyedScript & { code?: unknown };

/** What `trace` finds in each of the scripts of a page. `kind` names it in the cache. */
export function traceTogether<Found, Script extends TracedScript>(
  cache: Cache,
  loaded: readonly Script[],
  kind: string,
  trace: (graphs: FlowGraph[]) => Found[],
): [Script, Found][] {
  const scripts = [...new Map(loaded.filter(({ graph }) => graph).map((each) => [each.key, each])).values()];
  if (!scripts.length) return [];
  // The cache may not have room for all the graphs of a page, which are needed twice.
  const graphOf = memoised(({ graph }: Script) => graph!());
  return groupsOf(cache, scripts, graphOf).flatMap((group) => {
    const key = digest(...group.map((script) => script.key));
    const found = cache.remember(kind, key, () => trace(group.map((script) => graphOf(script))));
    return found.map((each, at): [Script, Found] => [group[at]!, each]);
  });
}

/** Each inline script that shares no value with another script is a group of its own. The rest form one group. */
function groupsOf<Script extends TracedScript>(
  cache: Cache,
  scripts: Script[],
  graphOf: (script: Script) => FlowGraph,
): Script[][] {
  if (scripts.length < 2 || !scripts.some(({ code }) => code)) return [scripts];
  const key = digest(...scripts.map(({ key, code }) => (code ? `inline ${key}` : key)));
  const isApart = cache.remember('apart', key, () => {
    const graphs = scripts.map((script) => graphOf(script));
    // The files are often large, and their names need not be gone through.
    const inline = graphsByName(graphs.filter((_, at) => scripts[at]!.code));
    const files = graphs.filter((_, at) => !scripts[at]!.code);
    const passesValues = memoised((name: string) => {
      const users = [...inline.get(name)!, ...files.filter((graph) => graph.countNamed(name))];
      return users.length > 1 && users.some((graph) => writes(graph, name));
    });
    return graphs.map(
      (graph, at) => scripts[at]!.code !== undefined && ![...graph.names].some((name) => passesValues(name)),
    );
  });
  const joined = scripts.filter((_, at) => !isApart[at]);
  return [...(joined.length ? [joined] : []), ...scripts.filter((_, at) => isApart[at]).map((script) => [script])];
}

/** Whether it assigns to a global or a property of this name. */
const writes = (graph: FlowGraph, name: string): boolean =>
  graph
    .named(name)
    .some((node) => node.kind === Kind.store || (node.kind === Kind.global && node.usedBy(Kind.assign).length > 0));
