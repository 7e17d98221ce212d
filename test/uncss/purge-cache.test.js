import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Purger } from '../../core/jobs/uncss.ts';
import { PageMatcher } from '../../core/evidence/page-matcher.ts';
import { makeFolder } from '../support/folders.js';

const link = (name) => `<link rel="stylesheet" href="${name}.css">`;
const IN_PAGES = [
  ...['a', 'b', 'c'].flatMap((name) => [`<p class="${name}">x</p>`, `<script>e.className = '${name}'</script>`]),
  '<script>e.className = "x-" + n</script>',
  '<script>e.className = "x-1"</script>',
  '<p>x-1 b</p>',
  '<script src="https://cdn.test/part.js"></script>',
  '<div class="a"><i class="b"></i></div>',
  '<p style="animation: spin">x</p>',
  '<style>.c{top:0}.d{top:var(--gap)}</style>',
  '<script src="app.js"></script>',
  '<script>load("part.html")</script>',
  '<script>start({ content_css: "two.css" })</script>',
  '\n',
  link('one'),
  link('one'),
  link('two'),
];
const IN_SHEETS = [
  ...['.a', '.b', '.c', '.d', '.a .b', '.b,.c', '.part', '.far .part', '.x-1', '.a.x-1'].map(
    (selector) => `${selector}{top:0}`,
  ),
  '.a{.b{top:0}}',
  '@keyframes spin{to{top:0}}',
  ':root{--gap:0}',
  '/* uncss:ignore */',
  '.a,.1{top:0}',
];

const textOf = (pieces, start = '') =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6, size: 'max' }).map((all) => start + all.join(''));
const page = textOf(IN_PAGES, '<!doctype html>');
const FILES = {
  '1.html': page,
  '2.html': page,
  '3.html': page,
  'one.css': textOf(IN_SHEETS),
  'two.css': textOf(IN_SHEETS),
  'app.js': textOf(['e.className = "d";', 'e.className = "b";', 'e.style.animation = "spin";']),
};

async function outcomeOf(purger, files) {
  const { files: purged, decisions, warnings } = await purger.run(files);
  return JSON.parse(JSON.stringify([purged, decisions, warnings]));
}

describe('answers from the last build', () => {
  for (const [title, files] of Object.entries({
    'pages alone': FILES,
    'a fragment': { ...FILES, 'part.html': textOf(['<p class="part">', '<b class="d">', link('two')], '<hr>') },
  })) {
    const edit = fc.oneof(...Object.entries(files).map(([name, text]) => fc.record({ [name]: text })));
    const history = fc.tuple(fc.record(files), fc.array(fc.array(edit, { maxLength: 2 }), { minLength: 6 }));

    it(`give what a clean build gives after any edits, with ${title}`, async () => {
      for (const [first, steps] of fc.sample(history, { seed: 5, numRuns: Number(process.env.RUNS ?? 25) })) {
        const [inMemory, cache] = [new Purger({}, { isRepeated: true }), makeFolder()];
        const site = { ...first };
        for (const edits of [[], ...steps]) {
          const message = JSON.stringify([site, edits]);
          Object.assign(site, ...edits);
          const clean = await outcomeOf(new Purger({}), site);
          assert.deepEqual(await outcomeOf(inMemory, site), clean, message);
          assert.deepEqual(await outcomeOf(new Purger({ cache }), site), clean, message);
        }
      }
    });
  }

  describe('spare the pages that have not changed', () => {
    const { uses } = PageMatcher.prototype;
    afterEach(() => (PageMatcher.prototype.uses = uses));

    async function pagesAskedAfter(edit) {
      const pageWith = (name) => `<!doctype html>${link('one')}<p class="${name}">`;
      const site = { '1.html': pageWith('a'), '2.html': pageWith('b'), '3.html': pageWith('b') };
      site['one.css'] = '.a{top:0}.b{top:0}.c{top:0}';
      const purger = new Purger({}, { isRepeated: true });
      await purger.run(site);
      const asked = new Set();
      PageMatcher.prototype.uses = function (candidate) {
        asked.add(`${this.context.file} ${candidate.text}`);
        return uses.call(this, candidate);
      };
      await purger.run({ ...site, '2.html': pageWith(edit) });
      return [...asked];
    }

    it('when a page gains a name', async () => {
      assert.deepEqual(await pagesAskedAfter('b c'), ['2.html .b', '2.html .c']);
    });

    it('but for a selector that the edited page no longer keeps', async () => {
      assert.deepEqual(await pagesAskedAfter('x'), ['1.html .b', '3.html .b']);
    });
  });
});
