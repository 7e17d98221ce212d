// Lists what became of each selector and definition, with its reason and its place in the user's files.
import { lineFinder } from '../base/lines.js';
import type { Candidate } from '../match/candidate.js';
import type { Decision, Reason } from '../types.js';
import type { Purge } from '../uncss/index.js';
import type { SheetPurge } from '../uncss/sheet-purge.js';
import type { DefinitionReasons } from './definition-reasons.js';
import { REASON_FOR, UNUSED, USED } from './reasons.js';
import type { SelectorReasons } from './selector-reasons.js';
import { isElsewhere, type SourcePlaces } from './source-places.js';

export interface PurgeReasons {
  ofSelectors: SelectorReasons;
  ofDefinitions: DefinitionReasons;
}

export function decisionsOn({ sheets }: Purge, reasons: PurgeReasons, places: SourcePlaces): Decision[] {
  return [...sheets.editable].flatMap((sheet) => decisionsOnSheet(sheet, reasons, places));
}

function decisionsOnSheet(sheet: SheetPurge, reasons: PurgeReasons, places: SourcePlaces): Decision[] {
  const { source, uses } = sheet;
  const { outline, rules } = uses.sheet;
  const file = places.site.name(source.file);
  const lineAt = lineFinder(outline.text);
  const originalAt = source.origin ? undefined : places.originals.inSheet(source.file, outline.text);
  const decisions: Decision[] = [];

  /** A source map may know only where the rule starts, and not each of its selectors. */
  function add({ type, text, size, kept, reason }: Omit<Decision, 'file' | 'line'>, start: number, ruleStart = start) {
    const { line } = places.of({ file, line: (source.origin?.line ?? 1) + lineAt(start) - 1 });
    const decision = { type, text, file, line: line!, size, kept, reason: places.ofReason(reason) };
    const original = originalAt?.(start) ?? originalAt?.(ruleStart);
    decisions.push(isElsewhere(original, decision) ? { ...decision, original } : decision);
  }

  function ownReason(candidate: Candidate): Reason {
    const override = uses.overrideOf(candidate);
    if (override) return REASON_FOR[override];
    return uses.isUsed(candidate) ? (reasons.ofSelectors.get(sheet)!.get(candidate)?.reason ?? USED) : UNUSED;
  }

  for (const { node, selectors } of rules.values()) {
    const verdict = sheet.verdicts().get(node);
    const size = Math.round((node.end - node.start) / selectors.length);
    selectors.forEach(({ start, candidate }, at) => {
      const kept = verdict?.kept[at] ?? false;
      const reason = kept && !uses.isUsed(candidate) ? REASON_FOR[verdict!.cause!] : ownReason(candidate);
      add({ type: 'selector', text: candidate.text, size, kept, reason }, start, node.start);
    });
  }
  for (const { definition, reason } of reasons.ofDefinitions.get(sheet)!) {
    const { type, name, start, end, isKept } = definition;
    add({ type, text: name, size: end - start, kept: isKept, reason }, start);
  }
  return decisions;
}
