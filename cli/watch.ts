import { messageOf } from '../core/base/errors.js';
import { WatchLoop, type OptionSource } from '../core/jobs/watch/loop.js';
import { newWarnings, summariseCause, summariseRebuild } from '../core/jobs/watch/summary.js';
import type { BuildOptions, BuildResult } from '../core/types.js';
import { printWarnings } from './command.js';

interface WatchPrinter {
  printWhole: (result: BuildResult, options: BuildOptions) => void;
  asJson: boolean | undefined;
  /** Takes the line of progress away. */
  clear: () => void;
}

/** `winnowcss --watch`: prints the first result whole, and of each later one what has changed. */
export async function watchUntilStopped(
  source: OptionSource,
  { printWhole, asJson, clear }: WatchPrinter,
): Promise<void> {
  let previous: BuildResult | undefined;
  const loop = new WatchLoop(source, await source.read(), {
    onIdle: clear,
    onBuild({ error, result, changed, options }) {
      if (!result) {
        if (changed.length && !asJson) console.error(summariseCause(changed));
        return console.error(`winnowcss: ${messageOf(error)}`);
      }
      if (asJson || !previous) printWhole(result, options);
      else {
        printWarnings(newWarnings(result, previous));
        console.log(`${summariseCause(changed)}\n${summariseRebuild(result, previous, options.dest)}`);
      }
      previous = result;
    },
  });
  await loop.start();
  console.error('Watching for changes. Press Ctrl+C to stop.');
  await new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.once(signal, resolve)));
  await loop.close();
}
