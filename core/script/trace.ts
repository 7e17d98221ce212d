// The second stage of reading scripts: what shows only when values are followed through all the scripts of a page.
import type { Mention } from '../names/mentions.js';
import { composeNames } from './composed.js';
import { effectsOf, sentBy, type ScriptEffects } from './effects.js';
import type { FlowGraph } from './flow.js';
import { findNameBuilders } from './name-builders.js';
import { StringEvaluator } from './strings.js';
import { Tracer } from './tracer.js';

export interface ScriptTrace {
  /** The names and patterns that the script puts together. */
  composed: Mention[];
  /** The words that it leaves for other pages. */
  sent: Mention[];
  effects: ScriptEffects;
}

/** Gives one result for each graph. */
export function traceScripts(graphs: readonly FlowGraph[]): ScriptTrace[] {
  const tracer = new Tracer(graphs);
  const strings = new StringEvaluator(tracer);
  const nameBuilders = findNameBuilders(tracer);
  return graphs.map((graph) => {
    const composed = composeNames(graph, strings, nameBuilders);
    const effects = effectsOf(graph, strings);
    return { composed, sent: sentBy(graph, strings, effects), effects };
  });
}
