// Bundles the sources into dist/. Loading hundreds of small modules would cost more than most builds do.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));

// The command needs these in nearly every run, so its one file holds them. Everything else stays a normal import.
const IN_THE_COMMAND = [
  'clean-css',
  'css-what',
  'entities',
  'htmlparser2',
  'magic-string',
  'meriyah',
  'nth-check',
  'parse5',
  'postcss-value-parser',
];

/** Changes whenever the code does, so that no build reads facts cached by another. */
function codeDigest() {
  const hash = createHash('sha1').update(JSON.stringify(manifest));
  for (const file of fs.readdirSync('core', { recursive: true }).sort()) {
    if (/\.c?ts$/.test(file)) hash.update(fs.readFileSync(`core/${file}`));
  }
  return hash.digest('hex').slice(0, 12);
}

function licencesOf(inputs) {
  const folders = new Set(
    Object.keys(inputs).flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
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

fs.rmSync('dist', { recursive: true, force: true });
const [command] = await Promise.all([
  build({
    ...common,
    entryPoints: ['cli/main.ts'],
    outfile: manifest.bin.winnowcss,
    format: 'cjs',
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
      (name) => !IN_THE_COMMAND.includes(name),
    ),
    define: { ...common.define, 'import.meta.url': '__filename' },
    metafile: true,
  }),
  build({
    ...common,
    entryPoints: [...Object.values(manifest.exports), './dist/grunt-plugin/index.js']
      .filter((output) => output.endsWith('.js'))
      .map((output) => output.replace('./dist/', '').replace(/js$/, 'ts'))
      .filter(fs.existsSync),
    outdir: 'dist',
    outbase: '.',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    packages: 'external',
    format: 'esm',
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module';\nconst require = makeRequire(import.meta.url);",
    },
  }),
]);
fs.writeFileSync('dist/LICENCES.txt', licencesOf(command.metafile.inputs));
