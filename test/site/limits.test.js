import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { build } from '../../core/index.ts';
import { LIMITS } from '../../core/base/limits.ts';
import { built, CSS, html, link, PURGED, SITE } from '../build/support.js';
import { gulp, runNode, bins } from '../support/commands.js';
import { makeFolder, makeProject, readText } from '../support/folders.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const withScript = (code) => ({
  ...SITE,
  'index.html': html(link('site.css'), '<p class="used"><script src="a.js"></script>'),
  'a.js': code,
});

describe('limits', () => {
  it('refuses a file that is too large, by name', async () => {
    const root = makeFolder(SITE);
    fs.truncateSync(path.join(root, 'site.css'), LIMITS.fileBytes + 1);
    await assert.rejects(
      build({ root, dest: makeFolder(), cache: false }),
      /site\.css: larger than the limit of 64 MB/,
    );
  });

  it('names a file whose name is not UTF-8', async function () {
    const root = makeFolder(SITE);
    try {
      fs.writeFileSync(Buffer.concat([Buffer.from(root), Buffer.from('/caf\xe9.png', 'latin1')]), '');
    } catch {
      this.skip();
    }
    const options = { root, dest: makeFolder(), cache: false };
    await assert.rejects(build(options), /caf\ufffd\.png: its name is not valid UTF-8/);
    assert.equal((await build({ ...options, exclude: 'caf*.png' })).written.length, 2);
    assert.equal((await built({ ...SITE, 'caf\ufffd.png': 'valid' })).output['caf\ufffd.png'], 'valid');
  });

  it('needs little memory for many small sheets', async () => {
    const files = { 'peak.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS));" };
    for (let at = 0; at < 600; at++) {
      files[`site/${at}/index.html`] = SITE['index.html'];
      files[`site/${at}/site.css`] = `.used { order: ${at} } .unused { top: 0 }`;
    }
    const args = ['-r', './peak.cjs', bins.winnowcss, 'site', '-d', 'out', '--no-cache'];
    const { status, stderr } = await runNode(args, { cwd: makeFolder(files) });
    assert.equal(status, 0);
    assert.ok(Number(stderr) < 250 * 1024, `${stderr} kB`);
  });

  const chain = Object.fromEntries(
    Array.from({ length: 200 }, (_, index) => [`${index}.css`, `@import "${index + 1}.css";`]),
  );
  for (const [title, files, message] of [
    ['nested blocks', { 'site.css': `\n${'a{'.repeat(50_000)}` }, /site\.css:2:\d+: blocks are nested deeper/],
    [
      'nested blocks in <style>',
      { 'index.html': html(`<style>${'a{'.repeat(500)}</style>`) },
      /index\.html:2.*blocks are nested deeper/,
    ],
    [
      'nested elements',
      { 'index.html': html('', '<div>'.repeat(50_000)) },
      /index\.html:3:\d+: elements are nested deeper/,
    ],
    ['nested imports', { ...chain, 'site.css': '@import "0.css";' }, /\d+\.css: @import is nested deeper/],
  ]) {
    it(`refuses too deeply ${title}`, () => assert.rejects(built({ ...SITE, ...files }), message));
  }
});

describe('data over the size limit', () => {
  const WHOLE = `${PURGED}.unused{order:2}`;
  const SIZE = LIMITS.fileBytes + 1;

  async function buildWith(name, files, options) {
    const [root, dest] = [makeFolder({ ...files, [name]: 'x'.repeat(2000) }), makeFolder()];
    fs.truncateSync(path.join(root, name), SIZE);
    const { warnings } = await build({ root, dest, cache: false, strict: true, ...options });
    assert.equal(fs.statSync(path.join(dest, name)).size, SIZE);
    const warned = warnings.filter(({ code }) => code === 'large-file').map(({ file }) => file);
    return [readText(dest, 'site.css'), warned];
  }

  const everyFlag = { selectors: true, hash: true, minifyJs: true, critical: true };
  for (const name of ['big.json', 'big.xml', 'big.svg']) {
    it(`keeps every rule and name when a script fetches ${name}`, async () => {
      for (const options of [{}, everyFlag])
        assert.deepEqual(await buildWith(name, withScript(`fetch('${name}').then(show)`), options), [WHOLE, [name]]);
    });
  }

  it('keeps every rule and name when it is content', async () => {
    for (const options of [{}, everyFlag])
      assert.deepEqual(await buildWith('big.txt', SITE, { content: 'big.txt', ...options }), [WHOLE, ['big.txt']]);
  });

  it('costs only the names when nothing is seen to load it', async () => {
    const files = withScript('start()');
    assert.deepEqual(await buildWith('big.json', files, {}), [PURGED, []]);
    assert.deepEqual(await buildWith('big.json', files, { selectors: true }), [PURGED, ['big.json']]);
  });

  it('keeps every rule under the engine of PurgeCSS', async () => {
    const options = { uncss: { engine: 'purgecss' } };
    assert.deepEqual(await buildWith('big.json', withScript("fetch('big.json')"), options), [WHOLE, ['big.json']]);
  });

  it('is refused where it would become part of a page', async () => {
    const files = { ...SITE, 'index.html': html('', '<!-- build:include big.txt --><!-- /build -->') };
    await assert.rejects(buildWith('big.txt', files), /big\.txt: larger than the limit/);
  });

  it('passes through a Gulp stream', async () => {
    const gulpfile = `const gulp = require('gulp');
      const { winnowcss } = require('winnowcss/gulp');
      exports.default = () =>
        gulp.src('site/**', { encoding: false }).pipe(winnowcss({ selectors: true })).pipe(gulp.dest('out'));`;
    const page = html(link('site.css'), '<p class="used"><script>fetch("big.json")</script>');
    const files = { 'gulpfile.js': gulpfile, 'site/index.html': page, 'site/site.css': CSS, 'site/big.json': '[]' };
    const cwd = makeProject(files, ['gulp']);
    fs.truncateSync(path.join(cwd, 'site/big.json'), SIZE);
    assert.equal((await gulp([], { cwd })).status, 0);
    assert.deepEqual([fs.statSync(path.join(cwd, 'out/big.json')).size, readText(cwd, 'out/site.css')], [SIZE, WHOLE]);
  });
});

// Each would run for hours, or overflow the stack, under a backtracking matcher or a recursive reader.
describe('input that invites runaway work', () => {
  const deepPage = html(link('site.css'), `${'<div>'.repeat(300)}<p class="used"></p>${'<i></i>'.repeat(3000)}`);
  for (const [title, files] of Object.entries({
    'a long descendant chain': {
      'index.html': deepPage,
      'site.css': `.used{order:1}p ${'div '.repeat(100)}i{top:0}.used ${'* ~ '.repeat(100)}p{top:0}`,
    },
    'nested :has and :not': {
      'index.html': deepPage,
      'site.css': `.used{order:1}${':not(div '.repeat(60)}:has(* * * p)${')'.repeat(60)}{top:0}`,
    },
    'nesting that doubles': { 'site.css': `.used{order:1}div,p{${'& &,& > &{'.repeat(100)}top:0${'}'.repeat(101)}` },
    'very deep brackets in a selector': {
      'site.css': `.used{order:1}${':is('.repeat(20_000)}a${')'.repeat(20_000)}{top:0}`,
    },
    'very deep brackets in a value': {
      'site.css': `.used{order:1}p{top:${'calc('.repeat(20_000)}1px${')'.repeat(20_000)}}`,
    },
    'unclosed markers': {
      'index.html': html(link('site.css'), `<p class="used">${'{{ <% {% <!--[if '.repeat(20_000)}`),
    },
    'a long concatenation': withScript(
      `p.className = ${times(20_000, (n) => (n < 1000 ? `(a${n} ? 'x' : 'y') + ` : `a${n} + `))}'z'`,
    ),
    'constants that double': withScript(
      `const a0 = c ? 'x' : 'y';${times(200, (n) => `const a${n + 1} = a${n} + a${n};`)} p.className = a200`,
    ),
    'very deep brackets in a script': withScript(`x = ${'['.repeat(50_000)}${']'.repeat(50_000)}`),
    'a long call chain': withScript(`$('a')${'.append(b)'.repeat(20_000)}`),
    'a pattern of many wildcards': {
      ...withScript(`p.className = ${'a + "-" + '.repeat(60)}a; x = '-'`),
      'site.css': `.used{order:1}.${'a-'.repeat(90)}b{top:0}`,
    },
    'a long word': withScript(`x = '${'a.'.repeat(200_000)}'; y = '${'-'.repeat(200_000)}'`),
  })) {
    it(title, async () => {
      for (const selectors of [false, true])
        assert.match((await built({ ...SITE, ...files }, { selectors })).output['site.css'], /^\.\w+\{order:1\}/);
    });
  }
});
