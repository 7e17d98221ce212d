import { conclusionOf } from '../../browser/summary.js';
import { formatWarning } from '../../base/errors.js';
import { formatWithOriginal } from '../format.js';
import type { Decision } from '../../types.js';
import type { ReportData } from './data.js';

/** A decision, with the strings that repeat given as indexes into `View.strings`. */
export type DecisionRow = [
  text: string,
  file: number,
  line: number,
  size: number,
  kept: 0 | 1,
  kind: number,
  message: number,
  evidence: number,
  originalFile?: number,
  originalLine?: number,
];

/** The data in the shape that the page draws from. */
export interface View extends Omit<ReportData, 'decisions'> {
  strings: string[];
  decisions: DecisionRow[];
  conclusion?: string;
}

function labelOf({ type, text }: Decision): string {
  return (type === 'keyframes' || type === 'font-face') && !text.startsWith('@') ? `@${type} ${text}` : text;
}

export function viewOf({ decisions, ...rest }: ReportData): View {
  const strings = new Map<string, number>();
  const shared = (text: string) => strings.get(text) ?? strings.set(text, strings.size).size - 1;
  const rows = decisions.map((decision): DecisionRow => {
    const { file, line, size, kept, reason, original } = decision;
    const why = [shared(reason.kind), shared(reason.message), shared(formatWithOriginal(reason))] as const;
    const row = [labelOf(decision), shared(file), line, size, kept ? 1 : 0, ...why] as const;
    return original ? [...row, shared(original.file), original.line] : [...row];
  });
  return {
    ...rest,
    warnings: [
      ...new Map(
        [...rest.warnings, ...(rest.verification?.warnings ?? [])].map((warning) => [formatWarning(warning), warning]),
      ).values(),
    ],
    strings: [...strings.keys()],
    decisions: rows,
    conclusion: rest.verification && conclusionOf(rest.verification),
  };
}
