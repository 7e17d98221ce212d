// Takes a stylesheet apart for matching. `.a, .b {} @media print { .a {} }` has two style rules and two candidates,
// since both `.a` mean the same.
import { mayPrecedeImport } from '../css/imports.js';
import { keptBy, KeptRanges } from '../css/keep-comments.js';
import {
  GROUP_RULES,
  holdsOnlyDeclarations,
  parseCss,
  preludeOf,
  type AtRule,
  type CssNode,
  type Outline,
  type Rule,
} from '../css/parse.js';
import { parseSelector, STATE, type SelectorPart, type Selector, type SelectorContext } from '../css/selector.js';
import { parenthesised, splitSelectorList, withoutComments } from '../css/selector-text.js';
import type { Range } from '../base/edits.js';
import { Candidate } from './candidate.js';

/** Why a node stays whatever the pages hold: a keep comment, or see `protectRuleBeforeLateStatement`. */
export type Protection = 'comment' | 'late-statement';

export interface StyleRule {
  node: Rule;
  selectors: (Range & { candidate: Candidate })[];
}

/** It holds no answers, so it can serve any number of builds. */
export interface Sheet {
  outline: Outline;
  rules: Map<CssNode, StyleRule>;
  /** Equal selectors share one, unless they are nested in a rule or in `@scope`. */
  candidates: Candidate[];
  /** Nodes that stay with all that they hold. */
  protected: Map<CssNode, Protection>;
  /** Selectors that a keep comment protects wherever they stand. */
  protectedSelectors: Set<Candidate>;
}

export function readSheet(text: string): Sheet {
  const outline = parseCss(text);
  const candidates: Candidate[] = [];
  const sheet: Sheet = {
    outline,
    rules: new Map(),
    candidates,
    protected: new Map(),
    protectedSelectors: new Set(),
  };
  const shared = new Map<string, Candidate>();
  const keptRanges = new KeptRanges();

  function candidateFor(written: string, context: SelectorContext): Candidate {
    let candidate = context.parent ? undefined : shared.get(written);
    if (candidate) return candidate;
    candidates.push((candidate = new Candidate(candidates.length, written, context)));
    if (!context.parent) shared.set(written, candidate);
    return candidate;
  }

  function readRule(node: Rule, context: SelectorContext): void {
    const list = text.slice(node.start, node.preludeEnd);
    const ranges = splitSelectorList(list);
    const selectors = new Array<StyleRule['selectors'][number]>(ranges.length);
    for (let at = 0; at < ranges.length; at++) {
      const { start, end } = ranges[at]!;
      const candidate = candidateFor(list.slice(start, end), context);
      selectors[at] = { start: node.start + start, end: node.start + end, candidate };
    }
    sheet.rules.set(node, { node, selectors });
    if (holdsOnlyDeclarations(node)) return;
    visit(node.children, { ...context, parent: anyOf(selectors.map(({ candidate }) => candidate.selector)) }, node);
  }

  function visit(nodes: CssNode[], context: SelectorContext, parent?: Rule | AtRule): void {
    let keepsNext = false;
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at]!;
      if (node.type === 'comment') {
        const kept = keptBy(text.slice(node.start, node.end));
        if (kept === 'start' || kept === 'end') keptRanges.pass(kept);
        else if (kept === 'current' && parent) sheet.protected.set(parent, 'comment');
        else keepsNext ||= kept !== undefined;
        continue;
      }
      if (keepsNext || keptRanges.isInside) sheet.protected.set(node, 'comment');
      if (node.type === 'rule') readRule(node, context);
      else if (node.type === 'at-rule' && node.children && GROUP_RULES.has(node.name)) {
        visit(node.children, node.name === 'scope' ? scopeContext(preludeOf(text, node), context) : context, node);
      }
      if (sheet.protected.size && sheet.protected.has(node))
        for (const { candidate } of sheet.rules.get(node)?.selectors ?? []) sheet.protectedSelectors.add(candidate);
      keepsNext = false;
    }
  }

  visit(outline.nodes, {
    hasNamespace: outline.nodes.some((node) => node.type === 'at-rule' && node.name === 'namespace'),
  });
  protectRuleBeforeLateStatement(sheet);
  return sheet;
}

/** The sheet with only some of its top-level nodes, in their places in the text. */
export function excerptOf(sheet: Sheet, nodes: CssNode[]): Sheet {
  const { outline, rules, candidates, protectedSelectors } = sheet;
  return { outline: { ...outline, nodes }, rules, candidates, protected: sheet.protected, protectedSelectors };
}

function anyOf(selectors: (Selector | undefined)[]): SelectorPart[] {
  return selectors.every((selector) => selector !== undefined) ? [{ kind: 'is', selectors }] : [STATE];
}

/** Rules in `@scope (root)` are matched as if nested in `root`. The lower limit only ever takes matches away. */
function scopeContext(prelude: string, outer: SelectorContext): SelectorContext {
  const [first] = parenthesised(withoutComments(prelude));
  const list = first?.before === '' ? first.inside : undefined;
  const roots =
    list === undefined
      ? [undefined]
      : splitSelectorList(list).map(({ start, end }) => parseSelector(list.slice(start, end), outer)?.selector);
  return { ...outer, isScoped: true, parent: [...anyOf(roots), STATE] };
}

/** Browsers ignore `@import`, `@namespace` and `@charset` after a rule. Removing every rule before one would switch it on. */
function protectRuleBeforeLateStatement(sheet: Sheet): void {
  const { nodes } = sheet.outline;
  const late = nodes.findLastIndex((node) => node.type === 'at-rule' && /^(import|namespace|charset)$/.test(node.name));
  for (const node of nodes.slice(0, Math.max(late, 0))) {
    if (mayPrecedeImport(node) || (node.type === 'at-rule' && node.name === 'namespace')) continue;
    sheet.protected.set(node, 'late-statement');
    const isValid = ({ candidate }: StyleRule['selectors'][number]) => candidate.selector && !candidate.risks.length;
    if (
      node.type === 'at-rule' ? /^(media|font-face)$/.test(node.name) : sheet.rules.get(node)?.selectors.every(isValid)
    )
      return;
  }
}
