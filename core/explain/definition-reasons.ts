// Finds the best reason for each keyframes rule, font face and custom property that stays.
//
// `@keyframes spin` that both a kept rule and a script name is said to stay for the rule.
import type { DefinitionEvidence } from '../evidence/definition-evidence.js';
import { References, type Definition } from '../match/references.js';
import type { Reason } from '../types.js';
import type { Purge } from '../uncss/index.js';
import type { SheetPurge } from '../uncss/sheet-purge.js';
import { unreadSheetUsing } from '../uncss/site-sheets.js';
import {
  keptByOption,
  REASON_FOR,
  reasonFromMention,
  reasonFromUnreadSheet,
  REFERENCED,
  UNREFERENCED,
} from './reasons.js';

export interface ExplainedDefinition {
  definition: Definition;
  reason: Reason;
  /** How a page or a script names it, whether or not that is the best reason. */
  outsideCss: Reason | undefined;
}

export type DefinitionReasons = Map<SheetPurge, ExplainedDefinition[]>;

/** The kinds of direct reasons, strongest first. Whatever one round keeps may refer to more, before the next round. */
const ROUNDS: Reason['kind'][][] = [['option'], ['script', 'library', 'content', 'rendered'], ['pattern'], ['unsure']];

export function findDefinitionReasons({ sheets }: Purge, evidence: DefinitionEvidence): DefinitionReasons {
  const references = new References();
  const bySheet: DefinitionReasons = new Map();
  const direct = new Map<ExplainedDefinition, Reason>();
  for (const sheet of sheets.all) {
    const explained = references.add(sheet.links()).map((definition) => {
      const found = evidence.find(definition);
      const outsideCss = found && reasonFromMention(found.origin, found.mention, definition.name);
      const { protection } = definition;
      const each = { definition, outsideCss, reason: protection ? REASON_FOR[protection] : REFERENCED };
      const option = sheets.lists.optionKeeping(definition);
      const unread = unreadSheetUsing(definition, sheet.unreadSheets.values());
      const reason = option ? keptByOption(option) : (outsideCss ?? (unread && reasonFromUnreadSheet(unread)));
      if (reason) direct.set(each, reason);
      return each;
    });
    bySheet.set(sheet, explained);
  }

  for (const kinds of ROUNDS) {
    for (const [each, reason] of direct) {
      if (each.definition.isKept || !kinds.includes(reason.kind)) continue;
      references.keep(each.definition);
      each.reason = reason;
    }
    references.resolve();
  }
  for (const each of [...bySheet.values()].flat()) if (!each.definition.isKept) each.reason = UNREFERENCED;
  return bySheet;
}
