import assert from 'node:assert/strict';
import { concatSheets } from '../../core/processhtml/index.ts';
import { openInMemory } from '../../core/site/memory.ts';
import { computedStyles, withPage } from '../support/browser.js';
import { packageFile } from '../support/folders.js';
import { block, bundle, lines, link, script } from './support.js';

const SITE = {
  'index.html': lines(
    '<!doctype html><meta charset="utf-8">',
    block(
      'css dist/all.css',
      link('vendor/bootstrap.css'),
      link('css/theme/site.css'),
      '<style>.hero { color: teal } .box { background-image: url(img/dot.svg) }</style>',
      link('//localhost/remote.css'),
      `<!-- ${link('css/old.css')} -->`,
      link('css/late.css'),
      link('css/print.css', ' media="print"'),
      '<link rel="alternate stylesheet" title="Old" href="css/old.css">',
    ),
    block('js dist/head.js', script('js/deferred.js', ' defer')),
    '<h1 class="hero">Title</h1><p class="box btn btn-primary">Text</p><p class="late">Late</p>',
    block(
      'js dist/app.js',
      script('vendor/jquery.js'),
      script('js/strict.js'),
      `<script>window.missing || document.write('<script src="js/written.js"><\\/script>')</script>`,
      script('js/sloppy.js'),
      script('js/module.js', ' type="module"'),
    ),
    block('js inline', script('js/markup.js')),
  ),
  'vendor/bootstrap.css': packageFile('bootstrap3/dist/css/bootstrap.css'),
  'vendor/jquery.js': packageFile('jquery/dist/jquery.min.js'),
  'css/theme/site.css':
    '@import "base.css"; .hero { color: red; background: url(../../img/dot.svg) } .late { margin: 1px',
  'css/theme/base.css': '.hero::after { content: "→"; background: url("../../img/dot.svg") }',
  'remote.css': '.hero { color: navy } .late { color: navy }',
  'css/late.css': '.late { color: olive }',
  'css/old.css': 'h1 { display: none }',
  'css/print.css': '.box { display: none }',
  'img/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  'js/strict.js': '"use strict"; var log = [(function () { return typeof this })()] // no semicolon',
  'js/written.js': 'log.push("written")',
  'js/sloppy.js': 'count = $("p").length; log.push(count, (function () { return typeof this })())',
  'js/deferred.js': 'log.push(document.querySelector("h1").textContent)',
  'js/module.js': 'import { name } from "./name.js"; log.push(name)',
  'js/name.js': 'export const name = "module"',
  'js/markup.js': 'log.push("<!--<script></script>")',
};

const observe = (site) =>
  withPage(site, async (page, problems) => {
    const screen = await computedStyles(page);
    await page.emulateMedia({ media: 'print' });
    const shown = (styles) =>
      styles
        .filter(({ element }) => !element.includes('script'))
        .map((style) => ({ ...style, element: style.element.replace(/\d+ /, '') }));
    return {
      screen: shown(screen),
      print: shown(await computedStyles(page)),
      log: await page.evaluate('log'),
      problems,
    };
  });

describe('in Chromium', () => {
  let source;
  before(async () => {
    source = await observe(SITE);
    assert.deepEqual(source.log, ['undefined', 'written', 2, 'object', '<!--<script></script>', 'Title', 'module']);
    assert.deepEqual(source.problems, []);
    assert.notDeepEqual(source.print, source.screen);
  });

  it('a bundled page looks and runs like its source', async () => {
    const { out } = await bundle(SITE);
    for (const joined of ['vendor/bootstrap.css', 'vendor/jquery.js', 'css/print.css', 'js/sloppy.js', 'js/markup.js'])
      delete out[joined];
    assert.deepEqual(await observe(out), source);
  });

  it('a page with joined sheets looks like its source', async () => {
    const { site, result } = openInMemory(SITE, {});
    concatSheets(site, [[...site.files][0]], 'joined/all.css');
    const out = Object.fromEntries(result().files.map(({ path, contents }) => [path, contents]));
    for (const joined of ['vendor/bootstrap.css', 'css/print.css']) delete out[joined];
    assert.deepEqual(await observe(out), source);
  });
});
