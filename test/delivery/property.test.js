// Builds generated sites with each flag of delivery, and compares them with their originals in Chromium.
// SEED=5 gives other sites, and RUNS=100 that many.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { build, critical } from '../../core/index.ts';
import { sharedBrowser } from '../support/browser.js';
import { makeFolder } from '../support/folders.js';
import { withServer } from '../support/servers.js';
import { generatedSites } from './generated-sites.js';

const seed = Number(process.env.SEED ?? 1);
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };
const ALL_FLAGS = { critical: true, hash: true, minifyJs: true };

const withoutHashes = (text) => text.replace(/(-[\da-f]{10})+(?=\.)/g, '');

function filesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).map((name) => name.replaceAll(path.sep, '/'));
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

async function built(files, flags) {
  const [root, dest] = [makeFolder(files), makeFolder()];
  await build({ root, dest, cache: false, ...flags });
  return filesIn(dest);
}

/** Runs in the page. The look of each element, with its place, which anything else that is shown would shift. */
function look(selector) {
  return [...document.querySelectorAll(selector)].map((element) => {
    const style = getComputedStyle(element);
    const standard = [...style].filter((name) => !name.startsWith('--'));
    const values = standard.map((name) => [name, style.getPropertyValue(name).slice(0, 100)]);
    return { tag: element.localName, top: element.getBoundingClientRect().top, ...Object.fromEntries(values) };
  });
}

/** What a visitor gets: while the last script and all deferred sheets are held back, and once they have come. */
async function visit(files) {
  const deferred = [...files['index.html'].matchAll(/data-critical-media[^>]*href="(.*?)"/g)].map(([, url]) => url);
  const policy = /Policy: (.*)/.exec(files._headers ?? '')?.[1];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const answer = (name) => async (_, response) => {
    if (name.startsWith('js/late') || deferred.includes(encodeURI(name))) await released;
    const headers = { 'content-type': TYPES[path.extname(name)], ...(policy && { 'content-security-policy': policy }) };
    response.writeHead(200, headers).end(files[name]);
  };
  const routes = Object.fromEntries(Object.keys(files).map((name) => [`/${encodeURI(name)}`, answer(name)]));
  return withServer(routes, async (origin, requests) => {
    const page = await (await sharedBrowser()).newPage();
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    try {
      await page.goto(`${origin}/index.html`, { waitUntil: 'commit' });
      await page.waitForSelector('#end', { state: 'attached' });
      await page.evaluate(
        () => new Promise((done) => new PerformanceObserver(done).observe({ type: 'paint', buffered: true })),
      );
      const firstPaint = await page.evaluate(look, 'top-bar, nav, h1, main, p');
      release();
      await page.waitForLoadState();
      const results = await page.evaluate(() => window.results);
      const finished = await page.evaluate(look, 'html, body, body *');
      const asked = [...new Set(requests.map(withoutHashes))].filter((each) => !each.endsWith('.svg')).sort();
      return { problems, results, asked, firstPaint, finished };
    } finally {
      release();
      await page.close();
    }
  });
}

describe(`generated sites, with SEED=${seed}`, () => {
  const sites = generatedSites(seed, Number(process.env.RUNS ?? 0));
  const applied = { inlined: 0, hashed: 0, minified: 0 };

  for (const { files, parts } of sites) {
    it(`stay the same with ${parts.join(', ')}`, async () => {
      const original = await visit(files);
      assert.deepEqual(original.problems, []);
      const assertSame = async (site, what) => {
        const found = await visit(site);
        for (const [aspect, expected] of Object.entries(original))
          assert.deepEqual({ [`${what}: ${aspect}`]: found[aspect] }, { [`${what}: ${aspect}`]: expected });
        return site;
      };
      const inlined = await assertSame(await built(files, { critical: true }), '--critical');
      const hashed = await assertSame(await built(files, { hash: true }), '--hash');
      const minified = await assertSame(await built(files, { minifyJs: true }), '--minify-js');
      await assertSame(await built(await built(files, ALL_FLAGS), ALL_FLAGS), 'all flags, twice');

      const again = await critical(inlined);
      assert.deepEqual(Object.fromEntries(again.files.map((file) => [file.path, file.contents])), inlined);
      applied.inlined += inlined['index.html'].includes('data-critical');
      applied.hashed += !hashed['css/site.css'];
      applied.minified += minified['js/late.js'].length < files['js/late.js'].length;
    });
  }

  it('are changed by each flag', () => {
    for (const [change, count] of Object.entries(applied)) assert.ok(count > 0, `no site was ${change}`);
  });
});
