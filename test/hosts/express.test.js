import assert from 'node:assert/strict';
import { once } from 'node:events';
import { computedStyles, sharedBrowser } from '../support/browser.js';
import { packageFile } from '../support/folders.js';

describe('the Express example', () => {
  let server;
  let page;
  before(async () => {
    const { app } = await import('../../examples/express/app.js');
    server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    page = await (await sharedBrowser()).newPage({ reducedMotion: 'reduce' });
  });
  after(async () => {
    await page?.close();
    server?.close();
  });

  it('serves a page that works, and looks as it would with all of Bootstrap', async () => {
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => errors.push(error));
    const url = `http://127.0.0.1:${server.address().port}/?name=${encodeURIComponent('</head>$&')}`;
    await page.goto(url);
    await page.click('#wave');
    assert.equal(await page.textContent('h1'), 'Hello, </head>$&');
    assert.equal(await page.textContent('.alert'), 'Wave number 1');
    assert.deepEqual([requests, errors], [[url], []]);

    await page.hover('h1');
    const style = (selector, name) => page.$eval(selector, (each, key) => getComputedStyle(each)[key], name);
    assert.equal(await style('h1', 'color'), 'rgb(102, 51, 153)');
    assert.equal(await style('.alert', 'backgroundColor'), 'rgb(209, 231, 221)');

    const css = await page.textContent('style');
    const whole = packageFile('bootstrap/dist/css/bootstrap.min.css');
    assert.ok(css.length < whole.length / 15, `${css.length} bytes`);
    const purged = await computedStyles(page);
    await page.$eval('style', (each, text) => (each.textContent = text), whole + css.slice(css.indexOf('.a{')));
    assert.deepEqual(purged, await computedStyles(page));
  });
});
