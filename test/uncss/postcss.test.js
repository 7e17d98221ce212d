import assert from 'node:assert/strict';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import grunt from 'grunt';
import postcss from 'postcss';
import postcss7 from 'postcss7';
import winnowcss from '../../adapters/postcss.ts';
import uncss from '../../adapters/uncss.ts';
import { html } from '../build/support.js';
import { gulp } from '../support/commands.js';
import { makeFolder, makeProject, packageFile, readText } from '../support/folders.js';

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

for (const [version, host] of Object.entries({ 7: postcss7, 8: postcss })) {
  describe(`winnowcss/postcss in PostCSS ${version}`, () => {
    const options = { html: [html('')] };
    const purge = async (css, processor = host([winnowcss(options)])) =>
      (await processor.process(css, { from: undefined })).css;

    it('works after Grunt has copied it with the options of a task', async () => {
      const copy = grunt.util.recurse(winnowcss(options), (value) => value);
      assert.equal(await purge('.x{top:0}.used{top:0}', host([copy])), '.used{top:0}');
    });

    for (const [css, expected] of [
      ['.x, .used /* c */, .y { top: 0; --idle: 1; }\n.z { top: 0 }', '.used /* c */ { top: 0; }'],
      ['.x{top:0}\n.y{top:0}\n\n.used{top:0}', '.used{top:0}'],
      ['@media print{.x{top:0}}@media screen{.x{top:0}.used{top:0}.x{top:0}}', '@media screen{.used{top:0}}'],
      [
        '/*! .x{top:0} */.x{top:0}.used{*zoom:1;content:".x{top:0}"}',
        '/*! .x{top:0} */.used{*zoom:1;content:".x{top:0}"}',
      ],
      ['\ufeff.used{top:0}.x{top:0}', '.used{top:0}'],
    ]) {
      it(`purges ${JSON.stringify(css)}`, async () => {
        assert.equal((await purge(css)).replace(/^\ufeff/, ''), expected);
      });
    }

    it('runs after the plugins that follow it, for each sheet of a shared processor', async () => {
      const processor = host([winnowcss(options), (root) => void root.append('p{top:0}u{top:0}')]);
      const results = await Promise.all([purge('', processor), purge('', processor)]);
      assert.deepEqual([...results, await purge('', processor)], Array(3).fill('p{top:0}'));
    });

    it('keeps the map', async () => {
      const settings = { from: 'in.css', map: { inline: false, annotation: false } };
      const { map } = await host([winnowcss(options)]).process('.x{top:0}\n.used{top:0}', settings);
      assert.equal(originalPositionFor(new TraceMap(map.toString()), { line: 1, column: 0 }).line, 2);
    });
  });
}

describe('winnowcss/postcss on Bootstrap', () => {
  for (const file of ['bootstrap3/dist/css/bootstrap.css', 'bootstrap4/dist/css/bootstrap.min.css']) {
    it(`makes the same of ${file} in PostCSS 7 and 8`, async () => {
      const plugin = winnowcss({ html: [html('', '<div class="container"><a class="btn btn-primary">a</a></div>')] });
      const purge = (host) => host([plugin]).process(packageFile(file), { from: undefined, map: false });
      const [old, current] = await Promise.all([postcss7, postcss].map(purge));
      assert.equal(old.css, current.css);
      assert.match(old.css, /\.btn-primary/);
      assert.doesNotMatch(old.css, /\.carousel/);
    });
  }
});

describe('winnowcss/postcss in gulp-postcss 8, which runs PostCSS 7', () => {
  for (const plugin of ["winnowcss({ html: ['index.html'] })", 'winnowcss']) {
    it(`purges as ${plugin}`, async () => {
      const cwd = makeProject(
        {
          'index.html': html(''),
          'a.css': '.used{top:0}.x{top:0}',
          'purgecss.config.js': "module.exports = { content: ['index.html'] };",
          'gulpfile.js': `const gulp = require('gulp'), postcss = require('gulp-postcss');
            const winnowcss = require('winnowcss/postcss');
            gulp.task('default', () => gulp.src('a.css').pipe(postcss([${plugin}])).pipe(gulp.dest('dist')));`,
        },
        ['gulp', 'gulp-postcss'],
      );
      const { status, stdout, stderr } = await gulp([], { cwd });
      assert.equal(status, 0, stdout + stderr);
      assert.equal(readText(cwd, 'dist/a.css'), '.used{top:0}');
    });
  }
});
