// What a script does that lets names or elements get to places where no word of its own puts them.
import { Usage, CLASS_OR_ID, type Mention } from '../names/mentions.js';
import { Wildcard, regExp, opened } from '../names/patterns.js';
import { MentionCollector } from '../names/words.js';
import type { TextFinder } from './texts.js';
import { sinkUsesOf, summariseSinks, type SinkUse, type SinkSummary } from './sink-summary.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { readsIn, selectorsOf, unseenTextRead, type Read, type Readable } from './name-reads.js';
import type { Tracer } from './tracer.js';
import { receiverOf } from './tracing.js';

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

const TAKES_CONTENT =
  /^(appendChild|append|prepend|before|after|replace(With|Child|Children)|html|insert(Before|Node|AdjacentElement)|moveBefore|surroundContents|wrap(All|Inner)?)$/;
const GOES_ELSEWHERE = /^(appendTo|prependTo|insertAfter|insertBefore|replaceAll)$/;
const PLACES = /^(append(Child|To)?|prepend(To)?|insert(Before|After)|replaceWith|innerHTML|outerHTML)$/;
/** Some library that we do not read may be behind these. */
const DRAGS = /^(sortable|Sortable|droppable)$/;

const isOption = ({ kind, label }: Node) => kind === Kind.member && /^(options|selectedOptions)$/.test(label);

export function effectsOf(graph: FlowGraph, tracer: Tracer): ScriptEffects {
  const effects: ScriptEffects = {};
  const names = [...graph.names];
  const has = (name: string) => graph.named(name).find(({ isModelled }) => !isModelled);
  const note = (effect: ScriptEffect, node: Node | undefined) => node && (effects[effect] ??= node.line);

  const isNew = (node: Node) => selectorsOf(tracer, node)?.every((selector) => selector === '') === true;
  function moves(call: Node): boolean {
    const [{ label: name }, ...given] = call.operands as [Node, ...Node[]];
    if (DRAGS.test(name)) return true;
    if (call.isModelled || !receiverOf(call)) return false;
    // The DOM's insertBefore has two arguments; jQuery's has one, and works the other way round.
    if (GOES_ELSEWHERE.test(name) && given.length === 1) return !isNew(receiverOf(call)!);
    if (name === 'add') return given.length > 0 && tracer.originsOf(given[0]!).nodes.some(isOption);
    if (!TAKES_CONTENT.test(name)) return false;
    const contents =
      name === 'insertAdjacentElement' ? given.slice(1) : /(Before|Child)$/.test(name) ? given.slice(0, 1) : given;
    return !contents.every(isNew);
  }
  const insertions = names.filter(
    (name) => name === 'add' || TAKES_CONTENT.test(name) || GOES_ELSEWHERE.test(name) || DRAGS.test(name),
  );
  note(
    'moves',
    insertions
      .flatMap((name) => graph.named(name))
      .flatMap((callee) => callee.usedBy(Kind.call))
      .find(moves),
  );

  // As in `items.forEach(box.appendChild, box)` and `box.appendChild.bind(box)`.
  const isHandedOn = ({ kind, users, isModelled }: Node) =>
    kind === Kind.member &&
    !isModelled &&
    users.some(({ user, slot }) => (user.kind === Kind.call && slot > 0) || user.label === 'bind');
  note(
    'moves',
    ['appendChild', 'insertBefore', 'append', 'prepend'].flatMap((name) => graph.named(name)).find(isHandedOn),
  );

  // As in `box[isFirst ? 'prepend' : 'append'](item)`, and in code that is not parsed.
  const isNamed = (node: Node) =>
    sinkUsesOf(tracer, node).some(({ at, use }) => at.kind === Kind.index || use.as === 'unknown');
  const spelled = [
    ...graph.all(Kind.text, (label) => PLACES.test(label)),
    ...graph.all(Kind.global, (label) => PLACES.test(label)),
  ];
  note('moves', spelled.find(isNamed));

  for (const read of readsIn(graph, tracer)) {
    const rules = RULES.filter(([what, effect]) => what === read.what && !effects[effect]);
    const all = rules.length ? sinkUsesOf(tracer, read.value) : [];
    for (const [, effect, shows] of rules) {
      const sinkUses = all.filter((sinkUse) => !isOwnEdit(read, sinkUse, effect));
      if (shows(summariseSinks(sinkUses), sinkUses, read.value)) note(effect, read.value);
    }
  }
  if (!effects['reads-text']) note('reads-text', unseenTextRead(graph, tracer));
  // A router hands addresses around in ways of its own.
  if ((has('fetch') ?? has('XMLHttpRequest') ?? has('ajax')) && (has('pushState') ?? has('DOMParser')) && has('href'))
    note('fetches-links', has('href'));
  note(
    'receives',
    has('onmessage') ??
      graph
        .all(Kind.text, (label) => label === 'message' || label === 'storage')
        .find((text) => text.usedBy(Kind.call, 1).length),
  );
  return effects;
}

const mayBeWritten = ({ sure, possible }: SinkSummary) => ((sure | possible) & ~Usage.lookup) !== 0;
const mayBeSought = ({ sure, possible }: SinkSummary) => ((sure | possible) & Usage.lookup) !== 0;

/** What a script reads, the effect that this may show, and the sinks of the value if it does. */
const RULES: [Readable, ScriptEffect, (sinks: SinkSummary, sinkUses: SinkUse[], value: Node) => boolean][] = [
  ['class', 'copies-classes', (sinks) => mayBeWritten(sinks) || sinks.isStyle],
  [
    'markup',
    'copies-classes',
    (sinks, _, { label }) => (sinks.sure & Usage.class) !== 0 || (label === 'outerHTML' && mayBeWritten(sinks)),
  ],
  [
    'class',
    'cuts-names',
    (sinks, sinkUses) => sinkUses.some(({ isCut, use }) => isCut && (mayBeWritten(sinks) || use.isLookup)),
  ],
  ['text', 'reads-text', (sinks) => mayBeWritten(sinks) || sinks.isStyle],
  ['markup', 'reads-text', mayBeWritten],
  ['text', 'seeks-text', mayBeSought],
  ['markup', 'seeks-text', mayBeSought],
  ['markup', 'moves', mayBeWritten],
  ['tag', 'uses-tags', (_, sinkUses) => sinkUses.some(({ use }) => /^(classes|query|unknown)$/.test(use.as))],
  ['link', 'fetches-links', (_, sinkUses) => sinkUses.some(({ use, isRemote }) => use.as === 'request' && !isRemote)],
  ['outside', 'receives', mayBeWritten],
];

const isAddedTo = ({ users }: Node) => users.every(({ user }) => user.kind === Kind.join);

const isSame = (a: Node, b: Node): boolean =>
  a === b ||
  (a.kind === Kind.member && b.kind === Kind.member && a.label === b.label && isSame(a.operands[0]!, b.operands[0]!));

/** `a.className = a.className + …` gives no other element anything. */
const isOwnEdit = ({ what, value, element }: Read, { at }: SinkUse, effect: ScriptEffect): boolean =>
  // Markup that is edited in place may come back with its text in a class.
  !(what === 'markup' && effect === 'reads-text' && !isAddedTo(value)) &&
  at.kind === Kind.store &&
  at.label === value.label &&
  at.graph === value.graph &&
  at.start <= value.start &&
  at.id > value.id &&
  isSame(at.operands[0]!, element);

/** The words that a script stores, posts or puts into an address. Notes in `effects` if there may be others. */
export function sentBy(graph: FlowGraph, finder: TextFinder, effects: ScriptEffects): Mention[] {
  const { tracer } = finder;
  const named = (name: string) => graph.named(name).filter(({ isModelled }) => !isModelled);
  const calls = (name: string) => named(name).flatMap((callee) => callee.usedBy(Kind.call));
  const holders = ['localStorage', 'sessionStorage', 'location'].flatMap(named);
  const values = [
    ...calls('setItem').flatMap(({ operands }) => operands.slice(2)),
    ...calls('postMessage').flatMap(({ operands }) => operands.slice(1, 2)),
    ...holders.flatMap((holder) => holder.usedBy(Kind.store)).map(({ operands }) => operands[1]!),
    ...['cookie', 'location']
      .flatMap(named)
      .flatMap((node) => (node.kind === Kind.store ? [node] : node.usedBy(Kind.assign)))
      .map(({ operands }) => operands[1]!),
  ];
  // A store under a computed key, and a database, take values that are not followed.
  const unfollowed = [
    ...holders.filter((holder) => holder.label !== 'location' && holder.usedBy(Kind.use).length),
    ...named('indexedDB'),
  ][0];
  if (unfollowed) effects['sends-words'] = unfollowed.line;
  const words = new MentionCollector();
  for (const value of values) {
    const texts = finder.of(value).values;
    for (const { kind, label, operands } of tracer.originsOf(value).nodes) {
      const isAttribute =
        kind === Kind.call
          ? /^(getAttribute|attr|data|getItem)$/.test(operands[0]!.label)
          : operands[0]?.label === 'dataset' || label === 'id';
      const isOpen =
        kind === Kind.object ||
        kind === Kind.unknown ||
        (kind >= Kind.global && texts.some((text) => TEXT_WILDCARD.test(text)));
      if (isOpen) effects[isAttribute ? 'sends-attributes' : 'sends-words'] ??= value.line;
    }
    for (const text of texts) words.addLooseText(opened(text), CLASS_OR_ID, value.line);
  }
  return words.mentions;
}
