import path from 'node:path';
import type { Transform } from 'node:stream';
import type Vinyl from 'vinyl';
import { checkOptions } from '../core/base/options.js';
import { describeSaving } from '../core/base/sizes.js';
import { idleOption, type Warn } from '../core/compat/old-options.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import { likePurgeCss } from '../core/compat/uncss-options.js';
import { reportPath, reportRule } from '../core/explain/report/option.js';
import { Purger } from '../core/jobs/uncss.js';
import { isMarkup, isReadable } from '../core/site/kinds.js';
import { placeListedFiles } from '../core/site/placement.js';
import { sheetName, withSheetNames } from '../core/site/sheet-names.js';
import type { MemoryFile, ReportOption, UncssOptions } from '../core/types.js';
import { toMemoryFile, toVinylFiles } from './files.js';
import { optionWarner } from './option-warner.js';
import { SheetFinder } from './sheet-finder.js';
import { StreamMemory } from './stream-memory.js';
import { allTogether, logWarnings } from './streams.js';

export interface GulpUncssOptions extends UncssOptions {
  /** The path of a report. `false` logs no sizes. */
  report?: ReportOption;
  /** gulp-uncss accepts these and does nothing with them; here that is said in a warning. */
  stylesheets?: string | string[];
  banner?: boolean;
  raw?: string;
}

interface PurgeTask {
  purger: Purger;
  report: ReportOption;
  alias: TaskAlias;
}

/** `name` is the one that the user called. */
function setUp(name: string, given: GulpUncssOptions, warn: Warn, isRepeated = false): PurgeTask {
  const { stylesheets, banner, raw, report, ...options } = given;
  checkOptions(name, { report }, { report: reportRule });
  for (const [option, value] of Object.entries({ stylesheets, banner, raw }))
    if (value) warn(idleOption(name, option, 'in Gulp, each piped sheet is purged where it stands'));
  const alias = new TaskAlias('uncss', name);
  const purger = alias.inErrors(() => new Purger(options, { isRepeated, warn: alias.inWarnings(warn) }));
  return { purger, report: report ?? true, alias };
}

function logSizes(sheets: Vinyl.BufferFile[], results: MemoryFile[]): void {
  const sizes = new Map(results.map(({ path, contents }) => [path, Buffer.byteLength(contents)]));
  for (const { path, relative, contents } of sheets)
    console.log(`winnowcss: ${relative}: ${describeSaving(contents.length, sizes.get(path)!)}`);
}

async function purgeFiles(
  { purger, report }: PurgeTask,
  finder: SheetFinder,
  files: Vinyl.BufferFile[],
): Promise<Vinyl[]> {
  const [first] = files;
  if (!first) return [];
  const placement = placeListedFiles(purger.options, {
    cwd: first.cwd,
    folders: files.map(({ base }) => base),
    pageFolder: files.find(({ path }) => isMarkup(path) && !finder.isSheet(path))?.base,
  });
  const { root } = placement;
  const reportFile = reportPath(report);
  const result = await withSheetNames(files.map(toMemoryFile), finder.isSheet, (named) =>
    purger.run(named, { ...placement, reports: reportFile !== undefined }),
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

function streamsFor(task: PurgeTask, memory?: StreamMemory): () => Transform {
  const finder = new SheetFinder();
  const isRead = (file: Vinyl) => isReadable(file.path) || finder.isSheet(file.path);
  const purge = (files: Vinyl.BufferFile[]) => purgeFiles(task, finder, files);
  return () =>
    allTogether(isRead, purge, finder, {
      memory,
      passOnFailure: true,
      strict: task.purger.options.strict,
      alias: task.alias,
    });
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
