// Grunt drops a source that does not exist without a word, and an expanded mapping that matches nothing altogether.
// So what is missing has to be worked out from the target as the user wrote it.
/// <reference types="grunt" />
import path from 'node:path';
import { isRecord } from '../core/base/options.js';
import type { Warning } from '../core/types.js';

/** A mapping as it is written in the Gruntfile. Its other properties are options for matching, such as `dot`. */
interface Declared {
  src?: unknown;
  dest?: string;
  cwd?: string;
  expand?: boolean;
  nonull?: boolean;
}

/** An entry of `this.files`. */
interface Normalized {
  src?: string[];
  dest?: string;
  orig: Declared;
}

export interface FoundSources {
  sources: string[];
  dest?: string;
  cwd?: string;
  warnings: Warning[];
}

const GLOB_SYNTAX = /[*?[{]|[+@!]\(/;

const flatten = (value: unknown): unknown[] => [value].flat(Infinity);

/** The patterns that add files, rather than exclude them. */
const patternsOf = ({ src }: Declared): string[] =>
  flatten(src).filter((pattern): pattern is string => typeof pattern === 'string' && /^[^!]/.test(pattern));

function expandedMappingsOf(data: unknown): Declared[] {
  if (!isRecord(data)) return [];
  const declared = 'src' in data || 'dest' in data ? [data] : Array.isArray(data.files) ? flatten(data.files) : [];
  return declared.filter((mapping): mapping is Declared => isRecord(mapping) && mapping.expand === true);
}

/** The patterns of a mapping that match nothing, as paths from the Gruntfile. `found` saves searching the disk again. */
function unmatchedPatterns(grunt: IGrunt, declared: Declared, patterns: string[], found: readonly string[]): string[] {
  const { cwd } = declared;
  const options = { ...declared, src: undefined, filter: undefined, nonull: false };
  const names = found.map((file) => (cwd ? path.relative(cwd, file).replaceAll(path.sep, '/') : file));
  return patterns
    .filter((pattern) => !names.includes(pattern) && !grunt.file.isMatch(options, pattern, names))
    .filter((pattern) => !grunt.file.expand(options, pattern).length)
    .map((pattern) => (cwd ? path.posix.join(cwd, pattern) : pattern));
}

/** Whether a mapping would read `file` if it existed. */
export function wouldRead(grunt: IGrunt, mapping: grunt.file.IFilesConfig, file: string): boolean {
  const { src = [], orig } = mapping as Normalized;
  if (src.some((source) => path.resolve(source) === path.resolve(file))) return true;
  return !orig.expand && grunt.file.isMatch(flatten(orig.src ?? []) as string[], file);
}

/** For each mapping of a target in turn, the sources that exist, and a warning for all that was named and not found. */
export function* findSources(
  grunt: IGrunt,
  task: grunt.task.IMultiTask<unknown>,
  isAddress: (source: string) => boolean = () => false,
): Generator<FoundSources> {
  const warning = (code: string, problem: string) => ({ code, message: `${task.name}:${task.target}: ${problem}` });
  const notFound = (source: string) =>
    GLOB_SYNTAX.test(source)
      ? warning('no-match', `Source pattern "${source}" matches no file.`)
      : warning('missing-file', `Source file "${source}" not found.`);

  for (const { src = [], dest, orig } of task.files as Normalized[]) {
    const patterns = patternsOf(orig);
    const files = src.filter((source) => grunt.file.isFile(source));
    const addresses = orig.expand ? [] : patterns.filter((source) => !files.includes(source) && isAddress(source));
    const missing = new Set([
      // With `nonull`, Grunt does list them.
      ...src.filter((source) => !grunt.file.exists(source)),
      ...(orig.expand ? [] : unmatchedPatterns(grunt, orig, patterns, files)),
    ]);
    const warnings = [...missing].filter((source) => !addresses.includes(source)).map(notFound);
    const sources = [...files, ...addresses];
    // An expanded `**` also yields each folder, which is nothing to warn about.
    if (!sources.length && dest && !orig.expand) {
      const written = JSON.stringify(flatten(orig.src ?? []));
      const problem = `Destination "${dest}" is left alone, since ${written} gives no file.`;
      warnings.push(warning(warnings[0]?.code ?? 'no-match', problem));
    }
    yield { sources, dest, cwd: orig.cwd, warnings };
  }

  for (const declared of expandedMappingsOf(task.data)) {
    // With `nonull` they have been reported above.
    if (declared.nonull) continue;
    const found = task.files.flatMap(({ src = [] }) => src);
    yield { sources: [], warnings: unmatchedPatterns(grunt, declared, patternsOf(declared), found).map(notFound) };
  }
}
