import assert from 'node:assert/strict';
import { summariseCritical } from '../../core/delivery/critical/summary.ts';
import { critical } from '../../core/jobs/critical.ts';
import { packageFile } from '../support/folders.js';
import { html, inline, inlined, link, SPARE } from './critical-support.js';

describe('first-paint CSS', () => {
  it('holds the selectors that match, and no others', async () => {
    assert.equal(
      await inlined('.b,.a,p>b{top:0}@media (width>1px){.a::after{top:1px}.b{top:2px}}@supports (top:0){.b{top:3px}}'),
      '.a{top:0}@media (width>1px){.a::after{top:1px}}',
    );
  });

  it('leaves a link blocking whose sheets all import each other', async () => {
    const names = Array.from({ length: 14 }, (_, at) => `${at}.css`);
    const css = names.map((name) => `@import "${name}";`).join('') + SPARE;
    const page = html(link('0.css'));
    const sheets = Object.fromEntries(names.map((name) => [name, css]));
    const { text, reason } = await inline({ 'index.html': page, ...sheets });
    assert.equal(reason, 'no sheet in the head can be inlined');
    assert.equal(text, page);
  });

  it('holds what hides an element until a script runs', async () => {
    assert.equal(await inlined('[v-cloak]{display:none}', '<p v-cloak>x</p>'), '[v-cloak]{display:none}');
  });

  it('leaves out hover, focus and print, but not their opposites', async () => {
    const css = `.a:hover,.a:FOCUS,.a:active,body:focus-within{top:0}.a:not(:hover){top:1px}@page{margin:0}
      @media print{.a{top:2px}}@media print,screen{.a{top:3px}}@media not print{.a{top:4px}}`;
    assert.equal(
      await inlined(css),
      '.a:not(:hover){top:1px}@media print,screen{.a{top:3px}}@media not print{.a{top:4px}}',
    );
  });

  it('holds focus rules for an element with autofocus', async () => {
    const css = 'input:focus{top:0}form:focus-within{top:1px}input:not(:focus){top:2px}';
    assert.equal(await inlined(`${css}p:focus{top:3px}`, '<form><input autofocus></form><p>x</p>'), css);
  });

  it('tells an escaped colon from a state', async () => {
    assert.equal(await inlined('.md\\:hover{top:0}', '<p class="md:hover">x</p>'), '.md\\:hover{top:0}');
  });

  it('keeps a selector that voids its list, and the whole list of a nested rule', async () => {
    assert.equal(await inlined('.a,.b::-moz-thing,.c{top:0}'), '.a,.b::-moz-thing{top:0}');
    assert.equal(await inlined('body,#b{.a{top:0}.b{top:1px}}'), 'body,#b{.a{top:0}}');
  });

  it('holds the fonts, keyframes and custom properties that its rules or the markup use', async () => {
    const face = (name) => `@font-face{font-family:${name};src:local(x)}`;
    const css = `${face('Used')}${face('Idle')}${face('Marked')}@keyframes go{to{top:var(--far)}}@keyframes idle{}
      :root{--far:1px;--idle:0;--font:Used;--own:1;--styled:2}.a{font-family:var(--font);animation:go 1s}`;
    assert.equal(
      await inlined(css, '<p class="a" style="order:var(--own)"><font face="Marked">x</font></p>', {
        head: '<style>p{order:var(--styled)}</style>',
      }),
      `p{order:var(--styled)}|${face('Used')}${face('Marked')}@keyframes go{to{top:var(--far)}}` +
        ':root{--far:1px;--font:Used;--own:1;--styled:2}.a{font-family:var(--font);animation:go 1s}',
    );
  });

  it('holds every custom property that a remote sheet might use', async () => {
    assert.equal(await inlined(':root{--x:1}', undefined, { head: link('//cdn.test/b.css') }), ':root{--x:1}');
  });

  it('holds the rules for a class that an early script may give the root', async () => {
    const head = '<script>document.documentElement.className="js"</script>';
    assert.equal(
      await inlined('.js .a{display:none}.other .a{top:0}.js .b{top:0}', undefined, { head }),
      '.js .a{display:none}',
    );
  });

  const EARLY_SCRIPTS = {
    'a composed class': [
      `document.documentElement.className = 'theme-' + (localStorage.look || 'dark')`,
      '.theme-dark .a',
    ],
    'an attribute': [`document.documentElement.dataset.colorMode = 'dark'`, '[data-color-mode=dark] .a'],
    'a class in :is()': [`document.documentElement.classList.add('dark')`, '.a:is(.dark *)'],
    'a class that another page has saved': ['document.documentElement.className = localStorage.look', '.sepia .a'],
    'markup that it writes': [`document.write('<nav class="bar"></nav>')`, 'nav.bar'],
    'a custom element': [
      `customElements.define('top-bar', class extends HTMLElement { connectedCallback() { this.innerHTML = '<b class="logo"></b>' } })`,
      '.logo',
    ],
  };
  for (const [name, [script, selector]] of Object.entries(EARLY_SCRIPTS)) {
    it(`holds the rule for ${name}, if the script runs before the paint`, async () => {
      const css = `.a{top:0}${selector}{top:1px}`;
      const other = { 'other.html': html('', `<script>localStorage.look = 'sepia'</script>`), 's.js': script };
      const body = '<p class="a">Text</p>';
      for (const head of [`<script>${script}</script>`, '<script async src="s.js"></script>'])
        assert.equal(await inlined(css, body, { head, ...other }), css);
      assert.equal(await inlined(css, `<script src="s.js"></script>${body}`, other), css);
      assert.equal(await inlined(css, body, { head: '<script defer src="s.js"></script>', ...other }), '.a{top:0}');
      assert.equal(await inlined(css, `${body}<script>${script}</script>`, other), '.a{top:0}');
    });
  }

  it('holds what a handler writes when an image has loaded, and not on a click', async () => {
    const css = '.shown{top:0}';
    assert.equal(await inlined(css, `<img src="i.png" onload="this.className = 'shown'">`), css);
    assert.equal(await inlined(css, `<img src="i.png" onclick="this.className = 'shown'">`), '');
  });

  it('holds a custom property that an early script reads', async () => {
    const head = `<script>getComputedStyle(document.documentElement).getPropertyValue('--unit')</script>`;
    assert.equal(await inlined(':root{--unit:3px;--idle:0}', undefined, { head }), ':root{--unit:3px}');
  });

  it('holds the selectors in "include", and none in "exclude"', async () => {
    const options = { include: ['.late', '/^\\.menu/'], exclude: [/^p\b/, 'body'] };
    const css = '.a{top:0}.late{top:1px}.menu-open{top:2px}p.a{top:3px}body,.a{top:4px}.idle{top:5px}';
    assert.equal(await inlined(css, undefined, { options }), '.a{top:0}.late{top:1px}.menu-open{top:2px}.a{top:4px}');
  });

  it('rebases URLs as the link reaches the sheet', async () => {
    const urlsFor = async (head) => {
      const { text } = await inline(
        {
          'deep/er/p.html': html(head),
          'css/a.css': `.a{background:url(../i.png),url("/j.png"),url(#k),url(data:,x)}${SPARE}`,
        },
        'deep/er/p.html',
      );
      return /background:(.*?)\}/.exec(text)[1].replace(',url("/j.png"),url(#k),url(data:,x)', '');
    };
    assert.equal(await urlsFor(link('../../css/a.css?v=1')), 'url(../../i.png)');
    assert.equal(await urlsFor(link('/css/a.css')), 'url(/i.png)');
    assert.equal(await urlsFor(`<base href="../../">${link('css/a.css')}`), 'url(i.png)');
  });

  it('follows imports with their conditions, and repeats a remote one', async () => {
    const css = '@layer y;@import "b.css" layer(x) supports(top:0) (width>1px);@import url(//cdn.test/c.css);.a{top:0}';
    assert.equal(
      await inlined(css, undefined, { 'b.css': '@import "a.css";.a{top:1px}.b{top:2px}' }),
      '@layer y;@media (width>1px){@supports (top:0){@layer x{.a{top:1px}}}}|@import url(//cdn.test/c.css);.a{top:0}',
    );
  });

  it('lets no stray brace end the condition of an import', async () => {
    const css = await inlined('@import "b.css" (width>1px);', undefined, { 'b.css': '.a{top:0}} .a{top:1px}' });
    assert.equal(css, '@media (width>1px){.a{top:0}}');
  });

  it('stays text in the page, in any encoding', async () => {
    assert.equal(await inlined('.a::after{content:"</style>é\\é"}'), '.a::after{content:"</\\73tyle>\\e9 \\e9 "}');
    const page = Buffer.from(html(`<meta charset="windows-1252">${link('a.css')}`, '<p class="é">é</p>'), 'latin1');
    const { built } = await inline({ 'index.html': page, 'a.css': Buffer.from(`.é{top:0}${SPARE}`, 'latin1') });
    assert.match(
      built['index.html'].toString('latin1'),
      /<style data-critical>\.\\e9 \{top:0\}<\/style>.*<p class="é">é</,
    );
  });
});

describe('the links of a page with first-paint CSS', () => {
  const sheet = { 'a.css': `.a{top:0}${SPARE}` };

  it('are repeated at the end of a page without scripts, which gets none', async () => {
    const tag = link('a.css', 'media="screen" integrity="sha256-x" crossorigin');
    const { text, before, after } = await inline({ 'index.html': html(tag), ...sheet });
    const off = link('a.css', 'media="not all" data-critical-media="screen" integrity="sha256-x" crossorigin');
    assert.ok(text.includes(`<style media="screen" data-critical>.a{top:0}</style>${off}</head>`), text);
    assert.ok(text.endsWith(`${tag.replace('>', ' data-critical>')}</body></html>`), text);
    assert.deepEqual([before, after], [sheet['a.css'].length, 9]);
  });

  it('stand before the first script that follows any content', async () => {
    const body = '<script>var visits = []</script><p class="a">x</p><script src="s.js"></script><p>y</p>';
    const { text } = await inline({ 'index.html': html(link('a.css'), body), 's.js': '', ...sheet });
    assert.match(text, /x<\/p><style.*<link rel="stylesheet" href="a.css" data-critical>.*<script src="s.js">/);
    assert.doesNotMatch(text, /\son\w+=/);
  });

  it('are followed by the sheets that came after them, in their wrappers', async () => {
    const later = `<!--[if IE]>${link('ie.css')}<![endif]--><noscript><style>p{top:0}</style></noscript>${link('p.css', 'media="print"')}`;
    const { text } = await inline({ 'index.html': html(link('a.css') + later), ...sheet });
    assert.ok(text.replaceAll(' data-critical', '').endsWith(`${link('a.css')}${later}</body></html>`), text);
  });

  it('include a font sheet only if it asks for fonts to be swapped in', async () => {
    const [swapping, plain] = ['&display=swap', ''].map((end) => link(`//fonts.googleapis.com/css?family=A${end}`));
    const { text } = await inline({ 'index.html': html(plain + swapping + link('a.css')), ...sheet });
    const [head, body] = text.replaceAll(' data-critical>', '>').split('<body>');
    assert.deepEqual(
      [plain, swapping].map((tag) => [head.includes(tag), body.includes(tag)]),
      [
        [true, false],
        [false, true],
      ],
    );
  });

  it('are switched on again for a script that only Internet Explorer runs', async () => {
    const head = `${link('a.css')}<!--[if lt IE 9]><script src="respond.js"></script><![endif]-->`;
    assert.match((await inline({ 'index.html': html(head), ...sheet })).text, /<script data-critical>/);
  });

  it('wait although a known library stands in the head', async () => {
    const page = html(`${link('a.css')}<script src="j.js"></script>`);
    const { reason } = await inline({ 'index.html': page, 'j.js': packageFile('jquery/dist/jquery.min.js'), ...sheet });
    assert.equal(reason, undefined);
  });

  it('are not put before what only looks like a script', async () => {
    const script = '<script>$()</script>';
    const decoys = `<p title="${script}" lang=x>x</p><b title='>${script}'></b><!-- ${script} --><TEXTAREA>${script}</TEXTAREA>
      <template>${script}</template><noscript>${script}</noscript><script type="text/html">$()</script>`;
    const { text } = await inline({ 'index.html': html(link('a.css'), `x${decoys}<SCRIPT>$()</SCRIPT><p>`), ...sheet });
    assert.ok(text.includes(`${decoys}<style data-critical>`), text);
  });

  it('go on blocking up to the last one that an early script may find', async () => {
    const script = `<script>skin.href = localStorage.dark ? 'dark.css' : 'a.css'</script>`;
    const head = link('a.css') + link('a.css', 'id="skin"') + script;
    const { text } = await inline({ 'index.html': html(head + link('a.css')), ...sheet });
    assert.ok(text.includes(`${head}<style data-critical>`), text);
  });

  it('go on blocking where the first paint needs a large picture from the sheet', async () => {
    const files = { ...sheet, 'b.css': `.a{background:url(data:image/png;base64,${'A'.repeat(5000)})}${SPARE}` };
    const { text } = await inline({ 'index.html': html(link('b.css') + link('a.css')), ...files });
    assert.ok(text.includes(`${link('b.css')}<style data-critical>.a{top:0}</style>`), text);
    const unused = await inline({ 'index.html': html(link('b.css'), '<p>Text</p>'), ...files });
    assert.equal(unused.reason, undefined);
  });

  for (const script of ['', '<script>seen = 1</script>']) {
    it(`are worked out anew in a second run, ${script ? 'with' : 'without'} a script`, async () => {
      const later = `<style>p{top:0}</style><!--[if IE]>${link('ie.css')}<![endif]--><noscript>${link('n.css')}</noscript>`;
      const page = html(link('a.css', "media='screen'") + link('a.css') + later, `<p class="a">x</p>${script}`);
      const { built } = await inline({ 'index.html': page, ...sheet });
      assert.deepEqual((await inline(built)).built, built);
      const edited = { 'a.css': `.a{left:0}${SPARE}` };
      const { text } = await inline({ ...built, ...edited });
      assert.equal(text, (await inline({ 'index.html': page, ...edited })).text);
      assert.equal((await inline({ ...built, 'a.css': '.a{left:0}' })).text, page);
    });
  }

  it('stay as they are in the pages that "exclude" names', async () => {
    const page = html(link('/a.css'));
    const { pages } = await critical({ 'a.html': page, 'admin/b.html': page, ...sheet }, { exclude: 'admin/**' });
    assert.deepEqual(
      pages.map(({ reason }) => reason),
      [undefined, '"exclude" names the page'],
    );
  });

  const policy = (content) => `<meta http-equiv="Content-Security-Policy" content="${content}">`;
  const A = link('a.css');
  const LEFT_ALONE = {
    'a tiny sheet': [/too small/, { css: '.a{top:0}.b{top:1px}', spare: '' }],
    'a sheet that is nearly all needed': [/nearly all/, { css: '.a{top:0}'.repeat(5000) }],
    'a head script that looks for links': [
      /may use its links/,
      { head: `${A}<script>document.querySelector('link').href = 'dark.css'</script>` },
    ],
    'a head script that calls an earlier one': [
      /may use its links/,
      { head: `<script>function f(){return document.styleSheets[0]}</script>${A}<script>f()</script>` },
    ],
    'an async script that walks the head': [
      /may use its links/,
      { head: `${A}<script async src="s.js"></script>`, 's.js': 'document.head.lastElementChild.remove()' },
    ],
    'a head script that was not read': [/is unknown/, { head: `<script src="//cdn.test/x.js"></script>${A}` }],
    'nothing to show before a link': [/nothing is shown/, { body: `<div></div>${A}` }],
    'a library that swaps pages': [/into another/, { body: 'x<script src="//cdn.test/turbo.js" defer></script>' }],
    'another page that fetches what its links lead to': [
      /into another/,
      { 'b.html': html('', '<a href="index.html" data-pjax>x</a><script src="s.js"></script>'), 's.js': '' },
    ],
    'another page that loads this one': [
      /into another/,
      { 'b.html': html('', `<script>$('main').load('index.html')</script>`) },
    ],
    'critical CSS of its own': [/of its own/, { head: `<style data-critical>p{top:0}</style>${A}` }],
    'a script in SVG': [/no link can stand/, { body: 'x<svg><script>x.className</script></svg>' }],
    'an open textarea': [/no link can stand/, { body: 'x<textarea>' }],
    'a layer without a name': [/layer without a name/, { css: '@layer{.a{top:0}}' }],
    'a namespace': [/no sheet/, { css: '@namespace url(x);.a{top:0}' }],
    'a titled sheet': [/no sheet/, { head: link('a.css', 'title="Day"') }],
    'a last child': [/"p:last-child"/, { css: 'p:last-child{top:0}' }],
    'a last child of an element left open': [
      /last-child/,
      { css: 'div>:not(:last-child){top:0}', body: '<div><b>x</b>' },
    ],
    'counted children after a script': [
      /nth-child/,
      { css: 'p:nth-child(odd){top:0}', body: 'x<script>x.className</script><p>y</p>' },
    ],
    'server code': [/not complete/, { body: '<p class="a"><?php echo 1 ?></p>' }],
  };
  for (const [name, [expected, { head = A, body, css = '.a{top:0}', spare = SPARE, ...more }]] of Object.entries(
    LEFT_ALONE,
  )) {
    it(`stay as they are with ${name}`, async () => {
      const files = { 'index.html': html(head, body), 'a.css': css + spare, ...more };
      const { built, reason } = await inline(files);
      assert.match(reason, expected);
      assert.deepEqual(built, files);
    });
  }

  it('move although other children are counted', async () => {
    const css = 'ul>:last-child,li:nth-child(odd),:where(ul>:not(:last-child)),p:first-child,p:last-of-type{top:0}';
    assert.equal(await inlined(css, '<p>x</p><ul><li>1<li>2</ul>'), css);
  });

  it('are summed up with the reasons', async () => {
    const { pages } = await critical({ 'a.html': html(A), 'b.html': html(policy("style-src 'none'") + A), ...sheet });
    assert.match(
      summariseCritical(pages),
      /4\.\d kB before, 2\.\d kB after; inlined in 1 of 2 pages\.\n.*b\.html: the Content-Security-Policy/,
    );
  });

  it('refuses an unknown option', () => assert.rejects(critical({}, { rot: '.' }), /critical: unknown option "rot"/));
});
