import assert from 'node:assert/strict';
import { built, html, link, SITE } from '../build/support.js';

describe('a file that holds something other than its name says', () => {
  for (const text of ['[{ "town": "Ely" }]\n', '<h1>Not found</h1>\n', '.used\n  color: red\n']) {
    it(`is not emptied as a sheet without a warning: ${JSON.stringify(text)}`, async () => {
      const bundle = html(`<!-- build:css all.css -->${link('site.css')}<!-- /build -->`);
      for (const [page, options] of [[SITE['index.html']], [SITE['index.html'], { sourceMap: true }], [bundle]]) {
        const { codes } = await built({ 'index.html': page, 'site.css': text }, options);
        assert.ok(codes.includes('css-syntax'), `${page} ${codes}`);
      }
      assert.equal((await built({ ...SITE, 'site.css': text }, { uncss: false })).output['site.css'], text);
    });
  }
});
