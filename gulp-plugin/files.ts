import path from 'node:path';
import Vinyl from 'vinyl';
import { withSources } from '../core/base/source-maps.js';
import { toPosix } from '../core/base/urls.js';
import { isMarkup } from '../core/site/kinds.js';
import type { MemoryFile, SourceMap } from '../core/types.js';

export function toMemoryFile(file: Vinyl.BufferFile): MemoryFile {
  const map = file.sourceMap as SourceMap | undefined;
  return {
    path: file.path,
    contents: file.contents,
    sourceMap: map && withSources(map, (source) => path.resolve(file.base, source)),
  };
}

/** The sources of `map` start from `root`, and Gulp wants them from the file's base. */
export function attachMap(file: Vinyl, map: SourceMap, root = '.'): void {
  const fromBase = (source: string) => toPosix(path.relative(file.base, path.resolve(root, source)));
  file.sourceMap = { ...withSources(map, fromBase), file: toPosix(file.relative) };
}

/** A page of the base that sorts first. Of nested bases that is the outermost, whatever the order of the stream. */
export const topPage = (files: readonly Vinyl[]): Vinyl | undefined =>
  files.filter((file) => isMarkup(file.path)).sort((a, b) => (a.base < b.base ? -1 : 1))[0];

/** Puts a task's results back into the files that they came from. New files stand beside the first of those. */
export function toVinylFiles(results: readonly MemoryFile[], inputs: readonly Vinyl[], root: string): Vinyl[] {
  const byPath = new Map(inputs.map((file) => [path.resolve(file.path), file]));
  const first = inputs[0];
  const wantsMaps = inputs.some((file) => file.sourceMap);
  return results.map((result) => {
    const location = path.resolve(root, result.path);
    const file = byPath.get(location) ?? new Vinyl({ cwd: first?.cwd, base: first?.base, path: location });
    if (file.contents === result.contents) return file;
    file.contents = Buffer.from(result.contents);
    if (result.sourceMap && wantsMaps) attachMap(file, result.sourceMap, root);
    return file;
  });
}
