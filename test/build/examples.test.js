import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { computedStyles, withPage } from '../support/browser.js';
import { bins, grunt, runNode, winnowcss } from '../support/commands.js';
import { makeProject, projectRoot, readText } from '../support/folders.js';

function copyOfExample(name, packages) {
  const cwd = makeProject({}, packages);
  const isSource = (file) => !/^(dist|vendor|node_modules)$/.test(path.basename(file));
  fs.cpSync(path.join(projectRoot, 'examples', name), cwd, { recursive: true, filter: isSource });
  return cwd;
}

describe('the Bootstrap example', () => {
  /** The page's styles after each control has been used. */
  const play = (folder) =>
    withPage(
      folder,
      async (page, problems) => {
        const states = [];
        for (const [control, result] of [
          ['#favourite', '.is-favourite'],
          ['#loaves', '.dropdown-menu.show'],
          ['#ask-hours', '#hours.show'],
          ['#reserve', '.modal.show:focus'],
        ]) {
          await page.click(control);
          await page.waitForSelector(result);
          states.push(await computedStyles(page));
        }
        return { states, problems };
      },
      { reducedMotion: 'reduce' },
    );
  let original;

  for (const [tool, run, sheets] of [
    ['the command', (cwd) => winnowcss(['src', '-d', 'dist'], { cwd }), ['css/all.css']],
    [
      'the command, run on its own output',
      async (cwd) => (await winnowcss(['src', '-d', 'once'], { cwd }), winnowcss(['once', '-d', 'dist'], { cwd })),
      ['css/all.css'],
    ],
    [
      'its own script, which has every flag of delivery',
      (cwd) => winnowcss(JSON.parse(readText(cwd, 'package.json')).scripts.build.split(' ').slice(1), { cwd }),
      ['css/all.css'],
    ],
    ['Gulp', (cwd) => runNode([bins.gulp], { cwd }), ['vendor/bootstrap.css', 'css/site.css']],
    ['Grunt', (cwd) => grunt([], { cwd }), ['css/all.css']],
  ]) {
    it(`is smaller and behaves the same when built with ${tool}`, async () => {
      const cwd = copyOfExample('bootstrap', ['bootstrap', 'font-awesome', 'gulp', 'grunt', 'grunt-contrib-copy']);
      await runNode(['copy-vendor.js'], { cwd });
      const { status, stdout, stderr } = await run(cwd);
      assert.equal(status, 0, stdout + stderr);
      const isHashed = fs.existsSync(path.join(cwd, 'dist/rev-manifest.json'));
      const names = isHashed ? JSON.parse(readText(cwd, 'dist/rev-manifest.json')) : {};
      const css = sheets.map((sheet) => readText(cwd, 'dist', names[sheet] ?? sheet)).join('');
      assert.ok(css.length < 20_000 && !css.includes('holiday-banner'), `${css.length} bytes`);
      assert.deepEqual(await play(path.join(cwd, 'dist')), (original ??= await play(path.join(cwd, 'src'))));
    });
  }
});

describe('the Grunt chain example', () => {
  const look = (folder) =>
    withPage(folder, async (page, problems) => {
      await page.click('td');
      const screen = await computedStyles(page);
      const fonts = await page.evaluate(async () =>
        [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded').map(({ family }) => family),
      );
      await page.setViewportSize({ width: 500, height: 700 });
      const narrow = await computedStyles(page);
      const isBannerShown = [await page.isVisible('.banner')];
      await page.emulateMedia({ media: 'print' });
      isBannerShown.push(await page.isVisible('.banner'));
      return { screen, narrow, print: await computedStyles(page), fonts, isBannerShown, problems };
    });

  it('gives a dist that looks like its source, with fonts, images and print rules', async () => {
    const cwd = copyOfExample('chain', [
      'bootstrap=bootstrap3',
      'font-awesome',
      'grunt',
      'grunt-contrib-copy',
      'grunt-contrib-watch',
    ]);
    const { status, stdout } = await grunt([], { cwd });
    assert.equal(status, 0, stdout);
    assert.doesNotMatch(readText(cwd, 'dist/styles/site.min.css'), /\/\*|debug-grid|fa-anchor/);
    const dist = await look(path.join(cwd, 'dist'));
    assert.deepEqual([dist.fonts, dist.isBannerShown, dist.problems], [['FontAwesome'], [true, false], []]);
    assert.deepEqual(dist, await look(path.join(cwd, 'src')));
  });
});
