import assert from 'node:assert/strict';
import { isLive, readAssets } from '../../core/html/assets.ts';
import { readMarkup } from '../../core/html/facts.ts';

const link = (href) => `<link rel="stylesheet" href="${href}">`;

describe("a page's assets", () => {
  it('have a kind, a URL and the range of the whole element', () => {
    const expected = [
      ['<LINK REL="Alternate Stylesheet" href="a.css">', 'sheet', 'a.css'],
      ['<link rel="icon" href="a.ico">', undefined, 'a.ico'],
      ['<style>a{}</style >', 'sheet', undefined],
      ['<style type="text/less">a{}</style>', undefined, undefined],
      ['<script type="module" src="a.js"></script>', 'script', 'a.js'],
      [`<script type="text/template">${link('b.css')}</script>`, undefined, undefined],
    ];
    const text = expected.map(([markup]) => markup).join(`<!-- ${link('c.css')} -->`);
    const found = readAssets(text).assets.map(({ start, end, kind, url }) => [text.slice(start, end), kind, url]);
    assert.deepEqual(found, expected);
  });

  it('know what encloses them', () => {
    const { assets } = readAssets(
      `<!--[if lt IE 9]>${link('hidden')}<noscript><![endif]-->
      <!--[if !IE]><!-->${link('revealed')}<!--<![endif]-->
      <noscript>${link('noscript')}</noscript>
      <template><template></template>${link('template')}</template>
      ${link('plain')}`,
    );
    assert.deepEqual(
      assets.map((asset) => [asset.url, asset.condition?.test, isLive(asset)]),
      [
        ['hidden', 'if lt IE 9', false],
        ['revealed', 'if !IE', true],
        ['noscript', undefined, false],
        ['template', undefined, false],
        ['plain', undefined, true],
      ],
    );
  });

  it('start from the first base that a browser obeys', () => {
    const text = `<!--[if IE]><base href="a/"><![endif]--><template><base href="b/"></template>
      <noscript><base href="c/"></noscript><base target="_top"><base href="d/"><base href="e/">`;
    assert.deepEqual([readAssets(text).base, readMarkup(text, {}).base], ['d/', 'd/']);
  });
});
