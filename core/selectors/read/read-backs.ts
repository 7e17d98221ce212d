// A script that reads names off elements may depend on how they are spelled, without spelling them itself.
import { asNode, isCall, literalText, nameOf, onlyValueOf } from '../../script/tree.js';
import type { Call, Node, ScriptTree } from '../../script/tree.js';
import { As, HOLE } from '../../site/mentions.js';
import { EITHER, type Report } from './findings.js';
import { runsIn } from './reg-exps.js';
import type { Sink } from './sinks.js';
import { arrivalsOf } from './surroundings.js';
import type { Tracer } from './trace.js';

type Source = 'class' | 'id' | 'markup' | 'text';

const SOURCES: [Source, RegExp][] = [
  ['class', /^class(Name)?$/],
  ['id', /^(id|for|htmlFor|aria-(controls|labelledby|describedby)|data-(bs-?)?(target|parent))$/i],
  ['markup', /^(innerHTML|outerHTML|html)$/],
  [
    'text',
    /^(textContent|innerText|text|val|value|title|alt|type|role|lang|placeholder|(tag|node|local)Name|pathname|aria-.*)$/,
  ],
];
const HOLDS = { class: As.class, id: As.id, markup: EITHER, text: 0 };
const KEEPS_NAMES = /^(trim|toLowerCase|toString|baseVal|value|split|replace|replaceAll|join|filter|concat)$/;
const SEARCHES = /^(indexOf|lastIndexOf|includes|search|match|matchAll|replace|replaceAll|split|startsWith|endsWith)$/;
const CUTS = /^(slice|substr|substring|charAt|at)$/;
const SHOWN_PROPERTIES = /^(src|href|value|title|alt)$/;
const DEEPEST = 4;
/** How far after a loop over `classList` its names may be searched, in characters. */
const LOOP_LENGTH = 300;

const sourceNamed = (name = '') => SOURCES.find(([, pattern]) => pattern.test(name))?.[0];

function sourceOf(node: Node<'MemberExpression'> | Call): Source | undefined {
  if (node.type !== 'MemberExpression') {
    const [name = '', argument] = [nameOf(node.callee), literalText(node.arguments[0])];
    if (!node.arguments.length) return /^(text|html|val)$/.test(name) ? sourceNamed(name) : undefined;
    if (node.arguments.length > 1) return undefined;
    return name === 'data'
      ? sourceNamed(`data-${argument}`)
      : /^(getAttribute|attr|prop)$/.test(name)
        ? sourceNamed(argument)
        : undefined;
  }
  const { parent } = node;
  const [owner, name] = [nameOf(node.object), nameOf(node)];
  const isWritten = parent.type === 'AssignmentExpression' && parent.left === node;
  if (isWritten || (isCall(parent) && parent.callee === node) || name === 'html') return undefined;
  if (onlyValueOf(asNode(node.object))?.type === 'ObjectExpression') return undefined;
  if (owner === 'classList') return name === undefined || name === 'value' ? 'class' : undefined;
  if (name === 'classList') return parent.type === 'MemberExpression' ? undefined : 'class';
  return sourceNamed(owner === 'dataset' ? `data-${name}` : name);
}

export function readReadBacks(tree: ScriptTree, tracer: Tracer, report: Report): void {
  const seen = { class: new Set<Node>(), id: new Set<Node>(), markup: new Set<Node>(), text: new Set<Node>() };
  let keysAreClasses = false;
  const pin = (text: string, usage: number, { start, end }: Node) =>
    report({ is: 'exact', text, usage, doubt: 'read-back', start, end });

  function follow(source: Source, value: Node, depth: number): void {
    if (seen[source].has(value) || depth > DEEPEST) return;
    seen[source].add(value);
    const { ends, isJoined } = tracer.trace(value);
    for (const { sink, node } of ends) {
      const isShown = sink.as === 'text' || (sink.as === 'markup' && source !== 'markup' && !isJoined);
      if (isShown || (source === 'class' && isAddress(sink, node))) pin(HOLE, HOLDS[source], node);
      else if (sink.as === 'unknown') inspect(source, node, depth);
    }
    if (ends.every(({ sink }) => sink.as === 'unknown')) return;
    for (const { sink, before } of arrivalsOf(tracer, value)) {
      const made = typeMade(sink, before);
      const is = source === 'class' || source === 'id' ? 'mixes-types' : 'takes-text';
      if (made && made !== source) report({ is, start: value.start, end: value.end });
    }
  }

  /** Looks at a use that is no sink. */
  function inspect(source: Source, node: Node, depth: number): void {
    const { parent } = node;
    const member = parent.type === 'MemberExpression' && parent.object === node ? parent : undefined;
    const call = member && isCall(member.parent) && member.parent.callee === member ? member.parent : undefined;
    const isKey = parent.type === 'MemberExpression' && !member;
    const name = nameOf(member) ?? '';
    if (source === 'id') {
      const isCompared =
        parent.type === 'SwitchStatement' || (parent.type === 'BinaryExpression' && /^[=!]==?$/.test(parent.operator));
      if (call && keepsIdsWhole(call, name)) follow(source, call, depth + 1);
      else if (!isCompared && !isKey && !(depth && isCall(node) && nameOf(node.callee) === 'split'))
        pin(HOLE, As.id, node);
      return;
    }
    if (member && (source !== 'class' || KEEPS_NAMES.test(name) || !name)) follow(source, call ?? member, depth + 1);
    if (source !== 'class') return;
    keysAreClasses ||= isKey;
    if (call && SEARCHES.test(name)) pinSought(call);
    if (
      isCall(parent) &&
      /^(test|exec)$/.test(nameOf(parent.callee) ?? '') &&
      parent.callee.type === 'MemberExpression'
    )
      for (const run of runsIn(asNode(parent.callee.object)) ?? []) pin(HOLE + run + HOLE, As.class, node);
    // Cut at a fixed place, any name may give something else.
    if (call && CUTS.test(name) && call.arguments.some(({ type }) => type === 'Literal') && depth === 0)
      pin(HOLE, As.class, node);
  }

  /** What is searched for may be any part of a name. */
  function pinSought(call: Call): void {
    const sought = call.arguments[0] && asNode(call.arguments[0]);
    const name = nameOf(call.callee);
    for (const text of sought ? (runsIn(sought) ?? tracer.folder.textsOf(sought)) : []) {
      const pattern = (name === 'startsWith' ? '' : HOLE) + text + (name === 'endsWith' ? '' : HOLE);
      for (const word of pattern.split(/\s+/)) if (/[^\0]/.test(word)) pin(word, As.class, call);
    }
  }

  const loops = new Set<number>();
  for (const node of [...tree.nodesOf('MemberExpression'), ...tree.calls]) {
    const source = sourceOf(node);
    if (source) follow(source, node, 0);
    const isLoop =
      nameOf(node) === 'classList'
        ? source || nameOf(node.parent) === 'forEach'
        : source === 'class' && nameOf(node.parent) === 'split';
    if (isLoop) loops.add(Math.floor(node.start / LOOP_LENGTH));
  }
  for (const property of keysAreClasses ? tree.nodesOf('Property') : [])
    pin(nameOf(property) ?? '', As.class, property);
  for (const call of loops.size ? tree.calls : []) {
    const stretch = Math.floor(call.end / LOOP_LENGTH);
    const isNear = loops.has(stretch) || loops.has(stretch - 1);
    if (isNear && /^(startsWith|endsWith|includes|indexOf|match)$/.test(nameOf(call.callee) ?? '')) pinSought(call);
  }
}

/** Such as `list.split(' ')`, and `target.replace('#', '')` to drop the sign. */
function keepsIdsWhole({ arguments: [first, second] }: Call, method: string): boolean {
  if (method === 'split') return literalText(first) === ' ';
  if (method === 'replace') return literalText(first) === '#' && literalText(second) === '';
  return method === 'trim';
}

function isAddress({ as }: Sink, { parent }: Node): boolean {
  const target =
    parent.type === 'AssignmentExpression' && parent.left.type === 'MemberExpression' ? parent.left : undefined;
  return as === 'link' || as === 'url' || (as === 'unknown' && SHOWN_PROPERTIES.test(nameOf(target) ?? ''));
}

/** The kind of name that a value becomes at a sink, if any. */
function typeMade({ as }: Sink, before: string): 'class' | 'id' | undefined {
  if (as === 'classes') return 'class';
  if (as.startsWith('id')) return 'id';
  const near = before.slice(-100);
  if (as === 'markup')
    return /\bclass=["']?[^"'<>=]*$/.test(near) ? 'class' : /\bid=["']?[^"'<>=]*$/.test(near) ? 'id' : undefined;
  const sign = as === 'query' ? /([.#])[\w\0-]*$/.exec(near)?.[1] : undefined;
  return sign === undefined ? undefined : sign === '.' ? 'class' : 'id';
}
