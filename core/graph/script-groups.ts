import { Kind, type FlowGraph } from '../script/flow.js';
import { digest, type Cache } from '../site/cache.js';
import type { KeyedScript } from './readers.js';
import { inboxOf, cached } from './shared-work.js';

/** `code` is set for a script within markup. */
type PageScript = KeyedScript & { code?: unknown };

const keyOf = (scripts: readonly { key: string }[]): string => digest(...scripts.map(({ key }) => key));

/** What `trace` finds in each of the scripts of a page. */
export function traceTogether<Found, Script extends PageScript>(
  cache: Cache,
  loaded: readonly Script[],
  kind: string,
  trace: (graphs: FlowGraph[]) => Found[],
): [Script, Found][] {
  const scripts = [...new Map(loaded.filter(({ graph }) => graph).map((each) => [each.key, each])).values()];
  if (!scripts.length) return [];
  inboxOf(cache).waitFor?.(kind, pageKeyOf(scripts));
  return groupsOf(cache, scripts).flatMap((group) => {
    const found = cached(cache, kind, keyOf(group), () => trace(group.map(({ graph }) => graph!())));
    return found.map((each, at): [Script, Found] => [group[at]!, each]);
  });
}

/** Differs from the key of every group, so that the task for one page never waits for that of another. */
export const pageKeyOf = (scripts: readonly { key: string }[]): string => `page-${keyOf(scripts)}`;

/**
 * The scripts of a page, in groups between which no value passes. An inline script mostly differs from page to page,
 * and where it stands apart, what was found in the others serves every page.
 */
function groupsOf<Script extends PageScript>(cache: Cache, scripts: Script[]): Script[][] {
  if (scripts.length < 2 || !scripts.some(({ code }) => code)) return [scripts];
  const key = digest(...scripts.map(({ key, code }) => (code ? `inline ${key}` : key)));
  const isApart = cached(cache, 'apart', key, () =>
    scripts.map(
      (script) =>
        script.code !== undefined &&
        scripts.every((other) => other === script || !meet(script.graph!(), other.graph!())),
    ),
  );
  const joined = scripts.filter((_, at) => !isApart[at]);
  return [...(joined.length ? [joined] : []), ...scripts.filter((_, at) => isApart[at]).map((script) => [script])];
}

/** Whether one gives a value to a global or a property that the other has too. */
function meet(small: FlowGraph, other: FlowGraph): boolean {
  const writes = (graph: FlowGraph, name: string) =>
    graph
      .named(name)
      .some((node) => node.kind === Kind.store || (node.kind === Kind.global && node.usedBy(Kind.assign).length > 0));
  return [...small.names].some((name) => other.countNamed(name) > 0 && (writes(small, name) || writes(other, name)));
}
