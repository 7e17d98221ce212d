// The places where a script reads names or markup off an element.
import { lazily } from '../base/collections.js';
import { sinkUsesOf } from './sink-summary.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { functionsIn, isOwn } from './objects.js';
import { TRAVERSALS } from './platform.js';
import { keepsElements } from './callees.js';
import type { Tracer } from './tracer.js';
import { FIRST_PARAMETER, receiverOf } from './tracing.js';

/** A `target` is a selector in an attribute, and `outside` is what another page may have left for this one. */
export type Readable = 'class' | 'id' | 'target' | 'markup' | 'tag' | 'text' | 'link' | 'outside';

export interface Read {
  what: Readable;
  value: Node;
  element: Node;
}

const READABLE: [Readable, RegExp][] = [
  ['class', /^class(Name|List)?$/],
  ['id', /^(id|for|htmlFor|aria-(controls|labelledby|describedby))$/],
  ['target', /^data-(bs-?)?(target|parent)$/i],
  ['markup', /^(innerHTML|outerHTML)$/],
  ['tag', /^(tag|node|local)Name$/],
  [
    'text',
    /^(text(Content)?|(inn|out)erText|(node|string)Value|wholeText|value|label|selectedOptions|FormData|getSelection)$/,
  ],
  ['link', /^href$/],
];

const readable = (name = '') => READABLE.find(([, pattern]) => pattern.test(name))?.[0];
const GETTERS =
  /^(getAttribute(Node|Names)?|attr|prop|data|html|text|val|serialize(Array)?|serializeToString|getHTML)$/;
const DOM_ELEMENTS =
  /Node|Child|Sibling|Element|Parent|^(\$?el|element|content|form|children|options|rows|cells|labels|list)$/;
const OUTSIDE = /^((local|session)Storage|indexedDB|cookie|search|searchParams|hash|URLSearchParams)$/;

export function readsIn(graph: FlowGraph, tracer: Tracer): Read[] {
  const reads: Read[] = [];
  // A loop that is not followed may hand out the names in `['id', 'class']`.
  const listedClass = lazily(() =>
    graph
      .all(Kind.text, (label) => label === 'class')
      .filter((name) => name.users.some(({ user }) => user.kind === Kind.list)),
  );
  const isOfInterest = (name: string) =>
    readable(name) ||
    GETTERS.test(name) ||
    /^(attributes|title)$/.test(name) ||
    OUTSIDE.test(name) ||
    /^(target|parent|bs[TP])/.test(name);
  for (const node of [...graph.names].filter(isOfInterest).flatMap((name) => graph.named(name))) {
    if (node.kind === Kind.store || node.isModelled) continue;
    const { label } = node;
    const element = node.operands[0] ?? node;
    const calls = node.usedBy(Kind.call);
    const add = (what: Readable | undefined, value: Node) => what && reads.push({ what, value, element });
    // Storing is no reading.
    const isStoredIn =
      node.users.length > 0 &&
      node.users.every(({ user }) => /^(set|remove)Item$/.test(user.label) || user.kind === Kind.store);
    if (OUTSIDE.test(label) && !isStoredIn && (!calls.length || node.kind === Kind.global))
      add('outside', calls[0] ?? node);
    if (readable(label) === 'text' && (node.kind === Kind.global || label === 'getSelection'))
      add('text', calls[0] ?? node);
    if (node.kind === Kind.global || label === 'class') continue;
    if (label === 'attributes') for (const what of ['class', 'id'] as const) add(what, node);
    if (!calls.length && isTextOfNode(tracer, node)) add('text', node);
    if (!calls.length) add(readable(element.label === 'dataset' ? `data-${label}` : label), node);
    for (const call of GETTERS.test(label) ? calls : []) {
      const callee = tracer.calleeOf(call);
      if (label === 'serializeToString' || label === 'getHTML') add('markup', call);
      else if (label === 'getAttributeNames') for (const what of ['class', 'id'] as const) add(what, call);
      else if (!/^(getAttribute(Node)?|attr|prop|data)$/.test(label))
        add(callee.count ? undefined : label === 'html' ? 'markup' : 'text', call);
      else if (callee.count === 1) {
        const { nodes } = tracer.originsOf(call.operands[1]!);
        for (const { kind, label: name } of nodes)
          if (kind === Kind.text) add(readable(label === 'data' ? `data-${name}` : name), call);
        if (label !== 'data' && !nodes.some(({ kind }) => kind === Kind.text) && listedClass().length)
          add('class', call);
      }
    }
  }
  // As in `element[field]`.
  for (const name of graph.all(Kind.text, (label) => /^(id|className|textContent|innerText|innerHTML)$/.test(label))) {
    for (const { at, isRemote } of sinkUsesOf(tracer, name))
      if (at.kind === Kind.index && (!isRemote || readable(name.label) === 'text'))
        reads.push({ what: readable(name.label)!, value: at, element: at.operands[0]! });
  }
  return reads;
}

/** Where text is read by other hands: `pluck(cells, 'textContent')`, `$.text(cell)` and `.text(function (i, old) {…})`. */
export function unseenTextRead(graph: FlowGraph, tracer: Tracer): Node | undefined {
  const handsOver = (call: Node) =>
    !call.isModelled &&
    call.operands.length === 2 &&
    (tracer.calleeOf(call).owner === '$' ||
      functionsIn(tracer, call.operands[1]).some(({ operands }) => operands.length > FIRST_PARAMETER + 1));
  return (
    ['text', 'html', 'val']
      .flatMap((name) => graph.named(name))
      .flatMap((method) => method.usedBy(Kind.call))
      .find(handsOver) ??
    graph
      .all(Kind.text, (label) => /^(textContent|(inn|out)er(Text|HTML)|nodeValue)$/.test(label))
      .find((name) => sinkUsesOf(tracer, name).some(({ use }) => use.as === 'unknown'))
  );
}

/** Many objects have a `data` or a `title`. On a text node and on the document, those are the page's text. */
const isTextOfNode = (tracer: Tracer, { label, operands: [owner] }: Node): boolean =>
  /^(data|title)$/.test(label) && owner !== undefined && !isOwn(tracer, owner);

/** Selectors for the elements that a value may be. Undefined if it may be any; `''` stands for one that a script made. */
export function selectorsOf(tracer: Tracer, element: Node, seen = new Set<Node>()): string[] | undefined {
  const selectors: string[] = [];
  for (const origin of tracer.originsOf(element).nodes) {
    if (seen.has(origin)) continue;
    const found = seen.add(origin).size > 50 ? undefined : selectorsAt(tracer, origin, seen);
    if (!found) return undefined;
    selectors.push(...found);
  }
  return selectors;
}

function selectorsAt(tracer: Tracer, origin: Node, seen: Set<Node>): string[] | undefined {
  const { kind, label } = origin;
  if (kind === Kind.self) return label ? [label] : undefined;
  // What the page's own object holds is what the page's scripts have put there.
  const isStored = () =>
    tracer.named(label).some((node) => node.kind === Kind.store && node.operands[0]!.kind === Kind.self);
  if (kind === Kind.member && !DOM_ELEMENTS.test(label) && isOwn(tracer, origin.operands[0]!) && isStored()) return [];
  if (kind === Kind.member) return label === 'body' ? ['body'] : label === 'documentElement' ? ['html'] : undefined;
  if (kind === Kind.unknown || kind === Kind.global) return undefined;
  if (kind !== Kind.call) return [];
  const callee = tracer.calleeOf(origin);
  const { name } = callee;
  const given = origin.operands[1];
  if (/^(create(Element(NS)?|TextNode|DocumentFragment|Comment)|Image|Option|Audio)$/.test(name)) return [''];
  if (callee.owner !== undefined && keepsElements(callee)) return selectorsOf(tracer, receiverOf(origin)!, seen);
  const text = callee.first();
  if (callee.isJQuery() && given) {
    const texts = tracer.originsOf(given).nodes.filter(({ kind }) => kind === Kind.text || kind === Kind.join);
    if (!texts.length) return selectorsOf(tracer, given, seen);
    const opensTag = (each: Node): boolean =>
      each.kind === Kind.join ? opensTag(each.operands[0]!) : /^\s*</.test(each.label);
    return tracer.originsOf(given).nodes.every(opensTag) ? [''] : text ? [text] : undefined;
  }
  if (!text) return undefined;
  if (name === 'getElementById') return [`#${text}`];
  if (name === 'getElementsByClassName') return [text.trim().replace(/^|\s+/g, '.')];
  const finds =
    /^(querySelector(All)?|getElementsByTagName)$/.test(name) ||
    (TRAVERSALS.has(name) && !/^(has|add|addBack)$|Until$/.test(name));
  return finds ? [text] : undefined;
}
