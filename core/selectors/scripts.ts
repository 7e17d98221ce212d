// The names in a site's scripts, with the places that they have in their files.
import { lineIn } from '../base/lines.js';
import type { LoadedScript } from '../graph/index.js';
import { ScriptLiterals } from '../graph/script-literals.js';
import { ENTITIES } from '../html/attributes.js';
import { joinAttributeCode } from '../script/facts.js';
import {
  decoded,
  FindingCollector,
  frozen,
  shifted,
  type CodeAt,
  type NameFacts,
  type Reporter,
} from '../names/findings.js';
import { sourcesOf } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import type { Site } from '../site/site.js';

export class ScriptNames {
  readonly #literals: ScriptLiterals;

  constructor(
    readonly site: Site,
    scripts: readonly LoadedScript[],
    kinds: AttributeKinds,
  ) {
    this.#literals = new ScriptLiterals(site.cache, scripts, kinds);
  }

  /** Lines count from the start of the script. Offsets count from the start of its file, which may be a page. */
  of(script: LoadedScript): NameFacts {
    const { file, code } = script;
    const joined =
      code && (code[0]!.kind === 'script' ? { text: code[0]!.text, offsets: [0] } : joinAttributeCode(code));
    const facts = this.#literals.of(script, () => joined?.text ?? this.site.text(file));
    return joined ? inMarkup(facts, code, joined.offsets) : facts;
  }
}

/** `offsets` tell where each piece of code starts in the script that they make together. */
function inMarkup({ occurrences, words }: NameFacts, pieces: CodeAt[], offsets: number[]): NameFacts {
  let line = 1;
  const collector = new FindingCollector(() => line);
  for (const { offsets: places, ...occurrence } of occurrences) {
    line = occurrence.line;
    for (let at = 0; at < places.length; at += 2) {
      const number = lineIn(offsets, places[at]!) - 1;
      const report = shifted(reportIn(pieces[number]!, collector.report), -offsets[number]!);
      report({ ...occurrence, is: 'occurrence', start: places[at]!, end: places[at + 1]! });
    }
  }
  const moved = collector.facts;
  for (const [source, mentions] of sourcesOf(words))
    moved.words[source] = [...(moved.words[source] ?? []), ...mentions];
  return moved;
}

function reportIn({ start, text, written, fixed }: CodeAt, outer: Reporter): Reporter {
  const report = shifted(outer, start);
  if (fixed) return frozen(report, fixed);
  return written === undefined ? report : decoded(report, written, text, ENTITIES);
}
