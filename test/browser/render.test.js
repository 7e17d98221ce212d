import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { render } from '../../core/browser/render.ts';
import { makeFolder } from '../support/folders.js';
import { angularApp, ROUTES } from './angular.js';
import { withServer } from '../support/servers.js';

const includesAll = (list, wanted) =>
  assert.deepEqual(
    wanted.filter((item) => !list.includes(item)),
    [],
  );

describe('render', () => {
  it('sees each hash route of an AngularJS app, with its server-loaded view', async () => {
    const root = makeFolder(angularApp());
    const { pages, resources } = await render(
      ROUTES.map((name) => `index.html#/${name}`),
      { root, concurrency: 5 },
    );
    assert.deepEqual(
      pages.map(({ classes }) => classes.filter((name) => name.startsWith('view-'))),
      ROUTES.map((name) => [`view-${name}`]),
    );
    assert.equal(pages[0].document, path.join(root, 'index.html'));
    assert.deepEqual(pages[0].sheets, [{ source: path.join(root, 'app.css') }]);
    assert.deepEqual(pages[0].scripts.toSorted(), [path.join(root, 'angular.js'), path.join(root, 'route.js')]);
    assert.equal(resources.size, 0);
  });

  it('records what is there for an instant, in shadow roots and in frames, and sheets in cascade order', async () => {
    const root = makeFolder({ 'a.css': '', 'b.css': '', 'c.css': '', 'd.css': '', 'frame.html': '<p class="framed">' });
    const html = `<link rel="stylesheet" href="b.css" media="print" onload="media='all'"><style>.written{}</style>
      <body><iframe src="frame.html"></iframe><div id="host"></div><script>
      Array.prototype.toJSON = () => 'as Prototype.js has it';
      document.body.classList.add('blink'); document.body.classList.remove('blink');
      const gone = document.body.appendChild(document.createElement('aside'));
      gone.innerHTML = '<b id="inner" data-state="on" style="animation:spin"></b>'; gone.remove(); gone.innerHTML = '';
      host.attachShadow({ mode: 'closed' }).innerHTML = '<i class="shadowed"></i>';
      setTimeout(() => {
        document.head.insertAdjacentHTML('afterbegin', '<link rel="stylesheet" href="a.css"><link rel="stylesheet" href="b.css">');
        document.head.insertAdjacentHTML('beforeend', '<link rel="stylesheet" href="c.css" media="print"><style>@import "d' + '.css";</style>');
      });</script>`;
    const contentsOf = (file) => (file === path.join(root, 'my page.html') ? Buffer.from(html) : undefined);
    const [page] = (await render(['my page.html?x=1'], { root, contentsOf })).pages;
    includesAll(page.classes, ['blink', 'shadowed', 'framed']);
    includesAll(page.tags, ['aside', 'b', 'i']);
    assert.deepEqual(page.ids, ['host', 'inner']);
    assert.ok(page.attributes.some(([name, value]) => name === 'data-state' && value === 'on'));
    assert.deepEqual(page.styles.toSorted(), ['@import "d.css";', 'animation:spin']);
    assert.deepEqual(
      page.sheets.map(({ source, media }) => [path.basename(source), media]),
      [
        ['a.css', undefined],
        ['b.css', undefined],
        ['c.css', 'print'],
        ['d.css', undefined],
      ],
    );
  });

  it('keeps the exact bytes of a URL, and honours userAgent, inject and timeout on a page that polls', async () => {
    const sheet = Buffer.from('@charset "iso-8859-1";.caf\xe9{}', 'latin1');
    const routes = {
      '/': `<link rel="stylesheet" href="moved.css"><body><script>document.body.id = navigator.userAgent;
        fetch('/unread'); setInterval(() => fetch('/poll?_=' + Date.now()), 50)</script>`,
      '/poll': '',
      '/unread': (_, response) => response.writeHead(200, { 'cache-control': 'no-store' }).end('x'.repeat(1e6)),
      '/moved.css': (_, response) => response.writeHead(302, { location: '/site.css' }).end(),
      '/site.css': sheet,
    };
    await withServer(routes, async (origin) => {
      const options = {
        userAgent: 'robot',
        timeout: 700,
        inject(window) {
          const mark = () => window.document.body.classList.add('late');
          window.setTimeout(mark, 600);
        },
      };
      const { pages, resources } = await render([`${origin}/#/route`], options);
      assert.deepEqual([pages[0].document, pages[0].ids, pages[0].classes], [`${origin}/`, ['robot'], ['late']]);
      assert.deepEqual(resources.get(pages[0].sheets[0].source), sheet);
    });
  });

  it('lets a hook log in once, and then sees every target', async () => {
    let logins = 0;
    const guarded = (body) => (request, response) =>
      request.headers.cookie === 'user=1'
        ? response
            .writeHead(200, { 'content-type': 'text/html' })
            .end(`${body}<script>document.body.id = sessionStorage.token</script>`)
        : response.writeHead(302, { location: '/login' }).end();
    const routes = {
      '/login':
        '<form class="login" method="post" action="/session" onsubmit="sessionStorage.token = `t`"><button>Go</button></form>',
      '/session': (_, response) =>
        response.writeHead(302, { 'set-cookie': `user=${++logins}`, location: '/home' }).end(),
      '/home': guarded('<p class="home">'),
      '/a': guarded('<p class="a">'),
      '/b': guarded('<p class="b">'),
    };
    await withServer(routes, async (origin) => {
      const onPage = (page) => page.url().endsWith('/login') && page.click('button');
      const { pages } = await render([`${origin}/a`, `${origin}/b`], { onPage });
      assert.deepEqual(
        pages.map(({ document, classes, ids }) => [document, classes, ids]),
        [
          [`${origin}/a`, ['a', 'home', 'login'], ['t']],
          [`${origin}/b`, ['b'], ['t']],
        ],
      );
    });
  });

  it('maps a sitemap index onto local pages, and injects a module', async () => {
    const urls = (...names) => names.map((name) => `<url><loc>https://site.invalid/docs/${name}</loc></url>`).join('');
    const root = makeFolder({
      'sitemap.xml': `<sitemapindex>${urls('pages.xml.gz', 'sitemap.xml')}</sitemapindex>`,
      'pages.xml.gz': gzipSync(`<urlset>${urls('', 'about?a=1&amp;b=2', 'terms.pdf')}<!-- ${urls('old')} --></urlset>`),
      'index.html': '<p>',
      'about.html': '<p>',
      'inject.js': 'const name = "injected"; module.exports = (window) => { window.document.body.className = name; };',
    });
    const { pages } = await render([], { root, sitemap: 'sitemap.xml', inject: path.join(root, 'inject.js') });
    assert.deepEqual(
      pages.map(({ target, classes }) => [target, classes]),
      [
        ['index.html', ['injected']],
        ['about.html?a=1&b=2', ['injected']],
      ],
    );
  });

  it('keeps local pages from other servers and from files outside the folder, unless fetch is set', async () => {
    await withServer({ '/lib.js': 'document.body.className = "remote"' }, async (origin, requests) => {
      const folder = makeFolder({
        'private.js': 'document.body.id = "leaked"',
        'site/index.html': `<body><script src="${origin}/lib.js"></script><script src="/..%2fprivate.js"></script>
          <script src="link.js"></script><script>new WebSocket('${origin.replace('http', 'ws')}/socket')</script>`,
      });
      const root = path.join(folder, 'site');
      fs.symlinkSync(path.join(folder, 'private.js'), path.join(root, 'link.js'));
      const { pages, warnings } = await render(['index.html'], { root });
      assert.deepEqual([requests, pages[0].ids, pages[0].classes], [[], [], []]);
      assert.match(warnings.find(({ code }) => code === 'request-blocked').message, /lib\.js was not requested/);
      assert.deepEqual((await render(['index.html'], { root, fetch: true })).pages[0].classes, ['remote']);
    });
  });

  it('names a target that is refused, is not found or never finishes', async () => {
    const closed = await withServer({}, (origin) => origin);
    await assert.rejects(render([closed]), { name: 'WinnowError', file: closed, message: /CONNECTION_REFUSED/ });
    const routes = {
      '/view': () => {},
      '/waits': '<script>fetch("/view")</script>',
      '/spins': '<script>for(;;);</script>',
    };
    await withServer(routes, async (origin) => {
      await assert.rejects(render([`${origin}/gone`]), { file: `${origin}/gone`, message: /404/ });
      await assert.rejects(
        render([`${origin}/waits`], { loadTimeout: 1500 }),
        /waits: .* within 1500 ms.*waiting for .*\/view/,
      );
      await assert.rejects(render([`${origin}/spins`], { loadTimeout: 300 }), /spins: .* within 300 ms/);
    });
  });

  it('says what to install when there is no browser', async () => {
    await assert.rejects(
      render(['index.html'], { browser: path.join(makeFolder(), 'chrome') }),
      /no browser at .*install Chrome/,
    );
  });
});
