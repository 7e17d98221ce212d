import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile } from '../base/disk-paths.js';
import { firstLineOf, UsageError } from '../base/errors.js';
import { isRecord } from '../base/options.js';

export const PURGECSS_CONFIG = 'purgecss.config.js';

/** The options in the working directory's config file, but for those that only tell PurgeCSS's command its files. */
export async function readPurgeCssConfig(): Promise<Record<string, unknown> | undefined> {
  const file = path.resolve(PURGECSS_CONFIG);
  if (!isFile(file)) return undefined;
  try {
    const exported = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
    let config = exported;
    // A compiled ES module has its default export one level further down.
    while (isRecord(config.default) && config.default !== config) config = config.default;
    if (config.default !== undefined) throw new Error('it must export an object');
    const { css, output, stdin, stdout, ...options } = config;
    return options;
  } catch (error) {
    throw new UsageError(`could not be read: ${firstLineOf(error)}`, { file: PURGECSS_CONFIG }, { cause: error });
  }
}
