import path from 'node:path';
import type { Transform } from 'node:stream';
import type Vinyl from 'vinyl';
import { idleOption, type Warn } from '../core/compat/old-options.js';
import { checkOptions } from '../core/base/options.js';
import { describeSaving } from '../core/base/sizes.js';
import { reportPath, reportRule, type ReportOption } from '../core/explain/report/option.js';
import type { MemoryFile } from '../core/site/memory.js';
import { sheetName, withSheetNames } from '../core/site/sheet-names.js';
import { likePurgeCss } from '../core/jobs/uncss-sheets.js';
import { Purger, type UncssOptions } from '../core/jobs/uncss.js';
import { isMarkup, isReadable } from '../core/site/kinds.js';
import { toMemoryFile, toVinylFiles } from './files.js';
import { StreamMemory } from './memory.js';
import { optionWarner } from './option-warner.js';
import { SheetFinder } from './sheet-finder.js';
import { allTogether, logWarnings } from './streams.js';

export interface GulpUncssOptions extends UncssOptions {
  /** The path of a report. `false` logs no sizes. */
  report?: ReportOption;
  /** gulp-uncss accepts these and does nothing with them; here that is said in a warning. */
  stylesheets?: string | string[];
  banner?: boolean;
  raw?: string;
}

interface Task {
  purger: Purger;
  report: ReportOption;
}

/** `name` is the one that the user called. */
function setUp(name: string, given: GulpUncssOptions, warn: Warn, isRepeated = false): Task {
  const { stylesheets, banner, raw, report, ...options } = given;
  checkOptions(name, { report }, { report: reportRule });
  for (const [option, value] of Object.entries({ stylesheets, banner, raw }))
    if (value) warn(idleOption(name, option, 'in Gulp, each piped sheet is purged where it stands'));
  return { purger: new Purger(options, isRepeated, warn, name), report: report ?? true };
}

function logSizes(sheets: Vinyl.BufferFile[], results: MemoryFile[]): void {
  const sizes = new Map(results.map(({ path, contents }) => [path, Buffer.byteLength(contents)]));
  for (const { path, relative, contents } of sheets)
    console.log(`winnowcss: ${relative}: ${describeSaving(contents.length, sizes.get(path)!)}`);
}

async function purgeFiles({ purger, report }: Task, finder: SheetFinder, files: Vinyl.BufferFile[]): Promise<Vinyl[]> {
  const [first] = files;
  if (!first) return [];
  const allow = [...new Set(files.map(({ base }) => base))];
  const root = purger.options.root ?? first.cwd;
  const htmlroot = purger.options.root ?? files.find(({ path }) => isMarkup(path) && !finder.isSheet(path))?.base;
  const reportFile = reportPath(report);
  const result = await withSheetNames(files.map(toMemoryFile), finder.isSheet, (named) =>
    purger.run(named, { root, allow, htmlroot, reports: reportFile !== undefined }),
  );
  logWarnings(result.warnings);
  if (report)
    logSizes(
      files.filter(({ path }) => finder.isSheet(path)),
      result.files,
    );
  if (reportFile) {
    (await import('../core/explain/report/write.js')).writeReport(reportFile, result.report!);
    console.log(`winnowcss: Report: ${reportFile}`);
  }
  const rejections = new Map(result.rejections.map((each) => [path.resolve(root, each.file), each.rejected]));
  // As in gulp-purgecss, `rejected` puts the removed selectors in place of the CSS.
  const shown = result.files.map((file) => {
    const rejected = finder.isSheet(file.path) && rejections.get(sheetName(file.path));
    return rejected
      ? { path: file.path, contents: rejected.map((selector) => `${selector.trim()} {}`).join('\n') }
      : file;
  });
  return toVinylFiles(shown, files, root);
}

function streamsFor(task: Task, memory?: StreamMemory): () => Transform {
  const finder = new SheetFinder();
  const isRead = (file: Vinyl) => isReadable(file.path) || finder.isSheet(file.path);
  const purge = (files: Vinyl.BufferFile[]) => purgeFiles(task, finder, files);
  return () => allTogether(isRead, purge, finder, { memory, passOnFailure: true, strict: task.purger.options.strict });
}

/** Purges the piped sheets against the piped pages and scripts, and against the pages in `html`. */
export function uncss(options: GulpUncssOptions = {}): Transform {
  return streamsFor(setUp('uncss', options, optionWarner(uncss)))();
}

/** For watching: returns a function like `uncss` whose streams remember every file that they have been given. */
uncss.reusable = (options: GulpUncssOptions = {}): (() => Transform) =>
  streamsFor(setUp('uncss', options, optionWarner(uncss.reusable), true), new StreamMemory());

/** `uncss` with the defaults of gulp-purgecss. */
export function purgecss(options: GulpUncssOptions = {}): Transform {
  return streamsFor(setUp('purgecss', { ...likePurgeCss(), ...options }, optionWarner(purgecss)))();
}
