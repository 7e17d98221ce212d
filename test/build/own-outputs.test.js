import assert from 'node:assert/strict';
import path from 'node:path';
import { build, uncss } from '../../core/index.ts';
import { makeFolder, readFolder } from '../support/folders.js';
import { html, link, PURGED, SITE } from './support.js';

async function outputOf(root, options) {
  const dest = makeFolder();
  await build({ root, dest, cache: false, ...options });
  return readFolder(dest);
}

describe('earlier output in the source', () => {
  for (const name of ['sizes.html', 'sizes.json', 'sizes.txt'])
    it(`is neither evidence nor published: the report ${name}`, async () => {
      const root = makeFolder(SITE);
      const first = await outputOf(root, { report: path.join(root, name) });
      assert.equal(first['site.css'], PURGED);
      assert.deepEqual(await outputOf(root), first);
      assert.deepEqual(await outputOf(root, { content: path.join(root, '*.{html,json,txt}') }), first);
    });

  it('does not change the second build: maps, the list and the cache', async () => {
    const root = makeFolder(SITE);
    const at = (name) => path.join(root, name);
    const options = {
      selectors: { mapFile: at('names.json'), jsMapFile: at('names.js') },
      processhtml: { list: at('list.txt') },
    };
    const first = await outputOf(root, { ...options, cache: at('facts') });
    assert.deepEqual(Object.keys(first), Object.keys(SITE));
    assert.deepEqual(await outputOf(root, options), first);
    assert.deepEqual(await outputOf(root, { ...options, selectors: true }), first);
  });

  it('is published if it is a script map that a page links', async () => {
    const root = makeFolder({ ...SITE, 'index.html': html(`${link('site.css')}<script src="names.js"></script>`) });
    const options = { selectors: { jsMapFile: path.join(root, 'names.js') } };
    const first = await outputOf(root, { ...options, strict: true });
    assert.match(first['names.js'], /"used": "a"/);
    assert.deepEqual(await outputOf(root, options), first);
  });

  it('passes through a task unread', async () => {
    const root = makeFolder(SITE);
    await outputOf(root, { report: path.join(root, 'sizes.html') });
    const given = readFolder(root);
    const { files } = await uncss(given, { html: given['index.html'] });
    const output = Object.fromEntries(files.map((file) => [file.path, file.contents]));
    assert.doesNotMatch(output['site.css'], /unused/);
    assert.equal(output['sizes.html'], given['sizes.html']);
  });
});
