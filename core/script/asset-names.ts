// What a script does with the names of sheets and scripts, as its data-flow graph shows.
//
//     tag.src = 'js/chart.js';                           js/chart.js    script
//     new Worker('js/sum.js');                           js/sum.js      worker
//     link.href = 'skins/' + name + '.css';              skins/*.css    piece
//     link.href = link.href.replace('light', 'dark');    *light*        cut
import { WILDCARD } from '../names/mentions.js';
import { hasWildcard, opened, regExp } from '../names/patterns.js';
import type { Cache } from '../site/cache.js';
import { findPaths } from '../site/references.js';
import { cuttingCallsIn, inputOfMethod } from './cuts.js';
import { argumentsOf, Kind, type FlowGraph, type FlowNode } from './flow.js';
import type { Loads } from './loads.js';
import { sinkUsesOf } from './sinks.js';
import { StringEvaluator } from './strings.js';
import { literalRunsIn } from './syntax.js';
import { Tracer } from './tracer.js';

export interface AssetName {
  /** It may have wildcards. */
  path: string;
  /**
   * - `module`, `script`, `worker`: the file is run as one.
   * - `text`: it is fetched.
   * - `path`: a whole path that goes elsewhere.
   * - `piece`: a part of a path, or one that is searched for or stored.
   * - `folder`: the script adds to it what may be a file's whole name.
   * - `cut`: the script takes apart a URL that fits it.
   */
  use: 'module' | 'script' | 'worker' | 'text' | 'path' | 'piece' | 'folder' | 'cut';
  /** Where the path starts in the script, if it is a whole string but for its query. */
  start?: number;
}

/** Not the start of `.js-menu`, nor the middle of `a.css.map`. */
const ENDING = /\.(?:css|m?js)(?![\w-]|\.\w)/gi;
const WHOLE_PATH = /^[^\s"'<>,?#\\][^\n"<>,?#\\]*\.(?:css|m?js)(?=$|[?#])/i;
const EXTENSION = /^(css|m?js)$/i;
const OPEN_FOLDER = regExp()`[\w./-]*\w/${WILDCARD}$`;
const STARTS_WORKER = /^(Worker|SharedWorker|register|addModule|importScripts)$/;

/** `key` identifies the script's text. Data and known releases have no graph, and name nothing. */
export function assetNamesOf(
  cache: Cache,
  { key, facts, graph }: { key: string; facts?: Loads; graph?: () => FlowGraph },
): AssetName[] {
  return facts && graph ? cache.remember('asset-names', key, () => assetNamesIn(graph(), facts.imports)) : [];
}

/** `imports` are the script's module specifiers. */
function assetNamesIn(graph: FlowGraph, imports: readonly string[]): AssetName[] {
  const strings = new StringEvaluator(new Tracer([graph]));
  const { tracer } = strings;
  const cuts = cutsWithOrigins(graph, tracer);
  const cutValues = new Set(cuts.flatMap(({ origins }) => origins));

  function useOf(literal: FlowNode): AssetName['use'] {
    const uses = sinkUsesOf(tracer, literal);
    const receivers = uses.map(({ at }) => (at.kind === Kind.call ? at.operands[0]! : at).label);
    const reaches = (sink: string) => uses.some((use) => use.sink.as === sink && !use.isDoubtful);
    if (receivers.some((name) => STARTS_WORKER.test(name))) return 'worker';
    if (imports.includes(literal.label)) return 'module';
    if (cutValues.has(literal) || isSought(tracer, literal) || reaches('stored')) return 'piece';
    if (receivers.includes('src') || receivers.includes('getScript')) return 'script';
    return reaches('request') ? 'text' : 'path';
  }

  const literals = graph.all(Kind.string, (label) => label.search(ENDING) !== -1);
  const spellsExtension = graph.all(Kind.string, (label) => EXTENSION.test(label)).length > 0;
  return [
    ...literals.flatMap((literal): AssetName[] => {
      if (literal.users.some(({ user }) => user.kind === Kind.concat)) return [];
      const path = WHOLE_PATH.exec(literal.label)?.[0];
      if (path) return [{ path, use: useOf(literal), start: literal.start }];
      // To ask whether a name ends in `.css` is to ask nothing of its stem.
      return /^\.\w+$/.test(literal.label) && isSought(tracer, literal) ? [] : piecesIn(literal.label);
    }),
    ...graph.all(Kind.concat).flatMap((concat): AssetName[] => {
      const text = concat.operands.map(({ kind, label }) => (kind === Kind.string ? label : WILDCARD)).join('');
      if (spellsExtension && text.includes(`.${WILDCARD}`) && !text.startsWith('.'))
        return [text, ...strings.evaluate(concat).values.map(opened)].flatMap(piecesIn);
      const folder = OPEN_FOLDER.exec(text.slice(-200))?.[0];
      return folder ? [...piecesIn(text), { path: folder, use: 'folder' }] : piecesIn(text);
    }),
    ...graph.all(Kind.regExp).flatMap(({ label }) => piecesInRegExp(label)),
    ...cutUrls(strings, cuts, 'href'),
    ...cutUrls(strings, cuts, 'src'),
  ];
}

/** It is handed straight to a comparison or a search. */
const isSought = (tracer: Tracer, literal: FlowNode): boolean =>
  tracer.edgesFrom(literal).some((edge) => edge.type === 'sink' && /^(compared|sought)$/.test(edge.sink.as));

/** The backslashes go, since a string may be the source of a regular expression. */
const piecesIn = (text: string): AssetName[] =>
  findPaths(text.replaceAll('\\', ''), ENDING, 'value').map(({ written }) => ({ path: written, use: 'piece' }));

/** `/(light|dark)(\.min)?\.css$/` gives `*light*.css` and `*dark*.css`. */
function piecesInRegExp(source: string): AssetName[] {
  const runs = source.includes('.') ? literalRunsIn(source) : [];
  const words = runs.filter((run) => run.length > 2 && run !== 'min' && !EXTENSION.test(run));
  return runs
    .filter((run) => EXTENSION.test(run))
    .flatMap((ending) => words.map((word) => ({ path: `${WILDCARD}${word}${WILDCARD}.${ending}`, use: 'piece' })));
}

/** A call such as `url.split('/')`, with the origins of the text that it cuts. */
interface Cut {
  call: FlowNode;
  origins: FlowNode[];
}

/** In the order of the graph, so the inner call of a chain comes first. */
const cutsWithOrigins = (graph: FlowGraph, tracer: Tracer): Cut[] =>
  cuttingCallsIn(graph)
    .sort((a, b) => a.id - b.id)
    .map((call) => ({ call, origins: tracer.originsOf(inputOfMethod(call)).nodes }));

/** Whether it reads or writes this attribute of an element, as `a.href` and `a.attr('href')` do. */
function accesses({ kind, label, operands: [owner, first] }: FlowNode, attribute: string): boolean {
  if (kind === Kind.call) return first?.kind === Kind.string && first.label === attribute;
  const isOfElement = owner?.label !== 'location' && owner?.kind !== Kind.object;
  return kind !== Kind.string && label === attribute && isOfElement;
}

/**
 * A cut in an element's URL bears on the files whose paths hold what it seeks. If it seeks no known word and its result
 * becomes an `href`, it may lead from any sheet to another.
 */
function cutUrls(strings: StringEvaluator, cuts: readonly Cut[], attribute: 'href' | 'src'): AssetName[] {
  const { tracer } = strings;
  const ofUrls = new Set<FlowNode>();
  return cuts.flatMap(({ call, origins }): AssetName[] => {
    if (!origins.some((origin) => ofUrls.has(origin) || accesses(origin, attribute))) return [];
    ofUrls.add(call);
    const sought = call.operands[0]!.label === 'exec' ? call.operands[0]!.operands[0] : argumentsOf(call)[0];
    const texts = (sought ? tracer.originsOf(sought).nodes : []).flatMap((origin) =>
      origin.kind === Kind.regExp ? origin.label : strings.evaluateOrigin(origin).values,
    );
    const words = texts.flatMap(literalRunsIn).filter((run) => /\w\w|\d/.test(run));
    const names = words.map((word): AssetName => ({ path: WILDCARD + word + WILDCARD, use: 'cut' }));
    const isKnown = !texts.some(hasWildcard) && (words.length > 0 || texts.some((text) => /^[#?]/.test(text)));
    const isSwap = attribute === 'href' && !isKnown && sinkUsesOf(tracer, call).some(({ at }) => accesses(at, 'href'));
    return isSwap ? [...names, { path: `${WILDCARD}.css`, use: 'cut' }] : names;
  });
}
