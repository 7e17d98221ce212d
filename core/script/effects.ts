// A script's effects: what it does that brings names to places where none of its own words puts them.
//
//     copy.className = original.className;     copies-classes: any class of the page may get onto any element
//     localStorage.setItem('look', field.value);     sends-words: any word of the page may reach another page
//
// Only what would keep many rules alive is detected. The rest, such as moving elements or making a name of the page's
// text, is assumed of every script: see evidence/page-words.ts.
//
// Most effects are a flow from a source (name-reads.ts) to a sink (sinks.ts). `FLOW_RULES` lists those.
import { Usage, CLASS_OR_ID, type Mention } from '../names/mentions.js';
import { hasWildcard, Wildcard, regExp, opened } from '../names/patterns.js';
import { MentionCollector } from '../names/words.js';
import type { StringEvaluator } from './strings.js';
import { anyUsage, sinkUsesOf, summariseSinks, type SinkUse, type SinkSummary } from './sinks.js';
import { argumentsOf, callsOf, Kind, writtenValue, type FlowGraph, type FlowNode } from './flow.js';
import { cutsIn, inputOfMethod } from './cuts.js';
import { readsIn, type ElementRead, type ReadKind } from './name-reads.js';

const TEXT_WILDCARD = regExp()`[${Wildcard.any}${Wildcard.word}${Wildcard.piece}]`;

export type ScriptEffect =
  /** It gives one element the classes of another. */
  | 'copies-classes'
  /** It cuts up text that is not known, and makes a name of a piece. */
  | 'cuts-names'
  /** It cuts up text that is not known, and a piece may become a name. */
  | 'cuts-text'
  /** It fetches what a link leads to. */
  | 'fetches-links'
  /** It may read storage, a message or the page's address. */
  | 'receives'
  /** It stores or sends the value of an attribute. */
  | 'sends-attributes'
  /** It stores or sends a value that may be any word of its page. */
  | 'sends-words';

/** The line at which each shows first. */
export type ScriptEffects = Partial<Record<ScriptEffect, number>>;

/** Through these a script gets what another page has left for it. */
const CROSS_PAGE_SOURCES =
  'localStorage sessionStorage indexedDB cookie search searchParams hash URLSearchParams'.split(' ');

/** The origins that cannot be the reason for a wildcard in a value. */
const KNOWN_BY_ITSELF = new Set<number>([Kind.nothing, Kind.number, Kind.boolean, Kind.string, Kind.key, Kind.regExp]);

export function effectsOf(graph: FlowGraph, strings: StringEvaluator): ScriptEffects {
  const { tracer } = strings;
  const effects: ScriptEffects = {};
  const note = (effect: ScriptEffect, node: FlowNode | undefined) => {
    if (node) effects[effect] ??= node.line;
  };

  for (const read of readsIn(graph, tracer)) {
    const rules = FLOW_RULES.filter(({ source, effect }) => source === read.what && !effects[effect]);
    if (!rules.length) continue;
    const uses = sinkUsesOf(tracer, read.value).filter((use) => !isWrittenBack(read, use));
    for (const { effect, applies } of rules)
      if (applies(summariseSinks(uses), uses, read.value)) note(effect, read.value);
  }

  for (const cut of cutsIn(graph, tracer)) {
    const sinks = summariseSinks(sinkUsesOf(tracer, cut));
    const effect = sinks.definite & Usage.anyName ? 'cuts-names' : 'cuts-text';
    if (!effects[effect] && mayBeWritten(sinks) && strings.evaluate(inputOfMethod(cut)).values.some(hasWildcard))
      note(effect, cut);
    if (effects['cuts-names']) break;
  }

  // A router passes addresses around in ways of its own, so it is known by the names that it uses.
  const firstUse = (...names: string[]) => names.flatMap((name) => graph.namedInOwnCode(name))[0];
  if (firstUse('fetch', 'XMLHttpRequest', 'ajax') && firstUse('pushState', 'DOMParser'))
    note('fetches-links', firstUse('href'));
  // `text.search(…)` is another `search`.
  const source = CROSS_PAGE_SOURCES.flatMap((name) => graph.namedInOwnCode(name)).find(
    (node) => node.kind === Kind.global || (node.kind === Kind.member && !callsOf(node).length),
  );
  note('receives', source ?? firstUse('onmessage') ?? messageListener(graph));
  return effects;
}

/** As in `addEventListener('message', …)`. */
const messageListener = (graph: FlowGraph): FlowNode | undefined =>
  graph
    .all(Kind.string, (text) => text === 'message' || text === 'storage')
    .find((type) => type.usedBy(Kind.call, 1).length);

/** A script has `effect` if it reads a `source`, and the sinks of that value are such that the rule `applies`. */
interface FlowRule {
  source: ReadKind;
  effect: ScriptEffect;
  applies: (sinks: SinkSummary, uses: SinkUse[], value: FlowNode) => boolean;
}

const mayBeWritten = (sinks: SinkSummary) => (anyUsage(sinks) & ~Usage.lookup) !== 0;

const FLOW_RULES: FlowRule[] = [
  { source: 'class', effect: 'copies-classes', applies: mayBeWritten },
  {
    source: 'markup',
    effect: 'copies-classes',
    applies: (sinks, _, { label }) =>
      (sinks.definite & Usage.class) !== 0 || (label === 'outerHTML' && mayBeWritten(sinks)),
  },
  {
    source: 'link',
    effect: 'fetches-links',
    applies: (_, uses) => uses.some(({ sink, isDoubtful }) => sink.as === 'request' && !isDoubtful),
  },
];

const isSamePath = (a: FlowNode, b: FlowNode): boolean =>
  a === b ||
  (a.kind === Kind.member &&
    b.kind === Kind.member &&
    a.label === b.label &&
    isSamePath(a.operands[0]!, b.operands[0]!));

/** As in `a.className = a.className + …`, which gives no other element anything. */
const isWrittenBack = ({ value, element }: ElementRead, { at: store }: SinkUse): boolean =>
  store.kind === Kind.store &&
  store.label === value.label &&
  store.graph === value.graph &&
  // The read lies within the assignment, which starts before it and gets its node after it.
  store.start <= value.start &&
  store.id > value.id &&
  isSamePath(store.operands[0]!, element);

/** The words that a script stores, posts or puts into an address. Notes in `effects` if there may be others. */
export function sentBy(graph: FlowGraph, strings: StringEvaluator, effects: ScriptEffects): Mention[] {
  const { tracer } = strings;
  const named = (...names: string[]) => names.flatMap((name) => graph.namedInOwnCode(name));
  const storages = named('localStorage', 'sessionStorage');
  const values = [
    ...named('setItem')
      .flatMap(callsOf)
      .flatMap((call) => argumentsOf(call).slice(1)),
    ...named('postMessage')
      .flatMap(callsOf)
      .flatMap((call) => argumentsOf(call).slice(0, 1)),
    ...[...storages, ...named('location')].flatMap((object) => object.usedBy(Kind.store)).map(writtenValue),
    ...named('cookie', 'location')
      .flatMap((node) => (node.kind === Kind.store ? [node] : node.usedBy(Kind.assign)))
      .map(writtenValue),
  ];
  // A store under a computed key, and a database, take values that are not followed.
  const unfollowed = storages.find((storage) => storage.usedBy(Kind.sink).length) ?? named('indexedDB')[0];
  if (unfollowed) effects['sends-words'] = unfollowed.line;
  const words = new MentionCollector();
  for (const value of values) {
    const texts = strings.evaluate(value).values;
    for (const { kind, label, operands } of tracer.originsOf(value).nodes) {
      const isAttribute =
        kind === Kind.call
          ? /^(getAttribute|attr|data|getItem)$/.test(operands[0]!.label)
          : operands[0]?.label === 'dataset' || label === 'id';
      const mayBeAnyWord =
        kind === Kind.object ||
        kind === Kind.unknown ||
        (!KNOWN_BY_ITSELF.has(kind) && texts.some((text) => TEXT_WILDCARD.test(text)));
      if (mayBeAnyWord) effects[isAttribute ? 'sends-attributes' : 'sends-words'] ??= value.line;
    }
    for (const text of texts) words.addLooseText(opened(text), CLASS_OR_ID, value.line);
  }
  return words.mentions;
}

/** The ways to an element that need no name of it, and those to a sheet. */
const WAYS_TO_SHEETS = `styleSheets link children childNodes firstChild lastChild firstElementChild lastElementChild
  nextSibling previousSibling nextElementSibling previousElementSibling`.split(/\s+/);
const MAY_SELECT_LINKS = /\blink\b|\[\s*(rel|href|media|type)\b|\*$/i;

/** Whether a script may find the page's links or their sheets, without knowing a name of theirs. */
export const reachesSheets = (graph: FlowGraph): boolean =>
  WAYS_TO_SHEETS.some((name) => graph.namedInOwnCode(name).length) ||
  graph.all(Kind.string, (text) => MAY_SELECT_LINKS.test(text)).some(({ isModelled }) => !isModelled);
