// The package as users get it: packed by npm, and unpacked beside nothing but what it declares. Build first.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { lazily } from '../../core/base/collections.ts';
import { makeFolder, projectRoot, readText } from './folders.js';

export const manifest = JSON.parse(readText(projectRoot, 'package.json'));

/** The names by which users load the entries, such as `winnowcss/gulp`. */
export const ENTRY_NAMES = Object.keys(manifest.exports)
  .filter((entry) => !entry.endsWith('.json'))
  .map((entry) => `winnowcss${entry.slice(1)}`);

const packedBytes = lazily(() => {
  // Without the scripts, since npm would build again while other tests use dist/.
  const staged = makeFolder({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of [...manifest.files, 'LICENSE', 'README.md'])
    fs.cpSync(path.join(projectRoot, name), path.join(staged, name), { recursive: true });
  const name = execFileSync('npm', ['pack', '--offline', '--silent'], { cwd: staged, encoding: 'utf8' });
  return fs.readFileSync(path.join(staged, name.trim()));
});

/** The path of the tarball. A process packs only once, but folders last only for one test file. */
export const pack = () => path.join(makeFolder({ 'winnowcss.tgz': packedBytes() }), 'winnowcss.tgz');

/** A folder with `files`, the tarball, its dependencies and `packages` (each `name`, or `name=installedName`). */
export function makePackedProject(tarball, files = {}, packages = []) {
  const folder = makeFolder({ 'package.json': '{}', ...files });
  const installed = path.join(folder, 'node_modules/winnowcss');
  fs.mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '--strip-components=1'], { cwd: installed });
  const links = new Map(
    [...Object.keys(manifest.dependencies), ...packages].map((entry) => {
      const [name, source = name] = entry.split('=');
      return [path.join(folder, 'node_modules', name), path.join(projectRoot, 'node_modules', source)];
    }),
  );
  for (const [link, source] of links) {
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(source, link, 'junction');
  }
  return folder;
}
