import { UsageError, WinnowError } from '../core/base/errors.js';
import { formatDifferences, conclusionOf } from '../core/browser/summary.js';
import { verify } from '../core/jobs/verify.js';
import type { VerifyOptions } from '../core/types.js';
import { logWarnings, registerTask, type Grunt, type MultiTask } from './support.js';

/** A target names its folders as `src` and `dest`, or as `original` and `built`, in its options or beside them. */
function comparisonsOf(task: MultiTask): VerifyOptions[] {
  const options = task.options<Partial<VerifyOptions>>({}) as VerifyOptions;
  const { original = options.original, built = options.built } = task.data as Partial<VerifyOptions>;
  if (!task.files.length) return [{ ...options, original, built }];
  if (task.files.length > 1 && options.report)
    throw new UsageError('verify: a target with "report" takes one pair of folders');
  return task.files.map(({ src = [], dest }) => {
    if (src.length !== 1 || !dest)
      throw new UsageError('verify: "src" must be one folder that exists, and "dest" its built copy');
    return { ...options, original: src[0]!, built: dest };
  });
}

export function register(grunt: Grunt): void {
  registerTask(
    grunt,
    'verify',
    'Check in a browser that a built site looks and behaves like its original.',
    async (task) => {
      for (const options of comparisonsOf(task)) {
        const report = grunt.option('no-write') ? undefined : options.report;
        const result = await verify({ screenshots: report !== undefined, ...options, report });
        logWarnings(grunt, result.warnings);
        if (!result.ok) {
          grunt.log.writeln(formatDifferences(result));
          throw new WinnowError(conclusionOf(result));
        }
        grunt.log.ok(conclusionOf(result));
      }
    },
  );
}
