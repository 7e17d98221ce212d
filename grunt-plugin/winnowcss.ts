import path from 'node:path';
import { UsageError } from '../core/base/errors.js';
import { toList } from '../core/base/options.js';
import { toPosix } from '../core/base/urls.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import type { BuildOptions } from '../core/types.js';
import { logWarnings, optionsOf, registerTask, type Grunt, type MultiTask } from './support.js';

/** A target's files as the Gruntfile has them, before Grunt expands them. */
interface SiteMapping {
  src?: string | string[];
  dest?: string;
  cwd?: string;
  expand?: boolean;
}

const EVERYTHING = /(^|\/)\*\*(\/\*)?$/;

/** The site that a mapping names: a folder, all that is in one, or some pages. Exclusions become `exclude`. */
function siteOf(grunt: Grunt, { src, dest, cwd, expand }: SiteMapping, options: Partial<BuildOptions>) {
  const patterns = toList(src).filter((pattern) => !pattern.startsWith('!'));
  const folder = patterns.length === 1 ? path.join(cwd ?? '', patterns[0]!.replace(EVERYTHING, '')) : undefined;
  const isFolder = folder !== undefined && grunt.file.isDir(folder);
  const root = isFolder ? (expand ? (cwd ?? '.') : folder) : (cwd ?? options.root);
  const exclusions = toList(src).flatMap((pattern) => (pattern.startsWith('!') ? [pattern.slice(1)] : []));
  const fromRoot = (pattern: string) => `/${toPosix(path.relative(root ?? '.', path.join(cwd ?? '', pattern)))}`;
  if (exclusions.length && root === undefined)
    throw new UsageError('winnowcss: to exclude files, make "src" the folder of the site');
  return {
    root,
    dest: dest ?? options.dest,
    pages: isFolder ? options.pages : patterns,
    exclude: [...toList(options.exclude), ...exclusions.map((each) => (each.startsWith('**') ? each : fromRoot(each)))],
  };
}

/** Grunt's own list of files leaves out URLs and what does not exist, and with `expand` has an entry for each file. */
function mappingsAsWritten(task: MultiTask): SiteMapping[] {
  const written = (task.files as { orig: SiteMapping }[]).map(({ orig }) => [JSON.stringify(orig), orig] as const);
  return [...new Map(written).values()];
}

export function register(grunt: Grunt): void {
  registerTask(grunt, 'winnowcss', 'Write a deployable copy of a site with less CSS.', async (task) => {
    const { checkBuildOptions } = await import('../core/jobs/build-options.js');
    const { failOnDifference, summariseBuild, warningsOf } = await import('../core/jobs/build-summary.js');
    const { dryRun } = await import('../core/jobs/build.js');
    const { Builder } = await import('../core/jobs/builder.js');
    const given = optionsOf<Partial<BuildOptions>>(grunt, task, {});
    new TaskAlias('build', 'winnowcss').inErrors(() => checkBuildOptions(given));
    const mappings = mappingsAsWritten(task);
    const builds = mappings.length
      ? mappings.map((mapping) => ({ ...given, ...siteOf(grunt, mapping, given) }))
      : [given];
    for (const options of builds) {
      if (!options.dest || !(options.root ?? toList(options.pages)[0]))
        throw new UsageError(
          `winnowcss:${task.target}: name the site's folder and the destination, as in { src: 'site', dest: 'dist' }`,
        );
      const isDryRun = Boolean(grunt.option('no-write'));
      const result = await (isDryRun ? dryRun(options) : new Builder(options, { skipsReasons: true }).run());
      logWarnings(grunt, warningsOf(result));
      grunt.log.writeln(summariseBuild(result, isDryRun ? { dest: options.dest } : options));
      failOnDifference(result);
    }
  });
}
