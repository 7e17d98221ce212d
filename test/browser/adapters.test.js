import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { bins, grunt, runNode, winnowcss } from '../support/commands.js';
import { makeProject, readText } from '../support/folders.js';
import { angularApp, ROUTES } from './angular.js';
import { withServer } from '../support/servers.js';

const page = (css) => `<style>\n.menu { display: none }\n${css}</style>
  <button onclick="this.nextSibling.className += ' open'">Open</button><p class="menu">Menu</p>`;
const SITES = { 'src/index.html': page('.menu.open { display: block }'), 'dist/index.html': page('') };

describe('winnowcss verify', () => {
  it('exits with 1, names the lost rule and writes a report with screenshots', async () => {
    const cwd = makeProject(SITES);
    const { status, stdout } = await winnowcss(['verify', 'src', 'dist', '--width', '600', '--report', 'out.json'], {
      cwd,
    });
    assert.equal(status, 1);
    assert.deepEqual(stdout.split('\n').slice(0, 2), [
      '.menu.open (index.html:3) no longer applies',
      '  index.html, on click button "Open": p.menu.open has display: none instead of block',
    ]);
    assert.match(stdout, /To keep it: ignore: \['\.menu\.open'\]\n\n1 difference in \d+ states of 1 page\.\n$/);
    const { screenshots } = JSON.parse(readText(cwd, 'out.json')).verification.differences[0];
    assert.match(screenshots.original, /^data:image\/jpeg;base64,/);
    assert.notEqual(screenshots.original, screenshots.built);
  });

  it('exits with 0 for a faithful copy, and with 2 for wrong usage', async () => {
    const cwd = makeProject(SITES);
    const { status, stdout } = await winnowcss(['verify', 'src', 'src', '--width', '600', '--json'], { cwd });
    assert.deepEqual([status, JSON.parse(stdout).ok], [0, true]);
    for (const args of [['src'], ['src', 'dist', '--route', 'x'], ['src', 'dist', '--max-actions', 'many']]) {
      assert.equal((await winnowcss(['verify', ...args], { cwd })).status, 2);
    }
  });

  it('says what to install when playwright-core is missing', async () => {
    const cwd = makeProject({
      ...SITES,
      'hooks.mjs': `export const resolve = (name, context, next) => next(name.replace('playwright-core', 'not-installed'), context);`,
      'hide.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
    });
    const { status, stderr } = await runNode(['--import', './hide.mjs', bins.winnowcss, 'verify', 'src', 'dist'], {
      cwd,
    });
    assert.equal(status, 1);
    assert.match(stderr, /^winnowcss: .*"npm install --save-dev playwright-core"/m);
  });

  it('closes the browser when it is told to stop', async () => {
    let arrive;
    const arrived = new Promise((resolve) => (arrive = resolve));
    await withServer({ '/slow.js': (request) => arrive(request.socket) }, async (origin) => {
      const cwd = makeProject({ 'src/index.html': `<script src="${origin}/slow.js"></script>` });
      const child = spawn(process.execPath, [bins.winnowcss, 'verify', 'src', 'src', '--fetch'], {
        cwd,
        stdio: 'ignore',
      });
      // The browser holds this connection open for as long as it lives.
      const socket = await arrived;
      const hungUp = new Promise((resolve) => socket.on('close', resolve));
      child.kill('SIGTERM');
      const [[status]] = await Promise.all([once(child, 'exit'), hungUp]);
      assert.notEqual(status, 0);
    });
  });
});

describe('the Grunt task verify', () => {
  it('passes a faithful target and fails one that has lost a rule', async () => {
    const gruntfile = `module.exports = (grunt) => {
      grunt.initConfig({ verify: { options: { widths: 600 }, same: { original: 'src', built: 'src' }, lost: { src: 'src', dest: 'dist' } } });
      grunt.loadNpmTasks('winnowcss');
    };`;
    const { status, stdout } = await grunt(['verify'], {
      cwd: makeProject({ ...SITES, 'Gruntfile.js': gruntfile }, ['grunt']),
    });
    assert.notEqual(status, 0);
    assert.match(
      stdout,
      /No difference in[^]*\.menu\.open \(index\.html:3\) no longer applies[^]*Warning: 1 difference/,
    );
  });
});

describe('the Grunt task uncss with urls and files', () => {
  it('keeps the rules of each AngularJS route once, and drops the unused', async () => {
    const urls = JSON.stringify(ROUTES.map((name) => `index.html#/${name}`));
    const gruntfile = `module.exports = (grunt) => {
      grunt.initConfig({ uncss: { app: { options: { urls: ${urls} }, files: { 'out/app.css': ['index.html'] } } } });
      grunt.loadNpmTasks('winnowcss');
    };`;
    const cwd = makeProject({ ...angularApp(), 'Gruntfile.js': gruntfile }, ['grunt']);
    const { status, stdout } = await grunt(['uncss'], { cwd });
    assert.equal(status, 0, stdout);
    assert.deepEqual(
      readText(cwd, 'out/app.css').match(/\.[\w-]+(?= ?{)/g),
      ROUTES.map((name) => `.view-${name}`),
    );
  });
});
