import path from 'node:path';
import { WinnowError, type Place } from '../base/errors.js';
import { withSources } from '../base/source-maps.js';
import { kindOf } from './kinds.js';
import type { MemoryFile, MemoryResult } from '../types.js';

/** The path under which a job takes the file for a sheet. */
export const sheetName = (file: string): string => (kindOf(file) === 'sheet' ? file : `${file}.css`);

/**
 * Jobs tell sheets by their extension. This runs one with `.css` added to the files that the caller knows to be
 * sheets, and gives them their own names back in the result and in messages. Paths are absolute.
 */
export async function withSheetNames<Result extends MemoryResult>(
  files: readonly MemoryFile[],
  isSheet: (file: string) => boolean,
  job: (files: readonly MemoryFile[]) => Promise<Result>,
): Promise<Result> {
  const renamed = files.map((file) => (isSheet(file.path) ? { ...file, path: sheetName(file.path) } : file));
  const added = new Set(
    renamed.filter((file, at) => file.path !== files[at]!.path).map((file) => path.basename(file.path)),
  );
  if (!added.size) return job(files);
  const ownName = (file: string) => (added.has(path.basename(file)) ? file.slice(0, -'.css'.length) : file);
  const withOwnName = <T extends Place>(place: T): T => ({ ...place, file: place.file && ownName(place.file) });
  try {
    const result = await job(renamed);
    result.warnings = result.warnings.map(withOwnName);
    result.files = result.files.map(({ path: file, contents, sourceMap }) => ({
      path: ownName(file),
      contents,
      ...(sourceMap && { sourceMap: withSources(sourceMap, ownName) }),
    }));
    return result;
  } catch (error) {
    if (!(error instanceof WinnowError) || !error.file || ownName(error.file) === error.file) throw error;
    throw new WinnowError(error.reason, withOwnName(error), { cause: error.cause });
  }
}
