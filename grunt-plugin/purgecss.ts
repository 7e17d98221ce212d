import fs from 'node:fs';
import path from 'node:path';
import { checkOptions, toList } from '../core/base/options.js';
import { describeSaving } from '../core/base/sizes.js';
import { idleOption } from '../core/compat/old-options.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import { likePurgeCss } from '../core/compat/uncss-options.js';
import { reportPath, reportRule } from '../core/explain/report/option.js';
import { purgeMappings } from '../core/jobs/uncss-sheets.js';
import { Purger } from '../core/jobs/uncss.js';
import type { ReportOption, UncssOptions } from '../core/types.js';
import { writeReport } from './report.js';
import { logWarnings, mappingsOf, optionsOf, optionWarner, registerTask, writeOutput, type Grunt } from './support.js';

const alias = new TaskAlias('uncss', 'purgecss');

const sizeOf = (files: string[]) => files.reduce((sum, file) => sum + fs.statSync(file).size, 0);

export function register(grunt: Grunt): void {
  const warn = optionWarner(grunt);
  registerTask(grunt, 'purgecss', 'Remove from sheets the rules that the content cannot use.', async (task) => {
    const defaults = { ...likePurgeCss(), cache: true };
    const {
      rejected,
      report = 'min',
      ...options
    } = optionsOf<UncssOptions & { report?: ReportOption }>(grunt, task, defaults);
    checkOptions('purgecss', { report }, { report: reportRule });
    if (rejected) warn(idleOption('purgecss', 'rejected', 'name a file in "report" to see the removed selectors'));
    const purger = alias.inErrors(() => new Purger(options, { warn: alias.inWarnings(warn) }));
    const mappings = mappingsOf(grunt, task, { strict: options.strict });
    if (!mappings.length) return void grunt.log.error('No files created.');
    const result = await purgeMappings(purger, mappings, reportPath(report) !== undefined).catch(alias.rethrow);
    logWarnings(grunt, result.warnings);
    // A source may be its own destination, so it is measured before anything is written.
    const lines = mappings.map(({ sources, dest }) => {
      const made = result.files.find((file) => path.resolve(file.path) === path.resolve(dest))!;
      const saving = report ? ` ${describeSaving(sizeOf(sources), Buffer.byteLength(made.contents))}` : '';
      return `File "${dest}" created.${saving}`;
    });
    for (const file of result.files) writeOutput(grunt, file.path, file.contents);
    for (const line of lines) grunt.log.writeln(line);
    await writeReport(grunt, report, toList(result.report));
  });
}
