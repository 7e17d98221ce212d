import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../core/base/errors.js';
import { enforceStrict } from '../core/base/strict.js';
import { fromCriticalOptions, withLikelyWebRoot } from '../core/compat/critical-options.js';
import { placeListedFiles } from '../core/site/placement.js';
import type { CriticalRunnerOptions } from '../core/types.js';
import {
  logWarnings,
  mappingsOf,
  optionsOf,
  optionWarner,
  registerTask,
  writeOutput,
  type Grunt,
  type Mapping,
} from './support.js';

/** For such a destination grunt-critical writes the CSS alone. */
const STYLESHEET_NAME = /\.(css|scss|sass|less|styl)$/i;

function pageOf(label: string, { sources, dest, cwd }: Mapping): { source: string; dest: string; folder: string } {
  const [source] = sources as [string];
  if (STYLESHEET_NAME.test(dest) && !STYLESHEET_NAME.test(source))
    throw new UsageError(
      `${label}: "${dest}" is a stylesheet, but this task writes pages with their CSS inlined. ` +
        'Name a page as "dest", or keep grunt-critical for a separate sheet',
    );
  if (sources.length > 1)
    throw new UsageError(`${label}: give each source one "dest" of its own, as "expand" does, or none`);
  return { source, dest, folder: cwd ?? path.dirname(source) };
}

export function register(grunt: Grunt): void {
  const warn = optionWarner(grunt);
  registerTask(grunt, 'critical', "Inline the CSS of each page's first paint.", async (task) => {
    const given = optionsOf<CriticalRunnerOptions>(grunt, task, { cache: true });
    const { strict, htmlroot, ...options } = fromCriticalOptions(given, warn);
    const mappings = mappingsOf(grunt, task, { strict, inPlace: true });
    if (!mappings.length) return void grunt.log.error('No files created.');
    const pages = mappings.map((mapping) => pageOf(`${task.name}:${task.target}`, mapping));

    const { critical } = await import('../core/jobs/critical.js');
    const { summariseCritical } = await import('../core/delivery/critical/summary.js');
    const files = pages.map(({ source }) => ({ path: path.resolve(source), contents: fs.readFileSync(source) }));
    const folders = pages.map(({ folder }) => folder);
    const placement = placeListedFiles(options, { folders, pageFolder: folders.toSorted()[0] });
    const result = await withLikelyWebRoot({ htmlroot, isFromBase: !given.htmlroot }, placement.htmlroot!, (webRoot) =>
      critical(files, { ...options, ...placement, htmlroot: webRoot }),
    );
    enforceStrict(result.warnings, strict);
    logWarnings(grunt, result.warnings);
    const contents = new Map(result.files.map((file) => [file.path, file.contents]));
    for (const { source, dest } of pages) writeOutput(grunt, dest, contents.get(path.resolve(source))!);
    grunt.log.ok(summariseCritical(result.pages));
  });
}
