// The real uncss and PurgeCSS beside ours. Each difference here has its row in docs/migrating.md.
import assert from 'node:assert/strict';
import path from 'node:path';
import { promisify } from 'node:util';
import postcss from 'postcss';
import { PurgeCSS } from 'purgecss';
import realUncss from 'uncss';
import ourUncss from '../../adapters/uncss.ts';
import { uncss } from '../../core/index.ts';
import { withServer } from '../support/servers.js';
import { html, link } from '../build/support.js';
import { winnowcss } from '../support/commands.js';
import { makeFolder, readText } from '../support/folders.js';

/** Comments and rules, whatever the white space between them. */
function outline(css) {
  const describe = (node) =>
    node.type === 'comment'
      ? `/*${node.text}*/`
      : node.type === 'decl'
        ? `${node.prop}:${node.value}`
        : `${node.selectors?.join() ?? `@${node.name} ${node.params}`}{${node.nodes?.map(describe).join(';') ?? ''}}`;
  return postcss.parse(css).nodes.map(describe);
}

describe('winnowcss/uncss beside uncss', () => {
  const FILES = {
    'index.html': html(
      link('a.css?v=1') + link('css/b.css'),
      '<p class="used"><noscript><i class="off"></i></noscript>',
    ),
    'two.html': html(link('a.css'), '<b id="two">'),
    'rooted.html': html(link('/css/b.css')),
    'moved.html': html(link('b.css')),
    'a.css':
      '\ufeff.used:hover, .x{top:0}\n.x .used{top:1px}\n#two::before{top:2px}\n.off{top:3px}\n@media print{.x{top:4px}}\n.y:focus{top:5px}',
    'css/b.css':
      'p{animation:go 1s}\n@keyframes go{to{top:0}}\n@keyframes idle{to{top:0}}\n@font-face{font-family:F;src:url(f.woff)}\n:root{--idle:0}\n/* uncss:ignore */\n.z{top:0}\n/*! uncss:ignore start */\n.w{top:0}\n/*! uncss:ignore end */\n.v{top:0}',
    'rc.json': '{ "ignore": ["/^\\\\.y/"], "banner": false }',
  };
  const both = (folder, pages, options = {}) => {
    const files = pages.map((page) => (page.includes('<') ? page : path.join(folder, page)));
    return Promise.all(
      [realUncss, ourUncss].map((tool) => promisify(tool)(files, structuredClone(options)).then(outline)),
    );
  };

  for (const [title, pages, optionsIn = () => ({})] of [
    ['no options', ['index.html']],
    ['a glob', ['{index,two}.html']],
    ['ignore', ['index.html'], () => ({ ignore: ['.y', /^\.x /] })],
    ['stylesheets', ['index.html'], () => ({ stylesheets: ['css/b.css'] })],
    ['ignoreSheets', ['index.html'], () => ({ ignoreSheets: ['a.css?v=1', /nothing/] })],
    ['csspath', ['moved.html'], () => ({ csspath: 'css' })],
    ['htmlroot', ['rooted.html'], (folder) => ({ htmlroot: folder })],
    ['raw', ['two.html'], () => ({ raw: 'b{top:0} u{top:0}' })],
    [
      'markup as the page',
      ['<html><body><p class="used"></p></body></html>'],
      () => ({ raw: '.used{top:0} .x{top:0}' }),
    ],
    ['banner', ['index.html'], () => ({ banner: false })],
    ['media', ['index.html'], () => ({ media: ['print'] })],
    ['uncssrc', ['index.html'], (folder) => ({ uncssrc: path.join(folder, 'rc.json') })],
    ['timeout, userAgent and strictSSL', ['index.html'], () => ({ timeout: 1, userAgent: 'test', strictSSL: false })],
  ]) {
    it(`gives the same rules with ${title}`, async () => {
      const folder = makeFolder(FILES);
      const [theirs, ours] = await both(folder, pages, optionsIn(folder));
      assert.ok(theirs.length > 0);
      assert.deepEqual(ours, theirs);
    });
  }

  for (const [title, head, css, theirs, ours, body] of [
    [
      'keeps a print sheet, under its condition',
      `${link('e.css')}<link rel=stylesheet href=a.css media=print>`,
      'p{top:0}',
      [],
      ['@media print{p{top:0}}'],
    ],
    ['follows @import', link('a.css'), '@import "b.css";', ['@import "b.css"{}'], ['p{left:0}']],
    ['keeps states that uncss does not know', link('a.css'), 'p:focus-visible{top:0}', [], ['p:focus-visible{top:0}']],
    [
      'keeps what a script adds later',
      link('a.css'),
      '.open{top:0}',
      [],
      ['.open{top:0}'],
      '<p onclick="this.className=\'open\'">',
    ],
    ['removes an emptied @supports', link('a.css'), '@supports (top:0){.x{top:0}}', ['@supports (top:0){}'], []],
  ]) {
    it(`differs: ${title}`, async () => {
      const folder = makeFolder({
        'index.html': html(head, body),
        'a.css': css,
        'b.css': 'p{left:0}.x{left:0}',
        'e.css': '',
      });
      assert.deepEqual(await both(folder, ['index.html'], { banner: false }), [theirs, ours]);
    });
  }

  it('fails with the same messages', async () => {
    const folder = makeFolder({ 'bare.html': html(''), 'broken.html': html(link('nope.css')) });
    for (const tool of [realUncss, ourUncss].map(promisify)) {
      await assert.rejects(tool([path.join(folder, 'none/*.html')], {}), /UnCSS: no HTML files found/);
      await assert.rejects(tool([path.join(folder, 'bare.html')], {}), /UnCSS: no stylesheets found/);
      await assert.rejects(tool([path.join(folder, 'broken.html')], {}), /UnCSS: could not open .*nope\.css/);
    }
    await assert.rejects(ourUncss(['<p>'], { jsdom: {} }), /"jsdom" is not supported/);
  });

  it('reports through the callback and through the promise', async () => {
    const options = { raw: 'p{top:0}b{top:0}', report: true };
    const report = { original: options.raw, selectors: { all: ['p', 'b'], used: ['p'], unused: ['b'] } };
    assert.deepEqual(await new Promise((resolve) => ourUncss('<html><p>', options, (...given) => resolve(given))), [
      null,
      'p{top:0}',
      report,
    ]);
    assert.deepEqual(await ourUncss('<html><p>', options), { css: 'p{top:0}', report, warnings: [] });
  });

  it('fetches remote sheets, and keeps one that cannot be had as an @import', () =>
    withServer({ '/css/r.css': 'p{background:url(../i.png)}.x{top:0}' }, async (origin) => {
      const { css, warnings } = await ourUncss(html(link(`${origin}/gone.css`) + link(`${origin}/css/r.css`)), {
        banner: false,
      });
      assert.deepEqual(outline(css.replaceAll('"', '')), [
        `@import url(${origin}/gone.css){}`,
        `p{background:url(${origin}/i.png)}`,
      ]);
      assert.match(warnings[0].message, /gone\.css.*404/);
    }));

  it('offers the same flags on the command line', async () => {
    const cwd = makeFolder(FILES);
    const run = async (args, input) => outline((await winnowcss(['uncss', ...args], { cwd, input })).stdout);
    assert.deepEqual(await run(['-n', '-S', '/b\\.css/', '-i', '.y,/^#t{1,2}w/', '-r', 'p{top:0}', 'index.html']), [
      '.used:hover{top:0}',
      '#two::before{top:2px}',
      '.off{top:3px}',
      '.y:focus{top:5px}',
      'p{top:0}',
    ]);
    assert.deepEqual(await run(['-s', 'a.css'], '<html><b id="two">'), [
      '/*** uncss> filename: a.css ***/',
      '#two::before{top:2px}',
    ]);
    await winnowcss(['uncss', '-u', 'rc.json', '-o', 'out.css', 'two.html'], { cwd });
    assert.deepEqual(outline(readText(cwd, 'out.css')), ['#two::before{top:2px}', '.y:focus{top:5px}']);
  });
});

describe("engine: 'purgecss' beside PurgeCSS", () => {
  const page = html('', '<p class="used w-1/2">a table of prose</p>');
  const css = `:root{--a:0;--b:0}.used{top:var(--a);animation:go 1s}.prose,.gone{top:0}table .used{top:0}.w-1\\/2{top:0}.cms .x{top:0}[aria-busy]{top:0}
    @keyframes go{}@keyframes idle{}@font-face{font-family:F}/* purgecss ignore */.z{top:0}`;

  for (const options of [
    {},
    { keyframes: true, fontFace: true, variables: true },
    { safelist: ['gone'], blocklist: [/^pro/] },
    {
      safelist: { standard: [], deep: [/cms/], greedy: [/gon/], keyframes: ['idle'], variables: ['--b'] },
      keyframes: true,
      variables: true,
    },
    { defaultExtractor: (text) => text.match(/[\w/-]+/g) },
    { extractors: [{ extensions: ['html'], extractor: () => ['gone'] }] },
    { dynamicAttributes: ['aria-busy'], skippedContentGlobs: ['none/**'] },
    { rejected: true, rejectedCss: true },
  ]) {
    it(`gives its result with { ${Object.keys(options).join(', ')} }`, async () => {
      const content = [{ raw: page, extension: 'html' }];
      const [theirs] = await new PurgeCSS().purge({ ...options, content, css: [{ raw: css }] });
      for (const [files, more] of [[{ 'a.css': css }, { content }], [{ 'a.css': css, 'index.html': page }]]) {
        const ours = await uncss(files, { engine: 'purgecss', ...options, ...more });
        assert.deepEqual(
          [ours.files[0].contents, ours.rejections[0].rejected, ours.rejections[0].rejectedCss],
          [theirs.css, theirs.rejected, theirs.rejectedCss],
        );
      }
    });
  }
});
