import path from 'node:path';
import type { Transform } from 'node:stream';
import Vinyl from 'vinyl';
import { UsageError } from '../core/base/errors.js';
import { toList } from '../core/base/options.js';
import { isInside, isRemoteUrl } from '../core/base/urls.js';
import { TaskAlias } from '../core/compat/task-alias.js';
import { checkBuildOptions } from '../core/jobs/build-options.js';
import { failOnDifference, summariseBuild, warningsOf } from '../core/jobs/build-summary.js';
import { buildStream } from '../core/jobs/build.js';
import { isMarkup, isMedia } from '../core/site/kinds.js';
import type { BuildOptions, MemoryFile, Warning } from '../core/types.js';
import { attachMap, toMemoryFile, topPage } from './files.js';
import { allTogether, logWarnings } from './streams.js';
import { wholeSite } from './whole-site.js';

export type GulpBuildOptions = Omit<BuildOptions, 'root' | 'dest'>;

/** By default Gulp 5 reads every file as UTF-8, and puts U+FFFD for each byte that is none. */
function decodingWarnings(files: Vinyl.BufferFile[]): Warning[] {
  const damaged = files.find(
    ({ path, contents, stat }) => isMedia(path) && stat && contents.length > stat.size && contents.includes('\ufffd'),
  );
  const message = 'gulp.src has read this file as text, which damages it; give gulp.src { encoding: false }';
  return damaged ? [{ code: 'decoded-binary', message, file: damaged.relative }] : [];
}

/** A file that came in goes out as itself, with all that other plugins have put on it. */
function toVinyl(result: MemoryFile, input: Vinyl | undefined, like: Vinyl, hasMaps: boolean): Vinyl {
  const file = input ?? new Vinyl({ cwd: like.cwd, base: like.base, path: result.path });
  file.contents = Buffer.isBuffer(result.contents) ? result.contents : Buffer.from(result.contents);
  // Given a map, `gulp.dest` would append a comment to a page, where it shows as text.
  if (!hasMaps || isMarkup(file.path)) delete file.sourceMap;
  else if (result.sourceMap) attachMap(file, result.sourceMap);
  return file;
}

async function buildSite(files: Vinyl.BufferFile[], options: GulpBuildOptions): Promise<Vinyl[]> {
  const first = topPage(files) ?? files[0];
  const root = path.resolve(first?.base ?? '.');
  // `gulp.dest` lays the files of all bases over each other, so that is the site that a browser will see.
  const byPlace = new Map(files.map((file) => [path.join(root, file.relative), file]));
  const outside = [...byPlace].find(([place]) => !isInside(root, place))?.[1];
  if (outside) throw new UsageError(`winnowcss: ${outside.path} lies outside its base; set "base" in gulp.src`);

  logWarnings(decodingWarnings(files));
  const piped = [...byPlace].map(([place, file]) => ({ ...toMemoryFile(file), path: place, contents: file.contents }));
  const result = await buildStream(piped, { ...options, root });
  logWarnings(warningsOf(result));
  console.log(summariseBuild(result, options));
  failOnDifference(result);
  // With `sourceMap`, the maps are among the files.
  const hasMaps = !options.sourceMap && files.some((file) => file.sourceMap);
  return result.files.map((file) => toVinyl(file, byPlace.get(file.path), first!, hasMaps));
}

/** The main job: a site's files go in, and the built site comes out. */
export function winnowcss(options: GulpBuildOptions = {}): Transform {
  new TaskAlias('build', 'winnowcss').inErrors(() => checkBuildOptions(options));
  const misplaced = (['root', 'dest'] as const).find((name) => (options as Partial<BuildOptions>)[name]);
  if (misplaced) {
    const advice = misplaced === 'root' ? 'the site is what gulp.src reads' : 'pipe the stream to gulp.dest';
    throw new UsageError(`winnowcss: in Gulp there is no option "${misplaced}": ${advice}`);
  }
  if (toList(options.pages).some(isRemoteUrl))
    throw new UsageError('winnowcss: in Gulp, "pages" takes no URLs; to render some, list them in "urls"');
  const complete = wholeSite(options);
  return allTogether(
    () => true,
    (files) => buildSite(complete(files), options),
    undefined,
    { strict: options.strict, dropsFolders: true },
  );
}
