import path from 'node:path';
import { isFile } from '../../base/disk-paths.js';
import { WinnowError } from '../../base/errors.js';
import { expandGlobs } from '../../base/globs.js';
import { kindOf, PACKAGE_FOLDERS } from '../../site/kinds.js';
import { toList } from '../../base/options.js';
import { isInside, splitUrl, toPosix } from '../../base/urls.js';

const NOT_PAGES = PACKAGE_FOLDERS.map((folder) => `!**/${folder}/**`);

/** The pages to play, relative to `original`, each with any query or hash route that it was given. */
export function listPages(original: string, built: string, pages: string | string[] | undefined): string[] {
  const given = toList(pages);
  const exclusions = given.filter((pattern) => pattern.startsWith('!'));
  const patterns = given.filter((pattern) => !pattern.startsWith('!'));
  const isOutput = (file: string) => built !== original && isInside(original, built) && isInside(built, file);
  const found = (patterns.length ? patterns : ['**/*']).flatMap((pattern) => {
    const [name, suffix] = splitUrl(pattern);
    if (suffix && isFile(path.resolve(original, name))) return [pattern];
    const files = expandGlobs([pattern, ...exclusions, ...NOT_PAGES], original).filter(
      (file) => kindOf(file) === 'page' && isInside(original, file) && !isOutput(file),
    );
    if (!files.length)
      throw new WinnowError(patterns.length ? `no page matches "${pattern}"` : 'holds no pages', { file: original });
    return files.map((file) => toPosix(path.relative(original, file)));
  });
  return [...new Set(found)];
}
