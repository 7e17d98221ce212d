import assert from 'node:assert/strict';
import { readFolder, readText } from '../support/folders.js';
import { whileRunning } from '../support/watching.js';
import { GULP_BIN, gulpProject, GULPS, runChain, runGulp, whileSaving } from './support.js';

const FAULTY = '\n@import "gone.css";';
const MESSAGE = /b\.css:2:1: the imported "gone\.css" was not found/;

// More than the streams buffer, so that most of them are still to be read when the first one fails.
const SOUND = Array.from({ length: 60 }, (_, index) => `c${index}.css`);
const SHEETS = {
  'src/a.css': 'a { top: 0 }',
  'src/b.css': FAULTY,
  ...Object.fromEntries(SOUND.map((name) => [`src/${name}`, 'a { top: 0 }'])),
  'src/d.css': FAULTY,
};
const MINIFIED = Object.fromEntries(['a.css', ...SOUND].map((name) => [name, 'a{top:0}']));

const HANDLED = {
  plumber: `source.pipe(plumber({ errorHandler: log })).pipe(cssmin())`,
  'plumber-ending': `source.pipe(plumber(function (error) { log(error); this.emit('end'); })).pipe(cssmin())`,
  logging: `source.pipe(cssmin()).on('error', log)`,
  'before-pipe': `source.pipe(cssmin().on('error', log))`,
  'emitting-end': `source.pipe(cssmin()).on('error', function (error) { log(error); this.emit('end'); })`,
  'calling-end': `source.pipe(cssmin()).on('error', function (error) { log(error); this.end(); })`,
  // gulp-notify emits "end" once its message has been shown.
  'ending-later': `source.pipe(cssmin()).on('error', function (error) {
    log(error);
    setImmediate(() => this.emit('end'));
  })`,
};

for (const version of GULPS) {
  describe(`a faulty file in ${version}`, () => {
    it('is reported to any kind of handler, while the others go on and the task ends', async () => {
      const tasks = Object.entries(HANDLED).map(
        ([name, chain]) => `gulp.task('${name}', () => {
          const log = (error) => console.log('${name} got', error.plugin, error.fileName, error.lineNumber);
          const source = gulp.src('src/*.css');
          return ${chain}.pipe(gulp.dest('dist/${name}'));
        });`,
      );
      const cwd = gulpProject(version, SHEETS, tasks.join('\n'));
      const { status, output } = await runGulp(cwd, ...Object.keys(HANDLED));
      assert.equal(status, 0, output);
      for (const name of Object.keys(HANDLED)) {
        const reports = output.split('\n').filter((line) => line.startsWith(`${name} got`));
        assert.deepEqual(reports.sort(), [`${name} got winnowcss src/b.css 2`, `${name} got winnowcss src/d.css 2`]);
        assert.ok(output.includes(`Finished '${name}'`), output);
        assert.deepEqual(readFolder(`${cwd}/dist/${name}`), MINIFIED, name);
      }
    });

    for (const [where, chain] of Object.entries({
      'without a handler': `gulp.src('src/b.css').pipe(cssmin()).pipe(gulp.dest('dist'))`,
      'inside gulp-if': `gulp.src('src/b.css').pipe(when('*.css', cssmin())).pipe(gulp.dest('dist'))`,
      'under stream.pipeline': `require('stream/promises').pipeline(gulp.src('src/b.css'), cssmin(), gulp.dest('dist'))`,
    })) {
      it(`fails the task with our message ${where}`, async () => {
        const { status, output, dist } = await runChain(version, SHEETS, chain);
        assert.deepEqual([status, dist], [1, {}], output);
        assert.match(output, MESSAGE);
      });
    }

    it('ends the task when a stream that holds all files fails', async () => {
      const { status, output, dist } = await runChain(
        version,
        { 'src/a.css': '.card { top: 0 }', 'src/b.html': `\n${'<div>'.repeat(5000)}` },
        `gulp.src('src/*')
          .pipe(plumber((error) => console.log('got', error.fileName, error.lineNumber)))
          .pipe(selectors())
          .pipe(gulp.dest('dist'))`,
      );
      assert.deepEqual([status, dist['a.css']], [0, '.card { top: 0 }'], output);
      assert.match(output, /got src\/b\.html 2\n.*Finished 'default'/);
    });

    it('ends the task from inside gulp-if, if the handler emits "end"', async () => {
      const { status, output } = await runChain(
        version,
        SHEETS,
        `gulp.src('src/*.css')
          .pipe(plumber(function () { this.emit('end'); }))
          .pipe(when('*.css', cssmin()))
          .pipe(gulp.dest('dist'))`,
      );
      assert.equal(status, 0, output);
      assert.match(output, /Finished 'default'/);
    });

    it('does not stop a watcher under gulp-plumber', async () => {
      const cwd = gulpProject(
        version,
        { 'src/index.html': '<p class="a">', 'src/a.css': '.a { top: 0 }', 'src/b.css': FAULTY },
        `gulp.task('styles', () =>
          gulp.src('src/*.css')
            .pipe(plumber())
            .pipe(cssmin())
            .pipe(uncss({ html: ['src/index.html'] }))
            .pipe(gulp.dest('dist')));
        gulp.task('default', () => {
          const styles = gulp.series ? gulp.series('styles') : ['styles'];
          gulp.watch('src/*.css', styles).on('ready', () => console.log('watching'));
        });`,
      );
      await whileRunning([GULP_BIN, '--no-color'], cwd, async (waitFor) => {
        await waitFor((output) => output.includes('watching'));
        await whileSaving(cwd, { 'src/a.css': '.a { top: 1px } .unused { top: 0 }' }, () =>
          waitFor((output) => MESSAGE.test(output) && output.includes("Finished 'styles'")),
        );
        assert.deepEqual(readFolder(`${cwd}/dist`), { 'a.css': '.a{top:1px}' });
        const isBuilt = () => readText(cwd, 'dist/b.css') === '.a{left:0}';
        await whileSaving(cwd, { 'src/b.css': '.a { left: 0 }' }, () => waitFor(isBuilt));
      });
    });
  });
}
