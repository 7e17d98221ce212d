// The cache may only save time. SEED and RUNS choose other and more histories.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { Builder } from '../../core/jobs/builder.ts';
import { makeFolder, readFolder, writeFiles } from '../support/folders.js';

const link = (name) => `<link rel="stylesheet" href="${name}.css">`;
const IN_HEADS = ['<style>a[data-target="part"]{top:0}</style>', '<style>.gamma{top:var(--gap)}</style>', '\n'];
const IN_PAGES = [
  ...['alpha', 'beta', 'gamma'].flatMap((name) => [`<p class="${name}">x</p>`, `<i id="${name}"></i>`]),
  '<script>e.className = "beta"</script>',
  '<script>e.className = "x-" + n</script>',
  '<script>var n = 1</script>',
  '<script>fetch("part.html"); fetch("data.json")</script>',
  '<script src="app.js"></script>',
  '<!-- build:js all.js --><script src="app.js"></script><script>var m</script><!-- endbuild -->',
  '<!-- build:remove:live --><p class="delta">x</p><!-- /build -->',
  '<p data-look="gamma" aria-busy="true">{{ delta }}</p>',
  '<p style="animation: spin">x-1</p>',
  '<a href="2.html#gamma">x</a>',
  link('one'),
  link('two'),
];
const IN_SHEETS = [
  ...['.alpha', '.beta', '.gamma', '.delta', '#gamma', '.alpha .beta', '.x-1', '[aria-busy=false]', 'b', '.part'].map(
    (selector) => `${selector} { margin: 0px; color: #ff0000 }\n`,
  ),
  '.alpha { top: 1px } .alpha { left: 0.50px }',
  '@keyframes spin { to { top: 0 } }',
  ':root { --gap: 0 }',
  '.beta::before { content: "é" }',
];

const textOf = (pieces, start = '') =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6, size: 'max' }).map((all) => start + all.join(''));
const page = fc
  .tuple(textOf(IN_HEADS, `<!doctype html>${link('one')}`), textOf(IN_PAGES, '<body>'))
  .map((halves) => halves.join(''));
const sometimes = (text) => fc.oneof(fc.constant(undefined), text);

const FILES = {
  '1.html': page,
  '2.html': sometimes(page),
  'one.css': textOf(IN_SHEETS, '.part, .delta, .x-1 { top: 0 }'),
  'two.css': sometimes(textOf(IN_SHEETS)),
  'app.js': textOf(['e.className = "delta";', 'function go(where) { $(".alpha").addClass(where) }', 'go("gamma");']),
  'part.html': sometimes(textOf(['<p class="part">', '<b class="{{ kind }}">', link('two')], '<hr>')),
  'data.json': sometimes(fc.constantFrom('["beta"]', '["delta"]')),
  // Server code changes what the pages are taken for, although none of them loads it.
  'app.py': sometimes(fc.constantFrom('pass', `print('<b class="gamma">')`)),
};

const OPTIONS = fc.record(
  {
    selectors: fc.constantFrom(true, { mode: 'all' }, { customAttributes: 'data-look' }),
    uncss: fc.constantFrom(false, { keyframes: false }, { variables: false }),
    cssmin: fc.constantFrom(false, { level: 0 }, { level: 2 }),
    processhtml: fc.constant(false),
    env: fc.constantFrom('live', 'test'),
    safelist: fc.constantFrom(['delta'], [/^g/], { deep: [/^alpha$/] }),
    blocklist: fc.constant(['beta']),
    ignore: fc.constant(['.part']),
    dynamicAttributes: fc.constant(['aria-busy']),
    content: fc.constantFrom([{ raw: '<p class="gamma">' }], [{ raw: 'delta', extension: 'txt' }]),
    exclude: fc.constant(['app.py']),
    concat: fc.constant('joined.css'),
    critical: fc.constant(true),
    hash: fc.constant(true),
    minifyJs: fc.constant(true),
    sourceMap: fc.constant(true),
  },
  { requiredKeys: [] },
);

/** A step changes few things, since a stale entry shows only where the rest of its key stays the same. */
const STEP = fc.record({
  edits: fc.array(fc.oneof(...Object.entries(FILES).map(([name, text]) => fc.record({ [name]: text }))), {
    maxLength: 1,
  }),
  options: OPTIONS,
  pick: fc.nat(),
  isPrinted: fc.boolean(),
});

function edit(root, files) {
  for (const [name, text] of Object.entries(files)) {
    if (text === undefined) fs.rmSync(path.join(root, name), { force: true });
    else writeFiles(root, { [name]: text });
  }
}

/** Switches one option: off if it is on with this value, else on. */
function toggled(options, offered, pick) {
  const entries = Object.entries(offered);
  // Renaming changes how every page is read, so it has a third of the turns.
  const [name, value] = (pick % 3 && entries[pick % entries.length]) || ['selectors', true];
  return { ...options, [name]: options[name] === value ? undefined : value };
}

async function outcomeOf(options, skipsReasons) {
  const { decisions, names, warnings, sheets } = await new Builder(options, { skipsReasons }).run();
  const kept = decisions.map(({ text, kept, reason }) => [text, kept, reason]);
  return JSON.parse(JSON.stringify({ files: readFolder(options.dest), kept, names, warnings, sheets }));
}

async function assertLikeCold(folder, options, isPrinted) {
  const [root, cache, warm, cold] = ['site', 'cache', 'warm', 'cold'].map((name) => path.join(folder, name));
  fs.rmSync(cold, { recursive: true, force: true });
  const actual = await outcomeOf({ ...options, root, dest: warm, cache }, isPrinted);
  // The cold build always seeks reasons, which must change nothing else.
  const expected = await outcomeOf({ ...options, root, dest: cold, cache: false }, false);
  assert.deepEqual(actual, isPrinted ? { ...expected, kept: actual.kept } : expected);
}

describe('a build with the cache equals a cold one', () => {
  it('after any changes of options and files', async () => {
    const history = fc.tuple(fc.record(FILES), fc.array(STEP, { minLength: 10, maxLength: 10 }));
    const settings = { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 12) };
    for (const [files, steps] of fc.sample(history, settings)) {
      const folder = makeFolder();
      let options = {};
      edit(path.join(folder, 'site'), files);
      for (const step of steps) {
        edit(path.join(folder, 'site'), Object.assign({}, ...step.edits));
        options = toggled(options, step.options, step.pick);
        await assertLikeCold(folder, options, step.isPrinted).catch((error) => {
          error.message += `\n${JSON.stringify([options, step.edits, readFolder(path.join(folder, 'site'))])}`;
          throw error;
        });
      }
    }
  });

  it('with "selectors" after a build without, where only the renamer reads a <style> for names', async () => {
    const folder = makeFolder({
      'site/index.html': `<!doctype html>${link('one')}<style>a[data-target="delta"]{top:0}</style><script>var n</script>`,
      'site/one.css': '.delta { top: 0 }',
    });
    for (const selectors of [false, true, false]) await assertLikeCold(folder, { selectors }, true);
  });

  it('after server code has turned the pages into templates', async () => {
    const folder = makeFolder({
      'site/index.html': `<!doctype html>${link('one')}<script>fetch('part.html')</script>`,
      'site/part.html': '<!doctype html><p class="x-{{ n }}">',
      'site/one.css': '.x-1 { top: 0 } table { top: 0 }',
    });
    await assertLikeCold(folder, {}, true);
    writeFiles(folder, { 'site/app.py': 'pass' });
    await assertLikeCold(folder, {}, true);
  });
});
