// Finds where a script depends on how names are spelled, without spelling them itself. The renamer must keep those.
//
//     if (el.className.startsWith('step-')) …       the classes that fit `step-*` must stay
//     var number = $('.page').attr('id').slice(5);  the ids of all `.page` elements must stay
//     copy.className = el.className;                no dependence: the name arrives whole where a class belongs
//
// Each name that is read off the page (name-reads.ts) is followed forward, until an edge is not safe under renaming.
import type { NameType } from '../names/findings.js';
import { WILDCARD } from '../names/mentions.js';
import { isAllUnknown, regExp, WILDCARDS, opened } from '../names/patterns.js';
import { sinkUsesOf, textBefore, sinkInMarkup } from './sinks.js';
import { callsOf, Kind, type FlowGraph, type FlowNode } from './flow.js';
import { readsIn, selectorsOf, type ElementRead } from './name-reads.js';
import { SEARCH_METHODS, type Sink } from './platform.js';
import { literalRunsIn } from './syntax.js';
import { StringEvaluator } from './strings.js';
import { MAX_STEPS, Tracer, type AccessEdge, type Edge, type FlowEdge } from './tracer.js';

const STARTS_OUTSIDE_NAME = regExp()`^($|[^\w${WILDCARD}\x80-\uffff-])`;
const ENDS_OUTSIDE_NAME = regExp()`(^|[^\w${WILDCARD}\x80-\uffff-])$`;

/** The names of one type must stay: those that fit `pattern`, or else all those of the elements. */
export interface Dependence {
  type: NameType;
  line: number;
  pattern?: string;
  /** Undefined for any element of the page. */
  selectors?: string[];
  /** Those of their descendants too. */
  isDeep?: boolean;
  /** It looks up a name that comes from beyond the site. */
  isLookup?: boolean;
}

const NAME_TYPES: Partial<Record<ElementRead['what'], NameType[]>> = {
  class: ['class'],
  id: ['id'],
  target: ['id'],
  markup: ['class', 'id'],
};
const OPEN_ATTRIBUTE_SELECTOR = /\[([\w-]+)[~]?=(?=[^\]]*$)/;
/** Their results depend on the letters of a name, or on its length. New names are in lower case. */
const DEPENDS_ON_LETTERS = /^(sort|toSorted|toUpperCase|padStart|padEnd)$/;
const SIGILS = { class: '.', id: '#' };
const SINKS_FOR_NAME = { class: /^classes$/, id: /^id/ };
const TURNS_INTO_TEXT = /^(toString|String)$/;

export function dependencesOf(graphs: readonly FlowGraph[]): Dependence[][] {
  const strings = new StringEvaluator(new Tracer(graphs));
  return graphs.map((graph) => {
    const found = [
      ...readsIn(graph, strings.tracer).flatMap((read) => dependencesAt(strings, read)),
      ...lookupsOfUnknownNames(strings, graph),
    ];
    // Of equal dependences, the first stays.
    return [...new Map(found.reverse().map((each) => [JSON.stringify({ ...each, line: 0 }), each])).values()].reverse();
  });
}

/** Whether a regular expression has no word of its own, and yet may match within a name, as `\d`, `.` and `\S` do. */
function testsLetters(source: string): boolean {
  const optionalSetsAndSpaces = /\[[^\]]*\]\)?[?*]|\\[sbtnrf.]/g;
  return !literalRunsIn(source).length && /[a-z_.-]|\d-\d|\[\^/i.test(source.replace(optionalSetsAndSpaces, ''));
}

/** A node that holds a name of the page. */
interface TrackedName {
  node: FlowNode;
  /** It holds a list of names. */
  isList: boolean;
  /** The name has its `.` or `#` before it. */
  hasSigil: boolean;
}

function dependencesAt(strings: StringEvaluator, { what, value, element }: ElementRead): Dependence[] {
  const types = NAME_TYPES[what];
  if (!types) return [];
  const { tracer } = strings;
  const type = types[0]!;
  const patterns: string[] = [];
  const pending: TrackedName[] = [
    { node: value, isList: /^(classList|attributes)$/.test(value.label), hasSigil: what === 'target' },
  ];
  // A node may hold a list on one path and a single name on another.
  const seen = { asList: new Set<FlowNode>(), asText: new Set<FlowNode>() };

  /** What is searched for may be any part of a name. Returns whether those patterns are all that the search depends on. */
  function notePatternsSought(needle: FlowNode | undefined, method: string, isInList = false): boolean {
    const origins = needle ? tracer.originsOf(needle).nodes : [];
    const constructed = origins.filter((origin) => origin.kind === Kind.call && origin.operands[0]!.label === 'RegExp');
    const sources = [
      ...origins.filter(({ kind }) => kind === Kind.regExp).map(({ label }) => label),
      ...constructed.flatMap(({ operands }) => (operands[1] ? strings.evaluate(operands[1]).values : [])),
    ];
    for (const source of sources)
      patterns.push(...literalRunsIn(source.replace(WILDCARDS, ' ')).map((run) => WILDCARD + run + WILDCARD));
    const texts = needle && !sources.length ? strings.evaluate(needle).values : [];
    for (const text of texts) {
      const pattern =
        (method === 'startsWith' ? '' : WILDCARD) + opened(text) + (method === 'endsWith' ? '' : WILDCARD);
      patterns.push(...pattern.split(/[\s.#"'<>=]+/).filter((word) => !isAllUnknown(word)));
    }
    // With nothing around it, an unknown text may be any part of a name, and the empty text splits it into letters.
    const isAnyText = (text: string) => isAllUnknown(opened(text)) && (text !== '' || method === 'split');
    if (!isInList && what !== 'markup' && [...sources, ...texts].some(isAnyText)) return false;
    return !sources.some(testsLetters) && !(what === 'markup' && [...sources, ...texts].includes('<'));
  }

  function isSafeSink({ as }: Sink, at: FlowNode, { hasSigil }: TrackedName): boolean {
    if (as === 'sought' && at.operands[0]!.label === 'test')
      return notePatternsSought(at.operands[0]!.operands[0], 'test');
    // Markup that escapes is mostly a template, in which the names go on as names.
    if (what === 'markup') return !/^(text|stored|request)$/.test(as);
    if (/^(query|selector|link|url)$/.test(as)) return hasSigil;
    return as === 'compared' || as === 'nothing' || (!hasSigil && SINKS_FOR_NAME[type].test(as));
  }

  function isSafeAccess({ at: member }: AccessEdge, { isList }: TrackedName): boolean {
    const method = member.label;
    const isMeasured = method === 'length' && !isList;
    if (what !== 'markup' && (isMeasured || DEPENDS_ON_LETTERS.test(method))) return false;
    // `classList.replace` takes whole names.
    const isSearch = SEARCH_METHODS.has(method) && !(isList && method === 'replace');
    return !isSearch || callsOf(member).every(({ operands }) => notePatternsSought(operands[1], method, isList));
  }

  function follow(name: TrackedName): true {
    pending.push(name);
    return true;
  }

  /** The name must stay a word of its own, in a place where a name belongs. */
  function isSafeConcat(concat: FlowNode, slot: number, name: TrackedName): boolean {
    const valuesOf = (part: FlowNode | undefined) => (part ? strings.evaluate(part).values : ['']);
    const before = valuesOf(concat.operands[slot - 1]);
    const after = valuesOf(concat.operands[slot + 1]);
    if (!after.every((text) => STARTS_OUTSIDE_NAME.test(text)) || !before.every((text) => ENDS_OUTSIDE_NAME.test(text)))
      return false;
    const hasSigil = name.hasSigil || before.every((text) => text.endsWith(SIGILS[type]));
    const next = { node: concat, isList: false, hasSigil };
    // An attribute selector holds a name as markup does.
    const sink = sinkInMarkup(textBefore(concat, slot).replace(OPEN_ATTRIBUTE_SELECTOR, '<a $1='));
    if (sink) return isSafeSink(sink, concat, next);
    if (!hasSigil && before.some((text) => /[^\s,]$/.test(text))) return false;
    return follow(next);
  }

  function isSafeFlow({ to, transfer, slot }: FlowEdge, name: TrackedName): boolean {
    const isText = to.kind === Kind.call && TURNS_INTO_TEXT.test(to.operands[0]!.label);
    const next = { ...name, node: to, isList: to.kind === Kind.array || (name.isList && !isText) };
    const argument = tracer.constantOf(to.operands[1]);
    if (what === 'markup') return transfer !== 'substring' && transfer !== 'split' && follow({ ...name, node: to });
    switch (transfer) {
      case 'concat':
        return isSafeConcat(to, slot!, name);
      case 'substring': {
        const method = to.operands[0]!;
        // A search pins what it finds; `isSafeAccess` has noted the patterns of `match`.
        if (method.label.startsWith('match')) return true;
        if (method.label === 'exec') return notePatternsSought(method.operands[0], 'exec');
        return name.isList && follow(next);
      }
      // An element of a string is one of its characters.
      case 'element':
        return (name.isList || to.kind === Kind.member) && follow({ ...next, isList: false });
      case 'each':
        return name.isList && follow({ ...next, isList: to.kind === Kind.array });
      case 'split':
        return follow({ ...next, isList: true });
      case 'join':
        return /^\s+$/.test(argument ?? '') && follow({ ...next, isList: false });
      case 'replace':
        return follow({ ...next, hasSigil: name.hasSigil && argument !== SIGILS[type] });
      default:
        // As the replacement in `'size-%s'.replace('%s', name)`, it becomes a part of another word.
        return !(to.kind === Kind.call && to.operands[0]!.label.startsWith('replace')) && follow(next);
    }
  }

  function isSafe(edge: Edge, name: TrackedName): boolean {
    if (edge.type === 'sink') return isSafeSink(edge.sink, edge.at, name);
    return edge.type === 'access' ? isSafeAccess(edge, name) : isSafeFlow(edge, name);
  }

  let staysWhole = true;
  for (const name of pending) {
    const nodes = name.isList ? seen.asList : seen.asText;
    if (nodes.has(name.node)) continue;
    const edges = tracer.edgesFrom(name.node);
    staysWhole = nodes.add(name.node).size <= MAX_STEPS && edges.every((edge) => isSafe(edge, name));
    if (!staysWhole) break;
  }
  if (staysWhole && !patterns.length) return [];
  const selectors = selectorsOf(tracer, element.label === 'dataset' ? element.operands[0]! : element);
  if (selectors?.length === 0) return [];
  const { line } = value;
  // An attribute that refers to an id holds the name of another element.
  const isOfElement =
    what === 'class' || what === 'markup' || value.label === 'id' || tracer.constantOf(value.operands[1]) === 'id';
  return types.flatMap((each): Dependence[] =>
    staysWhole
      ? patterns.map((pattern) => ({ type: each, line, pattern }))
      : [{ type: each, line, selectors: isOfElement ? selectors : undefined, isDeep: what === 'markup' }],
  );
}

/** As in `getElementById(response.id)` and `$('#' + response.id)`, which expect the names as they were written. */
function lookupsOfUnknownNames(strings: StringEvaluator, graph: FlowGraph): Dependence[] {
  const found: Dependence[] = [];
  const note = (type: NameType, value: FlowNode | undefined, at: FlowNode) => {
    if (value && !at.isModelled && strings.evaluate(value).values.includes(WILDCARD))
      found.push({ type, line: at.line, isLookup: true });
  };
  for (const [name, type] of [
    ['getElementById', 'id'],
    ['getElementsByClassName', 'class'],
    ['hasClass', 'class'],
  ] as const)
    for (const call of graph.named(name).flatMap(callsOf)) note(type, call.operands[1], call);
  for (const sigil of graph.all(Kind.string, (label) => /[.#]$/.test(label))) {
    for (const { user, slot } of sigil.users.filter(({ user }) => user.kind === Kind.concat)) {
      const isQuery = () => sinkUsesOf(strings.tracer, user).some(({ sink }) => sink.as === 'query' && !sink.isGuess);
      const isWholeName = !/^[\w-]/.test(user.operands[slot + 2]?.label ?? '');
      if (isWholeName && isQuery()) note(sigil.label.endsWith('.') ? 'class' : 'id', user.operands[slot + 1], user);
    }
  }
  return found;
}
