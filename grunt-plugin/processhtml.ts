import { checkOptions } from '../core/base/options.js';
import { knownOptions } from '../core/compat/old-options.js';
import { processhtmlRules } from '../core/processhtml/options.js';
import { placementRules } from '../core/site/open.js';
import type { BlockOptions, PlacementOptions } from '../core/types.js';
import { logWarnings, mappingsOf, optionsOf, optionWarner, registerTask, writeOutput, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  const warn = optionWarner(grunt);
  registerTask(grunt, 'processhtml', 'Apply the build blocks of HTML files.', async (task) => {
    const rules = { ...processhtmlRules, ...placementRules };
    const given = optionsOf<BlockOptions & PlacementOptions>(grunt, task, { environment: task.target });
    const options = knownOptions('processhtml', given, rules, warn);
    checkOptions('processhtml', options, rules);
    const mappings = mappingsOf(grunt, task, options);
    if (!mappings.length) return;

    const { processMappings } = await import('../core/processhtml/on-disk.js');
    const list = grunt.option('no-write') ? undefined : options.list;
    const { outputs, warnings } = await processMappings(mappings, { ...options, list });
    logWarnings(grunt, warnings);
    for (const [file, contents] of outputs) {
      writeOutput(grunt, file, contents);
      grunt.log.verbose.writeln(`File ${file} created.`);
    }
  });
}
