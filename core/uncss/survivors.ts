// From used selectors to the rules that stay. An unused selector sometimes stays with its rule, since taking it out
// would change what the others do.
//
// If only `.a` is used, `.a, .b {}` loses `.b`. But `.a, .b::-moz-x {}` stays whole: most browsers reject the second
// selector and so ignore the rule, and without it they would apply it.
import { GROUP_RULES, holdsOnlyDeclarations, type AtRule, type CssNode } from '../css/parse.js';
import type { Candidate } from '../match/candidate.js';
import { neededInList } from '../match/selector-list.js';
import type { Protection, Sheet, StyleRule } from '../match/sheet.js';

/** For a rule that stays. */
export interface RuleVerdict {
  /** For each of its selectors. */
  kept: boolean[];
  /** What keeps those that are not used. */
  cause?: Protection | 'nested-rule' | 'unreadable-list' | 'rejected-list';
}

/** A style rule that is not among the keys goes. */
export type RuleVerdicts = Map<CssNode, RuleVerdict>;

export const isGroup = (node: CssNode): node is AtRule & { children: CssNode[] } =>
  node.type === 'at-rule' && node.children !== undefined && GROUP_RULES.has(node.name);

/** Tells whether a node of any type stays, as far as selectors decide it. */
export const survivalTest =
  ({ rules }: Sheet, verdicts: RuleVerdicts) =>
  (node: CssNode): boolean =>
    node.type !== 'rule' || verdicts.has(node) || !rules.has(node);

export function settleRules(sheet: Sheet, isUsed: (candidate: Candidate) => boolean): RuleVerdicts {
  const verdicts: RuleVerdicts = new Map();
  const isUsedSelector = ({ candidate }: StyleRule['selectors'][number]) => isUsed(candidate);

  /** Returns whether any style rule among the nodes stays. */
  function settle(nodes: CssNode[], inherited: Protection | undefined): boolean {
    let anyStays = false;
    for (const node of nodes) {
      const rule = node.type === 'rule' ? sheet.rules.get(node) : undefined;
      if (!rule && !isGroup(node)) continue;
      const protection = inherited ?? sheet.protected.get(node);
      const block = node as StyleRule['node'];
      const childStays = !holdsOnlyDeclarations(block) && settle(block.children, protection);
      const stays =
        rule !== undefined && (protection !== undefined || childStays || rule.selectors.some(isUsedSelector));
      if (stays) verdicts.set(node, verdictOn(rule, protection ?? (childStays ? 'nested-rule' : undefined)));
      anyStays ||= childStays || stays;
    }
    return anyStays;
  }

  /** `cause` is given if something keeps the whole list. */
  function verdictOn({ selectors }: StyleRule, cause: RuleVerdict['cause']): RuleVerdict {
    const all = selectors.map(() => true);
    if (cause || selectors.every(isUsedSelector)) return { kept: all, cause };
    const candidates = selectors.map(({ candidate }) => candidate);
    // One that has a key is valid, and need not be parsed.
    if (candidates.some((each) => !each.key && !each.selector)) return { kept: all, cause: 'unreadable-list' };
    return { kept: neededInList(candidates, isUsed), cause: 'rejected-list' };
  }

  settle(sheet.outline.nodes, undefined);
  return verdicts;
}
