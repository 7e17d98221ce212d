import fs from 'node:fs';
import path from 'node:path';
import type { SelectorsJobOptions } from '../core/selectors/in-memory.js';
import { UsageError } from '../core/site/errors.js';
import { existingSources, logWarnings, registerTask, writeOutput, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  registerTask(grunt, 'selectors', 'Shorten class names and ids in pages, sheets and scripts.', async (task) => {
    const options = task.options<SelectorsJobOptions>({});
    const destinations = new Map<string, string[]>();
    const folders = new Set<string>();
    for (const { src, dest, orig } of task.files) {
      const sources = existingSources(grunt, src);
      if (!dest || sources.length > 1)
        throw new UsageError(`selectors:${task.target}: map each source to a "dest" of its own, as "expand: true" does`);
      for (const source of sources.map((file) => path.resolve(file))) {
        destinations.set(source, [...(destinations.get(source) ?? []), dest]);
        folders.add(orig?.cwd ?? path.dirname(source));
      }
    }
    if (options.sourceMap) throw new UsageError('selectors: option "sourceMap" is not available in Grunt');

    const { renameInMemory } = await import('../core/selectors/in-memory.js');
    const { summariseNames } = await import('../core/selectors/summary.js');
    const files = [...destinations.keys()].map((file) => ({ path: file, contents: fs.readFileSync(file) }));
    const placement = { root: '.', allow: [...folders], htmlroot: options.root ?? task.files[0]?.orig?.cwd, cache: true };
    const result = renameInMemory(files, { ...placement, ...options });
    logWarnings(grunt, result.warnings);
    // Names must be on record before any page uses them.
    for (const { path: file, contents } of result.sideFiles) writeOutput(grunt, file, contents);
    for (const { path: file, contents } of result.files)
      for (const dest of destinations.get(file) ?? []) writeOutput(grunt, dest, contents);
    grunt.log.ok(summariseNames(result.names));
  });
}
