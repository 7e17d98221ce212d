import type { ReportData } from '../core/explain/report/data.js';
import { reportPath } from '../core/explain/report/option.js';
import type { ReportOption } from '../core/types.js';
import { writeOutput, type Grunt } from './support.js';

/** Writes one report on all of a target's purges, if the option is a path. */
export async function writeReport(grunt: Grunt, option: ReportOption, purges: ReportData[]): Promise<void> {
  const file = reportPath(option);
  if (!file || !purges.length) return;
  const { reportText } = await import('../core/explain/report/write.js');
  const data = {
    sheets: purges.flatMap(({ sheets }) => sheets),
    decisions: purges.flatMap(({ decisions }) => decisions),
    keepers: purges.flatMap(({ keepers = [] }) => keepers).sort((a, b) => b.size - a.size),
    names: [],
    warnings: purges.flatMap(({ warnings }) => warnings),
  };
  writeOutput(grunt, file, reportText(file, data));
  grunt.log.writeln(`Report: ${file}`);
}
