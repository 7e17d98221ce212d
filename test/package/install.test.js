import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CSS, html, link, PURGED } from '../build/support.js';
import { siteWith } from '../delivery/fonts-support.js';
import { runProgram } from '../support/commands.js';
import { makeFolder, projectRoot, readText } from '../support/folders.js';
import { ENTRY_NAMES, manifest, pack } from '../support/packed.js';
import { releaseIn, withRegistry } from '../support/registry.js';

const installed = (file) => [process.execPath, path.join(projectRoot, 'node_modules', file)];
const BERRY = installed('@yarnpkg/cli-dist/bin/yarn.js');

const MANAGERS = {
  npm: { install: ['npm', 'install', '--no-audit', '--no-fund', '--strict-peer-deps'] },
  pnpm: { install: [...installed('pnpm/bin/pnpm.cjs'), 'install', '--strict-peer-dependencies'] },
  'Yarn 1': { install: [...installed('yarn/bin/yarn.js'), 'install', '--non-interactive'] },
  "Yarn with Plug'n'Play": { install: [...BERRY, 'install'], node: [...BERRY, 'node'], isBerry: true },
};

// Package managers look only at the versions of peers, so these need no code.
const OLD_PEERS = { esbuild: '0.8.57', 'playwright-core': '1.10.0' };

const PROJECT = {
  'package.json': JSON.stringify({
    private: true,
    dependencies: { winnowcss: manifest.version, postcss: '^7', vinyl: '^3', ...OLD_PEERS },
  }),
  'src/index.html': html(link('a.css')),
  'src/a.css': CSS,
  ...Object.fromEntries(Object.entries(siteWith()).map(([name, contents]) => [`icons/${name}`, contents])),
  'run.cjs': `
    const assert = require('assert'), fs = require('fs'), Vinyl = require('vinyl');
    for (const name of ${JSON.stringify(ENTRY_NAMES)}) require(name);
    (async () => {
      const { uncss, cssmin } = require('winnowcss/gulp');
      assert.equal((await import('winnowcss/gulp')).uncss, uncss);
      const stream = uncss({ html: ['src/*.html'] });
      stream.end(new Vinyl({ path: __dirname + '/src/a.css', contents: fs.readFileSync('src/a.css') }));
      stream.pipe(cssmin()).on('data', (file) => fs.writeFileSync('gulp.css', file.contents));

      const plugin = require('winnowcss/postcss')({ html: ['src/*.html'] });
      const { css } = await require('postcss')([plugin]).process(fs.readFileSync('src/a.css'), { from: 'src/a.css' });
      fs.writeFileSync('postcss.css', css);

      await require('winnowcss').build({ root: 'src', dest: 'dist' });
      const { fonts } = await require('winnowcss').build({ root: 'icons', dest: 'subset', subsetFonts: true });
      assert.equal(fonts[0].subsets.length, 1);
    })();`,
};

/** Keeps a package manager to the given registry, and away from the user's settings and caches. */
function environment(registry, isBerry) {
  const home = makeFolder();
  const common = { PATH: process.env.PATH, HOME: home, USERPROFILE: home, npm_config_registry: registry };
  if (!isBerry) return { ...common, npm_config_update_notifier: 'false', YARN_REGISTRY: registry };
  return {
    ...common,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: '127.0.0.1',
    YARN_ENABLE_TELEMETRY: 'false',
  };
}

describe('installing beside PostCSS 7 and old optional peers', () => {
  let releases;
  before(() => {
    const oldPeers = Object.entries(OLD_PEERS).map(([name, version]) =>
      releaseIn(makeFolder({ 'package.json': JSON.stringify({ name, version }) })),
    );
    releases = [{ manifest: { ...manifest, scripts: {} }, archive: fs.readFileSync(pack()) }, ...oldPeers];
  });

  for (const [name, { install, node = [process.execPath], isBerry }] of Object.entries(MANAGERS)) {
    it(`works with ${name}`, () =>
      withRegistry(releases, async (registry) => {
        const cwd = makeFolder({ ...PROJECT, '.yarnrc': 'disable-self-update-check true\n' });
        const env = environment(registry, isBerry);
        for (const [program, ...args] of [install, [...node, 'run.cjs']]) {
          const { status, stdout, stderr } = await runProgram(program, args, { cwd, env });
          assert.equal(status, 0, stdout + stderr);
          assert.doesNotMatch(stdout + stderr, /peer/i);
        }
        assert.equal(fs.existsSync(path.join(cwd, '.pnp.cjs')), Boolean(isBerry));
        assert.deepEqual(
          ['gulp.css', 'dist/a.css', 'postcss.css'].map((file) => readText(cwd, file)),
          [PURGED, PURGED, '.used { order: 1 }\n'],
        );
      }));
  }
});
