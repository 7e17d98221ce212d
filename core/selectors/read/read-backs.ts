// A script that reads names off elements may depend on how they are spelled, without spelling them itself.
import {
  asNode,
  isCall,
  literalText,
  nameOf,
  onlyValueOf,
  type Call,
  type Node,
  type ScriptTree,
} from '../../script/tree.js';
import { As, HOLE } from '../../site/mentions.js';
import { EITHER, type Report } from './findings.js';
import type { Sink } from './sinks.js';
import { arrivalsOf } from './surroundings.js';
import type { Tracer } from './trace.js';

type Source = 'class' | 'id' | 'text';

const TEXT =
  /^(textContent|innerText|innerHTML|text|value|title|alt|type|role|lang|placeholder|(tag|node|local)Name|pathname|aria-.*)$/;
const KEEPS_NAMES = /^(trim|toLowerCase|toString|baseVal|value|split|replace|replaceAll|join|filter|concat)$/;
const SEARCHES = /^(indexOf|lastIndexOf|includes|search|match|matchAll|replace|replaceAll|split|startsWith|endsWith)$/;
const CUTS = /^(slice|substr|substring|charAt|at)$/;
const DEEPEST = 4;

const sourceNamed = (name = ''): Source | undefined =>
  /^class(Name)?$/.test(name)
    ? 'class'
    : /^(id|for|htmlFor|aria-(controls|labelledby|describedby))$/.test(name)
      ? 'id'
      : TEXT.test(name)
        ? 'text'
        : undefined;

function sourceOf(node: Node<'MemberExpression'> | Call): Source | undefined {
  if (node.type !== 'MemberExpression') {
    const name = nameOf(node.callee) ?? '';
    if (!node.arguments.length) return /^(text|html|val)$/.test(name) ? 'text' : undefined;
    return node.arguments.length === 1 && /^(getAttribute|attr|prop)$/.test(name)
      ? sourceNamed(literalText(node.arguments[0]))
      : undefined;
  }
  const { parent } = node;
  if ((isCall(parent) && parent.callee === node) || (parent.type === 'AssignmentExpression' && parent.left === node))
    return undefined;
  if (onlyValueOf(asNode(node.object))?.type === 'ObjectExpression') return undefined;
  if (nameOf(node.object) === 'classList')
    return nameOf(node) === undefined || nameOf(node) === 'value' ? 'class' : undefined;
  return sourceNamed(nameOf(node));
}

/** The runs of plain characters in a regular expression. */
function runsIn(pattern: string): string[] {
  return (
    pattern
      .replace(/\\-/g, '-')
      .replace(/\\[^]|\[(?:\\[^]|[^\]\\[])*\]|\{[\d,]*\}|\(\?<?\w*[>:=!]|[\w-](?=[?*])/g, ' ')
      .match(/[\w-]+/g) ?? []
  );
}

const patternOf = (value: Node | undefined): string | undefined => {
  const node = value && (onlyValueOf(value) ?? value);
  if (node && isCall(node) && nameOf(node.callee) === 'RegExp') return literalText(node.arguments[0]);
  return node?.type === 'Literal' && 'regex' in node ? node.regex.pattern : undefined;
};

export function readReadBacks(tree: ScriptTree, tracer: Tracer, report: Report): void {
  const seen = { class: new Set<Node>(), id: new Set<Node>(), text: new Set<Node>() };
  let keysAreClasses = false;
  const pin = (text: string, usage: number, { start, end }: Node) =>
    report({ is: 'exact', text, usage, doubt: 'read-back', start, end });

  function follow(source: Source, value: Node, depth: number): void {
    if (seen[source].has(value) || depth > DEEPEST) return;
    seen[source].add(value);
    const { ends, isJoined } = tracer.trace(value);
    for (const { sink, node } of ends) {
      if (sink.as === 'unknown') inspect(source, node, depth);
      else if (source !== 'text' && (sink.as === 'text' || (sink.as === 'markup' && !isJoined)))
        pin(HOLE, As[source], node);
    }
    if (ends.every(({ sink }) => sink.as === 'unknown')) return;
    for (const { sink, before } of arrivalsOf(tracer, value)) {
      const made = typeMade(sink, before);
      if (made && made !== source)
        report({ is: source === 'text' ? 'takes-text' : 'mixes-types', start: value.start, end: value.end });
    }
  }

  /** Looks at a use that is no sink. */
  function inspect(source: Source, node: Node, depth: number): void {
    const { parent } = node;
    const method = parent.type === 'MemberExpression' && parent.object === node ? parent : undefined;
    const call = method && isCall(method.parent) && method.parent.callee === method ? method.parent : undefined;
    const name = nameOf(method) ?? '';
    if (source === 'id') {
      const isCompared =
        parent.type === 'SwitchStatement' || (parent.type === 'BinaryExpression' && /^[=!]==?$/.test(parent.operator));
      if (!isCompared && !(parent.type === 'MemberExpression' && !method)) pin(HOLE, As.id, node);
      return;
    }
    if (method && (source === 'text' || KEEPS_NAMES.test(name) || !name)) follow(source, call ?? method, depth + 1);
    if (source === 'text') return;
    keysAreClasses ||= parent.type === 'MemberExpression' && !method;
    const isTested = isCall(parent) && /^(test|exec)$/.test(nameOf(parent.callee) ?? '');
    const sought = isTested
      ? asNode((parent.callee as Node<'MemberExpression'>).object)
      : call && SEARCHES.test(name)
        ? asNode(call.arguments[0])
        : undefined;
    const pattern = patternOf(sought);
    for (const run of pattern === undefined ? [] : runsIn(pattern)) pin(HOLE + run + HOLE, As.class, node);
    for (const text of sought && pattern === undefined ? tracer.folder.textsOf(sought) : []) {
      for (const word of `${HOLE}${text}${HOLE}`.split(/\s+/)) if (/[^\0]/.test(word)) pin(word, As.class, node);
    }
    // Cut at a fixed place, any name may give something else.
    if (call && CUTS.test(name) && call.arguments.some(({ type }) => type === 'Literal') && depth === 0)
      pin(HOLE, As.class, node);
  }

  let readsClasses = false;
  for (const node of [...tree.nodesOf('MemberExpression'), ...tree.calls]) {
    const source = sourceOf(node);
    if (source) follow(source, node, 0);
    readsClasses ||=
      source === 'class' ||
      (nameOf(node) === 'classList' && !/^(add|remove|toggle|contains|replace)$/.test(nameOf(node.parent) ?? ''));
  }
  for (const property of keysAreClasses ? tree.nodesOf('Property') : [])
    pin(nameOf(property) ?? '', As.class, property);
  for (const call of readsClasses ? tree.calls : []) {
    const [name, text] = [nameOf(call.callee), literalText(call.arguments[0])];
    if (text && (name === 'startsWith' || name === 'endsWith'))
      pin(name === 'startsWith' ? text + HOLE : HOLE + text, As.class, call);
  }
  for (const node of regExpsIn(tree)) {
    const text = runsIn(patternOf(node)!).join(' ');
    report({ is: 'words', text, usage: EITHER, doubt: 'script', start: node.start, end: node.end });
  }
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

/** The tree lists no literals but strings, so these are looked for where they can stand. */
function regExpsIn(tree: ScriptTree): Node[] {
  const candidates = [
    ...tree.calls.flatMap((call) => call.arguments),
    ...tree.nodesOf('MemberExpression').map(({ object }) => object),
    ...tree.nodesOf('VariableDeclarator').map(({ init }) => init),
    ...tree.nodesOf('AssignmentExpression').map(({ right }) => right),
    ...tree.nodesOf('Property').map(({ value }) => value),
    ...tree.nodesOf('ArrayExpression').flatMap(({ elements }) => elements),
    ...tree.nodesOf('LogicalExpression').map(({ right }) => right),
    ...tree.nodesOf('ConditionalExpression').flatMap(({ consequent, alternate }) => [consequent, alternate]),
    ...tree.nodesOf('ReturnStatement').map(({ argument }) => argument),
  ];
  return candidates.filter((node) => node && 'regex' in node).map(asNode);
}
