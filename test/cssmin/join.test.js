import assert from 'node:assert/strict';
import fc from 'fast-check';
import { joinSheets, writeJoined } from '../../core/join/index.ts';
import { rebase } from '../../core/css/urls.ts';
import { minifySheet } from '../../core/cssmin/index.ts';
import { Site } from '../../core/site/site.ts';
import { computedStyles, withPage } from '../support/browser.js';
import { CUT_SHORT } from './constructs.js';

const REMOTE = 'http://localhost/remote/';

/** `parts` name files of `files`. Those under remote/ are left for the browser to fetch. */
function join(files, parts, options = { rebaseTo: '/site/out' }) {
  const site = new Site({ root: '/site', disk: false });
  for (const [name, contents] of Object.entries(files)) site.add(name, Buffer.from(contents));
  const list = parts.map((part) => (typeof part === 'string' ? { file: part } : part));
  const absolute = list.map((part) => (part.file ? { ...part, file: `/site/${part.file}` } : part));
  const joinedFiles = joinSheets(site, absolute, '/site/out/all.css', options);
  const written = writeJoined(site, joinedFiles);
  for (const file of written) minifySheet(site, file);
  const outputs = Object.fromEntries(written.map((file) => [site.name(file), site.bytes(file)]));
  const links = list.map(
    ({ file, url, media }) => `<link rel=stylesheet href="${url ?? file}" media="${media ?? ''}">`,
  );
  return { outputs, css: site.text(written[0]), links: links.join(''), warnings: site.warnings };
}

async function assertSameInBrowser(files, parts, body = '<p class=a>x</p><p class=b>y</p><svg><a/></svg>') {
  const joined = join(files, parts);
  const look = (head, more) =>
    withPage(
      { ...files, ...more, 'index.html': `<!doctype html><meta charset=windows-1251>${head}${body}` },
      computedStyles,
    );
  const before = await look(joined.links);
  assert.deepEqual(await look('<link rel=stylesheet href=out/all.css>', joined.outputs), before);
  assert.notDeepEqual(before, await look(''));
  return joined;
}

describe('joining sheets, in Chromium', () => {
  it('rebases every kind of URL', async () => {
    const { css } = await assertSameInBrowser(
      {
        'a b/one.css': `@import "deep/two.css"; :root { --own: url(own.png); --lent: url(lent.png) }
          .a { background: url( i.png?v=1#x ), URL("../j%20(1).png"), url(/root.png), url(data:,), var(--own); clip-path: url(#c) }`,
        'a b/deep/two.css': String.raw`.b { background: image-set("x.png" 1x type("image/png"), url(y\).png) 2x); list-style-image: var(--lent);
          cursor: url('c.cur'), auto; behavior: url(pie.htc); filter: progid:X.AlphaImageLoader(src='p.png') } .b::after { content: "url(t.png)" }`,
      },
      ['a b/one.css'],
    );
    assert.match(css, /behavior:url\(pie\.htc\);filter:progid:X\.AlphaImageLoader\(src='p\.png'\)/);
  });

  it('keeps an unread sheet in its place', async () => {
    const files = {
      'a.css': 'p { color: red; top: 1px }',
      'remote/r.css': 'p { color: blue; left: 1px }',
      'b.css': 'p { left: 2px }',
    };
    const { outputs } = await assertSameInBrowser(files, ['a.css', { url: `${REMOTE}r.css` }, 'b.css']);
    assert.deepEqual(Object.keys(outputs), ['out/all.css', 'out/all.part1.css']);
  });

  it('keeps a sheet from swallowing the next, or from breaking out of its condition', async () => {
    const sheets = [
      ...CUT_SHORT,
      '} .a { width: 9px } .a { height: 9px }',
      '<!-- .b { width: 8px } -->',
      '.a { top: 0 }; .b { width: 7px }',
    ];
    const files = Object.fromEntries(
      sheets.flatMap((css, index) => [
        [`${index}.css`, css],
        [`after${index}.css`, `#p${index} { top: 5px }`],
      ]),
    );
    const body = `<p class=a><p class=b>${sheets.map((_, index) => `<p id=p${index}>`).join('')}`;
    for (const media of [undefined, 'screen', 'print', 'print {} p { color: red } @media all']) {
      await assertSameInBrowser(
        files,
        Object.keys(files).map((file) => (file.startsWith('after') ? file : { file, media })),
        body,
      );
    }
  });

  it('reads the same in a page of any encoding', async () => {
    await assertSameInBrowser(
      {
        'a.css': Buffer.from('@charset "iso-8859-1"; @import "inherits.css"; .a::before { content: "é" }', 'latin1'),
        'inherits.css': Buffer.from('.a::after { content: "ü" }', 'latin1'),
        'b.css': '\ufeff.b::before { content: "→" }',
        'c.css': Buffer.from('\ufeff.b::after { content: "日本" }', 'utf16le'),
      },
      ['a.css', 'b.css', 'c.css'],
    );
  });

  it('confines a namespace to its sheet', async () => {
    const files = {
      'a.css': '.a { top: 1px }',
      'n.css': '@namespace url(http://www.w3.org/2000/svg); * { color: red }',
      'b.css': '.b { top: 2px }',
    };
    await assertSameInBrowser(files, ['a.css', { file: 'n.css', media: 'screen' }, 'b.css']);
  });

  it('leaves late imports off', async () => {
    const files = {
      'a.css': '@import "e.css"; @layer x; @import "late.css"; .a { top: 1px } @import "late.css";',
      'e.css': '',
      'late.css': 'p { color: red }',
    };
    const { warnings } = await assertSameInBrowser(files, ['a.css']);
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['late-import', 'late-import'],
    );
  });

  it('gives the cascade of generated import graphs, with cycles, diamonds, conditions and unread sheets', async () => {
    const names = ['0', '1', '2', '3', 'r0', 'r1'];
    const condition = fc.constantFrom(
      '',
      '',
      '',
      'print',
      'screen',
      '(min-width:1px)',
      'layer',
      'layer(x)',
      'layer(y) screen',
      'supports(top:0)',
      'supports(top:no)',
    );
    const sheet = fc.tuple(
      fc.constantFrom('', '', '@layer y,x;'),
      fc.array(fc.tuple(fc.constantFrom(...names), condition), { maxLength: 2 }),
    );
    const graphs = fc.sample(fc.array(sheet, { minLength: 4, maxLength: 4 }), {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 40),
    });
    // Each pair of sheets competes for a property of its own, so any change of order shows.
    const rules = (own) =>
      `p{${names
        .map((other) => [own, other].sort().join('-'))
        .map((pair) => `--n${pair}:${own};--i${pair}:${own}!important`)
        .join(';')}}`;
    const properties = names.flatMap((one) => names.flatMap((other) => [`--n${one}-${other}`, `--i${one}-${other}`]));
    const served = {
      'index.html': '<!doctype html><body>',
      'remote/r0.css': rules('r0'),
      'remote/r1.css': rules('r1'),
    };
    const cases = graphs.map((graph, folder) => {
      const files = Object.fromEntries(
        graph.map(([head, imports], index) => [
          `${index}.css`,
          head +
            imports.map(([name, when]) => `@import "${name[0] === 'r' ? REMOTE : ''}${name}.css" ${when};`).join('') +
            rules(names[index]),
        ]),
      );
      for (const [name, contents] of Object.entries({ ...files, ...join(files, ['0.css', '1.css']).outputs }))
        served[`${folder}/${name}`] = contents;
      return files;
    });
    await withPage(served, async (page) => {
      const look = (hrefs) =>
        page.evaluate(
          async ([hrefs, properties]) => {
            const root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
            root.innerHTML = `${hrefs.map((href) => `<link rel=stylesheet href=${href}>`).join('')}<p>`;
            await Promise.all(
              [...root.querySelectorAll('link')].map(
                (link) => new Promise((done) => (link.onload = link.onerror = done)),
              ),
            );
            return properties.map((name) => `${name}:${getComputedStyle(root.lastChild).getPropertyValue(name)}`);
          },
          [hrefs, properties],
        );
      for (const [folder, files] of cases.entries()) {
        const [before, after] = await Promise.all([
          look([`${folder}/0.css`, `${folder}/1.css`]),
          look([`${folder}/out/all.css`]),
        ]);
        assert.ok(before.includes('--n0-0:0'));
        assert.deepEqual(after, before, JSON.stringify(files).replace(/p\{.*?\}/g, ''));
      }
    });
  });
});

describe('joining sheets', () => {
  const font = (family) => `https://fonts.googleapis.com/css?family=${family}`;

  it('moves a web font to the top, unless it brings a class or competes with a local font', () => {
    const files = { 'a.css': '@font-face { font-family: "Open Sans"; src: local(x) }' };
    const count = (family) => Object.keys(join(files, ['a.css', { url: font(family) }]).outputs).length;
    assert.deepEqual(['Lato', 'Material+Icons', 'Open+Sans'].map(count), [1, 2, 2]);
  });

  it('warns of a part that is not CSS, whose text it leaves out', () => {
    const { css, warnings } = join({ 'a.css': 'a{top:0}', 'b.css': '<h1>Not found</h1>' }, ['a.css', 'b.css']);
    assert.deepEqual([css, warnings.map(({ code, file }) => [code, file])], ['a{top:0}', [['css-syntax', 'b.css']]]);
  });

  it('warns when a single file cannot keep the order', () => {
    const { css, warnings } = join({ 'a.css': 'a{top:0}' }, ['a.css', { url: '//x.test/b.css', media: 'print' }], {
      singleFile: true,
    });
    assert.equal(css, '@import url("//x.test/b.css") print;a{top:0}');
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['cascade-order'],
    );
  });

  it('leaves URLs as written without a folder to rebase to, and warns if they come from several', () => {
    const files = {
      'x/a.css': 'a{cursor:url(a.cur)}',
      'y/b.css': 'b{cursor:url(b.cur)}',
      'z/c.css': 'i{cursor:url(/c.cur)}',
    };
    assert.deepEqual(join(files, ['x/a.css', 'z/c.css'], {}).warnings, []);
    const { css, warnings } = join(files, ['x/a.css', 'y/b.css'], {});
    assert.equal(css, files['x/a.css'] + files['y/b.css']);
    assert.match(warnings[0].message, /different folders \(x, y\)/);
  });

  it('takes inline text, banners, and imports that are to stay', () => {
    const { css } = join(
      { 'x/a.css': '@import "b.css" print; a{top:0}', 'x/b.css': '' },
      ['x/a.css', { css: 'b{cursor:url(b.cur)}', from: '/site/p/i.html', media: 'print' }],
      {
        rebaseTo: '/site/out',
        inlineImports: false,
        banner: (file) => `/*! ${file} */`,
      },
    );
    assert.equal(
      css,
      '@import url("../x/b.css") print;/*! /site/x/a.css */a{top:0}@media print{b{cursor:url(../p/b.cur)}}',
    );
  });

  const chain = (length, imports) =>
    Object.fromEntries(
      Array.from({ length }, (_, index) => [
        `${index}.css`,
        `${index + 1 < length ? imports(`${index + 1}.css`, index) : ''}.a${index}{top:0}`,
      ]),
    );

  it('holds each sheet of a tower of diamonds once', () => {
    const { css } = join(
      chain(60, (next) => `@import "${next}";@import "${next}";`),
      ['0.css'],
    );
    assert.equal(css.match(/\{/g).length, 60);
  });

  it('refuses imports that nest or multiply past the limits', () => {
    assert.throws(
      () =>
        join(
          chain(200, (next) => `@import "${next}";`),
          ['0.css'],
        ),
      /129\.css.*deeper than the limit of 128/,
    );
    const doubling = chain(40, (next) => `@import "${next}" layer(a);@import "${next}" layer(b);`);
    assert.throws(() => join(doubling, ['0.css']), /more than the limit of \d+ imports/);
  });

  it('rebases a text alone, and makes the URLs of a fetched one absolute', () => {
    const css = '@import "b.css"; @namespace url(n); a { src: url(../f.eot?#iefix) format("eot"), url(/r) }';
    assert.equal(rebase(css, '/site/css/a.css', '/site'), css.replace('b.css', 'css/b.css').replace('../f', 'f'));
    assert.equal(
      rebase('a{b:url(/r),url(i),url(#x)}', 'https://x.test/c/a.css'),
      'a{b:url(https://x.test/r),url(https://x.test/c/i),url(#x)}',
    );
  });
});
