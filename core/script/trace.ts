import type { Mention } from '../names/mentions.js';
import { MentionCollector } from '../names/words.js';
import { Composer } from './composed.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { effectsOf, sentBy, type ScriptEffects } from './effects.js';
import { findSinks } from './sinks.js';
import { TextFinder } from './texts.js';
import { Tracer } from './tracer.js';

/** What shows in a script only when its values are followed, beside the other scripts of a page. */
export interface ScriptTrace {
  composed: Mention[];
  /** What it leaves for other pages. */
  sent: Mention[];
  effects: ScriptEffects;
}

const isOfAttribute = ({ kind, label, operands }: Node) =>
  kind === Kind.call ? operands[0]!.label === 'getAttributeNames' : kind === Kind.member && label === 'name';

export function traceScripts(graphs: readonly FlowGraph[]): ScriptTrace[] {
  const finder = new TextFinder(new Tracer(graphs));
  const { nameBuilders, unknownOrigins } = findSinks(finder.tracer);
  return graphs.map((graph) => {
    const names = new MentionCollector();
    const composer = new Composer(finder, names, nameBuilders);
    composer.read(graph);
    const effects: ScriptEffects = { 'cuts-names': composer.cutsAt, ...effectsOf(graph, finder.tracer) };
    const own = unknownOrigins.filter((value) => value.graph === graph);
    effects['reads-text'] ??= own[0]?.line;
    if (graph.countNamed('attributes') || graph.countNamed('getAttributeNames'))
      effects['uses-attributes'] = own.find((value) => finder.tracer.originsOf(value).nodes.some(isOfAttribute))?.line;
    return { composed: names.mentions, sent: sentBy(graph, finder, effects), effects };
  });
}
