import path from 'node:path';
import type { Processor, Result, Root, Stringifier } from 'postcss';
import { formatWarning, UsageError } from '../core/base/errors.js';
import { globFolders } from '../core/base/globs.js';
import { checkOptions, is, toList, withoutUnset } from '../core/base/options.js';
import { PURGECSS_CONFIG, readPurgeCssConfig } from '../core/compat/purgecss-config.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import { purgeTree } from '../core/jobs/uncss-tree.js';
import { Purger } from '../core/jobs/uncss.js';
import type { UncssOptions, Warning } from '../core/types.js';

export interface Options extends UncssOptions {
  /** Gives the `content` for the sheet at this path. */
  contentFunction?: (file: string) => UncssOptions['content'];
}

// The directive reaches the published types, which must compile with PostCSS 7 and with none.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment
/** @ts-ignore */
type Plugin = import('postcss').Plugin;

type PluginStep = (root: Root, result: Result, stringify?: Stringifier) => Promise<void>;

const PLUGIN = 'winnowcss';
const alias = new TaskAlias('uncss', 'winnowcss/postcss');

function setUp({ contentFunction, ...options }: Options, warn: (warning: Warning) => void) {
  if (options.engine === 'purgecss')
    throw new UsageError(
      "winnowcss/postcss: engine: 'purgecss' is not offered here; PurgeCSS has a PostCSS plugin of its own",
    );
  checkOptions('winnowcss/postcss', { contentFunction }, { contentFunction: is.function });
  const purger = alias.inErrors(() => new Purger({ html: [], ...options }, { warn: alias.inWarnings(warn) }));
  return { contentFunction, purger };
}

function reportInputs(result: Result, files: string[], { html, content, root = '.' }: UncssOptions): void {
  const parent = result.opts.from;
  for (const file of files) result.messages.push({ type: 'dependency', plugin: PLUGIN, file, parent });
  const globs = [...toList(html), ...toList(content)].filter((entry) => typeof entry === 'string');
  for (const folder of globFolders(globs, root))
    result.messages.push({ type: 'dir-dependency', plugin: PLUGIN, ...folder, parent });
}

/**
 * A plugin that runs `step` after all others, in PostCSS 7 and 8. Version 8 needs an object with `OnceExit` for that,
 * and version 7 calls each plugin as a function. Both unpack a list of `plugins`, so the list starts with a function
 * that, in version 7, takes the object out before its turn and adds a function at the end.
 */
function runningLast(step: PluginStep): Plugin {
  const forVersion8: Plugin = {
    postcssPlugin: PLUGIN,
    OnceExit: (root, { result, stringify }) => step(root, result, stringify),
  };
  const forVersion7 = Object.assign((root: Root, result: Result) => step(root, result), { postcssPlugin: PLUGIN });
  function chooseVersion(_: Root, { processor }: { processor: Processor }): void {
    // Grunt copies the objects in its options, but not their functions.
    const index = processor.plugins.findIndex((plugin) => (plugin as Plugin).OnceExit === forVersion8.OnceExit);
    if (parseInt(processor.version) >= 8 || index < 0) return;
    processor.plugins.splice(index, 1);
    processor.plugins.push(forVersion7);
  }
  return Object.assign({ plugins: [chooseVersion, forVersion8] }, forVersion8);
}

/** Removes the rules that the pages in `html`, and the files in `content`, cannot use. */
function winnowcss(options: Options = {}): Plugin {
  const optionWarnings: Warning[] = [];
  const withoutConfigFile = setUp(options, (warning) => optionWarnings.push(warning));
  async function withConfigFile() {
    const stored = await readPurgeCssConfig();
    if (!stored) return withoutConfigFile;
    try {
      setUp(stored, (warning) => optionWarnings.push({ ...warning, file: PURGECSS_CONFIG }));
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(error.reason, { file: PURGECSS_CONFIG }) : error;
    }
    return setUp({ ...stored, ...withoutUnset(options) }, () => {});
  }
  let settled: ReturnType<typeof withConfigFile> | undefined;

  return runningLast(async (root, result, stringify) => {
    const { purger, contentFunction } = await (settled ??= withConfigFile());
    const content = contentFunction?.(root.source?.input.file ?? '') ?? purger.options.content;
    const file = path.resolve(result.opts.from ?? 'input.css');
    const { warnings, dependencies, rejected } = await purgeTree(purger, root, stringify, { file, content }).catch(
      alias.rethrow,
    );
    if (rejected.length) {
      const text = [`purging ${rejected.length} selectors:`, ...rejected].join('\n  ');
      result.messages.push({ type: 'purgecss', plugin: PLUGIN, text });
    }
    for (const warning of [...optionWarnings.splice(0), ...warnings])
      result.warn(formatWarning(warning), { plugin: PLUGIN });
    reportInputs(result, dependencies, { ...purger.options, content });
  });
}

// PostCSS looks here when the function is listed uncalled. Its types ask for `true`, but version 7 takes only a plugin.
winnowcss.postcss = true as const;
Object.defineProperty(winnowcss, 'postcss', { get: () => winnowcss() });
// Releases of postcss-purgecss have exported the plugin under each of these names.
winnowcss.default = winnowcss;
winnowcss.purgeCSSPlugin = winnowcss;

export { winnowcss as default, winnowcss as 'module.exports', winnowcss as purgeCSSPlugin };
