// Bundles the sources into dist/. Loading hundreds of small modules would cost more than most builds do.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { ENTRIES, entryOf } from './entries.js';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const BIN = path.dirname(manifest.bin.winnowcss);
const CHUNKS = 'dist/chunks';
const TABLES = 'dist/tables';

// Development dependencies that the sources import are always bundled: they are ES modules only, and CommonJS cannot
// load those under Yarn Plug'n'Play or ts-node. The command also holds this one, which nearly every build uses.
const INLINED = ['postcss-value-parser'];

// Bundled, but each in a file of its own, since many builds do without it. core/base/load-bundled.cjs loads them.
const OWN_FILES = ['clean-css', 'html-encoding-sniffer', 'magic-string', 'meriyah', 'parse5'];

const MAIN_JOB = 'cli/commands/build.ts';

const INSTALLED = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

/** Changes whenever the code does, so that no build reads facts cached by another. */
function codeDigest() {
  const hash = createHash('sha1').update(JSON.stringify(manifest));
  for (const file of fs.readdirSync('core', { recursive: true }).sort()) {
    if (/\.(c?ts|cjs|json)$/.test(file)) hash.update(fs.readFileSync(`core/${file}`));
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
  return `The bundled code includes these packages.\n\n${texts.sort().join('\n---\n\n')}`;
}

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  define: {
    BUNDLED_VERSION: JSON.stringify(manifest.version),
    BUNDLED_DIGEST: JSON.stringify(codeDigest()),
    'import.meta.url': 'importMetaUrl',
  },
  metafile: true,
  logLevel: 'warning',
};

const IMPORT_META = `"use strict";const importMetaUrl=require("node:url").pathToFileURL(__filename).href;`;

/** Ships the generated JSON tables as files of their own, so that a run reads only those that it needs. */
const tablesAsFiles = {
  name: 'tables-as-files',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/.*\.json$/ }, ({ importer, path: file, resolveDir }) => {
      if (path.basename(importer) !== 'load-tables.cjs') return undefined;
      const table = JSON.parse(fs.readFileSync(path.join(resolveDir, file), 'utf8'));
      fs.mkdirSync(TABLES, { recursive: true });
      fs.writeFileSync(path.join(TABLES, file), JSON.stringify(table));
      return { path: path.posix.join('..', path.basename(TABLES), file), external: true };
    });
  },
};

/**
 * For CommonJS, esbuild copies a module's exports anew for each file that has a default import of it, such as the
 * dozens of `import path from 'node:path'`. Through one module for each, the command starts about 4 ms sooner.
 */
const builtinsImportedOnce = {
  name: 'builtins-imported-once',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|path)$/, namespace: 'file' }, ({ kind, path: name }) =>
      kind === 'import-statement' ? { path: name, namespace: 'builtin' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => ({
      contents: `import builtin from '${name}'; export default builtin;`,
    }));
  },
};

/** The settings that make a bundle require these packages from their own files, and leave `external` ones installed. */
function requiring(packages, external) {
  const alias = Object.fromEntries(packages.map((name) => [name, `../bin/${name}.cjs`]));
  return { alias, external: [...external.filter((name) => !packages.includes(name)), ...Object.values(alias)] };
}

const program = {
  ...common,
  plugins: [tablesAsFiles],
  minify: true,
  legalComments: 'none',
  ...requiring(
    OWN_FILES,
    INSTALLED.filter((name) => !INLINED.includes(name)),
  ),
};

/**
 * esbuild makes a chunk for each set of entry points that share code, which would be dozens for the main job.
 * Since every entry point that is imported on demand also imports the main job, all its code forms one.
 */
const mainJobInOneChunk = {
  name: 'main-job-in-one-chunk',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ kind, path: file, resolveDir }) =>
      kind === 'dynamic-import'
        ? { path: path.relative('', path.resolve(resolveDir, file)).replaceAll(path.sep, '/'), namespace: 'entry' }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'entry' }, ({ path: file }) => ({
      contents: `import './${MAIN_JOB}'; export * from './${file}';`,
      resolveDir: '.',
    }));
  },
};

const CHUNK_IMPORT = /\bimport\(("\.\/[^"]+\.cjs")\)/g;

/** Builds CommonJS in chunks, so that Node compiles no more than a run needs. esbuild splits only ES modules. */
async function buildChunks(options) {
  const result = await build({
    ...options,
    outExtension: { '.js': '.cjs' },
    format: 'esm',
    splitting: true,
    write: false,
  });
  const { platform, target, minify } = options;
  const asCommonJs = { platform, target, minify, format: 'cjs', banner: IMPORT_META };
  fs.mkdirSync(options.outdir, { recursive: true });
  await Promise.all(
    result.outputFiles.map(async ({ path: file, text }) => {
      // Only users' modules and other packages need Node's loader of ES modules.
      const source = text.replace(CHUNK_IMPORT, 'Promise.resolve().then(() => require($1))');
      const { code } = await transform(source, asCommonJs);
      fs.writeFileSync(file, code, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
    }),
  );
  return result;
}

const buildCommand = () =>
  buildChunks({
    ...program,
    entryPoints: { [path.parse(manifest.bin.winnowcss).name]: 'cli/main.ts' },
    outdir: BIN,
    plugins: [...program.plugins, mainJobInOneChunk, builtinsImportedOnce],
  });

const buildOwnFile = (name) =>
  build({ ...program, entryPoints: [name], outfile: `${BIN}/${name}.cjs`, format: 'cjs', external: [], alias: {} });

/** Writes an entry's files for `require` and `import`. Both hand out the same functions and classes, from `chunk`. */
function writeEntry(entry, chunk, exported) {
  const from = JSON.stringify(`../${path.basename(CHUNKS)}/${path.basename(chunk)}`);
  const names = exported.filter((name) => name !== 'default' && name !== 'module.exports');
  const isFunction = exported.includes('module.exports');
  // A copy has no `__esModule` mark, so Babel and TypeScript offer all of it as the default import.
  const forRequire = `module.exports = ${isFunction ? `require(${from}).default` : `{ ...require(${from}) }`};`;
  const forImport = [
    `import entry from ${from};`,
    ...names.map((name) => `export const ${name} = entry.${name};`),
    ...(exported.includes('default') ? ['export default entry.default;'] : []),
  ];
  fs.mkdirSync(path.dirname(`dist/${entry}`), { recursive: true });
  fs.writeFileSync(`dist/${entry}.cjs`, `${forRequire}\n`);
  fs.writeFileSync(`dist/${entry}.js`, `${forImport.join('\n')}\n`);
}

/** The library is CommonJS, which every loader can `require`. */
async function buildLibrary() {
  const entries = [...ENTRIES, 'grunt-plugin/index'];
  const chunkName = (entry) => entry.replace('/', '-');
  const result = await buildChunks({
    ...common,
    entryPoints: Object.fromEntries(entries.map((entry) => [chunkName(entry), `${entry}.ts`])),
    outdir: CHUNKS,
    plugins: [tablesAsFiles],
    ...requiring(
      OWN_FILES.filter((name) => !INSTALLED.includes(name)),
      INSTALLED,
    ),
  });
  for (const entry of entries) {
    const chunk = `${CHUNKS}/${chunkName(entry)}.cjs`;
    writeEntry(entry, chunk, result.metafile.outputs[chunk].exports);
  }
  return result;
}

/** For what servers import. A bundler that writes an ES module would leave CommonJS without `require`. */
function buildForBundlers() {
  const entries = Object.values(manifest.exports).filter((target) => target.module);
  return build({
    ...common,
    entryPoints: entries.map((target) => ({ in: `${entryOf(target)}.ts`, out: path.parse(target.module).name })),
    outdir: path.dirname(entries[0].module),
    format: 'esm',
    splitting: true,
    minifyWhitespace: true,
    // A bundler cannot see the `require` that this banner makes, and purging always needs the parser of scripts.
    external: INSTALLED.filter((name) => name !== 'meriyah'),
    define: { ...common.define, 'import.meta.url': 'import.meta.url' },
    banner: { js: `import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);` },
  });
}

fs.rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([buildLibrary(), buildForBundlers(), buildCommand(), ...OWN_FILES.map(buildOwnFile)]);
fs.writeFileSync(`${BIN}/LICENCES.txt`, licencesOf(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
