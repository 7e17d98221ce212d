import type { BuildOptions, BuildResult, MemoryFile } from '../types.js';
import { openInput, type PipedFile } from './build-input.js';
import { newBuildJob, type SiteBuildOptions } from './build-options.js';
import { finishBuild, resultOf, writeSideFiles } from './build-result.js';
import { runSteps } from './build-steps.js';
import { Builder } from './builder.js';

/** Writes a deployable copy of a site: build blocks applied, each stylesheet purged and minified, the rest as it is. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  return new Builder(options).run();
}

/** Builds the files of a stream, whose paths lie below the option `root`, and gives the built site back. */
export async function buildStream(
  piped: readonly PipedFile[],
  options: SiteBuildOptions,
): Promise<BuildResult & { files: MemoryFile[] }> {
  const job = newBuildJob(options, { skipsReasons: true });
  const built = await runSteps(job, await openInput(job, { piped }));
  const { site } = built.input;
  const files = [...site.files].map((file) => ({
    path: file,
    contents: site.finalBytes(file),
    sourceMap: site.sourceMap(file),
  }));
  const sheets = await built.sizes.measure();
  writeSideFiles(built);
  const written = files.map((file) => site.name(file.path));
  return Object.assign(await finishBuild(job, built, { sheets, written, removed: [] }), { files });
}

/** Does all but write: not the site, nor a report or a map of names. */
export async function dryRun(options: SiteBuildOptions): Promise<BuildResult> {
  const job = newBuildJob(options, { skipsReasons: true });
  const built = await runSteps(job, await openInput(job));
  return resultOf(built, { sheets: await built.sizes.measure(), written: [], removed: [] });
}
