import assert from 'node:assert/strict';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import postcss from 'postcss';
import winnowcss from '../../adapters/postcss.ts';
import uncss from '../../adapters/uncss.ts';
import { html } from '../build/support.js';
import { makeFolder } from '../support/folders.js';

describe('winnowcss/postcss', () => {
  const site = () =>
    makeFolder({
      'pages/a.html': html('<script src="a.js"></script>'),
      'pages/a.js': 'p.className="late"',
      'b.vue': 'extra',
    });
  const CSS =
    '.x, .used /* c */, .y { top: 0; --idle: 1; }\n@media print { .x { top: 0 } }\n.late { top: 1px }\n.extra { top: 2px }\n.kept { top: 3px }';

  it('purges with html, content and the uncss options, and keeps the map', async () => {
    const folder = site();
    const plugin = winnowcss({ html: [`${folder}/pages/*.html`], content: [`${folder}/b.vue`], ignore: ['.kept'] });
    const { css, map } = await postcss([plugin]).process(CSS, {
      from: 'in.css',
      map: { inline: false, annotation: false },
    });
    assert.equal(css, '.used /* c */ { top: 0; }\n.late { top: 1px }\n.extra { top: 2px }\n.kept { top: 3px }');
    assert.equal(originalPositionFor(new TraceMap(map.toString()), { line: 2, column: 0 }).line, 3);
  });

  it('reports its inputs as dependencies', async () => {
    const folder = site();
    const { messages } = await postcss([
      winnowcss({ html: `${folder}/pages/*.html`, content: `${folder}/b.vue` }),
    ]).process(CSS, { from: 'in.css' });
    const inputs = messages.map(
      ({ type, file, dir, glob }) => `${type} ${path.relative(folder, file ?? path.join(dir, glob))}`,
    );
    assert.deepEqual(inputs.sort(), [
      'dependency b.vue',
      'dependency pages/a.html',
      'dependency pages/a.js',
      'dir-dependency pages/*.html',
    ]);
  });

  it('sees what earlier plugins made, and is uncss.postcssPlugin', async () => {
    const adder = { postcssPlugin: 'adder', Once: (root) => void root.append('p { top: 0 } u { top: 0 }') };
    const { css } = await postcss([adder, uncss.postcssPlugin({ html: ['<html><p>'] })]).process('', {
      from: undefined,
    });
    assert.equal(css, 'p { top: 0 }');
  });

  it('fails rather than purge against no page', async () => {
    await assert.rejects(
      postcss([winnowcss({ html: 'none/*.html' })])
        .process(CSS, { from: undefined })
        .async(),
      /no pages found/,
    );
  });
});
