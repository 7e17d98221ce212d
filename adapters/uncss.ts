import { formatWarning, UsageError } from '../core/base/errors.js';
import { toList } from '../core/base/options.js';
import { uncssJoined } from '../core/jobs/uncss-joined.js';
import type { JoinedOptions, SelectorReport, Warning } from '../core/types.js';
import postcssPlugin from './postcss.js';

export interface Options extends JoinedOptions {
  /** Also gives the original CSS and the lists of selectors. */
  report?: boolean;
}

export type Report = SelectorReport;
export type Callback = (error: Error | null, css?: string, report?: Report) => void;

export interface Result {
  css: string;
  report?: Report;
  warnings: Warning[];
}

async function run(files: unknown, { report, ...options }: Options = {}): Promise<Result> {
  const pages = toList(files);
  if (!pages.every((page) => typeof page === 'string'))
    throw new UsageError('UnCSS: the pages must be paths, globs, URLs or markup');
  const result = await uncssJoined(pages, options, { isLikeUncss: true });
  return { css: result.css, report: report ? result.report() : undefined, warnings: result.warnings };
}

/** The CSS that the pages need, as one sheet. Without a callback it returns a promise. */
function uncss(files: string | string[], options?: Options): Promise<Result>;
function uncss(files: string | string[], callback: Callback): void;
function uncss(files: string | string[], options: Options | undefined, callback: Callback): void;
function uncss(files: string | string[], options?: Options | Callback, callback?: Callback): Promise<Result> | void {
  if (typeof options === 'function') return uncss(files, {}, options);
  const running = run(files, options ?? undefined);
  if (!callback) return running;
  // Called outside the promise, so that what the callback throws is not swallowed.
  running.then(
    ({ css, report, warnings }) => {
      for (const warning of warnings) console.warn(`winnowcss: ${formatWarning(warning)}`);
      process.nextTick(callback, null, css, report);
    },
    (error: Error) => process.nextTick(callback, error),
  );
}

uncss.postcssPlugin = postcssPlugin;

export { uncss as default, uncss as 'module.exports' };
