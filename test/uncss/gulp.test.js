import assert from 'node:assert/strict';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { CSS, html, link, PURGED } from '../build/support.js';
import { bins, runNode } from '../support/commands.js';
import { makeProject, readFolder } from '../support/folders.js';

const FILES = {
  'src/index.html': html(link('/css/site.css'), '<p class="used"><script src="js/a.js"></script>'),
  'src/css/site.css': `${CSS}.late { order: 3 }`,
  'src/js/a.js': 'p.className = "late"',
  'src/logo.png': Buffer.from([0x89, 0xff, 0]),
};
const KEPT = '.used { order: 1 }\n.late { order: 3 }';

for (const gulp of ['gulp', 'gulp4']) {
  async function run(pipeline, files = {}, dest = "'dist'") {
    const gulpfile = `const gulp = require('gulp'); const { uncss, cssmin } = require('winnowcss/gulp');
      exports.default = () => ${pipeline}.pipe(gulp.dest(${dest}));`;
    const cwd = makeProject({ ...FILES, ...files, 'gulpfile.js': gulpfile }, [`gulp=${gulp}`]);
    return {
      ...(await runNode([bins[gulp]], { cwd })),
      output: (encoding) => readFolder(path.join(cwd, 'dist'), encoding),
    };
  }

  describe(`uncss() in ${gulp}`, () => {
    it('decides over the whole stream, and passes other files untouched', async () => {
      const { output } = await run("gulp.src('src/**', { encoding: false }).pipe(uncss())");
      assert.deepEqual(
        [output()['css/site.css'], output()['index.html'], output('hex')['logo.png']],
        [KEPT, FILES['src/index.html'], '89ff00'],
      );
    });

    it('reads linked files that are not in the stream from disk', async () => {
      const { output } = await run("gulp.src('src/**/*.{css,html}').pipe(uncss())");
      assert.deepEqual(output(), { 'css/site.css': KEPT, 'index.html': FILES['src/index.html'] });
    });

    it('needs only CSS with html, linked or not', async () => {
      const files = { 'extra.css': `\ufeff${CSS}`, 'empty.css': '' };
      const { output } = await run(
        "gulp.src('*.css').pipe(uncss({ html: ['src/*.html'], ignore: ['.x'] })).pipe(cssmin())",
        files,
      );
      assert.deepEqual(output(), { 'empty.css': '', 'extra.css': PURGED });
    });

    it('keeps source maps', async () => {
      const { output } = await run(
        "gulp.src('src/css/*.css', { sourcemaps: true }).pipe(uncss({ html: 'src/index.html' })).pipe(cssmin())",
        {},
        "'dist', { sourcemaps: '.' }",
      );
      const { source, line } = originalPositionFor(new TraceMap(output()['site.css.map']), {
        line: 1,
        column: output()['site.css'].indexOf('.late'),
      });
      assert.deepEqual([source, line], ['site.css', 3]);
    });

    it('passes files without contents, and refuses streams and a stream without pages', async () => {
      assert.equal((await run("gulp.src('src/**', { read: false }).pipe(uncss())")).status, 0);
      assert.match(
        (await run("gulp.src('src/**/*.css', { buffer: false }).pipe(uncss())")).stderr,
        /site\.css: streamed contents/,
      );
      assert.match((await run("gulp.src('src/**/*.css').pipe(uncss())")).stderr, /no pages found/);
    });
  });
}
