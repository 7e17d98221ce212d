import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Builder } from '../../core/jobs/builder.ts';
import { makeFolder } from '../support/folders.js';
import { built, optionsFor, page, rules, script } from './support.js';

const keptIn = ({ decisions }) => decisions.filter(({ kept }) => kept);
const places = (result) => keptIn(result).map(({ text, reason }) => `${text} ${reason.file}`);

describe('fragments that many pages share', () => {
  const FETCHES = {
    'any path': 'fetch(address)',
    'a pattern': 'fetch("parts/" + name + ".html")',
    'a path of which only the extension is known': 'fetch(name + ".html")',
  };
  for (const [title, code] of Object.entries(FETCHES)) {
    it(`are told apart in reasons and keepers, with ${title}`, async () => {
      const result = await built(
        {
          'a.html': page(script('app.js')),
          'b.html': page(script('app.js')),
          'app.js': code,
          'parts/1.html': '<p class="first both" title="early">',
          'parts/2.html': '<p class="early icon-pier both">',
          'parts/3.html': '<p class="last">',
          'site.css': rules('.first', '.both', '.early', '[class*="icon-"]', '.last', '.gone'),
        },
        { keepers: true },
      );
      assert.deepEqual(places(result), [
        '.first parts/1.html',
        '.both parts/1.html',
        '.early parts/1.html',
        '[class*="icon-"] parts/2.html',
        '.last parts/3.html',
      ]);
      // A fragment that no page names keeps its rules by its markup, which is no keeper.
      if (title === 'any path') return;
      const keepers = result.keepers.filter(({ kind }) => kind === 'content');
      assert.deepEqual(keepers.map(({ name, examples }) => `${name} ${examples}`).sort(), [
        'parts/1.html .first',
        'parts/2.html [class*="icon-"]',
        'parts/3.html .last',
      ]);
    });
  }

  it('bring what they link, whether or not their neighbours link anything', async () => {
    const result = await built({
      'index.html': page(script('app.js')),
      'app.js': 'fetch("parts/" + name + ".html")',
      'parts/plain.html': '<p class="plain">',
      'parts/active.html': `<p>${script('../more.js')}`,
      'more.js': 'e.classList.add("more")',
      'site.css': rules('.plain', '.more', '.gone'),
    });
    assert.deepEqual(places(result), ['.plain parts/plain.html', '.more more.js']);
  });

  it('are read again after an edit', async () => {
    const options = optionsFor(
      {
        'index.html': page(script('app.js')),
        'app.js': 'fetch("icons/" + name + ".svg")',
        'icons/a.svg': '<svg class="before"/>',
        'icons/b.svg': '<svg class="other"/>',
        'site.css': rules('.before', '.after', '.other'),
      },
      { cache: makeFolder() },
    );
    const kept = async () => keptIn(await new Builder(options).run()).map(({ text }) => text);
    assert.deepEqual(await kept(), ['.before', '.other']);
    fs.writeFileSync(path.join(options.root, 'icons/a.svg'), '<svg class="after"/>');
    assert.deepEqual(await kept(), ['.after', '.other']);
  });
});
