import type { NameDecision, VerifyResult } from '../../types.js';
import type { Warning } from '../../base/errors.js';
import type { SheetSizes, Decision, IconFont, Keeper, Visit } from '../../types.js';

/** All that a report shows; a `.json` report is exactly this. */
export interface ReportData {
  sheets: SheetSizes[];
  /** Of the main job. */
  visits?: Visit[];
  fonts?: IconFont[];
  decisions: Decision[];
  /** Heaviest first. */
  keepers?: Keeper[];
  names: NameDecision[];
  warnings: Warning[];
  verification?: VerifyResult;
}
