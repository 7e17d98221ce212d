import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { STRICT_CODES } from '../../core/base/strict.js';
import { build } from '../../core/index.js';
import { grunt, gulp, runNode, winnowcss } from '../support/commands.js';
import { makeFolder, makeProject, projectRoot, readFolder, readText } from '../support/folders.js';
import { BOX, CSS, page, script, sheet } from './projects.js';

const SITE = {
  'site/index.html': page(sheet('site.css'), BOX + script('gone.js')),
  'site/site.css': CSS,
  'site/logo.png': 'image',
};

const inGulp = (source, plugin) => (strict) => ({
  'gulpfile.js': `const { src, dest } = require('gulp'); const $ = require('winnowcss/gulp'), strict = ${strict};
    exports.default = () => src('${source}').pipe($.${plugin}).pipe(dest('dist'));`,
});
const inGrunt = (task, target) => (strict) => ({
  'Gruntfile.js': `module.exports = (grunt) => { grunt.loadNpmTasks('winnowcss'); grunt.registerTask('default', '${task}');
    grunt.initConfig({ ${task}: { options: { strict: ${strict} }, a: ${target} } }); };`,
});
const inPostcss = (strict) => ({
  'run.js': `const fs = require('fs'), plugin = require('winnowcss/postcss')({ html: 'site/*.html', strict: ${strict} });
    require('postcss')([plugin]).process('a{}', { from: 'site/site.css' }).then(() => fs.mkdirSync('dist'));`,
});
const command = (args) => (cwd, strict) => winnowcss([...args.split(' '), ...(strict ? ['--strict'] : [])], { cwd });
const [byGulp, byGrunt] = [gulp, grunt].map((run) => (cwd) => run([], { cwd }));

const ENTRIES = {
  'the command': [command('site -d dist')],
  'winnowcss uncss': [command('uncss site/index.html -o dist/a.css')],
  'winnowcss selectors': [command('selectors site -d dist')],
  "Gulp's winnowcss": [byGulp, inGulp('site/*', 'winnowcss({ strict })')],
  "Gulp's uncss": [byGulp, inGulp('site/*', 'uncss({ strict })')],
  "Gulp's purgecss": [byGulp, inGulp('site/*.css', "purgecss({ strict, content: 'site/*.html' })")],
  "Grunt's winnowcss": [byGrunt, inGrunt('winnowcss', "{ src: 'site', dest: 'dist' }")],
  "Grunt's uncss": [byGrunt, inGrunt('uncss', "{ src: 'site/*.html', dest: 'dist/a.css' }")],
  "Grunt's purgecss": [
    byGrunt,
    inGrunt('purgecss', "{ src: 'site/*.css', dest: 'dist/a.css', options: { content: 'site/*.html' } }"),
  ],
  PostCSS: [(cwd) => runNode(['run.js'], { cwd }), inPostcss],
};

describe('strict', () => {
  for (const [name, [run, files = () => ({})]] of Object.entries(ENTRIES)) {
    it(`fails ${name} on a missing script, before anything is written`, async () => {
      const [lax, strict] = await Promise.all(
        [false, true].map(async (isStrict) => {
          const cwd = makeProject({ ...SITE, ...files(isStrict) }, ['gulp', 'grunt', 'postcss']);
          const { status, stdout, stderr } = await run(cwd, isStrict);
          return { outcome: [status === 0, fs.existsSync(path.join(cwd, 'dist'))], log: stdout + stderr };
        }),
      );
      assert.deepEqual(
        [lax.outcome, strict.outcome],
        [
          [true, true],
          [false, false],
        ],
        lax.log + strict.log,
      );
      assert.doesNotMatch(lax.log, /is unknown and was not read/);
      assert.match(strict.log, /index.html:1: "gone.js" was not found \[missing-file\]/);
    });
  }

  it("leaves the last output, the map of names and the report as they were when a bundle's source is gone", async () => {
    const cwd = makeFolder({
      'site/index.html': page(sheet('site.css'), `${BOX}<!-- build:js all.js -->${script('a.js')}<!-- endbuild -->`),
      'site/site.css': CSS,
      'site/a.js': 'var a;',
    });
    const [root, dest, report, mapFile] = ['site', 'out/dist', 'out/r.json', 'out/map.json'].map((name) =>
      path.join(cwd, name),
    );
    const options = {
      root,
      dest,
      report,
      selectors: { mapFile },
      processhtml: { list: `${report}.txt` },
      strict: true,
      cache: false,
    };
    await build(options);
    const before = readFolder(path.join(cwd, 'out'));
    fs.rmSync(path.join(root, 'a.js'));
    await assert.rejects(build(options), /"a.js" was not found/);
    assert.deepEqual(readFolder(path.join(cwd, 'out')), before);
  });

  it('passes over a warning that costs nothing, and those in "except"', async () => {
    const body = `${BOX}<script>not valid (</script>${script('https://widgets.example/chat.js')}`;
    const root = makeFolder({ 'index.html': page(sheet('site.css'), body), 'site.css': CSS });
    const options = { root, dest: makeFolder(), cache: false };
    await assert.rejects(build({ ...options, strict: true }), /\[remote-script\]$/);
    const { warnings } = await build({ ...options, strict: { except: 'remote-script' } });
    assert.deepEqual(warnings.map(({ code }) => code).sort(), ['remote-script', 'script-syntax']);
    await assert.rejects(build({ ...options, strict: { except: 'remote' } }), /option "strict" must be/);
  });

  it('fails on the warnings that the manual lists', () => {
    const section = /^## Strict builds[^]*?^## /m.exec(readText(projectRoot, 'docs/build.md'))[0];
    const listed = section
      .match(/^\|[^|]*/gm)
      .flatMap((cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, code]) => code));
    assert.deepEqual(listed.sort(), [...STRICT_CODES].sort());
  });
});

describe('flags and the config file', () => {
  for (const [flag, config, message] of [
    ['--verify', { verify: { widths: 'wide' } }, /"widths" must be/],
    ['--hash', { hash: { keep: 1 } }, /"keep" must be/],
    ['--strict', { strict: { except: 'all' } }, /"strict" must be/],
  ]) {
    it(`${flag} keeps its options`, async () => {
      const cwd = makeFolder({ ...SITE, 'winnowcss.config.json': JSON.stringify(config) });
      assert.match((await winnowcss(['site', '-d', 'dist', '--no-cache', flag], { cwd })).stderr, message);
    });
  }
});
