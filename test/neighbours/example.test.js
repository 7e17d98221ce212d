import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { sharedBrowser, withPage } from '../support/browser.js';
import { makeProject, projectRoot, readText, writeFiles } from '../support/folders.js';
import { withServer } from '../support/servers.js';
import { whileRunning } from '../support/watching.js';
import { GULP_BIN, gulpProject, GULPS, NEIGHBOURS, runGulp, whileSaving } from './support.js';

const EXAMPLE = path.join(projectRoot, 'examples/legacy');

function copyOfExample() {
  const cwd = makeProject({}, ['gulp=gulp4', ...NEIGHBOURS]);
  const isSource = (file) => !/^(dist|node_modules)$/.test(path.basename(file));
  fs.cpSync(EXAMPLE, cwd, { recursive: true, filter: isSource });
  return cwd;
}

const freePort = () => withServer({}, (origin) => new URL(origin).port);

describe('the legacy Gulp example', () => {
  it('is purged, prefixed, minified and mapped, and its script still works', async () => {
    const cwd = copyOfExample();
    const { status, output, dist } = await runGulp(cwd, 'build');
    assert.equal(status, 0, output);
    const css = dist['styles/main.css'];
    assert.deepEqual(css.match(/\.(col|button)-\w+/g), ['.col-4', '.col-8', '.button-primary']);
    assert.match(css, /;-ms-user-select:none;/);
    assert.match(JSON.parse(dist['styles/main.css.map']).sources.join(), /_grid\.scss/);
    await withPage(path.join(cwd, 'dist'), async (page, problems) => {
      const before = await page.isVisible('.prices');
      await page.click('#show-prices');
      assert.deepEqual([before, await page.isVisible('.prices'), problems], [false, true, []]);
    });
  });

  it('fails to build with faulty Sass', async () => {
    const cwd = copyOfExample();
    writeFiles(cwd, { 'app/styles/_grid.scss': '.row { top: $gone }' });
    const { status, output } = await runGulp(cwd, 'build');
    assert.equal(status, 1, output);
    assert.match(output, /Undefined variable/);
  });

  it('updates an open page, also after an error', async () => {
    const cwd = copyOfExample();
    const port = await freePort();
    writeFiles(cwd, { 'port.js': `process.env.PORT = ${port};` });
    await whileRunning(['--require', './port.js', GULP_BIN, '--no-color', 'serve'], cwd, async (waitFor) => {
      await waitFor((output) => output.includes("Starting 'watch'"));
      const page = await (await sharedBrowser()).newPage();
      try {
        await page.goto(`http://127.0.0.1:${port}/`);
        await whileSaving(cwd, { 'app/styles/_grid.scss': '.row { top: $gone }' }, () =>
          waitFor((output) => output.includes('Undefined variable')),
        );
        await whileSaving(cwd, { 'app/styles/_grid.scss': '.row { order: 7 }' }, () =>
          page.waitForFunction(() => getComputedStyle(document.querySelector('.row')).order === '7'),
        );
        // This rule was purged until now.
        const html = readText(cwd, 'app/index.html').replace('button-primary', 'button-danger');
        await whileSaving(cwd, { 'app/index.html': html }, () =>
          page.waitForFunction(
            () => getComputedStyle(document.querySelector('button')).backgroundColor === 'rgb(168, 50, 45)',
          ),
        );
      } finally {
        await page.close();
      }
    });
  });
});

describe('browserSync.stream()', () => {
  for (const version of GULPS) {
    it(`is told of each sheet that we pass on, in ${version}`, async () => {
      const cwd = gulpProject(
        version,
        {
          'app/index.html': '<p class="a">',
          'app/a.css': '.a { top: 0 } .b { top: 0 }',
          'app/b.css': '@import "gone";',
        },
        `const browserSync = require('browser-sync').create();
        gulp.task('default', (done) => {
          const options = { listen: '127.0.0.1', port: ${await freePort()}, ui: false, online: false, open: false };
          browserSync.emitter.on('stream:changed', ({ changed }) => console.log('changed:', changed.join()));
          browserSync.init({ ...options, server: 'dist' }, () =>
            gulp.src('app/*.css')
              .pipe(plumber())
              .pipe(cleanCss())
              .pipe(uncss({ html: ['app/index.html'] }))
              .pipe(gulp.dest('dist'))
              .pipe(browserSync.stream())
              .on('end', done)
              .resume());
        });`,
      );
      await whileRunning([GULP_BIN, '--no-color'], cwd, async (waitFor) => {
        await waitFor((output) => /^changed: a\.css$/m.test(output) && output.includes("Finished 'default'"));
      });
      assert.equal(readText(cwd, 'dist/a.css'), '.a{top:0}');
    });
  }
});
