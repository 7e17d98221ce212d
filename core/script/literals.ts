// Finds the names in a script's strings that the renamer can rewrite. The words of all other strings pin their names.
//
//     $('.menu').addClass('open');  track('open');
//
// The first two strings reach only sinks for names, so they hold occurrences of the classes `menu` and `open`. The third
// reaches code that we do not see, so its word pins `open`.
import { lineIn } from '../base/lines.js';
import { readAttributeValue, readSelector } from '../css/selector-names.js';
import { MarkupReader } from '../html/names.js';
import { FlowGraph, FlowWriter, Kind, type FlowNode } from './flow.js';
import { usesInContext, type UseInContext } from './literal-contexts.js';
import { StringEvaluator } from './strings.js';
import { Tracer } from './tracer.js';
import {
  asWord,
  decoded,
  FindingCollector,
  frozen,
  reportPartsOfCompounds,
  reportWords,
  NameRole,
  shifted,
} from '../names/findings.js';
import { regExp } from '../names/patterns.js';
import type { Escapes, Finding, NameFacts, Reporter, Occurrence } from '../names/findings.js';
import { WILDCARD, Usage, CLASS_OR_ID } from '../names/mentions.js';
import type { AttributeKind, AttributeKinds } from '../names/attributes.js';

const STARTS_WITH_TAG = regExp()`^[\s${WILDCARD}]*<`;

export const SCRIPT_ESCAPES: Escapes = {
  language: 'script',
  pattern: /\\(?:u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[^])|\r\n/g,
  lengthOf: (escape) =>
    /^\\[\n\r\u2028\u2029]/.test(escape) ? 0 : escape[2] === '{' && parseInt(escape.slice(3), 16) > 0xffff ? 2 : 1,
};

const NAME_SINK = /^(classes|id|id-reference|id-list|selector|link|url|query|markup)$/;

/** `shared` are the script's globals that other scripts use too, in any way. */
export function readLiterals(text: string, graph: FlowGraph, shared: string[], kinds: AttributeKinds): NameFacts {
  const strings = new StringEvaluator(new Tracer([graph, graphThatExposes(shared)], kinds));
  const collector = new FindingCollector((offset) => lineIn(graph.flow.lineStarts, offset));
  const { rewritable } = graph.flow;
  const ends = new Map(rewritable.ids.map((id, index) => [id, rewritable.ends[index]!]));
  for (const literal of [...graph.all(Kind.string), ...graph.all(Kind.key)]) {
    const { label, start, id } = literal;
    const uses = ends.has(id) ? usesInContext(strings, literal) : undefined;
    const report = shifted(collector.report, start);
    if (uses?.every(({ sink }) => NAME_SINK.test(sink.as)))
      readLiteral(literal, uses, decoded(report, text.slice(start, ends.get(id)), label, SCRIPT_ESCAPES), kinds);
    else reportString(label, report, kinds);
  }
  return collector.facts;
}

/** Stands in for the site's other scripts, which may read and write these globals. */
function graphThatExposes(names: string[]): FlowGraph {
  const writer = new FlowWriter([0]);
  for (const name of names) {
    const global = writer.add(Kind.global, 0, name);
    writer.add(Kind.sink, 0, 'unknown', global);
    writer.add(Kind.assign, 0, undefined, global, Kind.unknown);
  }
  return new FlowGraph(writer.flow);
}

/** A string whose purpose is unknown may be names, markup, a selector, or a label that a name is made from. */
function reportString(text: string, report: Reporter, kinds: AttributeKinds): void {
  report({ is: 'words', form: 'text', text, usage: CLASS_OR_ID, source: 'string', start: 0, end: 0 });
  reportPartsOfCompounds(text, report, 'string');
  for (const [test] of text.includes('=') ? text.matchAll(/\[[\w\s-]{1,40}[\^$*|]=[^[\]]*\]?/g) : [])
    readSelector(
      test,
      0,
      frozen((finding) => report({ ...finding, start: 0 }), 'string'),
      kinds,
    );
}

/** A name can be rewritten if every use of the literal takes it for the same name. */
function readLiteral({ label, kind }: FlowNode, uses: UseInContext[], report: Reporter, kinds: AttributeKinds): void {
  const claims = new Map<string, { occurrence: Occurrence; count: number }>();
  for (const use of uses) {
    const { before, after } = use;
    readAs(use, before + label + after, kinds, (found) => {
      // Offsets from here on are within the literal. What lies wholly in its context belongs to other literals.
      const [start, end] = [found.start - before.length, found.end - before.length];
      if (end < 0 || start >= label.length || (end === 0 && start < 0)) return;
      const range = { start: Math.max(start, 0), end: Math.min(end, label.length) };
      if (found.is === 'code') return reportWords(found.text, shifted(report, range.start), 'string');
      const finding: Finding = { ...found, ...range };
      if (finding.is !== 'occurrence')
        return report(finding.source === 'template' ? { ...finding, source: 'string' } : finding);
      if (start < 0 || end > label.length) return report(asWord(finding, 'string'));
      const key = `${finding.type} ${start} ${end} ${finding.url}`;
      const claim = claims.get(key);
      const occurrence = {
        ...finding,
        role: finding.role | (claim?.occurrence.role ?? 0),
        isKey: kind === Kind.key || undefined,
      };
      claims.set(key, { occurrence, count: (claim?.count ?? 0) + 1 });
    });
  }
  for (const { occurrence, count } of claims.values())
    report(count === uses.length ? occurrence : asWord(occurrence, 'string'));
}

/** Reads a literal, with its context, in the language of its sink. */
function readAs({ sink: { as, isLookup } }: UseInContext, text: string, kinds: AttributeKinds, report: Reporter): void {
  if (as === 'markup' || (as === 'query' && STARTS_WITH_TAG.test(text)))
    new MarkupReader(text, 'piece', report, { kinds, readsStyles: true }).readAll();
  else if (as === 'query') {
    readSelector(text, NameRole.referenced, report, kinds);
    // To Prototype and MooTools, `$('x')` is the element with that id.
    if (/^[\w-]+$/.test(text)) reportWords(text, report, 'string', Usage.id);
    if (text.includes('<')) reportWords(text, report, 'string');
  } else {
    readAttributeValue(as as AttributeKind, text, report, kinds, isLookup ? NameRole.referenced : undefined);
    if (as === 'link' || as === 'url') reportWords(text.replace(/#.*/s, ''), report, 'url');
  }
}
