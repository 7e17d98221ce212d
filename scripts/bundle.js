// Bundles the sources into dist/. Loading hundreds of small modules would cost more than most builds do.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { build } from 'esbuild';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const sourceOf = (output) => output.replace(/^(\.\/)?dist\//, './').replace(/\.js$/, '.ts');

/** Changes whenever the code does, so that no build reads facts cached by another. */
function codeDigest() {
  const hash = createHash('sha1').update(JSON.stringify(manifest));
  for (const file of fs.readdirSync('core', { recursive: true }).sort()) {
    if (/\.c?ts$/.test(file)) hash.update(fs.readFileSync(`core/${file}`));
  }
  return hash.digest('hex').slice(0, 12);
}

fs.rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: [...Object.values(manifest.exports), manifest.bin.winnowcss, 'dist/grunt-plugin/index.js']
    .map(sourceOf)
    .filter((file) => file.endsWith('.ts') && fs.existsSync(file)),
  outdir: 'dist',
  outbase: '.',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module';\nconst require = makeRequire(import.meta.url);",
  },
  define: { BUNDLED_VERSION: JSON.stringify(manifest.version), BUNDLED_DIGEST: JSON.stringify(codeDigest()) },
  logLevel: 'warning',
});
