// Finds the ranges of a sheet's text that go. What stays keeps its text and its order.
//
// If only `.a` is used, `.a, .b {} @media print { .c {} }` loses `, .b` and the `@media` rule, which is left empty.
import { preludeOf, type CssNode } from '../css/parse.js';
import { withoutComments } from '../css/selector-text.js';
import type { Range } from '../base/edits.js';
import type { Sheet, StyleRule } from '../match/sheet.js';
import type { Definition } from '../match/references.js';
import { isGroup, survivalTest, type RuleVerdicts } from './survivors.js';

const LAST_SPACE_CODE = 32;

export function sweep(sheet: Sheet, verdicts: RuleVerdicts, definitions: readonly Definition[]): Range[] {
  const { text, nodes } = sheet.outline;
  const survives = survivalTest(sheet, verdicts);
  const unreferenced = new Set(definitions.filter(({ isKept }) => !isKept).map(({ start }) => start));
  const removals: Range[] = [];

  /** A named layer holds its place in the cascade even when empty, and so does whatever encloses it. */
  const holdsOrder = (node: CssNode) =>
    node.type === 'at-rule' && node.name === 'layer' && withoutComments(preludeOf(text, node)).trim() !== '';

  /** Returns whether anything but comments is left. */
  function sweepNodes(siblings: CssNode[]): boolean {
    const firstOwn = removals.length;
    let anyLeft = false;
    for (const node of siblings) {
      const removalsBefore = removals.length;
      if (stays(node)) {
        anyLeft ||= node.type !== 'comment';
        continue;
      }
      let start = node.start;
      const floor = removals[removalsBefore - 1]?.end ?? 0;
      while (start > floor && text.charCodeAt(start - 1) <= LAST_SPACE_CODE) start--;
      if (removals.length > removalsBefore) removals.length = removalsBefore;
      // Neighbours go as one range, which saves thousands of edits in a framework's sheet.
      if (start === floor && removalsBefore > firstOwn) removals[removalsBefore - 1]!.end = node.end;
      else removals.push({ start, end: node.end });
    }
    return anyLeft;
  }

  function stays(node: CssNode): boolean {
    if (!survives(node) || unreferenced.has(node.start)) return false;
    const rule = node.type === 'rule' ? sheet.rules.get(node) : undefined;
    if (!rule && !isGroup(node)) return true;
    if (rule) pruneSelectors(rule, verdicts.get(node)!.kept);
    const removalsBefore = removals.length;
    const hasContent = sweepNodes((node as StyleRule['node']).children);
    const wasEmptied = !hasContent && removals.length > removalsBefore;
    return !wasEmptied || holdsOrder(node) || sheet.protected.has(node);
  }

  function pruneSelectors({ selectors }: StyleRule, kept: boolean[]): void {
    const firstKept = kept.indexOf(true);
    if (firstKept > 0) removals.push({ start: selectors[0]!.start, end: selectors[firstKept]!.start });
    for (let at = firstKept + 1; at < selectors.length; at++) {
      if (!kept[at]) removals.push({ start: selectors[at - 1]!.end, end: selectors[at]!.end });
    }
  }

  sweepNodes(nodes);
  // The white space after a first rule that went would otherwise open the file.
  let opening = 0;
  let last: Range | undefined;
  for (const range of removals) if (range.start === opening) opening = (last = range).end;
  const limit = removals.find((range) => range.start > opening)?.start ?? text.length;
  while (last && last.end < limit && text.charCodeAt(last.end) <= LAST_SPACE_CODE) last.end++;
  return removals;
}
