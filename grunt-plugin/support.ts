/// <reference types="grunt" />
import path from 'node:path';
import { hasContents, writeAtomically } from '../core/base/atomic-write.js';
import { formatWarning, messageOf, UsageError } from '../core/base/errors.js';
import { checkOptions } from '../core/base/options.js';
import { enforceStrict, strictRule } from '../core/base/strict.js';
import type { Warn } from '../core/compat/old-options.js';
import type { Strict, Warning } from '../core/types.js';
import { findSources } from './sources.js';

export type Grunt = IGrunt;
export type MultiTask = grunt.task.IMultiTask<unknown>;

/** Registers a multitask whose work may be asynchronous. A thrown error fails it with the error's message. */
export function registerTask(
  grunt: Grunt,
  name: string,
  description: string,
  run: (task: MultiTask) => Promise<void>,
): void {
  grunt.registerMultiTask(name, description, function (this: MultiTask) {
    const done = this.async();
    run(this).then(
      () => done(),
      (error: unknown) => done(new Error(messageOf(error), { cause: error })),
    );
  });
}

/** The target's options. With --no-write, not even the cache is written. */
export function optionsOf<Options extends object>(grunt: Grunt, task: MultiTask, defaults: Partial<Options>): Options {
  const options = task.options(defaults) as Options;
  return grunt.option('no-write') ? { ...options, cache: false } : options;
}

/** One destination of a target, with those of its sources that exist. */
export interface Mapping {
  sources: string[];
  dest: string;
  /** The `cwd` of an expanded mapping. */
  cwd?: string;
}

export interface MappingOptions {
  strict?: Strict;
  /** Without a `dest`, each source is its own destination. Otherwise that is an error. */
  inPlace?: boolean;
  /** Recognises sources that are no files, such as URLs. They come after the files. */
  isAddress?: (source: string) => boolean;
}

/**
 * The target's destinations that have a source. Each source or pattern that finds nothing gets a warning, and with
 * `strict` fails the task. For `strict` to leave every destination alone, compute them all before you write one.
 */
export function mappingsOf(grunt: Grunt, task: MultiTask, options: MappingOptions = {}): Mapping[] {
  return [...eachMapping(grunt, task, options)];
}

/** Like `mappingsOf`. Without `strict`, sources are sought only when their turn comes, so they may be earlier results. */
export function* eachMapping(grunt: Grunt, task: MultiTask, options: MappingOptions = {}): Generator<Mapping> {
  const { strict, inPlace, isAddress } = options;
  checkOptions(task.name, { strict }, { strict: strictRule });
  if (!inPlace && task.files.some(({ dest }) => !dest))
    throw new UsageError(`${task.name}:${task.target}: every file mapping needs a "dest"`);
  if (strict)
    enforceStrict(
      [...findSources(grunt, task, isAddress)].flatMap(({ warnings }) => warnings),
      strict,
    );
  for (const { sources, dest, cwd, warnings } of findSources(grunt, task, isAddress)) {
    logWarnings(grunt, warnings);
    if (!dest) yield* sources.map((source) => ({ sources: [source], dest: source, cwd }));
    else if (sources.length) yield { sources, dest, cwd };
  }
}

/** Leaves a file that is already right alone, so that watchers further down the chain stay quiet. */
export function writeOutput(grunt: Grunt, file: string, contents: Buffer | string): void {
  if (!grunt.option('no-write')) return writeAtomically(file, contents);
  // Grunt's own writer then only reports what it would do.
  if (!hasContents(file, Buffer.from(contents))) grunt.file.write(file, Buffer.from(contents));
}

export function logWarnings(grunt: Grunt, warnings: readonly Warning[]): void {
  for (const warning of warnings) grunt.log.error(formatWarning(warning));
}

/** Logs each warning about an option once, however many targets share the option. */
export function optionWarner(grunt: Grunt): Warn {
  const said = new Set<string>();
  return (warning) => {
    if (said.has(warning.message)) return;
    said.add(warning.message);
    const named: unknown = grunt.option('gruntfile');
    const file =
      typeof named === 'string' ? path.relative('', named) : grunt.file.expand('[Gg]runtfile.{js,cjs,coffee}')[0];
    logWarnings(grunt, [{ file, ...warning }]);
  };
}
