import path from 'node:path';

const IS_WINDOWS = path.sep === '\\';

/** Another origin: `https://…` or `//…`. On Windows, `\\server\share` is the path of a file. */
export const isRemoteUrl = (url: string): boolean =>
  /^(https?:)?[/\\]{2}/i.test(url.trim()) && !(IS_WINDOWS && url.startsWith('\\\\'));

/** Has a scheme or a host, so no file of the site stands behind it. */
export const isAbsoluteUrl = (url: string): boolean => /^([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(url.trim());

/** Splits `a.css?v=1#x` into `a.css` and `?v=1#x`. */
export function splitUrl(url: string): [path: string, suffix: string] {
  const at = url.search(/[?#]/);
  return at === -1 ? [url, ''] : [url.slice(0, at), url.slice(at)];
}

/** The file path that a URL spells, as a browser and a static server read it together. */
export function urlPath(url: string): string {
  const [written] = splitUrl(url.trim().replace(/[\t\n\r]/g, ''));
  return written
    .replaceAll('\\', '/')
    .replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** A file name as a system that ignores letter case and Unicode form sees it. */
export const foldedName = (name: string): string => name.normalize().toLowerCase();

export const toPosix = (file: string): string => (path.sep === '/' ? file : file.replaceAll(path.sep, '/'));

/** The URL by which a file in `folder` reaches `file`. */
export function relativeUrl(folder: string, file: string): string {
  const url = toPosix(path.relative(folder, file)).replace(/[%?#\s"'()<>\\]/g, (character) =>
    character < '\x80'
      ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
      : encodeURIComponent(character),
  );
  return isAbsoluteUrl(url) ? `./${url}` : url;
}

/** Whether `file` is `folder` or lies below it, as `path.relative` sees it. Both are absolute and normalised. */
export function isInside(folder: string, file: string): boolean {
  if (IS_WINDOWS) [folder, file] = [folder.toLowerCase(), file.toLowerCase()];
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** `path.relative` for normalised paths, and three times as quick for a file below the folder. */
export function relativePath(folder: string, file: string): string {
  const isBelow = file[folder.length] === path.sep && file.startsWith(folder);
  return isBelow ? file.slice(folder.length + 1) : path.relative(folder, file);
}

/** The deepest folder that holds all the files; for none, the working directory. */
export function commonFolder(files: readonly string[]): string {
  let folder = files[0] === undefined ? process.cwd() : path.dirname(files[0]);
  for (const file of files)
    while (!isInside(folder, file) && folder !== path.dirname(folder)) folder = path.dirname(folder);
  return folder;
}
