import type { BuildOptions, BuildResult, Watcher } from '../../types.js';
import { WatchLoop } from './loop.js';

/**
 * Builds now, and whenever something changes that the last build read or looked for. `changed` holds the absolute paths
 * that started a build. A failed build is reported, leaves the output as it was, and does not end the watch.
 */
export async function watch(
  options: BuildOptions,
  onBuild: (error: unknown, result?: BuildResult, changed?: string[]) => void,
): Promise<Watcher> {
  const loop = new WatchLoop(undefined, options, {
    onBuild: ({ error, result, changed }) => onBuild(error, result, changed),
  });
  await loop.start();
  return { close: () => loop.close() };
}
