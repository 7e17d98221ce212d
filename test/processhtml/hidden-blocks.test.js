import assert from 'node:assert/strict';
import { lines, run } from './support.js';

const stripped = async (page, environment = 'staging') =>
  (await run(page, { environment, strip: true, data: { version: 7 } })).page;

describe('stripping the markers of a block for another target', () => {
  for (const [name, block] of Object.entries({
    'a template': lines('<!-- build:template:dist', '<p><%= version %></p>', '/build -->'),
    'a template on one line': '<!-- build:template:dist <p><%= version %></p> /build -->',
    'a block of another type': lines('<!-- build:js:dist all.js', '<script src="a.js"></script>', '/build -->'),
    'a block with a whole closing marker': lines('<!-- build:remove:dist', '<p>hidden</p>', '<!-- /build -->'),
    'a block of an unknown type': lines('<!-- build:other:dist', '<p>hidden</p>', '/build -->'),
  })) {
    it(`drops the hidden body of ${name}`, async () => {
      assert.equal(await stripped(lines('<p>a</p>', block, '<p>b</p>')), lines('<p>a</p>', '', '<p>b</p>'));
    });
  }

  it('still shows the body for its own target', async () => {
    const page = lines('<!-- build:template:dist', '<p><%= version %></p>', '/build -->');
    assert.equal(await stripped(page, 'dist'), '<p>7</p>');
  });

  it("drops code that a script's comment hides, and keeps code that runs", async () => {
    const script = (...code) => lines('<script>', ...code, '</script>');
    assert.equal(await stripped(script('/* <!-- build:template:dist', 'track();', '/build --> */')), script(''));
    assert.equal(await stripped(script('// <!-- build:remove:dist', 'log();', '// /build -->')), script('log();'));
    assert.equal(
      await stripped(script('/* <!-- build:remove:dist --> */', 'log();', '/* <!-- /build --> */')),
      script('log();'),
    );
  });

  it('keeps markers that open or close a comment around a part of the body', async () => {
    for (const page of [
      lines('<!-- build:remove:dist -->', '<p>shown</p>', '<!-- hidden', '/build -->', '<p>after</p>'),
      lines('<!-- build:remove:dist', 'hidden -->', '<p>shown</p>', '<!-- /build -->'),
    ])
      assert.equal(await stripped(page), page);
  });
});
