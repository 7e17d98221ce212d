// The names in a script's strings, which depend on the globals that it shares with the site's other scripts.
// In `var state = 'open'`, the string can be rewritten only if all uses of `state` are known, and another script that
// mentions `state` may have more.
import { digest } from '../base/hash.js';
import { Kind } from '../script/flow.js';
import { readLiterals } from '../script/literals.js';
import type { Cache } from '../site/cache.js';
import type { NameFacts } from '../names/findings.js';
import type { AttributeKinds } from '../names/attributes.js';
import type { KeyedScript } from './readers.js';

export class ScriptLiterals {
  /** How many scripts have a global or a property of each name. */
  readonly #users = new Map<string, number>();

  constructor(
    readonly cache: Cache,
    scripts: readonly KeyedScript[],
    readonly kinds: AttributeKinds,
  ) {
    for (const { graph } of new Map(scripts.map((script) => [script.key, script])).values())
      for (const name of graph?.().names ?? []) this.#users.set(name, (this.#users.get(name) ?? 0) + 1);
  }

  of({ key, graph: graphOf }: KeyedScript, text: () => string): NameFacts {
    const graph = graphOf!();
    const shared = graph
      .all(Kind.global, (name) => this.#users.get(name)! > 1)
      .filter((global) => global.usedBy(Kind.assign).length)
      .map(({ label }) => label);
    return this.cache.remember('literals', digest(key, shared.join(), ...this.kinds), () =>
      readLiterals(text(), graph, shared, this.kinds),
    );
  }
}
