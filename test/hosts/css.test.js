import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { createStyles } from 'winnowcss/css';
import { computedStyles, withPage } from '../support/browser.js';
import { makeFolder } from '../support/folders.js';

/** Calls the tag with a template in which `§` marks each wildcard. Prettier would reformat a real one. */
const block = ({ css }, template, ...values) => css({ raw: template.split('§') }, ...values);

function rendered(template, ...values) {
  const styles = createStyles();
  block(styles, template, ...values);
  return styles.render();
}

describe('css: names', () => {
  it('gives the shortest free name, and one name to equal blocks', () => {
    const styles = createStyles();
    const { css, render } = styles;
    // prettier-ignore
    assert.deepEqual([css`color: red;`, css`display: flex;`, css`color : ${'#f00'} /* same */`], ['a', 'b', 'a']);
    assert.equal(render(), '.a{color:red}.b{display:flex}');
    assert.throws(() => block(styles, '@import "a.css";'), /@import cannot stand in a block/);
    assert.equal(block(styles, 'top: 0'), 'c');
    assert.equal(createStyles().render(), '');
  });

  it("avoids reserved names and a sheet's", () => {
    const folder = makeFolder({ 'site.css': '@media print { p.C:not(.\\65) { top: .5em; content: ".f" } }' });
    const styles = createStyles({ reserved: ['a', /^b/], reservedIn: path.join(folder, 'site.css') });
    assert.deepEqual([block(styles, 'top: 0'), block(styles, 'left: 0')], ['d', 'f']);
    assert.equal(block(createStyles({ prefix: 's-', dictionary: 'xy' }), 'top: 0'), 's-x');
    assert.throws(() => createStyles({ reservedIn: 'gone.css' }), /gone\.css/);
    assert.throws(() => createStyles({ reserve: [] }), /unknown option "reserve"/);
  });

  it('joins classes', () => {
    const { classes } = createStyles();
    assert.equal(classes(['a', 'b', false, null, undefined, 0, '', 'plain']), 'a b plain');
    assert.equal(classes('a', [['b  c'], 'a']), 'a b c');
    assert.throws(() => classes([{ a: true }]), /must be a string/);
  });
});

describe('css: blocks', () => {
  for (const [source, expected] of [
    ['color: red; &:hover { color: tan }', '.a{color:red}.a:hover{color:tan}'],
    ['top: 0; @media (min-width: 1px) { top: 1px } left: 0', '.a{top:0}@media (min-width:1px){.a{top:1px}}.a{left:0}'],
    ['> p, .dark &, & + & { top: 0 }', '.a+.a,.a>p,.dark .a{top:0}'],
    ['&:hover, &.on { b { top: 0 } }', '.a.on b,.a:hover b{top:0}'],
    ['p, #x { b { top: 0 } }', ':is(.a p,.a #x) b{top:0}'],
    ['p { .dark & { top: 0 } }', '.dark :is(.a p){top:0}'],
    ['[title="&"] { content: "&\\f101" }', '.a [title="&"]{content:"&\\f101"}'],
    ['content: "</style>"', '.a{content:"</\\73tyle>"}'],
    ['', ''],
  ]) {
    it(`flattens ${source}`, () => assert.equal(rendered(source), expected));
  }

  it('means in Chromium what native nesting means', async () => {
    const source = `order: 1; p, #x { b { order: 2 } } p b.late { order: 3 } p { .dark & { top: 4px } :not(&) > b { left: 1px } }
      &.on, &[lang] { > p { right: 5px } & & { right: 6px } } @media screen { order: 7; @supports (top: 0) { i { top: 8px } } }
      order: 9; p { + p { bottom: 2px } } .on:is(&) { z-index: 3 }`;
    const body = `<div class="a on"><p class="dark"><b class="late"></b></p><p></p><i><b></b></i>
      <div class="dark a" lang="en"><p></p></div></div>`;
    const stylesWith = (css) =>
      withPage({ 'index.html': `<!doctype html><style>${css}</style>${body}` }, computedStyles);
    assert.deepEqual(await stylesWith(rendered(source)), await stylesWith(`.a{${source}}`));
  });

  it('composes blocks, and refers to their classes', () => {
    const styles = createStyles();
    const base = block(styles, 'top: 0; &:hover { top: 1px }');
    block(styles, '§\n §;\n left: 0; .§ & { left: § }', base, false, base, '2px');
    assert.equal(styles.render('<p class="b">'), '.b{top:0}.b:hover{top:1px}.b{left:0}.a .b{left:2px}');
    assert.throws(() => block(styles, '§; top: 0', 'position: fixed'), /must be a result of this css/);
  });

  it('keeps apart keyframes of one name', () => {
    const styles = createStyles();
    for (const end of [1, 2]) block(styles, 'animation: grow 1s; @keyframes grow { to { order: § } }', end);
    block(styles, 'animation-name: grow');
    assert.equal(styles.render('<p class="b">'), '@keyframes grow-b{to{order:2}}.b{animation:grow-b 1s}');
    assert.equal(styles.render('<p class="c">'), '@keyframes grow{to{order:1}}.c{animation-name:grow}');
  });

  it('renders only what a page uses, in the order of definition', () => {
    const styles = createStyles();
    for (const order of [1, 2, 3]) block(styles, 'order: §', order);
    block(styles, '@font-face { font-family: "Big Top"; src: url(f) }');
    assert.equal(styles.render('<td class="c b"><a id="a" title="a" data-x="a">a</a>'), '.b{order:2}.c{order:3}');
    assert.equal(styles.render('<template><p class=a></template>'), '.a{order:1}');
    assert.equal(styles.render('<p onclick="this.classList.add(\'c\')">'), '.c{order:3}');
    assert.match(styles.render('<p style="font-family: \'Big Top\'">'), /^@font-face/);
    assert.equal(styles.render(''), '');
  });

  it('refuses a faulty template with its line', () => {
    assert.throws(() => rendered('top: 0;\n} p {'), /stray "}" \(line 2/);
    for (const source of ['p { top: 0', 'top: calc(1px', 'content: "a', '/* a', 'top 0', '// a\ntop: 0', 'top: 0\\'])
      assert.throws(() => rendered(source), /line 1 of the template/, source);
    assert.throws(() => rendered('&-big { top: 0 }'), /cannot be joined/);
    assert.throws(() => rendered('§ & { top: 0 }', 'a'), /write "\.\$\{name\}"/);
    assert.throws(() => rendered('@§ x { top: 0 }', 'media'), /name of an at-rule/);
    assert.throws(() => rendered('top: §', () => 0), /type function/);
    assert.throws(() => rendered(`${'& p & {'.repeat(40)}top:0${'}'.repeat(40)}`), /longer than the limit/);
    assert.throws(() => createStyles().css('top: 0'), /use it as a tag/);
  });
});

describe('css: interpolated values', () => {
  it('leaves ordinary ones as they are', () => {
    assert.equal(
      rendered(
        'margin-§: §px; font: §; top: §; color: §',
        'top',
        -1.5,
        '1em "A B", serif',
        'calc(1px * 2) !important',
        null,
      ),
      '.a{margin-top:-1.5px;font:1em "A B",serif;top:calc(1px * 2)!important}',
    );
    assert.equal(
      rendered('§ { &:nth-child(§) { top: 0 } } @media § { top: 0 }', '@media print', '2n+1', '(width < 5px)'),
      '@media print{.a:nth-child(odd){top:0}}@media (width < 5px){.a{top:0}}',
    );
    assert.equal(rendered('@keyframes k { §% { top: 0 } }', 12.5), '@keyframes k{12.5%{top:0}}');
    assert.equal(rendered('mask: §', 'url(data:image/png;base64,AA==)'), '.a{mask:url("data:image/png;base64,AA==")}');
  });

  const HOSTILE = [
    'red; z-index: 7',
    'red} body{z-index: 7} p{top: 0',
    '"; z-index: 7; top: "',
    "'; z-index: 7; top: '",
    'x); z-index: 7; top: url(',
    '*/ z-index: 7; /*',
    '</style><b>',
    '"</style><b>"',
    'a\n; z-index: 7',
    'u\\72l(a");z-index:7;(")',
    'l(a");z-index:7;(")',
    'url(a/*)',
    ...['\\', '/*', '/', '*', '(', '[', '"', '{', '<', '/style>', 'ur', 'url', '', '\0', '\f', ', body', 'é 😀'],
  ];
  const TEMPLATES = [
    'color: §',
    '--x: §§',
    'top: calc(§/§*2)',
    'content: "§" \'§\'',
    'mask: url(§), url("§")',
    'mask: §(a "§")',
    '/* §§ */',
    'border-§: §',
    '&.§, &[title=§] { top: 0 }',
    '&:nth-child(§) { top: 0 }',
    '@media § { top: § }',
  ];

  it('lets none leave its declaration, rule or element in Chromium', async () => {
    const hostile = fc.constantFrom(...HOSTILE);
    const mixed = fc.array(hostile, { maxLength: 3 }).map((parts) => parts.join(''));
    const pairs = [
      ...HOSTILE.flatMap((value) => [value, 'ur', 'url'].map((first) => [first, value])),
      ...fc.sample(fc.tuple(mixed, mixed), { seed: 1, numRuns: 100 }),
    ];
    const cases = TEMPLATES.flatMap((template) => pairs.map((pair) => [template, ...pair]));
    const sheets = cases.map(([template, ...pair]) => {
      const styles = createStyles();
      block(styles, `${template}; order: 1`, ...pair);
      block(styles, 'order: 2');
      return `<style media="not all">${styles.render()}</style>`;
    });
    const found = await withPage({ 'index.html': `<!doctype html>${sheets.join('')}` }, (page) =>
      page.$$eval('style, b', (elements) =>
        elements.map(({ sheet }) => {
          const rules = [...sheet.cssRules].flatMap((rule) => (rule.style ? rule : [...rule.cssRules]));
          const marks = rules.filter(
            ({ style, selectorText }) =>
              style.order || style.zIndex || /(^|, )body/.test(selectorText.replace(/".*"/s, '')),
          );
          return marks.map(({ selectorText, style }) => selectorText + style.order + style.zIndex).join();
        }),
      ),
    );
    assert.equal(found.length, cases.length);
    assert.deepEqual(
      cases.filter((_, at) => found[at] !== '.a1,.b2'),
      [],
    );
  });

  it('keeps the text of one in a string or URL', async () => {
    const values = HOSTILE.filter((value) => value !== '\0');
    const sheets = values.map(
      (value) => `<style>${rendered('content: "§"; cursor: url(#§), auto', value, value)}</style>`,
    );
    const found = await withPage({ 'index.html': `<!doctype html><meta charset="utf-8">${sheets.join('')}` }, (page) =>
      page.evaluate(() => [...document.styleSheets].map(({ cssRules: [{ style }] }) => [style.content, style.cursor])),
    );
    const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&').replace('\n', '\\a ').replace('\f', '\\c ')}"`;
    assert.deepEqual(
      found,
      values.map((value) => [quoted(value), `url(${quoted(`#${value}`)}), auto`]),
    );
  });
});
