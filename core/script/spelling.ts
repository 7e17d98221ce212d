// Where a script depends on how names are spelled, without spelling them itself.
import type { NameType } from '../names/findings.js';
import { WILDCARD } from '../names/mentions.js';
import { isAllUnknown, regExp, WILDCARDS, opened } from '../names/patterns.js';
import { sinkUsesOf, textBefore, useInMarkup } from './sink-summary.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { readsIn, selectorsOf, type Read } from './name-reads.js';
import { SEARCHES, type Use } from './platform.js';
import { runsIn } from './syntax.js';
import { TextFinder } from './texts.js';
import { Tracer } from './tracer.js';
import { MOST_STEPS, type Step } from './tracing.js';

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

const TYPES: Partial<Record<Read['what'], NameType[]>> = {
  class: ['class'],
  id: ['id'],
  target: ['id'],
  markup: ['class', 'id'],
};
const SIGNS = { class: '.', id: '#' };
const TAKES = { class: /^(classes|sought)$/, id: /^id/ };

export function dependencesOf(graphs: readonly FlowGraph[]): Dependence[][] {
  const finder = new TextFinder(new Tracer(graphs));
  return graphs.map((graph) => {
    const found = [
      ...readsIn(graph, finder.tracer).flatMap((read) => dependencesAt(finder, read)),
      ...openLookups(finder, graph),
    ];
    return [...new Map(found.reverse().map((each) => [JSON.stringify({ ...each, line: 0 }), each])).values()].reverse();
  });
}

/** A name on its way: whether it is in a list of names, and whether it has its `.` or `#` before it. */
interface Carried {
  node: Node;
  isList: boolean;
  isSigned: boolean;
}

function dependencesAt(finder: TextFinder, { what, value, element }: Read): Dependence[] {
  const types = TYPES[what];
  if (!types) return [];
  const { tracer } = finder;
  const type = types[0]!;
  const patterns: string[] = [];
  const pending: Carried[] = [
    { node: value, isList: /^(classList|attributes)$/.test(value.label), isSigned: what === 'target' },
  ];
  const seen = new Set<Node>();

  /** What is searched for may be any part of a name. Returns whether that is all that matters. */
  function seek(needle: Node | undefined, method: string): boolean {
    const origins = needle ? tracer.originsOf(needle).nodes : [];
    const built = origins.filter((origin) => origin.kind === Kind.call && origin.operands[0]!.label === 'RegExp');
    const sources = [
      ...origins.filter(({ kind }) => kind === Kind.regExp).map(({ label }) => label),
      ...built.flatMap(({ operands }) => (operands[1] ? finder.of(operands[1]).values : [])),
    ];
    for (const source of sources)
      patterns.push(...runsIn(source.replace(WILDCARDS, ' ')).map((run) => WILDCARD + run + WILDCARD));
    const texts = needle && !sources.length ? finder.of(needle).values : [];
    for (const text of texts) {
      const pattern =
        (method === 'startsWith' ? '' : WILDCARD) + opened(text) + (method === 'endsWith' ? '' : WILDCARD);
      patterns.push(...pattern.split(/[\s.#"'<>=]+/).filter((word) => !isAllUnknown(word)));
    }
    // Without a word of its own, an expression tells names apart by their letters or digits.
    const isAboutLetters = (source: string) =>
      !runsIn(source).length && /\\[dwDW]|\[\^?\w-\w|[-_]/.test(source.replace(/\[[^\]]*\]\)?[?*]|\\[sbtnrf]/g, ''));
    return !sources.some(isAboutLetters) && !(what === 'markup' && [...sources, ...texts].includes('<'));
  }

  function isSafeUse({ as }: Use, at: Node, { isSigned }: Carried): boolean {
    if (as === 'sought' && at.operands[0]!.label === 'test') return seek(at.operands[0]!.operands[0], 'test');
    // Markup that goes out of sight is mostly a template, in which the names go on as names.
    if (what === 'markup') return !/^(text|stored|request)$/.test(as);
    if (/^(query|selector|link|url)$/.test(as)) return isSigned;
    return as === 'compared' || as === 'nothing' || (!isSigned && TAKES[type].test(as));
  }

  function isSafe(step: Step, carried: Carried): boolean {
    if ('use' in step) return isSafeUse(step.use, step.at, carried);
    if ('touch' in step) {
      if (step.at.label === 'length' && !carried.isList && what !== 'markup' && step.at.users.length) return false;
      const calls =
        SEARCHES.has(step.at.label) && !(carried.isList && step.at.label === 'replace')
          ? step.at.usedBy(Kind.call)
          : [];
      return calls.every(({ operands }) => seek(operands[1], step.at.label));
    }
    const { to, way } = step;
    const next = { ...carried, node: to };
    const argument = tracer.constantOf(to.operands[1]);
    if (what === 'markup') return way !== 'cut' && way !== 'split' && pending.push(next) > 0;
    if (way === 'join') {
      const [before, after] = [step.slot! - 1, step.slot! + 1].map((at) =>
        to.operands[at] ? finder.of(to.operands[at]).values : [''],
      );
      if (
        !after!.every((text) => STARTS_OUTSIDE_NAME.test(text)) ||
        !before!.every((text) => ENDS_OUTSIDE_NAME.test(text))
      )
        return false;
      next.isSigned ||= before!.every((text) => text.endsWith(SIGNS[type]));
      const context = textBefore(to, step.slot!);
      // An attribute selector holds a name as markup does.
      const use = useInMarkup(context.replace(/\[([\w-]+)[~]?=(?=[^\]]*$)/, '<a $1='));
      if (use) return isSafeUse(use, to, next);
      if (!next.isSigned && before!.some((text) => /[^\s,]$/.test(text))) return false;
    } else if (way === 'cut') {
      // A search pins what it finds, and a selector may have its sign cut off.
      if (/^match/.test(to.operands[0]!.label)) return true;
      if (to.operands[0]!.label === 'exec') return seek(to.operands[0]!.operands[0], 'exec');
      if (!carried.isList) return false;
    } else if (way === 'element' && !carried.isList && to.kind !== Kind.member) return false;
    else if (way === 'glue' && !/^\s+$/.test(argument ?? '')) return false;
    else if (way === 'replace' && argument === SIGNS[type]) next.isSigned = false;
    if (/^(split|glue|element|each)$/.test(way) || to.kind === Kind.list)
      next.isList = way === 'split' || to.kind === Kind.list;
    return pending.push(next) > 0;
  }

  let isWhole = true;
  for (const carried of pending) {
    if (seen.has(carried.node)) continue;
    const steps = tracer.stepsFrom(carried.node);
    isWhole = seen.add(carried.node).size <= MOST_STEPS && steps.every((step) => isSafe(step, carried));
    if (!isWhole) break;
  }
  if (isWhole && !patterns.length) return [];
  const selectors = selectorsOf(tracer, element.label === 'dataset' ? element.operands[0]! : element);
  if (selectors?.length === 0) return [];
  const { line } = value;
  // An attribute that refers to an id holds the name of another element.
  const isOwn =
    what === 'class' || what === 'markup' || value.label === 'id' || tracer.constantOf(value.operands[1]) === 'id';
  return types.flatMap((each): Dependence[] =>
    isWhole
      ? patterns.map((pattern) => ({ type: each, line, pattern }))
      : [{ type: each, line, selectors: isOwn ? selectors : undefined, isDeep: what === 'markup' }],
  );
}

function openLookups(finder: TextFinder, graph: FlowGraph): Dependence[] {
  const found: Dependence[] = [];
  const note = (type: NameType, value: Node | undefined, at: Node) => {
    if (value && !at.isModelled && finder.of(value).values.includes(WILDCARD))
      found.push({ type, line: at.line, isLookup: true });
  };
  for (const [name, type] of [
    ['getElementById', 'id'],
    ['getElementsByClassName', 'class'],
    ['hasClass', 'class'],
  ] as const)
    for (const call of graph.named(name).flatMap((method) => method.usedBy(Kind.call)))
      note(type, call.operands[1], call);
  for (const sign of graph.all(Kind.text, (label) => /[.#]$/.test(label))) {
    for (const { user, slot } of sign.users.filter(({ user }) => user.kind === Kind.join)) {
      const isQuery = () => sinkUsesOf(finder.tracer, user).some(({ use }) => use.as === 'query' && !use.isGuess);
      const isWholeName = !/^[\w-]/.test(user.operands[slot + 2]?.label ?? '');
      if (isWholeName && isQuery()) note(sign.label.endsWith('.') ? 'class' : 'id', user.operands[slot + 1], user);
    }
  }
  return found;
}
