// Each quick path beside the slow one that it stands in for.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { parseCss, walkCss } from '../../core/css/parse.ts';
import { build } from '../../core/index.ts';
import { Candidate } from '../../core/match/candidate.ts';
import { html, link } from '../build/support.js';
import { bins, runNode } from '../support/commands.js';
import { makeFolder, projectRoot, readFolder, readText, writeFiles } from '../support/folders.js';
import { page, purge } from './support.js';

const installed = (file) => readText(projectRoot, 'node_modules', file);
const BOOTSTRAP = installed('bootstrap4/dist/css/bootstrap.css');
const MARKUP = '<nav class="navbar NAV-link" id="top"><a class="btn" data-toggle="modal" data-state="is-valid">';

describe('quick paths', () => {
  const PIECES =
    `a B .x .Long-name #id :hover :focus-within :before ::after ::-moz-y :not(.no) :not([no]) :host :first-line
    [t] [t="v"] * > + ~ ( \\. & 1 .`.split(/\s+/);
  const selectors = fc
    .sample(fc.array(fc.constantFrom(...PIECES, ' ', ' ', ' > '), { minLength: 1, maxLength: 6 }), {
      seed: 3,
      numRuns: 20_000,
    })
    .map((pieces) => pieces.join('').trim());

  const texts = (pieces) =>
    fc
      .sample(fc.array(fc.constantFrom(...pieces.split('|')), { maxLength: 9 }), { seed: 3, numRuns: 20_000 })
      .map((all) => all.join(''));

  it('ends a plain selector or declaration where the scanner does', () => {
    const shape = (text) => {
      const { nodes, problems, closing } = parseCss(text);
      const ranges = [];
      walkCss(nodes, ({ type, start, end }) => void ranges.push([type, start, end]));
      return [ranges, problems, closing];
    };
    // An escape sends a selector or a declaration the slow way.
    for (const text of texts('a|(|)|url(|f(g())|"|"b"|"\\f0"|";}"|\\|\n|;|}|{|c:')) {
      for (const sheet of [`zz{a:zz ${text}}`, `zz ${text}{a:zz}`])
        assert.deepEqual(shape(sheet), shape(sheet.replaceAll('zz', '\\z')), sheet);
    }
  });

  it('gives a key only to a valid selector that needs that name', () => {
    const keyed = selectors.map((text) => new Candidate(0, text, {})).filter(({ key }) => key);
    assert.ok(keyed.length > 500);
    for (const { text, key, names } of keyed) {
      assert.ok(
        names.some(({ kind, folded }) => folded === key && /class|id/.test(kind)),
        text,
      );
    }
  });

  for (const [title, more] of Object.entries({
    'words and patterns': `<script>a.className = 'alert-' + kind + ' ' + side + '-auto ' + x + '-' + y; b = 'card body'</script>`,
    'a library': '<script src="https://cdn.jsdelivr.net/npm/bootstrap@4.6.2/dist/js/bootstrap.js"></script>',
    'an unknown script': `<script src="//cdn.invalid/carousel.js"></script><script>$('.badge')</script>`,
    'hidden markup': '<template><p class="lead text-{{ tone }}"></template>',
  })) {
    it(`loses no selector from the shortlist, with ${title}`, async () => {
      const site = { 'index.html': page(MARKUP + more), 'site.css': BOOTSTRAP };
      // With a safelist, every selector is tried.
      const [quick, slow] = [await purge(site), await purge(site, { safelist: ['in-no-sheet'] })];
      assert.deepEqual(quick.decisions, slow.decisions);
    });
  }

  it('gives the decisions and warnings of a clean build from the answers of the last', async () => {
    const root = makeFolder({
      'index.html': html(`${link('a.css')}${link('b.css')}<style>.btn,.x{top:0}</style>`, MARKUP),
      'a.css': '.btn{top:0}.nested{.btn{top:0}}\n// slip\np{top:0}',
      'b.css': '@keyframes go{to{top:0}}:root{--gap:0}.navbar,.other{top:0}',
    });
    const cache = makeFolder();
    for (const [edit, options] of [
      [{}],
      [{}],
      [{ 'a.css': '.btn{animation:go}.navbar{.btn{top:var(--gap)}}#top{top:0}' }],
      [{ 'b.css': ':root{--new:0}/* uncss:ignore */.other{top:0}' }],
      [{ 'b.css': '.other{top:0}' }],
      [{}, { safelist: [/^oth/] }],
      [{}, { safelist: [/^none/] }],
      [{}, { content: { raw: '<p class="other">' } }],
    ]) {
      writeFiles(root, edit);
      const outcomes = [];
      for (const given of [cache, false]) {
        const dest = makeFolder();
        const { decisions, warnings } = await build({ root, dest, cache: given, ...options });
        outcomes.push(JSON.parse(JSON.stringify([decisions, warnings, readFolder(dest)])));
      }
      assert.deepEqual(...outcomes, JSON.stringify([edit, options]));
    }
    assert.ok(fs.readdirSync(cache).some((name) => name.startsWith('purges-')));
  });

  it('starts the command from its entry point and one more file', async () => {
    const list = `process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')))`;
    const preload = path.join(makeFolder({ 'list.cjs': list }), 'list.cjs');
    const { stdout } = await runNode(['--require', preload, bins.winnowcss, '--version']);
    assert.match(stdout.match(/[\w-]+\.[cm]?js$/gm).join(), /^list\.cjs,winnowcss\.cjs,chunk-\w+\.cjs$/);
  });
});
