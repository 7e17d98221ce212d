// Rewrites core/libraries/releases.ts from the releases on npm: npx tsx scripts/fingerprints.js [download folder]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fingerprintOf } from '../core/libraries/fingerprint.ts';

// `versions` must stay within what the models cover. `id` names the model for one version.
const PACKAGES = [
  {
    name: 'bootstrap',
    versions: /^([345]\.\d+\.\d+|4\.0\.0-beta.*|5\.\d+\.0-beta\d|5\.3\.0-alpha\d)$/,
    files: /^dist\/js\/bootstrap(\.bundle|\.esm)?(\.min)?\.js$/,
    id: (version) => `bootstrap${version[0]}`,
  },
  {
    name: 'bootstrap-sass',
    versions: /^3\.\d+\.\d+$/,
    files: /^assets\/javascripts\/bootstrap(\.min)?\.js$/,
    id: () => 'bootstrap3',
  },
  {
    name: 'jquery',
    versions: /^[1-4]\.\d+\.\d+$/,
    files: /^(dist\/|dist-module\/|tmp\/)?jquery(\.slim)?(\.module)?(\.min)?\.js$/,
    id: () => 'jquery',
  },
  {
    name: 'popper.js',
    versions: /^1\.(\d+\.\d+|16\.1-lts)$/,
    files: /^dist\/(umd\/|esm\/)?popper(\.es5)?(\.min)?\.js$/,
    id: () => 'popper',
  },
  {
    name: '@popperjs/core',
    versions: /^2\.\d+\.\d+$/,
    files: /^dist\/umd\/popper(-lite|-base)?(\.min)?\.js$/,
    id: () => 'popper',
  },
  {
    name: 'chart.js',
    versions: /^[1-4]\.\d+\.\d+$/,
    files: /^(dist\/)?(Chart(\.bundle)?|chart(\.umd)?)(\.min)?\.js$/,
    id: () => 'chartjs',
  },
  {
    name: 'moment',
    versions: /^2\.\d+\.\d+$/,
    files: /^(min\/)?moment(-with-locales)?(\.min)?\.js$/,
    id: () => 'inert',
  },
  { name: 'raphael', versions: /^2\.\d+\.\d+$/, files: /^raphael([.-]min)?\.js$/, id: () => 'raphael' },
];

const folder = path.resolve(process.argv[2] ?? path.join(os.tmpdir(), 'winnowcss-releases'));
const run = (command, args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
const unpackedName = (name, version) => `${name.replace('@', '').replace('/', '-')}-${version}`;

function download(name, versions) {
  const missing = versions.filter((version) => !fs.existsSync(path.join(folder, unpackedName(name, version))));
  if (missing.length === 0) return;
  run('npm', ['pack', '--silent', '--ignore-scripts', ...missing.map((version) => `${name}@${version}`)]);
  for (const version of missing) {
    const target = unpackedName(name, version);
    const partial = path.join(folder, `${target}.partial`);
    fs.mkdirSync(partial, { recursive: true });
    run('tar', ['-xzf', `${target}.tgz`, '-C', partial, '--strip-components=1']);
    fs.renameSync(partial, path.join(folder, target));
    fs.rmSync(path.join(folder, `${target}.tgz`));
  }
}

fs.mkdirSync(folder, { recursive: true });
const table = new Map();
for (const { name, versions: wanted, files, id } of PACKAGES) {
  const versions = JSON.parse(run('npm', ['view', name, 'versions', '--json'])).filter((one) => wanted.test(one));
  download(name, versions);
  for (const version of versions) {
    const root = path.join(folder, unpackedName(name, version));
    const found = fs.readdirSync(root, { recursive: true }).filter((file) => files.test(file.replaceAll('\\', '/')));
    if (found.length === 0) console.warn(`${name}@${version} holds no built script`);
    const prints = table.get(id(version)) ?? new Set();
    for (const file of found) prints.add(fingerprintOf(fs.readFileSync(path.join(root, file), 'utf8')));
    table.set(id(version), prints);
  }
}

const entries = [...table].map(([id, prints]) => {
  const lines = [...prints]
    .sort()
    .join(' ')
    .match(/\S+( \S+){0,7}/g);
  console.log(`${id}: ${prints.size} fingerprints`);
  return `  ${id}: \`\n${lines.map((line) => `    ${line}`).join('\n')}\`,\n`;
});
fs.writeFileSync(
  new URL('../core/libraries/releases.ts', import.meta.url),
  '// Written by scripts/fingerprints.js.\n\n' +
    '/** For each model, the fingerprints of the released files that it stands in for. */\n' +
    `export const RELEASES = {\n${entries.join('')}};\n`,
);
