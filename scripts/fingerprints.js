// Rewrites releases.json and release-words.json in core/libraries from the releases on npm:
// npx tsx scripts/fingerprints.js [download folder]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { listIn } from '../core/base/collections.ts';
import { marksIn } from '../core/libraries/embedded-marks.ts';
import { fingerprintOf } from '../core/libraries/fingerprint.ts';
import { librariesInPackage } from '../core/libraries/packages.ts';
import { columnOf, pack, partsOf } from './release-words.js';

/** Bootstrap 3 is one function for each plugin, and sites leave some out. */
const pluginOf = (code) =>
  /\.fn\.(\w+)\.noConflict/.exec(code)?.[1] ?? (code.includes('.fn.emulateTransitionEnd') ? 'transition' : undefined);

const STABLE = /^\d+\.\d+\.\d+$/;

// Of a package's `versions`, those count that a model covers. `id` names the model where a package only carries a copy.
// `embedded` picks the versions and files, written as `1.2.3/path`, that are also known inside other scripts. Leave out
// a library that can be started through a bare variable, since a bundler renames those.
const PACKAGES = [
  {
    name: 'bootstrap',
    versions: /^(\d\.\d+\.\d+|4\.0\.0-beta.*|5\.\d+\.0-beta\d|5\.3\.0-alpha\d)$/,
    files: /^dist\/js\/bootstrap(\.bundle|\.esm)?(\.min)?\.js$/,
    embedded: /./,
  },
  { name: 'bootstrap-sass', files: /^assets\/javascripts\/bootstrap(\.min)?\.js$/ },
  { name: 'twitter-bootstrap-3.0.0', id: 'bootstrap3', files: /^dist\/js\/bootstrap(\.min)?\.js$/, embedded: /./ },
  {
    name: 'jquery',
    files: /^(dist\/|dist-module\/|tmp\/)?jquery(\.slim)?(\.module)?(\.min)?\.js$/,
    embedded: /^(?!.*module)/,
  },
  // jQuery 1.10 came with many themes, and was never published to npm.
  { name: 'font-awesome', versions: /^4\.0\.3$/, id: 'jquery', files: /\/jquery-1\.10\.2(\.min)?\.js$/, embedded: /./ },
  {
    name: 'popper.js',
    versions: /^1\.(\d+\.\d+|16\.1-lts)$/,
    files: /^dist\/(umd\/|esm\/)?popper(\.es5)?(\.min)?\.js$/,
    embedded: /^1\.1\d.*\/(umd|esm)\//,
  },
  { name: '@popperjs/core', files: /^dist\/umd\/popper(-lite|-base)?(\.min)?\.js$/, embedded: /\/popper\./ },
  {
    name: 'chart.js',
    files: /^(dist\/)?(Chart(\.bundle)?|chart(\.umd)?)(\.min)?\.js$/,
    embedded: /^2\.(?!0|1\.[0-4])/,
  },
  {
    name: 'moment',
    files: /^(min\/)?moment(-with-locales)?(\.min)?\.js$/,
    embedded: /^2\.\d\d\.\d+\/(min\/)?moment\./,
  },
  { name: 'raphael', files: /^raphael([.-]min)?\.js$/, embedded: /^(?!2\.1\.0)/ },
  { name: 'datatables', files: /^media\/js\/jquery\.dataTables(\.min)?\.js$/ },
  { name: 'datatables.net', files: /^js\/(jquery\.)?dataTables(\.min)?\.js$/, embedded: /^1\./ },
  { name: 'datatables.net-bs', files: /^js\/dataTables\.bootstrap(\.min)?\.js$/ },
  { name: 'datatables.net-bs4', files: /^js\/dataTables\.bootstrap4(\.min)?\.js$/ },
  { name: 'datatables.net-bs5', files: /^js\/dataTables\.bootstrap5(\.min)?\.js$/ },
  { name: '@fancyapps/fancybox', files: /^dist\/jquery\.fancybox(\.min)?\.js$/ },
  { name: 'jquery-ui-dist', files: /^jquery-ui(\.min)?\.js$/ },
  { name: 'jquery-validation', files: /^dist\/jquery\.validate(\.min)?\.js$/, embedded: /./ },
  { name: 'jquery.easing', files: /^jquery\.easing(\.1\.3)?(\.min)?\.js$/ },
  { name: 'magnific-popup', files: /^dist\/jquery\.magnific-popup(\.min)?\.js$/, embedded: /./ },
  { name: 'owl.carousel', files: /^dist\/owl\.carousel(\.min)?\.js$/ },
  { name: 'select2', files: /^dist\/js\/select2(\.full)?(\.min)?\.js$/, embedded: /./ },
  { name: 'slick-carousel', files: /^slick\/slick(\.min)?\.js$/, embedded: /./ },
];

const folder = path.resolve(process.argv[2] ?? path.join(os.tmpdir(), 'winnowcss-releases'));
const run = (command, args) =>
  execFileSync(command, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });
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

const textsIn = (root, pattern) =>
  fs
    .readdirSync(root, { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => pattern.test(file))
    .sort()
    .map((file) => [file, fs.readFileSync(path.join(root, file), 'utf8')]);

/** A column for each part of each build, given the texts of one release's files by path. */
function columnsOf(id, release, texts) {
  const builds = new Map();
  for (const [file, text] of texts) {
    const parts = partsOf(text, id === 'bootstrap3' ? pluginOf : undefined);
    const marked = parts.filter((one) => marksIn(one.text).some(({ library }) => library === id));
    if (marked.length === 0) console.warn(`${release}: ${file} has no wrapper that holds a mark`);
    for (const one of marked)
      listIn(builds, `${file.replace(/^min\//, '').replace(/[.-]min\./, '.')} ${one.part}`).push(one);
  }
  return [...builds.values()].map((files) => columnOf(files[0].part, files));
}

fs.mkdirSync(folder, { recursive: true });
const fingerprints = new Map();
const columns = new Map();
for (const { name, versions: wanted = STABLE, files, id: carried, embedded } of PACKAGES) {
  const idOf = (version) => carried ?? librariesInPackage({ name, version, file: '' })[0];
  const published = [JSON.parse(run('npm', ['view', name, 'versions', '--json']))].flat();
  const versions = published.filter((version) => wanted.test(version) && idOf(version));
  download(name, versions);
  for (const version of versions) {
    const id = idOf(version);
    const texts = textsIn(path.join(folder, unpackedName(name, version)), files);
    if (texts.length === 0) console.warn(`${name}@${version} holds no built script`);
    for (const [, text] of texts) listIn(fingerprints, id).push(fingerprintOf(text));
    const inner = texts.filter(([file]) => embedded?.test(`${version}/${file}`));
    for (const column of columnsOf(id, `${name}@${version}`, inner)) listIn(columns, id).push(column);
  }
}

const writeTable = (name, table) =>
  fs.writeFileSync(new URL(`../core/libraries/${name}`, import.meta.url), `${JSON.stringify(table, null, 2)}\n`);

const releases = {};
for (const [id, all] of fingerprints) {
  const distinct = [...new Set(all)].sort();
  console.log(`${id}: ${distinct.length} fingerprints`);
  for (const fingerprint of distinct) releases[fingerprint] ??= id;
}
writeTable('releases.json', releases);

const releaseWords = {};
for (const [id, list] of columns) {
  const table = pack(list);
  console.log(`${id}: ${table.parts.split(' ').length} columns in ${table.cells.length} bytes`);
  releaseWords[id] = table;
}
writeTable('release-words.json', releaseWords);
