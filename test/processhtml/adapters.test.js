import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { bins, grunt, runNode, winnowcss } from '../support/commands.js';
import { makeFolder, makeProject, readFolder, readText } from '../support/folders.js';
import { block, lines, link, script } from './support.js';

const SITE = {
  'src/index.html': lines(
    block('css /css/all.css', link('lib/a.css')),
    block('include ../parts/p.html'),
    block('js:dist js/app.js', script('a.js')),
  ),
  'src/lib/a.css': 'a{background:url(a.png)}',
  'src/a.js': 'a();',
  'parts/p.html': '<p>\n',
  'broken/index.html': '\n<!-- build:js a.js -->',
};
const PAGE = lines(link('/css/all.css'), '<p>', script('js/app.js'));

function assertBundled(folder) {
  assert.equal(readText(folder, 'index.html'), PAGE);
  assert.match(readText(folder, 'css/all.css'), /^a{background:url\(..\/lib\/a.png\)}/);
  assert.match(readText(folder, 'js/app.js'), /^a\(\);/);
}

for (const name of ['gulp', 'gulp4']) {
  describe(`processhtml() in ${name}`, () => {
    const gulpfile = `
      const { src, dest, parallel } = require('gulp');
      const { processhtml } = require('winnowcss/gulp');
      const plain = () => src('src/**').pipe(processhtml()).pipe(dest('plain'));
      const bundled = () =>
        src('src/*.html', { sourcemaps: true }).pipe(processhtml({ bundle: true })).pipe(dest('dist', { sourcemaps: '.' }));
      exports.default = parallel(plain, bundled);
      exports.broken = () => src('broken/*').pipe(processhtml()).pipe(dest('dist'));`;
    let cwd;
    before(() => (cwd = makeProject({ ...SITE, 'gulpfile.js': gulpfile }, [`gulp=${name}`])));

    it('applies blocks, and emits bundles with their maps', async () => {
      const { status, stderr } = await runNode([bins[name]], { cwd });
      assert.equal(status, 0, stderr);
      assert.deepEqual(readFolder(path.join(cwd, 'plain')), {
        'a.js': 'a();',
        'index.html': PAGE,
        'lib/a.css': SITE['src/lib/a.css'],
      });
      assertBundled(path.join(cwd, 'dist'));
      assert.deepEqual(JSON.parse(readText(cwd, 'dist/js/app.js.map')).sources, ['a.js']);
      assert.deepEqual(JSON.parse(readText(cwd, 'dist/css/all.css.map')).sources, ['lib/a.css']);
    });

    it('fails with the file and line', async () => {
      const { status, stderr } = await runNode([bins[name], 'broken'], { cwd });
      assert.equal(status, 1);
      assert.match(stderr, /index.html:2:1: the build:js block is never closed/);
    });
  });
}

describe('the processhtml task of Grunt', () => {
  const config = {
    dist: { options: { bundle: true }, files: { 'dist/index.html': 'src/index.html' } },
    dev: {
      files: [
        { src: ['parts/p.html', 'no.html', 'src/index.html'], dest: 'dev.html', nonull: true },
        { src: 'none/*', dest: 'none.html' },
      ],
    },
    broken: { files: { 'out.html': 'broken/index.html' } },
    typo: { options: { stripp: true }, files: { 'typo.html': 'src/index.html' } },
  };
  const Gruntfile = `module.exports = (grunt) => {
    grunt.initConfig({ processhtml: ${JSON.stringify(config)} });
    grunt.loadNpmTasks('winnowcss');
  };`;
  let cwd;
  before(() => (cwd = makeProject({ ...SITE, 'Gruntfile.js': Gruntfile }, ['grunt'])));

  it('takes the target as the environment, joins sources, and writes bundles beside the destination', async () => {
    const { status, stdout } = await grunt(['processhtml:dist', 'processhtml:dev'], { cwd });
    assert.equal(status, 0, stdout);
    assertBundled(path.join(cwd, 'dist'));
    assert.equal(
      readText(cwd, 'dev.html'),
      lines('<p>', '', link('/css/all.css'), '<p>', block('js:dist js/app.js', script('a.js'))),
    );
    assert.match(stdout, /Source file "no.html" not found/);
    assert.ok(!fs.existsSync(path.join(cwd, 'none.html')) && !fs.existsSync(path.join(cwd, 'src/js')));
  });

  it('fails on a broken page and warns of an unknown option', async () => {
    const { stdout } = await grunt(['--force', 'processhtml:broken', 'processhtml:typo'], { cwd });
    assert.match(
      stdout,
      /Warning: broken\/index.html:2:1: [^]*>> Gruntfile.js: processhtml: unknown option "stripp".*"strip"/,
    );
    assert.ok(!fs.existsSync(path.join(cwd, 'out.html')));
  });
});

describe('winnowcss processhtml', () => {
  it('bundles into the output folder', async () => {
    const cwd = makeFolder(SITE);
    assert.equal(
      (await winnowcss(['processhtml', '-r', 'src/index.html', '--bundle', '-o', 'dist'], { cwd })).status,
      0,
    );
    assertBundled(path.join(cwd, 'dist'));
  });

  it('refuses a bundle whose destination is a link to its source', async () => {
    const cwd = makeFolder({
      'site/a.html': block('js a.js', script('a.js'), script('a.js')),
      'site/a.js': 'a();',
      'out/b': '',
    });
    fs.symlinkSync('../site/a.js', path.join(cwd, 'out/a.js'));
    const { stderr } = await winnowcss(['processhtml', 'site/a.html', '--bundle', '-o', 'out'], { cwd });
    assert.match(stderr, /would replace the source file/);
    assert.equal(readFolder(cwd)['site/a.js'], 'a();');
  });

  it('writes nothing when a bundle would replace its source or leave the project', async () => {
    const files = {
      'site/a.html': block('js a.js', script('a.js'), script('a.js')),
      'site/a.js': 'a();',
      'site/x/b.html': block('js ../b.js', script('../a.js')),
    };
    const folder = makeFolder(files);
    const cwd = path.join(folder, 'site');
    assert.match(
      (await winnowcss(['processhtml', 'a.html', '--bundle'], { cwd })).stderr,
      /would replace the source file a.js/,
    );
    assert.match((await winnowcss(['processhtml', 'x/b.html', '--bundle'], { cwd })).stderr, /outside the project/);
    assert.deepEqual(readFolder(folder), files);
  });

  it('exits with 1 for a bad page and 2 for wrong usage', async () => {
    const cwd = makeFolder(SITE);
    const cases = [['broken/index.html'], ['no.html'], [], ['src/index.html', 'broken/index.html', '-o', 'one.html']];
    const results = await Promise.all(cases.map((args) => winnowcss(['processhtml', ...args], { cwd })));
    assert.deepEqual(
      results.map(({ status }) => status),
      [1, 1, 2, 2],
    );
  });
});
