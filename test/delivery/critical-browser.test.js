import assert from 'node:assert/strict';
import { sharedBrowser, withPage } from '../support/browser.js';
import { packageFile } from '../support/folders.js';
import { withServer } from '../support/servers.js';
import { html, inline, link, SPARE } from './critical-support.js';

/** Runs in the page. One text for each element that can be shown. */
function look() {
  const shown = document.querySelectorAll('html, body, body :not(link, style, script, noscript)');
  const styles = [...shown].flatMap((element) =>
    ['', '::before'].map((pseudo) => {
      const style = getComputedStyle(element, pseudo);
      return [...style]
        .flatMap((name) => (name.startsWith('--') ? [] : `${name}:${style.getPropertyValue(name)}`))
        .join();
    }),
  );
  return { styles, seen: window.seen };
}

const open = (site, javaScriptEnabled) =>
  withPage(site, async (page, problems) => ({ ...(await page.evaluate(look)), problems }), { javaScriptEnabled });

/** The finished page is as it was, with scripts and without. Gives what its scripts saw. */
async function assertSame(files) {
  const { built, reason } = await inline(files);
  assert.equal(reason, undefined);
  const [before, after, plainBefore, plainAfter] = await Promise.all(
    [true, false].flatMap((hasScripts) => [open(files, hasScripts), open(built, hasScripts)]),
  );
  assert.deepEqual(after, before);
  assert.deepEqual(plainAfter, plainBefore);
  return after.seen;
}

const READ_ORDER = `<script>seen = [...document.querySelectorAll('p')].map((p) => getComputedStyle(p).order).join()</script>`;

describe('first-paint CSS in Chromium', () => {
  it('gives a Bootstrap page its look without any sheet', async () => {
    const body = `<nav class="navbar navbar-expand-md"><a class="navbar-brand" href="#">Shop</a></nav>
      <div class="container"><div class="row"><form class="col-md-6"><input class="form-check-input" type="checkbox" checked>
      <button class="btn btn-primary" disabled>Go</button></form><table class="table table-striped"><tr><td>1<tr><td>2</table></div>
      <div class="modal fade">Later</div></div>`;
    const files = {
      'index.html': html(link('b.css'), body),
      'b.css': packageFile('bootstrap/dist/css/bootstrap.min.css'),
    };
    const { built, before, after } = await inline(files);
    assert.ok(after < before / 10, `${after} of ${before}`);
    assert.deepEqual(...(await Promise.all([open({ ...built, 'b.css': '' }, false), open(files, false)])));
  });

  it('keeps the cascade of styles between and after links, media and layers', async () => {
    const head = `${link('a.css')}<style>.b,.c{order:2}@layer late{.f{order:2}}</style>${link('b.css', 'media="screen"')}
      ${link('c.css', 'media="(max-width:9px)"')}${link('d.css', 'title="Day"')}<style>.d{order:4}</style>
      <noscript><style>.a{order:9}</style></noscript>`;
    const paragraphs = [...'abcdefg'].map((name) => `<p class="${name}">x</p>`).join('');
    const seen = await assertSame({
      'index.html': html(head, `<style>.e{order:5}</style>${paragraphs}${READ_ORDER}`),
      'a.css': `@layer early{.later{order:0}}.a,.b,.c,.d,.e,.g{order:1}${SPARE}`,
      'b.css': '.c,.d,.e{order:3}@layer early{.f{order:3}}',
      'c.css': 'p{order:8!important}',
      'd.css': '.g{order:6}',
    });
    assert.equal(seen, '1,2,3,4,5,2,6');
  });

  it('lets a sheet that a script adds to the head come last, and a link be switched', async () => {
    const script = `<script>
      document.head.appendChild(document.createElement('style')).textContent = '.a{order:2}';
      document.getElementById('skin').disabled = true</script>`;
    const seen = await assertSame({
      'index.html': html(
        link('a.css') + link('b.css', 'id="skin"'),
        `<p class="a">x</p><p>y</p>${script}${READ_ORDER}`,
      ),
      'a.css': `.a{order:1}${SPARE}`,
      'b.css': 'p{order:3}',
    });
    assert.equal(seen, '2,0');
  });

  it('shows scripts and selectors the elements that the page had', async () => {
    const script = `<script>seen = [document.currentScript.previousElementSibling.localName, document.styleSheets.length,
      [...document.querySelectorAll('*')].map((element) => element.localName + element.getAttributeNames()).join()]</script>`;
    const seen = await assertSame({
      'index.html': html(link('a.css'), `<div><b>x</b>${script}<i>y</i></div><p>z</p>`),
      'a.css': `b:first-child,script+i,i:last-child{order:1}b+i,div>:only-child{order:2}div+p:last-child{order:3}${SPARE}`,
    });
    assert.deepEqual(seen.slice(0, 2), ['b', 1]);
  });

  const POLICIES = {
    'a strict policy': ["default-src 'self'", ''],
    'a policy with a nonce': ["default-src 'nonce-abc'", 'nonce="abc"'],
    "a policy that relies on 'unsafe-inline'": ["script-src 'self'; style-src 'self' 'unsafe-inline'", ''],
  };
  for (const [name, [policy, nonce]] of Object.entries(POLICIES)) {
    it(`works under ${name}`, async () => {
      const meta = `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
      const files = {
        'index.html': html(
          meta + link('a.css', nonce),
          `<p class="a" id="x">x</p><script ${nonce} src="s.js"></script>`,
        ),
        's.js': `first = x.offsetWidth; x.className = 'late'; seen = [first, x.offsetWidth, document.styleSheets.length]`,
        'a.css': `.a{\r\nwidth:5px}.late{width:7px}${SPARE}`,
      };
      assert.deepEqual(await assertSame(files), [5, 7, 1]);
      const { built } = await inline(files);
      const withoutSheet = (await open({ ...built, 'a.css': '' }, false)).styles;
      assert.deepEqual(withoutSheet, (await open(files, false)).styles);
    });
  }

  it('shows nothing that it adds to the body', async () => {
    const head = `${link('a.css')}<style>p{color:navy}</style><noscript><style>p{top:0}</style></noscript>`;
    await assertSame({
      'index.html': html(head, '<p>x</p>').replace('<body>', '<body id="top">'),
      'a.css': `#top>*{display:flex!important;padding:1em}${SPARE}`,
    });
  });

  it('lets a head script that measures find what it would have found', async () => {
    const script = '<script>seen = getComputedStyle(document.documentElement).getPropertyValue("--unit")</script>';
    const files = {
      'index.html': html(link('a.css') + script + link('b.css')),
      'a.css': `:root{--unit:3px}.a{order:1}${SPARE}`,
      'b.css': `.a{order:2}${SPARE}`,
    };
    assert.equal(await assertSame(files), '3px');
  });

  it('paints while the sheets are on their way, and fetches each once before the script measures', async () => {
    const script = `<script>document.head; x.className = 'late'; seen = [x.offsetWidth, x.offsetHeight]</script>`;
    const { built } = await inline({
      'index.html': html(link('a.css'), `<p class="a" id="x">x</p>${script}`),
      'a.css': `@import "b.css";.a{order:1}.late{width:7px}${SPARE}`,
      'b.css': '.late{height:9px}',
    });
    let release;
    const painted = new Promise((resolve) => (release = resolve));
    const slow = (name) => async (_, response) => {
      await painted;
      response.writeHead(200, { 'content-type': 'text/css', 'cache-control': 'no-store' }).end(built[name]);
    };
    const routes = { '/': built['index.html'], '/a.css': slow('a.css'), '/b.css': slow('b.css') };
    await withServer(routes, async (origin, requests) => {
      const page = await (await sharedBrowser()).newPage();
      try {
        await page.goto(origin, { waitUntil: 'commit' });
        await page.waitForFunction(() => performance.getEntriesByName('first-contentful-paint').length);
        assert.deepEqual(await page.evaluate(() => [getComputedStyle(window.x).order, window.seen]), ['1', undefined]);
        release();
        await page.waitForLoadState();
        assert.deepEqual(await page.evaluate(() => window.seen), [7, 9]);
        assert.deepEqual(
          requests.filter((request) => request.endsWith('.css')),
          ['GET /a.css', 'GET /b.css'],
        );
      } finally {
        release();
        await page.close();
      }
    });
  });
});
