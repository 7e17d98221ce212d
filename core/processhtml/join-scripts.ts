// Joins classic scripts into one that runs as they did apart.
//
//   "use strict"; function a() {}      ; function a() {"use strict";}
//   var b = 1                          var b = 1
//   (function () {})()                 ;(function () {})()
//
// Of these three scripts only the first was strict, and without a semicolon the third would call the second's `1`.
import { onDemand } from '../base/on-demand.js';
import type { Site } from '../site/site.js';
import type { SourceMap } from '../base/source-maps.js';
import { readJoinFacts, type JoinFacts } from '../script/join-facts.js';

export type ScriptPart = { file: string } | { code: string };

export const factsOf = (site: Site, part: ScriptPart): JoinFacts =>
  'file' in part ? site.facts(part.file, 'join-script', readJoinFacts) : readJoinFacts(part.code);

/** Tracks the scripts that are to share a file, where each one's declarations take effect before the first has run. */
export class SharedScope {
  readonly #scripts: JoinFacts[] = [];
  /** How each name was last declared. */
  readonly #meanings = new Map<string, string>();
  readonly #earlyNames = new Set<string>();
  readonly #probedNames = new Set<string>();

  admits(next: JoinFacts): boolean {
    const all = [...this.#scripts, next];
    const losesStrictness = all.some((each) => each.needsStrictFile) && all.some((each) => !each.directives.length);
    if (next.isBroken || losesStrictness || this.#scripts.at(-1)?.mustBeLast) return false;
    return !next.globals.some(([name, meaning]) => this.#clashes(name, meaning));
  }

  add(facts: JoinFacts): void {
    this.#scripts.push(facts);
    for (const [name, meaning] of facts.globals) this.#meanings.set(name, meaning);
    for (const name of facts.earlyNames) this.#earlyNames.add(name);
    for (const name of facts.probedNames) this.#probedNames.add(name);
  }

  /** In one file a later function is hoisted over an earlier one, and a second `let` is a syntax error. */
  #clashes(name: string, meaning: string): boolean {
    const earlier = this.#meanings.get(name);
    if (earlier === undefined) return this.#probedNames.has(name) || (meaning !== 'var' && this.#earlyNames.has(name));
    return earlier === 'let' || meaning === 'let' || (meaning !== 'var' && meaning !== earlier);
  }
}

/** Joins classic scripts by line breaks, and changes only what would otherwise make them run differently. */
export function joinScripts(
  site: Site,
  parts: readonly ScriptPart[],
  withMap = false,
): { code: string; map?: SourceMap } {
  const scripts = parts.map((part) => ({ part, facts: factsOf(site, part) }));
  const allStrict = scripts.every(({ facts }) => facts.directives.length);
  const { default: MagicString, Bundle } = onDemand.magicString();
  const joined = new Bundle({ separator: '\n' });
  let isOpen = false;
  for (const { part, facts } of scripts) {
    const content = new MagicString('file' in part ? site.text(part.file) : part.code);
    for (const { start, end } of facts.staleComments) content.remove(start, end);
    if (!allStrict) {
      // A file-wide directive would govern every script or none, so it moves into the functions of its own.
      for (const { start, end } of facts.directives) content.update(start, end, ';');
      for (const at of facts.functionBodies) content.appendLeft(at, '"use strict";');
    }
    if (isOpen && facts.startsOpen) content.prepend(';');
    isOpen = facts.endsOpen ?? isOpen;
    joined.addSource({ content, filename: 'file' in part ? part.file : undefined });
  }
  const code = joined.toString();
  if (!withMap) return { code };
  const { sources, sourcesContent, names, mappings } = joined.generateMap({ hires: 'boundary', includeContent: true });
  return { code, map: { version: 3, sources, sourcesContent, names, mappings } };
}
