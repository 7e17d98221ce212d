import fs from 'node:fs';
import path from 'node:path';
import { messageOf, UsageError } from '../core/base/errors.js';
import { readJson } from '../core/base/json.js';
import { isRecord } from '../core/base/options.js';

const USUAL_NAMES = ['js', 'mjs', 'cjs', 'json'].map((extension) => `winnowcss.config.${extension}`);
const PATH_OPTIONS = ['root', 'dest', 'report', 'cache'];

async function contentsOf(file: string): Promise<unknown> {
  if (!fs.existsSync(file)) throw new Error('no such file');
  if (!/\.[cm]?js$/.test(file)) return readJson(file);
  return (await import('../core/base/user-modules.js')).importCurrent(file);
}

/** The absolute paths at which `loadConfig` looks. */
export const configPaths = (named: string | undefined): string[] =>
  (named === undefined ? USUAL_NAMES : [named]).map((name) => path.resolve(name));

/** The options in the named file, or in `winnowcss.config.*` in the working directory. Its folders are relative to it. */
export async function loadConfig(named: string | undefined): Promise<Record<string, unknown>> {
  const file = named ?? USUAL_NAMES.find((name) => fs.existsSync(path.resolve(name)));
  if (file === undefined) return {};
  const config = await contentsOf(path.resolve(file)).catch((error: unknown) => {
    throw new UsageError(`the config file could not be read: ${messageOf(error)}`, { file });
  });
  if (!isRecord(config)) throw new UsageError('the config file must hold or export an object of options', { file });
  const paths = PATH_OPTIONS.flatMap((name) =>
    typeof config[name] === 'string' ? [[name, path.resolve(path.dirname(file), config[name])] as const] : [],
  );
  return { ...config, ...Object.fromEntries(paths) };
}
