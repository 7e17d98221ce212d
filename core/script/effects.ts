// A script's effects: what it does that brings names or elements to places where none of its own words puts them.
//
//     copy.className = original.className;     copies-classes: any class of the page may get onto any element
//     box.appendChild(menu);                   moves: an element may get other ancestors and siblings
//     box.appendChild(document.createElement('p'));     no effect, since the element is new
//
// Most effects are a flow from a source (name-reads.ts) to a sink (sinks.ts). `FLOW_RULES` lists those.
import { Usage, CLASS_OR_ID, type Mention } from '../names/mentions.js';
import { Wildcard, regExp, opened } from '../names/patterns.js';
import { MentionCollector } from '../names/words.js';
import type { StringEvaluator } from './strings.js';
import { anyUsage, sinkUsesOf, summariseSinks, type SinkUse, type SinkSummary } from './sinks.js';
import { argumentsOf, callsOf, Kind, receiverOf, writtenValue, type FlowGraph, type FlowNode } from './flow.js';
import { NEW_ELEMENT, readsIn, selectorsOf, indirectTextRead, type ElementRead, type ReadKind } from './name-reads.js';
import type { Tracer } from './tracer.js';

const TEXT_WILDCARD = regExp()`[${Wildcard.any}${Wildcard.word}${Wildcard.piece}]`;

export type ScriptEffect =
  /** It may move or copy markup. */
  | 'moves'
  /** It gives one element the classes of another. */
  | 'copies-classes'
  /** It makes a name of a piece of another. */
  | 'cuts-names'
  /** It makes classes of tag names. */
  | 'uses-tags'
  /** It may make classes of attributes' names. */
  | 'uses-attributes'
  /** It may make a name of the page's text. */
  | 'reads-text'
  /** It may look a name up by the page's text, or compare the two. */
  | 'seeks-text'
  /** It fetches what a link leads to. */
  | 'fetches-links'
  /** It makes names of what storage, a message or the page's address holds. */
  | 'receives'
  /** It stores or sends the value of an attribute. */
  | 'sends-attributes'
  /** It stores or sends a value that may be any word of its page. */
  | 'sends-words';

/** The line at which each shows first. */
export type ScriptEffects = Partial<Record<ScriptEffect, number>>;

const INSERTS_ARGUMENT =
  /^(appendChild|append|prepend|before|after|replace(With|Child|Children)|html|insert(Before|Node|AdjacentElement)|moveBefore|surroundContents|wrap(All|Inner)?)$/;
const INSERTS_RECEIVER = /^(appendTo|prependTo|insertAfter|insertBefore|replaceAll)$/;
const INSERTION_NAME = /^(append(Child|To)?|prepend(To)?|insert(Before|After)|replaceWith|innerHTML|outerHTML)$/;
/** Plugins that let a visitor move elements, and whose code we may not see. */
const DRAG_AND_DROP = /^(sortable|Sortable|droppable)$/;

/** The origins that cannot be the reason for a wildcard in a value. */
const KNOWN_BY_ITSELF = new Set<number>([Kind.nothing, Kind.number, Kind.boolean, Kind.string, Kind.key, Kind.regExp]);

const isOption = ({ kind, label }: FlowNode) => kind === Kind.member && /^(options|selectedOptions)$/.test(label);

export function effectsOf(graph: FlowGraph, tracer: Tracer): ScriptEffects {
  const effects: ScriptEffects = {};
  const note = (effect: ScriptEffect, node: FlowNode | undefined) => {
    if (node) effects[effect] ??= node.line;
  };

  for (const move of [directMove(graph, tracer), borrowedInsertion(graph), computedInsertion(graph, tracer)])
    note('moves', move);

  for (const read of readsIn(graph, tracer)) {
    const rules = FLOW_RULES.filter(({ source, effect }) => source === read.what && !effects[effect]);
    if (!rules.length) continue;
    const allUses = sinkUsesOf(tracer, read.value);
    const usesElsewhere = allUses.filter((use) => !isWrittenBack(read, use));
    for (const { effect, applies, countsWriteBack } of rules) {
      const uses = countsWriteBack?.(read.value) ? allUses : usesElsewhere;
      if (applies(summariseSinks(uses), uses, read.value)) note(effect, read.value);
    }
  }
  if (!effects['reads-text']) note('reads-text', indirectTextRead(graph, tracer));

  // A router passes addresses around in ways of its own, so it is known by the names that it uses.
  const firstUse = (...names: string[]) => names.flatMap((name) => graph.namedInOwnCode(name))[0];
  if (firstUse('fetch', 'XMLHttpRequest', 'ajax') && firstUse('pushState', 'DOMParser'))
    note('fetches-links', firstUse('href'));
  note('receives', firstUse('onmessage') ?? messageListener(graph));
  return effects;
}

/** The first call that inserts an element which may be in the page already. */
function directMove(graph: FlowGraph, tracer: Tracer): FlowNode | undefined {
  const isNew = (node: FlowNode) => selectorsOf(tracer, node)?.every((selector) => selector === NEW_ELEMENT) === true;
  function moves(call: FlowNode): boolean {
    const name = call.operands[0]!.label;
    const args = argumentsOf(call);
    const receiver = receiverOf(call);
    if (DRAG_AND_DROP.test(name)) return true;
    if (call.isModelled || !receiver) return false;
    // The DOM's insertBefore has two arguments; jQuery's has one, and works the other way round.
    if (INSERTS_RECEIVER.test(name) && args.length === 1) return !isNew(receiver);
    // As in `select.add(other.options[0])`.
    if (name === 'add') return args.length > 0 && tracer.originsOf(args[0]!).nodes.some(isOption);
    if (!INSERTS_ARGUMENT.test(name)) return false;
    if (name === 'insertAdjacentElement') return !args.slice(1).every(isNew);
    return !(/(Before|Child)$/.test(name) ? args.slice(0, 1) : args).every(isNew);
  }
  return [...graph.names]
    .filter(
      (name) =>
        name === 'add' || INSERTS_ARGUMENT.test(name) || INSERTS_RECEIVER.test(name) || DRAG_AND_DROP.test(name),
    )
    .flatMap((name) => graph.named(name))
    .flatMap(callsOf)
    .find(moves);
}

/** As in `items.forEach(box.appendChild, box)` and `box.appendChild.bind(box)`. */
function borrowedInsertion(graph: FlowGraph): FlowNode | undefined {
  const isPassedOn = ({ kind, users }: FlowNode) =>
    kind === Kind.member &&
    users.some(({ user, slot }) => (user.kind === Kind.call && slot > 0) || user.label === 'bind');
  return ['appendChild', 'insertBefore', 'append', 'prepend']
    .flatMap((name) => graph.namedInOwnCode(name))
    .find(isPassedOn);
}

/** As in `box[isFirst ? 'prepend' : 'append'](item)`, and in code that is not parsed. */
function computedInsertion(graph: FlowGraph, tracer: Tracer): FlowNode | undefined {
  return [Kind.string, Kind.global]
    .flatMap((kind) => graph.all(kind, (label) => INSERTION_NAME.test(label)))
    .find((name) => sinkUsesOf(tracer, name).some(({ at, sink }) => at.kind === Kind.index || sink.as === 'unknown'));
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
  /** Whether it also counts as a sink that the value is written back to where it was read. By default it does not. */
  countsWriteBack?: (value: FlowNode) => boolean;
}

const mayBeWritten = (sinks: SinkSummary) => (anyUsage(sinks) & ~Usage.lookup) !== 0;
const mayBeWrittenOrStyle = (sinks: SinkSummary) => mayBeWritten(sinks) || sinks.isStyle;
const mayBeLookedUp = (sinks: SinkSummary) => (anyUsage(sinks) & Usage.lookup) !== 0;

const FLOW_RULES: FlowRule[] = [
  { source: 'class', effect: 'copies-classes', applies: mayBeWrittenOrStyle },
  {
    source: 'markup',
    effect: 'copies-classes',
    applies: (sinks, _, { label }) =>
      (sinks.definite & Usage.class) !== 0 || (label === 'outerHTML' && mayBeWritten(sinks)),
  },
  {
    source: 'class',
    effect: 'cuts-names',
    applies: (sinks, uses) => uses.some(({ isCut, sink }) => isCut && (mayBeWritten(sinks) || sink.isLookup)),
  },
  { source: 'text', effect: 'reads-text', applies: mayBeWrittenOrStyle },
  {
    source: 'markup',
    effect: 'reads-text',
    applies: mayBeWritten,
    // Markup that is edited in place, and not just added to, may come back with its text in a class.
    countsWriteBack: ({ users }) => users.some(({ user }) => user.kind !== Kind.concat),
  },
  { source: 'text', effect: 'seeks-text', applies: mayBeLookedUp },
  { source: 'markup', effect: 'seeks-text', applies: mayBeLookedUp },
  { source: 'markup', effect: 'moves', applies: mayBeWritten },
  {
    source: 'tag',
    effect: 'uses-tags',
    applies: (_, uses) => uses.some(({ sink }) => /^(classes|query|unknown)$/.test(sink.as)),
  },
  {
    source: 'link',
    effect: 'fetches-links',
    applies: (_, uses) => uses.some(({ sink, isDoubtful }) => sink.as === 'request' && !isDoubtful),
  },
  { source: 'outside', effect: 'receives', applies: mayBeWritten },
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
