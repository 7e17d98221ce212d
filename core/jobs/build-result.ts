// What follows the steps of the main job, wherever the site goes.
import { writeAtomically } from '../base/atomic-write.js';
import { lazily } from '../base/collections.js';
import { appendLogs } from '../site/logs.js';
import type { BuildResult } from '../types.js';
import type { BuildJob } from './build-options.js';
import type { BuiltSite } from './build-steps.js';

export type OutputSummary = Pick<BuildResult, 'sheets' | 'written' | 'removed'>;

/** Call it before the site is put in place: names must be on record before any page uses them. */
export function writeSideFiles({ input, renaming }: BuiltSite): void {
  appendLogs(input.site);
  for (const { path, contents } of renaming?.sideFiles ?? []) writeAtomically(path, contents);
}

export function resultOf({ input, purged, renaming, visits, delivery }: BuiltSite, output: OutputSummary): BuildResult {
  const { site, pages, filter } = input;
  const decisions = lazily(() => purged?.decisions() ?? []);
  return {
    pages: pages.length,
    ...output,
    visits: visits.visits(output.sheets),
    ...delivery,
    leftOut: [...(filter?.leftOut ?? [])].map(([file, reason]) => ({ file, reason })),
    sources: purged?.sources,
    warnings: site.warnings,
    names: renaming?.names ?? [],
    keepers: purged?.keepers,
    get decisions() {
      return decisions();
    },
  };
}

/** Once the site is written: verifies it and writes the report, as the options ask. */
export async function finishBuild(job: BuildJob, built: BuiltSite, output: OutputSummary): Promise<BuildResult> {
  const { options } = job;
  job.names = built.renaming?.map;
  job.cache.prune();
  if (options.dest) built.input.filter?.warnOfSecretsIn(options.dest);
  const result = resultOf(built, output);
  if (options.verify) {
    const { verifyBuild } = await import('./build-verify.js');
    result.verification = await verifyBuild(built.input, options);
  }
  if (options.report) {
    const { writeReport } = await import('../explain/report/write.js');
    const { sheets, visits, fonts, decisions, keepers, names, warnings, verification } = result;
    writeReport(options.report, { sheets, visits, fonts, decisions, keepers, names, warnings, verification });
  }
  return result;
}
