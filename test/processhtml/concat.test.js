import assert from 'node:assert/strict';
import { concatSheets } from '../../core/processhtml/index.ts';
import { openInMemory } from '../../core/site/memory.ts';
import { lines, link, script } from './support.js';

const FILES = {
  'css/a.css': 'a{background:url(a.png)}',
  'b.css': 'b{top:0}',
  'quiet.js': 'go()',
  'writes.js': 'document.write(x)',
};
const [A, B] = [link('css/a.css'), link('b.css')];

function concat(pages, name = 'all.css') {
  const { site, result } = openInMemory({ ...FILES, ...pages }, {});
  concatSheets(
    site,
    [...site.files].filter((file) => file.endsWith('.html')),
    name,
  );
  const { files, warnings } = result();
  const out = Object.fromEntries(
    files.map(({ path, contents }) => [path, path.endsWith('.css') ? contents.replace(/\s/g, '') : contents]),
  );
  return { out, codes: warnings.map(({ code }) => code) };
}

describe('concat', () => {
  it('gives pages with the same sheets one file', () => {
    const { out, codes } = concat({
      'index.html': lines('<head>', `  ${A}`, '  <title>t</title>', `  ${link('b.css', ' media="print"')}`, '</head>'),
      'deep/page.html': link('../css/a.css') + link('/b.css', ' media="print"'),
      'deep/404.html': link('/css/a.css') + link('/b.css', ' media="print"'),
      'plain.html': '<p>',
    });
    assert.equal(out['index.html'], lines('<head>', `  ${link('all.css')}`, '  <title>t</title>', '</head>'));
    assert.deepEqual(
      [out['deep/page.html'], out['deep/404.html'], out['plain.html']],
      [link('../all.css'), link('/all.css'), '<p>'],
    );
    assert.deepEqual([out['all.css'], codes], ['a{background:url(css/a.png)}@mediaprint{b{top:0}}', []]);
  });

  it('numbers the files for other lists and orders', () => {
    const { out, codes } = concat({ 'a.html': B + A, 'b.html': A + B, 'c.html': A + B });
    assert.deepEqual([out['a.html'], out['b.html'], codes], [link('all-2.css'), link('all.css'), ['numbered-bundle']]);
    assert.deepEqual([out['all.css'][0], out['all-2.css'][0]], ['a', 'b']);
  });

  for (const between of [
    '<style>a{top:1px}</style>',
    link('https://cdn.example/x.css'),
    link('b.css', ' id="skin"'),
    link('b.css', ' title="Blue"'),
    `<!--[if IE]>${B}<![endif]-->`,
    '<!--[if !IE]><!-->',
    `<noscript>${B}</noscript>`,
    `<link rel="preload" as="style" href="b.css" onload="this.rel='stylesheet'">`,
    '<?php if ($dark): ?>',
    script('writes.js'),
  ]) {
    it(`joins nothing across ${between}`, () => {
      assert.equal(concat({ 'a.html': A + between + B }).out['a.html'], link('all.css') + between + link('all-2.css'));
    });
  }

  it('joins across what has no styles', () => {
    const between = `<meta name="a"><!-- ${B} --><!--[if IE]>${script('shiv.js')}<![endif]-->${script('quiet.js')}`;
    assert.equal(concat({ 'a.html': A + between + B }).out['a.html'], link('all.css') + between);
  });

  it('takes the name of a source only when no page still links it', () => {
    assert.equal(concat({ 'a.html': A + B }, 'b.css').out['b.css'], 'a{background:url(css/a.png)}b{top:0}');
    const { out } = concat({ 'a.html': A + B, 'b.html': `<noscript>${B}</noscript>` }, 'b.css');
    assert.deepEqual([out['a.html'], out['b.css']], [link('b-2.css'), 'b{top:0}']);
  });

  it('refuses a name outside the site, and says when there is nothing to join', () => {
    assert.throws(() => concat({ 'a.html': A }, '../all.css'), { name: 'UsageError' });
    assert.deepEqual(concat({ 'a.html': '<p>' }).codes, ['not-bundled']);
  });
});
