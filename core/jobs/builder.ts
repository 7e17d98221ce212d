import path from 'node:path';
import { realPath } from '../base/disk-paths.js';
import { UsageError } from '../base/errors.js';
import { toList } from '../base/options.js';
import { relativePath } from '../base/urls.js';
import { Destination } from '../site/destination.js';
import { isMedia, kindOf } from '../site/kinds.js';
import { OutputRecord } from '../site/output-record.js';
import type { Site } from '../site/site.js';
import type { BuildResult } from '../types.js';
import { openInput, type BuildInput } from './build-input.js';
import { newBuildJob, type BuildJob, type JobSettings, type SiteBuildOptions } from './build-options.js';
import { finishBuild, writeSideFiles } from './build-result.js';
import { runSteps } from './build-steps.js';

/** The main job, from a folder to a folder. A second run redoes only what a change affects. */
export class Builder {
  readonly job: BuildJob;
  /** The site of the latest run, finished or not. */
  site: Site | undefined;

  constructor(options: SiteBuildOptions, settings?: JobSettings) {
    this.job = newBuildJob(options, settings);
  }

  /** `onFolder` hears of each folder just before it is listed, so that a watcher misses no change. */
  async run(onFolder?: (folder: string) => void): Promise<BuildResult> {
    const { job } = this;
    const { dest } = job.options;
    if (!dest) throw new UsageError('name the destination folder, with -d or the option "dest"');
    const input = await openInput(job, { onFolder });
    this.site = input.site;
    return buildInto(path.resolve(dest), job, input);
  }
}

async function buildInto(folder: string, job: BuildJob, input: BuildInput): Promise<BuildResult> {
  const destination = new Destination(folder, new OutputRecord(folder, sourceId(job, input), job.cache));
  try {
    const built = await runSteps(job, input, () => copyEarly(job, input, destination));
    const sheets = await built.sizes.measure();
    job.options.onProgress?.({ step: 'writing' });
    await stage(input.site, destination);
    writeSideFiles(built);
    return await finishBuild(job, built, { sheets, ...(await destination.commit()) });
  } catch (error) {
    await destination.abandon();
    throw error;
  }
}

/** Tells apart the sources that share a destination. Builds of different pages of one folder are different sources. */
function sourceId({ options }: BuildJob, { site, mirrored, otherPages = [] }: BuildInput): string {
  const parts = mirrored ? toList(options.pages) : [realPath(site.root), ...otherPages.map((page) => site.name(page))];
  return JSON.stringify(parts);
}

/** Starts to copy, on other threads, the files that the steps seldom edit. */
function copyEarly({ options, tasks }: BuildJob, { site, mirrored }: BuildInput, destination: Destination): void {
  if (mirrored) return;
  const keepsScripts = !tasks.selectors && !options.minifyJs && !options.hash;
  for (const file of site.files) {
    const isLikelyFinal = isMedia(file) || (keepsScripts && kindOf(file) === 'script');
    if (isLikelyFinal && !site.changed.has(file)) destination.copy(relativePath(site.root, file), file);
  }
}

/** Gives the destination every file of the built site. Nothing is in place until it commits. */
async function stage(site: Site, destination: Destination): Promise<void> {
  const nameOf = (file: string) => relativePath(site.root, file);
  // Since a copy was started, its file may have been edited or removed.
  await destination.keepOnly(new Set([...site.files].filter((file) => !site.changed.has(file)).map(nameOf)));
  for (const file of site.files) {
    if (destination.has(nameOf(file))) continue;
    if (site.isHeld(file)) destination.write(nameOf(file), () => site.bytes(file));
    else destination.copy(nameOf(file), file);
  }
}
