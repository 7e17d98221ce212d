import { createRequire } from 'node:module';
import path from 'node:path';
import { isFile } from '../../base/disk-paths.js';
import { firstLineOf, UsageError, WinnowError } from '../../base/errors.js';
import { checkOptions, is, isRecord, type OptionRule } from '../../base/options.js';
import { ignoresRule } from '../../selectors/options.js';
import type { Ignores } from '../../types.js';
import { PROCESSORS, type Processor } from './processors.js';

export interface ShorterCssConfig {
  processors?: Record<string, Processor>;
  /** From the name of a processor to the extensions of its files. */
  bindings?: Record<string, string[]>;
  ignores?: Ignores;
}

export type ProcessorSettings = Required<ShorterCssConfig>;

const DEFAULT_FILE = 'shortercss.config.js';

const recordOf = (item: OptionRule): OptionRule => ({
  expects: `an object whose values are each ${item.expects}`,
  accepts: (value) => isRecord(value) && Object.values(value).every(item.accepts),
});

const extensions: OptionRule = {
  expects: 'a list of extensions',
  accepts: (value) => Array.isArray(value) && value.every(is.string.accepts),
};

const rules = { processors: recordOf(is.function), bindings: recordOf(extensions), ignores: ignoresRule };

function load(specifier: string): unknown {
  try {
    const loaded: unknown = createRequire(path.resolve('package.json'))(specifier);
    return isRecord(loaded) && 'default' in loaded ? loaded.default : loaded;
  } catch (error) {
    throw new WinnowError(`could not be loaded: ${firstLineOf(error)}`, { file: specifier }, { cause: error });
  }
}

/** To ShorterCSS, a leading slash means the project's root. */
function loadConfig(name: string | undefined): unknown {
  const file = [path.join(process.cwd(), name ?? DEFAULT_FILE), path.resolve(name ?? DEFAULT_FILE)].find(isFile);
  if (!file && name !== undefined) throw new WinnowError('no such config file', { file: name });
  return file ? load(file) : {};
}

/** Takes an object, the path of a config file, or nothing for `shortercss.config.js`. */
export function settingsFrom(given?: ShorterCssConfig | string): ProcessorSettings {
  const config = (given === undefined || typeof given === 'string' ? loadConfig(given) : given) as ShorterCssConfig;
  checkOptions('shortercss', config, rules);
  const processors = { ...PROCESSORS, ...config.processors };
  const bindings = { css: ['css'], html: ['html'], ...config.bindings };
  const unknown = Object.keys(bindings).find((name) => !Object.hasOwn(processors, name));
  if (unknown !== undefined) throw new UsageError(`shortercss: "bindings" names "${unknown}", which is no processor`);
  return { processors, bindings, ignores: { classes: [], ids: [], ...config.ignores } };
}

/** For gulp-selectors, whose `processors` are bindings, and where an unknown name is a module to load. */
export function settingsFromBindings(
  bindings: Record<string, string[]> | undefined | null,
  ignores?: Ignores,
): ProcessorSettings {
  checkOptions(
    'selectors.run',
    { processors: bindings, ignores },
    { processors: rules.bindings, ignores: ignoresRule },
  );
  const modules = Object.keys(bindings ?? {}).filter((name) => !Object.hasOwn(PROCESSORS, name));
  const processors = Object.fromEntries(modules.map((name) => [name, load(name) as Processor]));
  return settingsFrom({ processors, bindings: bindings ?? undefined, ignores });
}
