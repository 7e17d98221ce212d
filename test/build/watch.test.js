import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import Vinyl from 'vinyl';
import { selectors } from '../../gulp-plugin/index.ts';
import { build } from '../../core/index.ts';
import { Builder } from '../../core/jobs/builder.ts';
import { bins } from '../support/commands.js';
import { makeFolder, makeProject, readFolder, readText, writeFiles } from '../support/folders.js';
import { whileRunning } from '../support/watching.js';
import { html, link } from './support.js';

const SHEET = '.one{order:1}.two{order:2}.three{order:3}.four{order:4}';
const pageWith = (name) => html(link('site.css'), `<p class="${name}"></p><script src="site.js"></script>`);
const SOURCES = { 'src/index.html': pageWith('one'), 'src/site.css': SHEET, 'src/site.js': '' };

/** Edits a sheet, a page and a script in turn, and waits for the right output each time. */
async function editEachKind(cwd, waitFor, isIdle = () => true) {
  const expectAfter = async (files, orders) => {
    await waitFor(isIdle);
    writeFiles(cwd, files);
    await waitFor(() => readText(cwd, 'dist/site.css').match(/\d/g).join('') === orders);
  };
  await expectAfter({ 'src/site.css': `${SHEET}p{order:5}` }, '15');
  await expectAfter({ 'src/index.html': pageWith('two') }, '25');
  await expectAfter({ 'src/site.js': 'p.className = "three"' }, '235');
  return expectAfter;
}

describe('watching', () => {
  it('winnowcss --watch follows edits, additions, renames and deletions, and outlives an error', async () => {
    const cwd = makeProject(SOURCES);
    const at = (name) => path.join(cwd, name);
    await whileRunning([bins.winnowcss, 'src', '-d', 'dist', '--watch'], cwd, async (waitFor) => {
      const expectAfter = await editEachKind(cwd, waitFor, (output) => output.includes('Watching'));
      await expectAfter({ 'src/new/deep/b.html': html(link('/site.css'), '<b class="four">') }, '2345');
      fs.renameSync(at('src/new'), at('src/moved'));
      await waitFor(() => fs.existsSync(at('dist/moved/deep/b.html')) && !fs.existsSync(at('dist/new')));
      writeFiles(cwd, { 'src/moved/deep/b.html': '<html>\n<!-- build:css a.css -->' });
      await waitFor((output) => output.includes('moved/deep/b.html:2'));
      assert.match(readText(cwd, 'dist/site.css'), /four/);
      fs.rmSync(at('src/moved'), { recursive: true });
      await expectAfter({}, '235');
    });
  });

  for (const gulp of ['gulp', 'gulp4']) {
    it(`a reusable instance serves ${gulp}.watch with since`, async () => {
      const gulpfile = `const gulp = require('gulp');
        const { uncss, cssmin } = require('winnowcss/gulp');
        const purge = uncss.reusable();
        const css = () => gulp.src('src/**', { since: gulp.lastRun(css) }).pipe(purge()).pipe(cssmin()).pipe(gulp.dest('dist'));
        exports.default = gulp.series(css, function watch() { gulp.watch('src/**', { delay: 20 }, css).on('ready', () => console.log('Finished starting')) });`;
      const cwd = makeProject({ ...SOURCES, 'src/b.html': pageWith('absent'), 'gulpfile.js': gulpfile }, [
        `gulp=${gulp}`,
      ]);
      await whileRunning([bins[gulp]], cwd, async (waitFor) => {
        const expectAfter = await editEachKind(
          cwd,
          waitFor,
          (output) => output.includes('Finished starting') && /Finished.*\n$/.test(output),
        );
        await expectAfter({ 'src/c.html': pageWith('four') }, '2345');
        fs.rmSync(path.join(cwd, 'src/c.html'));
        await expectAfter({}, '235');
      });
    });
  }

  it('a reusable selectors instance renames one changed file to fit the rest', async () => {
    const rename = selectors.reusable();
    const cwd = makeProject();
    async function run(files) {
      const given = Object.entries(files).map(
        ([name, text]) => new Vinyl({ cwd, path: path.join(cwd, name), contents: Buffer.from(text) }),
      );
      const emitted = await Readable.from(given).pipe(rename()).toArray();
      return Object.fromEntries(emitted.map((file) => [file.relative, String(file.contents)]));
    }
    const sheet = '.one{top:0}.two{top:0}';
    assert.equal(
      (await run({ 'site.css': sheet, 'index.html': pageWith('one one'), 'site.js': '' }))['site.css'],
      '.a{top:0}.b{top:0}',
    );
    assert.deepEqual(await run({ 'index.html': pageWith('two two') }), { 'index.html': pageWith('b b') });
    assert.deepEqual(Object.keys(await run({ 'site.js': 'send("two")' })).sort(), [
      'index.html',
      'site.css',
      'site.js',
    ]);
  });

  it('grunt watch gives the right output, through the disk cache', async () => {
    const gruntfile = `module.exports = (grunt) => {
      grunt.loadNpmTasks('winnowcss');
      grunt.loadNpmTasks('grunt-contrib-watch');
      grunt.initConfig({
        uncss: { site: { options: { banner: false }, files: { 'dist/site.css': 'src/*.html' } } },
        watch: { site: { files: 'src/*', tasks: 'uncss', options: { debounceDelay: 10 } } },
      });
    };`;
    const cwd = makeProject({ ...SOURCES, 'Gruntfile.js': gruntfile }, ['grunt', 'grunt-contrib-watch']);
    await whileRunning([bins.grunt, '--no-color', '--verbose', 'watch'], cwd, (waitFor) =>
      editEachKind(
        cwd,
        waitFor,
        (output) => /(Waiting\.\.\.|for changes\.)\s*$/.test(output) && output.includes('Watching src'),
      ),
    );
    assert.ok(fs.readdirSync(path.join(cwd, 'node_modules/.cache/winnowcss')).length > 0);
  });

  describe('with files that have long been as they are', () => {
    const [{ now }, { readFileSync }] = [Date, fs];
    beforeEach(() => (Date.now = () => now() + 60_000));
    afterEach(() => Object.assign(Date, { now }) && Object.assign(fs, { readFileSync }));

    it('reads only the one that changed, even if its size and modification time stay', async () => {
      const cwd = makeFolder(SOURCES);
      const [root, dest, page] = ['src', 'dist', 'src/index.html'].map((name) => path.join(cwd, name));
      const builder = new Builder({ root, dest, cache: false }, { isRepeated: true });
      fs.utimesSync(page, 1000, 1000);
      await builder.run();
      fs.writeFileSync(page, pageWith('two'));
      fs.utimesSync(page, 1000, 1000);
      const read = [];
      fs.readFileSync = (file, ...rest) => read.push(file) && readFileSync(file, ...rest);
      await builder.run();
      assert.deepEqual(
        read.filter((file) => file.startsWith(root)),
        [page],
      );
      assert.equal(readText(dest, 'site.css'), '.two{order:2}');
    });
  });

  it("gives a clean build's output after any sequence of edits", async () => {
    const pick = fc.constantFrom;
    const name = pick('one', 'two', 'three');
    const pageText = fc
      .tuple(name, pick('a.css', 'b.css', 'sub/c.css'), pick('a.js', 'b.js'), fc.boolean())
      .map(([cls, sheet, script, inStyle]) =>
        html(
          link(`/${sheet}`) + (inStyle ? `<style>${SHEET}</style>` : ''),
          `<p class="${cls}"><script src="/${script}"></script>`,
        ),
      );
    const sheetText = fc
      .tuple(name, pick('', '@import "/b.css";', ':root{--v:1}', 'p{top:var(--v)}'))
      .map(([cls, more]) => `${more}${SHEET}.${cls}{top:0}`);
    const scriptText = fc.oneof(
      name.map((cls) => `p.className = '${cls}'`),
      pick('import("./b.js")', 'fetch("sub/part.html")', 'half(', 'load("sub/c.css")'),
    );
    const files = [
      'p.html',
      'sub/q.html',
      'sub/part.html',
      'a.css',
      'b.css',
      'sub/c.css',
      'a.js',
      'b.js',
      'x.png',
      'sub/y.png',
    ];
    const edit = fc.oneof(
      fc.tuple(pick('p.html', 'sub/q.html', 'index.html'), pageText),
      fc.tuple(pick('a.css', 'b.css', 'sub/c.css'), sheetText),
      fc.tuple(pick('a.js', 'b.js'), scriptText),
      fc.tuple(
        pick('sub/part.html', 'x.png', 'sub/y.png'),
        name.map((cls) => `<i class="${cls}">`),
      ),
      fc.tuple(
        pick(...files),
        pick(null, ...files).map((renamedTo) => ({ renamedTo })),
      ),
    );

    const settings = { seed: 7, numRuns: Number(process.env.RUNS ?? 4) };
    for (const edits of fc.sample(fc.array(edit, { minLength: 25, maxLength: 25 }), settings)) {
      const root = makeFolder({ 'index.html': html(link('a.css')), 'sub/keep.txt': '' });
      const [watched, restarted, cache] = [makeFolder(), makeFolder(), makeFolder()];
      const watcher = new Builder({ root, dest: watched, cache: false }, { isRepeated: true });
      for (const [file, change] of edits) {
        if (typeof change === 'string') writeFiles(root, { [file]: change });
        else if (!fs.existsSync(path.join(root, file))) continue;
        else if (change.renamedTo) fs.renameSync(path.join(root, file), path.join(root, change.renamedTo));
        else fs.rmSync(path.join(root, file));
        const clean = makeFolder();
        await build({ root, dest: clean, cache: false });
        await watcher.run();
        await build({ root, dest: restarted, cache });
        assert.deepEqual([readFolder(watched), readFolder(restarted)], [readFolder(clean), readFolder(clean)]);
      }
    }
  });
});
