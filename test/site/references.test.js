import assert from 'node:assert/strict';
import { FileFinder, findPaths, namedFiles } from '../../core/site/references.ts';
import { Site } from '../../core/site/site.ts';

describe('references to files', () => {
  it('are found with their positions', () => {
    assert.deepEqual(findPaths('a&&b("js\\/c.js")', /\.js/g, 'code'), [
      { start: 6, end: 14, written: 'js\\/c.js', ending: '.js' },
    ]);
  });

  it('are told from selectors, queries and bare extensions', () => {
    const text = '"a.html, b/c.json?d.css" div.menu .js';
    assert.deepEqual(namedFiles(text), ['a.html', 'b/c.json']);
  });

  it('lead to every file that ends in their steps, unless their base is known', () => {
    const site = new Site({ root: '/site', disk: false });
    for (const name of ['menu.html', 'parts/menu.html', 'en/parts/menu.html', 'myparts/menu.html']) site.add(name, '');
    const finder = new FileFinder(site, () => site.files);
    const find = (url, bases) => finder.find(url, bases).map((file) => site.name(file));
    assert.deepEqual(find('../Parts/menu.html?v=2', []), ['parts/menu.html', 'en/parts/menu.html']);
    assert.deepEqual(find('parts/menu.html', [site.add('en/index.html', '')]), ['en/parts/menu.html']);
  });
});
