import type { PackageFile } from './cdn.js';
import type { LibraryId } from './models/index.js';

const BOOTSTRAP_NAMES = 'bootstrap twitter-bootstrap';
const PARTS = 'affix|alert|button|carousel|collapse|dropdown|modal|offcanvas|popover|scrollspy|tab|toast|tooltip';
const BOOTSTRAP_FILES = `bootstrap(.bundle|.esm)?|${PARTS}|transition|util`;

/**
 * A model, the package's names on npm and the CDNs, the versions that the model covers, and its files.
 * The last two are patterns in which a dot is a dot. A file is named without folder, `.min` and `.js`.
 */
const PACKAGES: [id: LibraryId, names: string, versions: string, files: string][] = [
  ['bootstrap3', `${BOOTSTRAP_NAMES} bootstrap-sass`, '3', BOOTSTRAP_FILES],
  ['bootstrap4', BOOTSTRAP_NAMES, '4(?!.0.0-alpha)', BOOTSTRAP_FILES],
  ['bootstrap5', BOOTSTRAP_NAMES, '5(?!.0.0-alpha)', BOOTSTRAP_FILES],
  ['jquery', 'jquery', '[1-4]', '(jquery)?(.slim)?(.module)?'],
  ['popper', 'popper.js @popperjs/core', '[12]', 'popper(-lite|-base)?|index'],
];

const fits = (pattern: string, text: string): boolean => new RegExp(`^${pattern.replaceAll('.', '\\.')}`).test(text);

/** The models for a file. Without a version, those of every version. */
export function librariesInPackage({ name, version, file }: PackageFile): LibraryId[] {
  const stem = file.slice(file.lastIndexOf('/') + 1).replace(/([.-]min|\.pack)?(\.m?js)?$/, '');
  return PACKAGES.filter(
    ([, names, versions, files]) =>
      names.split(' ').includes(name) &&
      (version === '' || fits(`(${versions})\\b`, version)) &&
      (file === '' || fits(`(${files})$`, stem)),
  ).map(([id]) => id);
}
