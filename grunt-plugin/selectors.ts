import fs from 'node:fs';
import path from 'node:path';
import { UsageError } from '../core/base/errors.js';
import { placeListedFiles } from '../core/site/placement.js';
import type { SelectorsJobOptions } from '../core/types.js';
import { logWarnings, mappingsOf, optionsOf, registerTask, writeOutput, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  registerTask(grunt, 'selectors', 'Shorten class names and ids in pages, sheets and scripts.', async (task) => {
    const options = optionsOf<SelectorsJobOptions>(grunt, task, { cache: true });
    const refusal = `selectors:${task.target}: give each source one "dest" of its own, as "expand" does`;
    if (task.files.some(({ dest }) => !dest)) throw new UsageError(refusal);
    const mappings = mappingsOf(grunt, task, options);
    if (!mappings.length) return void grunt.log.error('No files created.');
    const destinations = new Map<string, string>();
    const folders = new Set<string>();
    for (const { sources, dest, cwd } of mappings) {
      for (const [at, source] of sources.entries()) {
        const known = destinations.get(path.resolve(source));
        if (at > 0 || (known && known !== path.resolve(dest))) throw new UsageError(refusal);
        destinations.set(path.resolve(source), path.resolve(dest));
        folders.add(cwd ?? path.dirname(source));
      }
    }

    const { renameInMemory } = await import('../core/selectors/in-memory.js');
    const { summariseNames } = await import('../core/selectors/summary.js');
    const files = [...destinations.keys()].map((file) => ({ path: file, contents: fs.readFileSync(file) }));
    const placement = placeListedFiles(options, { folders: [...folders], pageFolder: mappings[0]?.cwd });
    // The only new files are source maps, which go beside their sheets and scripts.
    const destination = (file: string) =>
      destinations.get(file) ??
      path.join(path.dirname(destinations.get(file.replace(/\.map$/, ''))!), path.basename(file));
    const result = renameInMemory(files, { ...options, ...placement }, { destination });
    logWarnings(grunt, result.warnings);
    // Names must be on record before any page uses them.
    for (const { path: file, contents } of result.sideFiles) writeOutput(grunt, file, contents);
    for (const { path: file, contents } of result.files)
      writeOutput(grunt, destination(path.resolve(placement.root, file)), contents);
    grunt.log.ok(summariseNames(result.names));
  });
}
