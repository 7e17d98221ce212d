import assert from 'node:assert/strict';
import path from 'node:path';
import { verify } from '../../core/jobs/verify.ts';
import { makeFolder, packageFile, projectRoot } from '../support/folders.js';
import { withServer } from '../support/servers.js';

const compare = (original, built, options) =>
  verify({ original: makeFolder(original), built: makeFolder(built), widths: 1000, screenshots: false, ...options });

const page = (body) => `<!doctype html><link rel="stylesheet" href="site.css">${body}`;
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';

describe('verify', () => {
  it('passes a build that renames, bundles, inlines and rounds, on a page that uses time and chance', async () => {
    const script = (open) => `fetch('large.txt'); const out = document.querySelector('output');
      setInterval(() => (out.textContent = Date.now() + ' ' + Math.random() + crypto.randomUUID() + location.host), 70);
      document.querySelector('button').onclick = () => fetch('data.txt').then((answer) => answer.text()).then((text) => {
        document.querySelector('nav').classList.add('${open}');
        document.querySelector('nav').ontransitionend = ({ target }) => (target.textContent = text + performance.now());
      });`;
    // Its body is never read.
    const large = 'x'.repeat(5e6);
    const result = await compare(
      {
        'index.html': page(`<!-- build:js --><script src="a.js" defer></script><!-- /build -->
          <button id="go">Go</button> <nav class="menu">Menu</nav> <output class="spinner"></output>`),
        'site.css': `.menu { width: 33.33333333%; line-height: 1.42857143; color: hsl(210, 33%, 47%); border: none; transition: opacity .3s;
          background: url(img/dot.svg) 0% 0% } .menu.open { opacity: .5 } #go:hover { outline: none } .unused { top: 0 }
          .spinner { display: block; animation: spin 1s infinite } @keyframes spin { to { rotate: 360deg } }`,
        'img/dot.svg': PICTURE,
        'a.js': script('open'),
        'large.txt': large,
        'data.txt': 'loaded',
      },
      {
        'index.html': `<!doctype html><style>.a{width:33.333%;line-height:1.429;color:#50789f;border:0;transition:opacity .3s;
          background:url(data:image/svg+xml;base64,${btoa(PICTURE)}) 0 0}.a.b{opacity:.5}#c:hover{outline:0}
          .d{display:block;animation:spin 1s infinite}@keyframes spin{to{rotate:1turn}}</style>
          <button id=c>Go</button> <nav class=a>Menu</nav> <output class=d></output><script>${script('b')}</script>`,
        'data.txt': 'loaded',
        'large.txt': large,
      },
    );
    assert.deepEqual([result.differences, result.ok, result.pages], [[], true, ['index.html']]);
  });

  describe('when rules are lost', () => {
    // Each line of the sheet, with the action that must show its loss; a line without one stays.
    const LINES = [
      ['.menu, .drawer, .toast { display: none }'],
      ['.other, .menu.open { display: block }', 'click button#open "Open"', '.menu.open'],
      ['.wrapper { color: teal }', 'load'],
      ['.spacer { height: 40px }', 'load'],
      ['.theme { --accent: red }', 'load'],
      ['.badge { --fill: var(--accent, blue); background-color: var(--fill) }'],
      ['.icon:before { content: "*" }', 'load'],
      ['.link:hover { text-decoration: none }', 'hover'],
      ['.field:focus { outline: 3px solid red }', 'focus'],
      ['.drawer.out { display: block }'],
      ['.drawer a:hover { color: red }', 'click button#slide "Slide", then hover'],
      ['.toast.shown { display: block }', 'click a.deep "Deep"'],
      ['.scrolled h1 { opacity: .5 }', 'scroll halfway'],
      ['@media print { .advert { display: none } }', 'print', '.advert'],
      ['@media (max-width: 500px) { .column { float: left } }', 'resize to 375px', '.column'],
      ['h1::first-letter { color: red }', 'load'],
      ['.glyph { font-family: Icons, serif }'],
      ['@font-face { font-family: Icons; src: local(none) }', 'load', '@font-face Icons'],
      ['.pulse { animation: pulse 1s }'],
      ['@keyframes pulse { to { opacity: 0 } }', 'load'],
    ];
    const html = page(`<h1>Title</h1><div class="wrapper"><p><b>One</b> <i>Two</i></p></div><div class="spacer"></div>
      <div class="theme"><span class="badge">3</span></div><i class="icon"></i><a class="link" href="x.html">Link</a>
      <input class="field"><p class="glyph">x</p><p class="advert">Buy</p><p class="column">Column</p><p class="pulse">Pulse</p>
      <button id="open" onclick="setTimeout(() => this.nextSibling.classList.add('open'), 300)">Open</button><ul class="menu"></ul>
      <button id="slide" onclick="this.nextSibling.classList.add('out')">Slide</button><div class="drawer">
      <a class="deep" href="#" onclick="document.querySelector('.toast').classList.add('shown')">Deep</a></div>
      <p class="toast">Saved</p><div style="height: 3000px"></div>
      <script>onscroll = () => document.body.classList.toggle('scrolled', scrollY > 100)</script>`);
    const sheet = (lines) => lines.map(([text]) => text).join('\n');
    const renamed = (text) => text.replace(/\b(badge|menu|drawer)\b/g, (name) => name[0]);
    let result;
    before(async () => {
      result = await compare(
        { 'index.html': html, 'site.css': sheet(LINES) },
        { 'index.html': renamed(html), 'site.css': renamed(sheet(LINES.filter(([, action]) => !action))) },
        { widths: [1000, 375] },
      );
    });

    it('names each one with its line and the action that needs it, and nothing else', () => {
      const expected = LINES.flatMap(([text, action, selector = text.split(' {')[0]], index) =>
        action ? [`site.css:${index + 1} ${selector} on ${action}`] : [],
      );
      const found = result.differences.map(({ rule, effects, message }) =>
        rule ? `${rule.file}:${rule.line} ${rule.selector} on ${effects[0].action}` : message,
      );
      assert.deepEqual(found.sort(), expected.sort());
    });

    it('names the element, the property and the option that keeps the rule', () => {
      const about = (selector) => result.differences.find(({ rule }) => rule.selector === selector);
      assert.deepEqual(about('.menu.open').effects[0], {
        page: 'index.html',
        action: 'click button#open "Open"',
        element: 'ul.menu.open',
        property: 'display',
        original: 'block',
        built: 'none',
      });
      assert.equal(about('.menu.open').rule.keep, "ignore: ['.menu.open']");
      assert.equal(about('@keyframes pulse').rule.keep, "safelist: { keyframes: ['pulse'] }");
    });
  });

  it('reports lost pages and files, new errors, other text, other elements and changed rules', async () => {
    const body =
      '<img src="never.png"><script>alwaysFails()</script><script src="app.js"></script><img src="logo.svg" width="4" height="4">';
    const { differences } = await compare(
      {
        'index.html': page(`${body}<h1 class="a b">Hello</h1><ul><li>1<li>2</ul>`),
        'site.css': '.b { color: red }\n.a { color: green }\nh1 { opacity: .5 }',
        'app.js': '',
        'logo.svg': PICTURE,
        'about.html': '',
      },
      {
        'index.html': page(`${body}<h1 class="a b">Hullo</h1><ul><li>1</ul>`),
        'site.css': '.a{color:green}.b{color:red}h1{opacity:.7}',
        'app.js': 'null.x',
      },
    );
    assert.deepEqual(differences.map(({ kind, message }) => `${kind}: ${message}`).sort(), [
      'lost-rule: .a (site.css:2) now loses to .b (site.css:1 in the built site)',
      'lost-rule: h1 (site.css:3) gives opacity another value',
      'missing-file: logo.svg is not found',
      'missing-page: the built site lacks pages of the original',
      "script-error: a script fails with TypeError: Cannot read properties of null (reading 'x')",
      'structure: ul holds other elements',
      'text: the text of h1.a.b differs',
    ]);
  });

  describe('with Bootstrap from a CDN', () => {
    const { version } = JSON.parse(packageFile('bootstrap/package.json'));
    const css = '.dropdown-menu { display: none }\n';
    async function lostRules(prefix, options) {
      const html =
        page(`<div class="dropdown"><button data-bs-toggle="dropdown">Menu</button><ul class="dropdown-menu"></ul></div>
        <script src="${prefix}dist/js/bootstrap.bundle.min.js" crossorigin></script>`);
      const { differences, warnings } = await compare(
        { 'index.html': html, 'site.css': `${css}.dropdown-menu.show { display: block }` },
        { 'index.html': html, 'site.css': css },
        options,
      );
      return [differences.map(({ rule }) => rule?.selector), warnings.map(({ code }) => code)];
    }

    it('answers it from the installed package, or from a route', async () => {
      const expected = [['.dropdown-menu.show'], []];
      assert.deepEqual(await lostRules(`https://cdn.jsdelivr.net/npm/bootstrap@${version}/`), expected);
      const routes = { 'https://assets.invalid/bs/': path.join(projectRoot, 'node_modules/bootstrap') };
      assert.deepEqual(await lostRules('//assets.invalid/bs/', { routes }), expected);
    });

    it('imitates a version that is not installed, and says so', async () => {
      assert.deepEqual(await lostRules('https://cdn.jsdelivr.net/npm/bootstrap@5.0.2/'), [
        ['.dropdown-menu.show'],
        ['request-blocked', 'library-imitated'],
      ]);
    });
  });

  it('answers a path that the original folder lacks from a route', async () => {
    const original = { 'index.html': '<link rel="stylesheet" href="../vendor/lib.css"><p>Text' };
    const routes = { '/vendor/': makeFolder({ 'lib.css': 'p { color: red }' }) };
    const built = { 'index.html': '<style>p{color:red}</style><p>Text' };
    assert.deepEqual((await compare(original, built, { routes })).differences, []);
  });

  it('reaches no other server unless asked, and even then submits no form and follows no link', async () => {
    await withServer({ '/lib.js': '' }, async (origin, requests) => {
      const site = {
        'index.html': `<script src="${origin}/lib.js"></script><a href="${origin}/link">a</a><a class="b" target="_blank" href="${origin}/tab">b</a>
          <form action="${origin}/form"><input name="q" onchange="form.submit()"><button>Send</button></form>
          <button onclick="location = '${origin}/moved'; window.open('${origin}/popup'); fetch('${origin}/post', { method: 'POST' })">c</button>`,
        'wiped.html': '<button onclick="document.open()">Wipe</button>',
        'redirect.html': `<script>location.replace('${origin}/away')</script>`,
      };
      const offline = await compare(site, site);
      assert.deepEqual([offline.ok, requests], [true, []]);
      assert.match(offline.warnings[0].message, /requests to 127\.0\.0\.1:\d+ were blocked/);
      assert.equal((await compare(site, site, { fetch: true })).ok, true);
      assert.deepEqual([...new Set(requests)], ['GET /lib.js']);
    });
  });

  it('refuses bad input by name', async () => {
    const site = { 'index.html': '<script>for (;;);</script>' };
    await assert.rejects(
      compare(site, site, { loadTimeout: 300 }),
      /index\.html: the \w+ page failed at "load".* 300 ms/,
    );
    await assert.rejects(compare(site, site, { pages: 'blog/*.html' }), /no page matches "blog\/\*\.html"/);
    await assert.rejects(compare({}, site), /holds no pages/);
    await assert.rejects(compare(site, site, { built: 'nowhere' }), /nowhere: no such folder/);
    await assert.rejects(compare(site, site, { width: 1 }), { name: 'UsageError', message: /Did you mean "widths"/ });
  });
});
