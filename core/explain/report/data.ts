import type { VerifyResult } from '../../browser/findings.js';
import type { NameDecision } from '../../selectors/decision.js';
import type { Warning } from '../../base/errors.js';
import type { Decision, Keeper } from '../../uncss/decision.js';

/** A sheet's size in bytes after one step. */
export interface StepSize {
  step: 'original' | 'uncss' | 'selectors' | 'cssmin';
  raw: number;
  gzip: number;
}

export interface SheetSizes {
  file: string;
  /** In the order in which they ran. */
  steps: StepSize[];
}

/** All that a report shows; a `.json` report is exactly this. */
export interface ReportData {
  sheets: SheetSizes[];
  decisions: Decision[];
  /** Heaviest first. */
  keepers?: Keeper[];
  names: NameDecision[];
  warnings: Warning[];
  verification?: VerifyResult;
}
