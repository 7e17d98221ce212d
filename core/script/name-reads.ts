// The sources of the data flow: the places where a script reads names, links or markup off the page.
//
// `$('.menu').attr('class')` is a read of the kind `class`. Its value is the call, and its element is `$('.menu')`, for
// which `selectorsOf` gives `.menu`.
import { lazily } from '../base/collections.js';
import { sinkUsesOf } from './sinks.js';
import { callsOf, FunctionSlot, Kind, receiverOf, type FlowGraph, type FlowNode } from './flow.js';
import { JQUERY_TRAVERSALS, returnsSameElements } from './platform.js';
import type { Tracer } from './tracer.js';

/** A `target` is a selector in an attribute. */
export type ReadKind = 'class' | 'id' | 'target' | 'markup' | 'link';

export interface ElementRead {
  what: ReadKind;
  value: FlowNode;
  element: FlowNode;
}

/** The properties and attributes that give each kind. */
const READ_KINDS: [ReadKind, RegExp][] = [
  ['class', /^class(Name|List)?$/i],
  ['id', /^(id|for|htmlFor|aria-(controls|labelledby|describedby))$/],
  ['target', /^data-(bs-?)?(target|parent)$/i],
  ['markup', /^(innerHTML|outerHTML)$/],
  ['link', /^href$/],
];

const readKindOf = (name = '') => READ_KINDS.find(([, pattern]) => pattern.test(name))?.[0];
const GETTERS = /^(getAttribute(Node|Names|NS)?|attr|prop|data|html|serializeToString|getHTML)$/;
/** jQuery gives a function that is passed to one of these the element's old value, as its second argument. */
const PASSES_OLD_VALUE = /^((add|remove|toggle)Class|attr|prop|html)$/;
const MAY_BE_DOM_PROPERTY =
  /Node|Child|Sibling|Element|Parent|^(\$?el|element|content|form|children|options|rows|cells|labels|list)$/;

/** `dataset` has these for `data-target`, `data-bs-parent` and the like. */
const DATASET_TARGET = /^(target|parent|bs[TP])/;
const MAKES_ELEMENT = /^(create(Element(NS)?|TextNode|DocumentFragment|Comment)|Image|Option|Audio)$/;
const MAX_ELEMENT_ORIGINS = 50;

/** Stands in place of a selector for an element that a script has made. */
const NEW_ELEMENT = '';

const mayNameSource = (name: string) =>
  readKindOf(name) || GETTERS.test(name) || name === 'attributes' || DATASET_TARGET.test(name);

export const readsIn = (graph: FlowGraph, tracer: Tracer): ElementRead[] => [
  ...directReadsIn(graph, tracer),
  ...oldValuesIn(graph, tracer),
  ...computedReadsIn(graph, tracer),
];

/** As in `element.className` and `element.getAttribute('id')`. */
function directReadsIn(graph: FlowGraph, tracer: Tracer): ElementRead[] {
  const reads: ElementRead[] = [];
  // The unknown `name` in `getAttribute(name)` may come from a loop over `['id', 'class']`.
  const classInArrays = lazily(() =>
    graph
      .all(Kind.string, (label) => label === 'class')
      .filter((name) => name.users.some(({ user }) => user.kind === Kind.array)),
  );
  for (const node of [...graph.names].filter(mayNameSource).flatMap((name) => graph.namedInOwnCode(name))) {
    const { label } = node;
    if (node.kind === Kind.store || /^class$/i.test(label)) continue;
    const element = node.operands[0] ?? node;
    const calls = callsOf(node);
    const add = (what: ReadKind | undefined, value: FlowNode) => what && reads.push({ what, value, element });
    if (node.kind === Kind.global) {
      // In a handler's attribute and inside `with`, the properties of an element are variables.
      const isOnlyRead = !node.usedBy(Kind.assign).length && node.users.some(({ user }) => user.kind !== Kind.sink);
      if (readKindOf(label) === 'class' && isOnlyRead) add('class', node);
      continue;
    }
    if (label === 'attributes') for (const what of ['class', 'id'] as const) add(what, node);
    if (!calls.length) add(readKindOf(element.label === 'dataset' ? `data-${label}` : label), node);
    for (const call of GETTERS.test(label) ? calls : []) {
      const callee = tracer.calleeOf(call);
      if (label === 'serializeToString' || label === 'getHTML') add('markup', call);
      else if (label === 'getAttributeNames') for (const what of ['class', 'id'] as const) add(what, call);
      else if (label === 'html') {
        // With an argument, it writes.
        if (callee.argumentCount === 0) add('markup', call);
      } else if (callee.argumentCount === (label === 'getAttributeNS' ? 2 : 1)) {
        const { nodes } = tracer.originsOf(call.operands.at(-1)!);
        for (const { kind, label: name } of nodes)
          if (kind === Kind.string) add(readKindOf(label === 'data' ? `data-${name}` : name), call);
        if (label !== 'data' && !nodes.some(({ kind }) => kind === Kind.string) && classInArrays().length)
          add('class', call);
      }
    }
  }
  return reads;
}

/** As in `$(element).removeClass(function (index, old) {…})`, and in the records of a `MutationObserver`. */
function oldValuesIn(graph: FlowGraph, tracer: Tracer): ElementRead[] {
  const reads: ElementRead[] = [];
  for (const method of [...graph.names].filter((name) => PASSES_OLD_VALUE.test(name))) {
    for (const call of graph.namedInOwnCode(method).flatMap(callsOf)) {
      const element = receiverOf(call);
      const isOfAttribute = method === 'attr' || method === 'prop';
      const callback = call.operands[isOfAttribute ? 2 : 1];
      if (!element || !callback || callback.kind === Kind.string || callback.kind === Kind.concat) continue;
      const what = isOfAttribute
        ? readKindOf(tracer.constantOf(call.operands[1]))
        : method === 'html'
          ? 'markup'
          : 'class';
      if (!what) continue;
      for (const { operands } of tracer.functionsOf(callback)) {
        const value = operands[FunctionSlot.firstParameter + 1];
        if (value) reads.push({ what, value, element });
      }
    }
  }
  for (const value of graph.named('attributeOldValue').length ? graph.namedInOwnCode('oldValue') : [])
    reads.push({ what: 'class', value, element: graph.node(Kind.unknown) });
  return reads;
}

/** As in `element[field]`, and in `pluck(elements, 'className')`, where the string stands for the value that escapes. */
function computedReadsIn(graph: FlowGraph, tracer: Tracer): ElementRead[] {
  const reads: ElementRead[] = [];
  for (const name of graph.all(Kind.string, (label) => /^(id|className|classList|(inn|out)erHTML)$/.test(label))) {
    const what = readKindOf(name.label)!;
    for (const { at, sink, isDoubtful } of sinkUsesOf(tracer, name)) {
      if (isDoubtful) continue;
      if (at.kind === Kind.index) reads.push({ what, value: at, element: at.operands[0]! });
      else if (what === 'class' && sink.as === 'unknown' && at.kind === Kind.call && !name.isModelled)
        reads.push({ what, value: name, element: graph.node(Kind.unknown) });
    }
  }
  return reads;
}

/** Selectors for the elements that a value may be. Undefined if it may be any element. */
export function selectorsOf(tracer: Tracer, element: FlowNode, seen = new Set<FlowNode>()): string[] | undefined {
  const selectors: string[] = [];
  for (const origin of tracer.originsOf(element).nodes) {
    if (seen.has(origin)) continue;
    const found = seen.add(origin).size > MAX_ELEMENT_ORIGINS ? undefined : selectorsAt(tracer, origin, seen);
    if (!found) return undefined;
    selectors.push(...found);
  }
  return selectors;
}

function selectorsAt(tracer: Tracer, origin: FlowNode, seen: Set<FlowNode>): string[] | undefined {
  const { kind, label } = origin;
  if (kind === Kind.this) return label ? [label] : undefined;
  // `this.menu` holds only what the scripts have stored there, and those values are origins of their own.
  const isStored = () =>
    tracer.named(label).some((node) => node.kind === Kind.store && node.operands[0]!.kind === Kind.this);
  if (
    kind === Kind.member &&
    !MAY_BE_DOM_PROPERTY.test(label) &&
    tracer.isScriptObject(origin.operands[0]!) &&
    isStored()
  )
    return [];
  if (kind === Kind.member) return label === 'body' ? ['body'] : label === 'documentElement' ? ['html'] : undefined;
  if (kind === Kind.unknown || kind === Kind.global) return undefined;
  if (kind !== Kind.call) return [];
  const callee = tracer.calleeOf(origin);
  const { name } = callee;
  const argument = origin.operands[1];
  if (MAKES_ELEMENT.test(name)) return [NEW_ELEMENT];
  if (callee.owner !== undefined && returnsSameElements(callee)) return selectorsOf(tracer, receiverOf(origin)!, seen);
  const text = callee.firstArgument();
  if (callee.isJQuery() && argument) {
    const texts = tracer.originsOf(argument).nodes.filter(({ kind }) => kind === Kind.string || kind === Kind.concat);
    if (!texts.length) return selectorsOf(tracer, argument, seen);
    const opensTag = (each: FlowNode): boolean =>
      each.kind === Kind.concat ? opensTag(each.operands[0]!) : /^\s*</.test(each.label);
    if (tracer.originsOf(argument).nodes.every(opensTag)) return [NEW_ELEMENT];
    return text ? [text] : undefined;
  }
  if (!text) return undefined;
  if (name === 'getElementById') return [`#${text}`];
  if (name === 'getElementsByClassName') return [text.trim().replace(/^|\s+/g, '.')];
  const finds =
    /^(querySelector(All)?|getElementsByTagName)$/.test(name) ||
    (JQUERY_TRAVERSALS.has(name) && !/^(has|add|addBack)$|Until$/.test(name));
  return finds ? [text] : undefined;
}
