import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { renameSite, summariseNames } from '../../core/selectors/index.ts';
import { openInMemory } from '../../core/site/memory.ts';
import { computedStyles, withPage } from '../support/browser.js';
import { makeFolder, readText } from '../support/folders.js';
import { assertRewrites, pageWith, rename } from './support.js';

const siteWith = (classes, ids = []) => ({
  'index.html': pageWith(`<p class="${classes.join(' ')}">${ids.map((id) => `<p id="${id}">`).join('')}`),
  'site.css': [...classes.map((name) => `.${name}{}`), ...ids.map((id) => `#${id}{}`)].join(''),
});
const SITE = siteWith(['card', 'card-title'], ['search-box']);
const namesOf = ({ to }) => ['.card', '.card-title', '#search-box'].map(to);

describe('the new names', () => {
  it('are shortest for the most used, and equal no name on the site', async () => {
    const { to, pin } = await rename(siteWith(['rare', 'often', 'often', 'a', 'B']));
    assert.deepEqual([to('.often'), to('.rare'), pin('.a').kind], ['c', 'd', 'short']);
  });

  it('follow the generator options', async () => {
    const cases = [
      [{}, ['a', 'b', 'a']],
      [{ dictionary: 'xy', prefix: 'p-', suffix: '_' }, ['p-x_', 'p-y_', 'p-x_']],
      [{ genNameClass: 'terse', genNameId: 'terse' }, ['t0', 't1', 't2']],
      [{ genNameClass: 'genNameEmoji', genNameId: false }, ['😀', '😁', undefined]],
      [{ genNameClass: (index, name) => `${name[0]}${index}` }, ['c0', 'c1', 'a']],
      [{ genNameClass: (index) => ['1x', 'card', 'ok', 'OK', 'a b', 'fine'][index] }, ['ok', 'fine', 'a']],
      [{ enable: false }, [undefined, undefined, undefined]],
      [{ ignores: { classes: ['*-title', 'a'], ids: true } }, ['b', undefined, undefined]],
      [{ filter: /^#|title/g }, ['a', undefined, undefined]],
      [{ minifyFilter: (name, type) => type.id }, [undefined, undefined, 'a']],
    ];
    for (const [options, expected] of cases) assert.deepEqual(namesOf(await rename(SITE, options)), expected);
    const strings = namesOf(
      await rename(SITE, { genNameClass: 'genNameEmojiString', genNameId: 'genNameEmojiString' }),
    );
    assert.equal(new Set(strings.filter((name) => /^\p{Emoji}{3}$/u.test(name))).size, 3);
  });

  it('refuse wrong options by name', async () => {
    await assert.rejects(rename(SITE, { prefx: 'a' }), /unknown option "prefx"/);
    await assert.rejects(rename(SITE, { ignores: { class: [] } }), /"ignores" must be/);
    await assert.rejects(rename(SITE, { prefix: '"><' }), /"prefix" may hold only/);
    await assert.rejects(rename(SITE, { genNameClass: () => 'same' }), /no valid and free name .* "card-title"/);
    await assert.rejects(rename(SITE, { nameFiles: 'none.json' }), /"none.json" matches none/);
  });

  it('work as emoji whatever the encoding', async () => {
    for (const meta of ['<meta charset="windows-1252">', '', '<meta charset="utf-8">']) {
      const site = {
        'index.html':
          Buffer.from(`<!doctype html>${meta}<link rel="stylesheet" href="site.css"><style>.box b{top:1px}</style>
          <p class="box"><b id="first"></b><i></i><script src="app.js"></script>`),
        'site.css': Buffer.from('.box #first { color: red } .box .lit { color: blue }'),
        'app.js': Buffer.from(`document.querySelector('.box i').innerHTML = '<u class="lit"></u>'`),
      };
      const { out, to } = await rename(site, { genNameClass: 'genNameEmoji', genNameId: 'genNameEmojiString' });
      assert.equal(to('.lit'), '😁');
      assert.equal(String(out['site.css']).includes('😁'), meta.includes('utf-8'));
      assert.deepEqual(await withPage(out, computedStyles), await withPage(site, computedStyles));
    }
  });

  it('leave what the caller and files outside the build account for', async () => {
    const { site } = openInMemory(siteWith(['seen', 'listed', 'free']), {});
    const scope = {
      pinned: [{ type: 'class', name: 'seen', why: 'in a browser' }],
      safelisted: (name) => name === 'listed',
    };
    assert.equal(
      summariseNames(renameSite(site, {}, scope).names),
      'Renamed 1 class and 0 ids, pinned 2 (you excluded them: 1; a browser saw them: 1)',
    );
    const root = makeFolder({ 'site.css': '.on-disk {}' });
    const files = { 'index.html': pageWith('<style>.on-disk, .«.own» {}</style><p class="on-disk «.own»">') };
    assert.equal((await assertRewrites(files, { root })).pin('.on-disk').file, 'site.css');
  });

  it('reach custom attributes and files of names', () =>
    assertRewrites(
      {
        'index.html': pageWith('<p x-transition="«.fade»" id="«#top-bar»"><script src="names.js"></script>'),
        'site.css': '.«.nav__dropdown», .«.fade» {}',
        'names.json': '{ "MAIN_NAV": ".«.nav__dropdown»", "fade": { "BAR": "#«#top-bar» .«.fade»" } }',
        'names.js': "export default { FADE: '«.fade»' };",
      },
      { customAttributes: ['x-transition'], nameFiles: 'names.*' },
    ));
});

describe('the map of names', () => {
  const mapIn = (files) => path.join(makeFolder(files), 'map.json');
  const VERSION_1 = readText(import.meta.dirname, 'fixtures/map-v1.json');

  it('opens a version 1 file and keeps its names', async () => {
    const mapFile = mapIn({ 'map.json': VERSION_1 });
    assert.deepEqual(namesOf(await rename(SITE, { mapFile })), ['q', 'a', 'k']);
    assert.equal(readText(mapFile), VERSION_1);
    assert.equal((await rename(siteWith(['fresh']), { mapFile })).to('.fresh'), 'c');
  });

  it('never gives a retired name to another class, and gives it back to its own', async () => {
    const mapFile = mapIn();
    const build = async (...classes) => (await rename(siteWith(classes), { mapFile })).map;
    assert.deepEqual((await build('first', '__proto__')).classes, { ['__proto__']: 'a', first: 'b' });
    const second = await build('second');
    assert.deepEqual([second.classes, second.retired.classes], [{ second: 'c' }, { a: '__proto__', b: 'first' }]);
    assert.deepEqual((await build('first', 'third')).classes, { first: 'b', third: 'd' });
    // The site now has a class `b` of its own.
    const clashing = await build('first', 'b');
    assert.deepEqual([clashing.classes.first, clashing.retired.classes.b], ['e', 'first']);
  });

  it('keeps names from one result to the next', async () => {
    const { map } = await rename(siteWith(['zebra']));
    assert.equal((await rename(siteWith(['apple', 'zebra']), { previous: map })).to('.zebra'), 'a');
  });

  it('refuses a damaged or newer file and leaves it alone', async () => {
    const changed = (change) => JSON.stringify({ ...JSON.parse(VERSION_1), ...change });
    const faults = [
      [VERSION_1.slice(0, 40), /JSON/],
      ['', /JSON/],
      ['{"card":"a"}', /no "version"/],
      [changed({ version: 2 }), /format version 2, and this release reads only version 1/],
      [changed({ classes: { one: 'a', two: 'A' } }), /given out twice/],
      [changed({ classes: { one: '"><b' } }), /not a valid name/],
      [changed({ ids: [] }), /"ids"/],
    ];
    for (const [text, message] of faults) {
      const mapFile = mapIn({ 'map.json': text });
      await assert.rejects(rename(SITE, { mapFile }), (error) => error.file === mapFile && message.test(error.message));
      assert.equal(readText(mapFile), text);
    }
  });

  it('is written as a module, a CommonJS module or a global', async () => {
    const folder = makeFolder();
    const site = siteWith(['card', 'both', 'js-hook'], ['both', 'search-box']);
    const write = async (name, options) => {
      await rename(site, { jsMapFile: path.join(folder, name), ...options });
      return path.join(folder, name);
    };
    const globalsOf = (file) => JSON.parse(vm.runInNewContext(`${fs.readFileSync(file)};JSON.stringify(globalThis)`));
    const map = { both: 'a', card: 'b', 'js-hook': 'js-hook', 'search-box': 'c' };
    const require = createRequire(import.meta.url);
    assert.deepEqual((await import(await write('map.mjs'))).default, map);
    assert.deepEqual(require(await write('map.cjs')), map);
    assert.deepEqual(require(await write('function.cjs', { moduleName: '' }))(), map);
    assert.deepEqual(globalsOf(await write('named.js', { moduleName: 'my"names' })), { 'my"names': map });

    const jsMapDevFile = path.join(folder, 'dev.js');
    const filtered = await write('map.js', { jsMapDevFile, jsMapFilter: (name, type) => type.id });
    assert.deepEqual(globalsOf(filtered), { CLASS_ID_MAP: { both: 'a', 'search-box': 'c' } });
    assert.deepEqual(Object.values(globalsOf(jsMapDevFile).CLASS_ID_MAP), Object.keys(map));
  });

  it('lets a script look names up in the global', () =>
    assertRewrites(
      {
        'index.html': pageWith(`<script src="map.js"></script><script>go(CLASS_ID_MAP['my-card'])</script>`),
        'site.css': '.«.my-card» {}',
      },
      { jsMapFile: path.join(makeFolder(), 'map.js') },
    ));
});
