import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { built, CSS, html, link, PURGED, SITE } from '../build/support.js';
import { makeFolder } from '../support/folders.js';

const hash = (algorithm, text, form = 'hex') => createHash(algorithm).update(text).digest(form);
const source = (code) => `'sha256-${hash('sha256', code, 'base64')}'`;

describe('the digest of a changed file', () => {
  for (const [file, write] of Object.entries({
    'sw.js': (css) => `precacheAndRoute([{ url: "site.css", revision: "${hash('md5', css)}" }]);`,
    'conf/list.json': (css) =>
      `{"a":"sha512-${hash('sha512', css, 'base64')}","b":"${hash('sha256', css, 'base64url')}"}`,
    'deep/bare.json': (css) => `["${hash('sha384', css, 'base64')}", "${hash('sha1', css).toUpperCase()}"]`,
    SHA256SUMS: (css) => `${hash('sha256', css)}  site.css\n`,
    'other.html': (css) => html(link(`site.css?v=${hash('md5', css).slice(0, 8)}`)),
  }))
    it(`is refreshed in ${file}`, async () => {
      const { output, codes } = await built({ ...SITE, [file]: write(CSS) });
      assert.deepEqual([output[file], codes], [write(PURGED), []]);
    });

  it('is found where JSON escapes it', async () => {
    const escaped = hash('sha512', CSS, 'base64').replaceAll('/', '\\/').replaceAll('+', '\\u002B');
    assert.match(escaped, /\\/);
    const { output } = await built({ ...SITE, 'boot.json': `"sha512-${escaped}"` });
    assert.equal(JSON.parse(output['boot.json']), `sha512-${hash('sha512', PURGED, 'base64')}`);
  });

  it('is followed through a script that sets integrity, the page that loads it, and a list of pages', async () => {
    const integrity = (text) => `sha384-${hash('sha384', text, 'base64')}`;
    const siteWith = (css) => {
      const script = `link.href = "site.css"; link.integrity = "${integrity(css)}";`;
      const page = html(`<script src="js/load.js" integrity="${integrity(script)}"></script>`);
      return {
        'index.html': page,
        'js/load.js': script,
        'ngsw.json': `{"/":"${hash('sha1', page)}"}`,
        'site.css': css,
      };
    };
    assert.deepEqual((await built(siteWith(CSS))).output, siteWith(PURGED));
  });

  it('is told from that of a file with the same bytes by the name beside it', async () => {
    const list = (css) =>
      `[{"revision":"${hash('md5', css)}","url":"site.css"},{"revision":"${hash('md5', CSS)}","url":"old/site.css"}]`;
    const { output } = await built({ ...SITE, 'old/site.css': CSS, 'list.json': list(CSS) });
    assert.equal(output['list.json'], list(PURGED));
  });

  for (const [reason, files] of Object.entries({
    'fits other files too': { 'copy.css': CSS, 'sums.txt': hash('md5', CSS) },
    'cannot be changed': { 'sums.txt': hash('md5', CSS), 'sums.txt.sig': 'signed' },
    'signature beside it': { 'site.css.sig': 'signed' },
    'SUMS has a digest of it': { SUMS: `-----BEGIN PGP SIGNED MESSAGE-----\n${hash('md5', CSS)}` },
    'inner.txt has a digest of it': {
      'inner.txt': hash('md5', CSS),
      'outer.txt': hash('md5', hash('md5', CSS)),
      'outer.txt.asc': 'signed',
    },
    'its copy site.css.gz': { 'site.css.gz': 'packed', 'site.css.gz.sig': 'signed' },
  }))
    it(`keeps the file and its names as they are, with the warning "${reason}"`, async () => {
      const { output, result } = await built({ ...SITE, ...files }, { selectors: true });
      assert.deepEqual(output, { ...SITE, ...files });
      assert.ok(result.warnings.some(({ file, message }) => file === 'site.css' && message.includes(reason)));
    });

  it('keeps the file as it is when it stands in content outside the site', async () => {
    const views = makeFolder({ 'head.php': `<link href="/site.css?v=${hash('md5', CSS)}">` });
    const { output, codes } = await built(SITE, { selectors: true, content: path.join(views, 'head.php') });
    assert.deepEqual([output, codes], [SITE, ['left-unchanged']]);
  });

  it('keeps a signed page from its build blocks', async () => {
    const page = html(link('site.css'), '<p class="used"><!-- build:remove --><i></i><!-- /build -->');
    const { output } = await built({ 'index.html': page, 'index.html.sig': 'signed', 'site.css': CSS });
    assert.deepEqual([output['index.html'], output['site.css']], [page, PURGED]);
  });

  it("stays in the file's name, with a warning that points to --hash", async () => {
    const name = `site-${hash('md5', CSS).slice(0, 10)}.css`;
    const files = {
      'index.html': html(link(name) + link('index-BxK3_a9Z.css') + link('bootstrap-3.4.1.css')),
      'rev.json': `"${name}"`,
    };
    const { output, result } = await built({
      ...files,
      [name]: CSS,
      'index-BxK3_a9Z.css': CSS,
      'bootstrap-3.4.1.css': CSS,
    });
    assert.deepEqual([output['index.html'], output['rev.json']], Object.values(files));
    const warned = result.warnings.filter(({ message }) => message.includes('--hash')).map(({ file }) => file);
    assert.deepEqual(warned.sort(), ['index-BxK3_a9Z.css', name]);
  });
});

describe("the digest of inline code in a server's policy", () => {
  const page = (name) => html(`<style>${CSS.replaceAll('\n', '\r\n')}</style>`, `<p class="${name}">`);
  const headers = (...codes) => `/*\n  Content-Security-Policy: style-src 'self' ${codes.map(source).join(' ')}\n`;

  it('is refreshed, whatever the line endings', async () => {
    const { output } = await built({ 'index.html': page('used'), _headers: headers(CSS) });
    assert.equal(output._headers, headers(PURGED));
  });

  it('is refreshed when a build block removes other code of the page', async () => {
    const head = `<!-- build:remove --><style>i{order:3}</style><!-- /build --><style>${CSS}</style>`;
    const { output } = await built({ 'index.html': html(head, '<p class="used">'), _headers: headers(CSS) });
    assert.equal(output._headers, headers(PURGED));
  });

  it('keeps the pages as they are when it would become several, and stands in no policy', async () => {
    const files = { 'a.html': page('used'), 'b.html': page('unused'), 'allowed.json': `["${source(CSS)}"]` };
    assert.deepEqual((await built(files)).output, files);
  });

  it('keeps a page as it is when a build block would join its code to other code', async () => {
    const block = '<!-- build:js inline --><script>a()</script><script>b()</script><!-- /build -->';
    const files = { 'index.html': html('', block), _headers: `script-src ${source('a()')} ${source('b()')}` };
    const { output, codes } = await built(files);
    assert.deepEqual([output, codes], [files, ['left-unchanged']]);
  });

  it('becomes several when pages keep different rules of one style', async () => {
    const { output } = await built({ 'a.html': page('used'), 'b.html': page('unused'), '.htaccess': headers(CSS) });
    assert.equal(output['.htaccess'], headers(PURGED, '.unused{order:2}'));
  });
});

describe('a compressed copy', () => {
  it('is made again for a changed file, and for no other', async () => {
    const copies = {
      'site.css.gz': zlib.gzipSync(CSS),
      'site.css.br': zlib.brotliCompressSync(CSS),
      'index.html.gz': 'as it was',
    };
    const { dest, output } = await built({ ...SITE, ...copies });
    const read = (name) => fs.readFileSync(path.join(dest, name));
    const texts = [zlib.gunzipSync(read('site.css.gz')), zlib.brotliDecompressSync(read('site.css.br'))];
    assert.deepEqual([...texts.map(String), output['index.html.gz']], [PURGED, PURGED, 'as it was']);
  });
});
