import { UsageError, WinnowError } from '../core/base/errors.js';
import { checkOptions, is, toList } from '../core/base/options.js';
import { describeSaving, formatBytes, measure } from '../core/base/sizes.js';
import { isRemoteUrl, splitUrl } from '../core/base/urls.js';
import { reportPath, reportRule } from '../core/explain/report/option.js';
import { uncssJoined, type JoinedResult } from '../core/jobs/uncss-joined.js';
import { isStrayMatch } from '../core/site/named-inputs.js';
import type { JoinedOptions, ReportOption } from '../core/types.js';
import { writeReport } from './report.js';
import {
  logWarnings,
  mappingsOf,
  optionsOf,
  optionWarner,
  registerTask,
  writeOutput,
  type Grunt,
  type MultiTask,
} from './support.js';

interface UncssTaskOptions extends JoinedOptions {
  report?: ReportOption;
  /** A file for the lists of selectors, as JSON. */
  reportFile?: string;
}

/** All the patterns that a target has, as the Gruntfile spells them. */
const patternsOf = (task: MultiTask): string[] =>
  (task.files as { orig: { src?: string | string[] } }[]).flatMap(({ orig }) => toList(orig.src));

async function sizesText({ original, css }: JoinedResult, report: ReportOption): Promise<string> {
  if (!report) return '.';
  const gzip = report === 'gzip' ? ` (gzip ${formatBytes((await measure(css)).gzip)})` : '';
  return `: ${describeSaving(Buffer.byteLength(original), Buffer.byteLength(css))}${gzip}`;
}

export function register(grunt: Grunt): void {
  const warn = optionWarner(grunt);
  registerTask(grunt, 'uncss', 'Writes the CSS that some pages need into one sheet.', async (task) => {
    const { report = 'min', reportFile, ...options } = optionsOf<UncssTaskOptions>(grunt, task, { cache: true });
    checkOptions('uncss', { report, reportFile }, { report: reportRule, reportFile: is.string });
    if (!task.files.length)
      throw new UsageError(
        'uncss: name the pages and the destination, as in files: { "dist/site.css": ["src/*.html"] }',
      );

    // Besides files, a page may be a URL, a file with a hash route, or markup itself.
    const isAddress = (source: string) =>
      isRemoteUrl(source) || source.includes('<') || grunt.file.isFile(splitUrl(source)[0]);
    const mappings = mappingsOf(grunt, task, { strict: options.strict, isAddress });
    const reports = reportPath(report) !== undefined;
    const patterns = patternsOf(task);
    const results: [dest: string, JoinedResult][] = [];
    for (const { sources, dest } of mappings) {
      const pages = sources.filter((source) => !isStrayMatch(source, patterns));
      results.push([dest, await uncssJoined(pages, options, { dest, warn, reports })]);
    }
    for (const [dest, result] of results) {
      logWarnings(grunt, result.warnings);
      for (const file of result.files) writeOutput(grunt, file.path, file.contents);
      if (reportFile) writeOutput(grunt, reportFile, JSON.stringify(result.report()));
      grunt.log.ok(`File ${dest} created${await sizesText(result, report)}`);
    }
    await writeReport(
      grunt,
      report,
      results.flatMap(([, { reportData }]) => reportData ?? []),
    );
    // As in grunt-uncss.
    if (!results.length) throw new WinnowError('UnCSS: no HTML files found');
  });
}
