// Removes the declaration files that no public entry leads to.
import fs from 'node:fs';
import path from 'node:path';

const { exports: entries } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const typesOf = (file) => path.normalize(file.replace(/\.js$/, '.d.ts'));

const needed = new Set(
  Object.values(entries)
    .filter((file) => file.endsWith('.js'))
    .map(typesOf),
);
for (const file of needed) {
  for (const [, specifier] of fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\(|import )['"](\.[^'"]*)/g))
    needed.add(typesOf(path.join(path.dirname(file), specifier)));
}
for (const name of fs.readdirSync('dist', { recursive: true })) {
  const file = path.join('dist', name);
  if (file.endsWith('.d.ts') && !needed.has(file)) fs.rmSync(file);
}
