import fs from 'node:fs';
import path from 'node:path';
import { format } from 'node:util';
import { UsageError } from '../core/base/errors.js';
import { is } from '../core/base/options.js';
import { plural } from '../core/base/plural.js';
import { describeSaving, formatBytes, measure } from '../core/base/sizes.js';
import { fromRunnerOptions } from '../core/compat/cssmin-options.js';
import type { Warn } from '../core/compat/old-options.js';
import { cssmin } from '../core/jobs/cssmin.js';
import { placeListedFiles } from '../core/site/placement.js';
import type { MemoryFile, RunnerOptions } from '../core/types.js';
import { wouldRead } from './sources.js';
import {
  eachMapping,
  logWarnings,
  optionsOf,
  optionWarner,
  registerTask,
  writeOutput,
  type Grunt,
  type MultiTask,
} from './support.js';

interface TaskOptions {
  report?: 'min' | 'gzip' | boolean;
  /** An early spelling of `report: 'gzip'`. */
  gzip?: boolean;
  debug?: boolean;
}

const taskRules = { report: is.oneOf('min', 'gzip', true, false), gzip: is.boolean, debug: is.boolean };

const contentsOf = (files: readonly MemoryFile[]) => Buffer.concat(files.map(({ contents }) => Buffer.from(contents)));

async function sizesText(before: number, after: Buffer, report: TaskOptions['report']): Promise<string> {
  if (report === false) return '';
  const gzip = report === 'gzip' ? ` → ${formatBytes((await measure(after)).gzip)} (gzip)` : '';
  return ` ${describeSaving(before, after.length)}${gzip}`;
}

/** A destination that is held back cannot be the source of a later one, which would get its old contents. */
function refuseChains(grunt: Grunt, { name, target, files }: MultiTask): void {
  for (const [at, { dest }] of files.entries()) {
    if (!dest || !files.slice(at + 1).some((later) => wouldRead(grunt, later, dest))) continue;
    throw new UsageError(
      `${name}:${target}: "${dest}" is also the source of a later destination; with "strict", give it a target of its own`,
    );
  }
}

async function run(grunt: Grunt, task: MultiTask, warn: Warn): Promise<void> {
  const given = optionsOf<RunnerOptions & TaskOptions>(grunt, task, { cache: true, singleFile: true });
  const settled = fromRunnerOptions<TaskOptions>(given, taskRules, warn);
  const { gzip, report = gzip ? 'gzip' : 'min', debug, rebase, sourceMap, ...options } = settled;
  const totals = { before: 0, after: [] as Buffer[], maps: 0 };

  // With `strict`, nothing is written until every destination has succeeded.
  const held: MemoryFile[] = [];
  if (options.strict) refuseChains(grunt, task);

  for (const { sources: names, dest } of eachMapping(grunt, task, options)) {
    const started = Date.now();
    const sources = names.map((file) => ({ path: file, contents: fs.readFileSync(file) }));
    const { files, warnings } = await cssmin(sources, {
      ...options,
      // In grunt-contrib-cssmin `rebase: true` outranks `rebaseTo`, which outranks `rebase: false`.
      ...(rebase === true ? { rebaseTo: path.dirname(dest) } : !options.rebaseTo && { rebase }),
      ...placeListedFiles(options, { folders: names.map((name) => path.dirname(name)) }),
      concat: dest,
      sourceMap: sourceMap && 'file',
    });
    logWarnings(grunt, warnings);
    const unchanged = new Set<object>(sources);
    const made = files.filter((file) => !unchanged.has(file));
    if (options.strict) held.push(...made);
    else for (const file of made) writeOutput(grunt, file.path, file.contents);

    const sheets = made.filter((file) => !file.path.endsWith('.map'));
    const [before, after] = [contentsOf(sources).length, contentsOf(sheets)];
    totals.before += before;
    totals.after.push(after);
    totals.maps += made.length - sheets.length;
    grunt.log.verbose.writeln(`File ${dest} created.${await sizesText(before, after, report)}`);
    if (debug) {
      const [originalSize, minifiedSize] = [before, after.length];
      const efficiency = originalSize && 1 - minifiedSize / originalSize;
      grunt.log.writeln(format({ efficiency, minifiedSize, originalSize, timeSpent: Date.now() - started }));
    }
  }

  for (const file of held) writeOutput(grunt, file.path, file.contents);

  const count = (amount: number, noun: string) => `${plural(amount, noun)} created.`;
  if (totals.maps) grunt.log.ok(count(totals.maps, 'sourcemap'));
  if (!totals.after.length) grunt.log.error('No files created.');
  else
    grunt.log.ok(
      count(totals.after.length, 'file') + (await sizesText(totals.before, Buffer.concat(totals.after), report)),
    );
}

export function register(grunt: Grunt): void {
  const warn = optionWarner(grunt);
  registerTask(grunt, 'cssmin', 'Join and minify stylesheets.', (task) => run(grunt, task, warn));
}
