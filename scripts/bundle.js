// Bundles the sources into dist/. Loading hundreds of small modules would cost more than most builds do.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const BIN = path.dirname(manifest.bin.winnowcss);

// The command's own file holds these.
const INLINED = ['css-what', 'nth-check', 'postcss-value-parser'];

// Each of these becomes one file beside it, with only the exports that core/site/es-packages.ts offers.
const ES_PACKAGES = {
  entities: `export { decodeHTML, decodeHTMLAttribute } from 'entities/decode'`,
  htmlparser2: `export { QuoteType, Tokenizer } from 'htmlparser2'`,
  magicString: `export { Bundle, default } from 'magic-string'`,
  meriyah: `export { parse } from 'meriyah'`,
  parse5: `export { html, InsertionMode, Parser, Token } from 'parse5'`,
};
const BESIDE_COMMAND = { ...ES_PACKAGES, cleanCss: `module.exports = require('clean-css')` };

/** Changes whenever the code does, so that no build reads facts cached by another. */
function codeDigest() {
  const hash = createHash('sha1').update(JSON.stringify(manifest));
  for (const file of fs.readdirSync('core', { recursive: true }).sort()) {
    if (/\.c?ts$/.test(file)) hash.update(fs.readFileSync(`core/${file}`));
  }
  return hash.digest('hex').slice(0, 12);
}

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const texts = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? fs.readFileSync(`${folder}/${file}`, 'utf8').trim() : ''}\n`;
  });
  return `The command includes these packages.\n\n${texts.sort().join('\n---\n\n')}`;
}

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  define: { BUNDLED_VERSION: JSON.stringify(manifest.version), BUNDLED_DIGEST: JSON.stringify(codeDigest()) },
  logLevel: 'warning',
};

const forCommand = {
  ...common,
  format: 'cjs',
  minifyWhitespace: true,
  legalComments: 'none',
  metafile: true,
};

const besideCommand = {
  name: 'beside-command',
  setup({ onResolve, onLoad }) {
    const loaders = Object.keys(ES_PACKAGES).map(
      (name) => `${name}: () => (loaded.${name} ??= require('./${name}.cjs'))`,
    );
    onLoad({ filter: /es-packages\.ts$/ }, () => ({
      contents: `const loaded = {}; export const esPackages = { ${loaders} };`,
    }));
    onResolve({ filter: /^clean-css$/ }, () => ({ path: './cleanCss.cjs', external: true }));
  },
};

// clean-css can fetch imports, which we never ask of it, and Node's network modules are slow to load.
const withoutNetwork = {
  name: 'without-network',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^https?$/ }, ({ path: name }) => ({ path: name, namespace: 'absent' }));
    onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: '' }));
  },
};

// Otherwise each of dozens of importers gets a copy of all the module's properties at start-up.
const sharedBuiltIns = {
  name: 'shared-built-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|path)$/ }, ({ path: name, kind }) =>
      kind === 'import-statement' ? { path: name, namespace: 'shared' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'shared' }, ({ path: name }) => ({
      contents: `export default require('${name}')`,
    }));
  },
};

const buildProgram = (entry, outfile) =>
  build({
    ...forCommand,
    entryPoints: [entry],
    outfile,
    external: [
      ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
        (name) => !INLINED.includes(name),
      ),
      ...Object.keys(ES_PACKAGES).map((name) => `./${name}.cjs`),
    ],
    plugins: [besideCommand, sharedBuiltIns],
    define: { ...common.define, 'import.meta.url': 'IMPORT_META_URL' },
    banner: { js: `'use strict';const IMPORT_META_URL = require('node:url').pathToFileURL(__filename).href;` },
  });

const buildDependency = ([name, contents]) =>
  build({
    ...forCommand,
    stdin: { contents, resolveDir: '.' },
    outfile: `${BIN}/${name}.cjs`,
    minify: true,
    plugins: [withoutNetwork],
  });

const buildLibrary = () =>
  build({
    ...common,
    entryPoints: [...Object.values(manifest.exports), './dist/grunt-plugin/index.js']
      .filter((output) => output.endsWith('.js'))
      .map((output) => output.replace('./dist/', '').replace(/js$/, 'ts')),
    outdir: 'dist',
    outbase: '.',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    packages: 'external',
    format: 'esm',
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module';\nconst require = makeRequire(import.meta.url);",
    },
  });

fs.rmSync('dist', { recursive: true, force: true });
const [, ...ofCommand] = await Promise.all([
  buildLibrary(),
  buildProgram('cli/main.ts', manifest.bin.winnowcss),
  buildProgram('core/graph/script-worker.ts', `${BIN}/script-worker.cjs`),
  ...Object.entries(BESIDE_COMMAND).map(buildDependency),
]);
fs.writeFileSync(`${BIN}/LICENCES.txt`, licencesOf(ofCommand.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
