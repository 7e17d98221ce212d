import assert from 'node:assert/strict';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import * as sass from 'sass';
import { minify } from 'terser';
import { uncss } from '../../core/jobs/uncss.ts';
import { renderReport } from '../../core/explain/report/render.ts';
import { withPage } from '../support/browser.js';
import { winnowcss } from '../support/commands.js';
import { makeFolder } from '../support/folders.js';
import { built, optionsFor, page, script } from './support.js';

const SCSS = {
  'scss/site.scss': '@use "cards";\n\n.note { top: 0 }\n.spare { left: 0 }\n',
  'scss/_cards.scss':
    '// Cards\n.spare { top: 1px }\n.card {\n  .title { top: 2px }\n}\n@keyframes spin { to { top: 0 } }\n',
};
const EXPECTED = [
  '.spare scss/_cards.scss:2',
  '.card .title scss/_cards.scss:4',
  '.note scss/site.scss:3',
  '.spare scss/site.scss:4',
  'spin scss/_cards.scss:6',
];

function compile(style) {
  const folder = makeFolder(SCSS);
  const { css, sourceMap } = sass.compile(path.join(folder, 'scss/site.scss'), { style, sourceMap: true });
  const sources = sourceMap.sources.map((source) => source.replace(`${pathToFileURL(folder)}/`, ''));
  return { css, map: { ...sourceMap, sources } };
}
const named = (css, url) => `${css}\n/*# sourceMappingURL=${url} */`;
function siteWith(style) {
  const { css, map } = compile(style);
  return {
    'index.html': page('<p class="note">'),
    'site.css': named(css, 'site.css.map'),
    'site.css.map': JSON.stringify(map),
  };
}
const brief = ({ text, original }) => `${text} ${original?.file}:${original?.line}`;
const originalsOf = async (files, options) => (await built(files, options)).decisions.map(brief);

describe('the original place of a decision', () => {
  for (const style of ['expanded', 'compressed']) {
    for (const sourceMap of [false, true]) {
      it(`comes from the map of ${style} Sass output, with sourceMap ${sourceMap}`, async () => {
        assert.deepEqual(await originalsOf(siteWith(style), { sourceMap, cssmin: true }), EXPECTED);
      });
    }
  }

  it('comes from an inline map, and from one that is given with the file', async () => {
    const { css, map } = compile('compressed');
    const html = { path: 'index.html', contents: page('<p class="note">') };
    const url = `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
    for (const sheet of [{ contents: named(css, url) }, { contents: css, sourceMap: map }]) {
      const { decisions } = await uncss([html, { path: 'site.css', ...sheet }]);
      assert.deepEqual(decisions.map(brief), EXPECTED);
      assert.deepEqual([decisions[2].file, decisions[2].line], ['site.css', 1]);
    }
  });

  it('is absent, and nothing else changes, when the map is missing or damaged', async () => {
    const { 'site.css.map': map, ...files } = siteWith('expanded');
    const plain = await built({ ...files, 'site.css': files['site.css'].replace(/\/\*#.*/, '') });
    const outOfRange = JSON.stringify({ ...JSON.parse(map), mappings: 'AgBAA' });
    for (const damaged of [{}, { 'site.css.map': map.slice(0, 30) }, { 'site.css.map': outOfRange }]) {
      const { decisions, warnings } = await built({ ...files, ...damaged });
      assert.deepEqual([decisions, warnings], [plain.decisions, plain.warnings]);
    }
  });

  const LINKS = ['dark.css', 'light.css', 'site.css']
    .map((name) => `<link rel="stylesheet" href="${name}">`)
    .join('\n');
  for (const [how, head, options] of [
    ['a block', `<!-- build:css css/all.css -->\n${LINKS}\n<!-- /build -->`],
    ['a block that replaces a source', `<!-- build:css site.css -->\n${LINKS}\n<!-- /build -->`],
    ['concat', LINKS, { concat: 'css/all.css' }],
  ]) {
    it(`is found in a sheet that was joined by ${how}`, async () => {
      const files = {
        ...siteWith('compressed'),
        'index.html': `<!doctype html>\n${head}\n<p class="note">`,
        'dark.css': '@import "lib/base.css" print;\n.logo { background: url(dark.png) }',
        'light.css': '\n\n.logo { background: url(light.png) }',
        'lib/base.css': '/* Base */\n.spare { top: 1px }',
      };
      const expected = ['.spare lib/base.css:2', '.logo dark.css:2', '.logo light.css:3', ...EXPECTED];
      for (const sourceMap of [false, true])
        assert.deepEqual(await originalsOf(files, { ...options, sourceMap }), expected);
    });
  }

  it("leads from a minified script to the evidence in the script's source", async () => {
    const { code, map } = await minify(
      {
        'src/start.js': 'window.note = document.body;',
        'src/menu.js': 'function show(e, n) {\n  e.classList.add("note");\n  e.classList.add("level-" + n);\n}',
      },
      { compress: false, sourceMap: { url: 'app.js.map' } },
    );
    const files = { 'site.css': '.note{top:0}.level-1{top:0}', 'app.js': code, 'app.js.map': map };
    const bundled = `<!-- build:js all.js -->${script('app.js')}<!-- /build -->`;
    for (const [body, options] of [[script('app.js')], [bundled], [bundled, { sourceMap: true, minifyJs: true }]]) {
      const { decisions } = await built({ ...files, 'index.html': page(`<p>${body}`) }, options);
      assert.deepEqual(
        decisions.map(({ reason }) => [reason.file, reason.line, reason.original]),
        [2, 3].map((line) => ['app.js', 1, { file: 'src/menu.js', line }]),
      );
    }
  });

  it('is shown by why', async () => {
    const { root } = optionsFor(siteWith('compressed'));
    const { stdout } = await winnowcss(['why', '.title', root, '--no-cache']);
    assert.match(stdout, /^removed: \.card \.title \(site\.css:1, from scss\/_cards\.scss:4\)/);
  });

  it('is shown in the report, which can be searched for it', async () => {
    const { decisions } = await built(siteWith('compressed'));
    await withPage({ 'index.html': renderReport({ sheets: [], names: [], warnings: [], decisions }) }, async (page) => {
      await page.locator('#selectors input').fill('site.scss');
      assert.deepEqual(await page.locator('#selectors td:first-child .note').allTextContents(), [
        'site.css:1, from scss/site.scss:3',
        'site.css:1, from scss/site.scss:4',
      ]);
    });
  });
});
