import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { Builder } from '../../core/jobs/builder.ts';
import { makeFolder, readText } from '../support/folders.js';
import { built, optionsFor, page, rules, script } from './support.js';

const ranked = async (files, options) => (await built(files, { keepers: true, ...options })).keepers;
const sizes = (keepers) => keepers.map(({ kind, name, size }) => `${kind} ${name} ${size}`);
const sizeOf = async (files) => (await built(files)).sheets[0].steps.at(-1).raw;

describe('the ranking of what keeps CSS', () => {
  const SITE = {
    'index.html': page(`<p class="here">${script('a.js')}${script('b.js')}`),
    'a.js': 'f("here", "both", "own");\ne.className = "level-" + n',
    'b.js': 'f("both", "level-1")',
    'site.css': rules('.here', '.both', '.own', '.level-1', '.level-2', '.level-3', '.gone'),
  };

  it('credits no source with a tag that a template could print as well', async () => {
    const files = {
      '_layouts/post.html': page('<div class="post">{{ content }}</div>'),
      'notes.md': '> A pier',
      'site.css': rules('.post blockquote', '.pier'),
    };
    assert.deepEqual(
      (await ranked(files)).flatMap(({ examples }) => examples),
      ['.pier'],
    );
  });

  it('finds the few that keep something among many scripts', async () => {
    const words = { 3: 'early', 7: 'both', 30: 'both', 39: 'late' };
    const inline = Array.from({ length: 40 }, (_, at) => `<script>f("${words[at] ?? 'idle'}", ${at})</script>`);
    const files = { 'index.html': page(inline.join('\n')), 'site.css': rules('.early', '.both', '.late') };
    assert.deepEqual((await ranked(files)).map(({ examples }) => examples).sort(), [['.early'], ['.late']]);
  });

  it('gives each script and pattern the bytes that it alone keeps, with advice', async () => {
    const keepers = await ranked(SITE);
    assert.deepEqual(sizes(keepers), ['script a.js 41', 'pattern level-* 30']);
    const { advice, ...pattern } = keepers[1];
    const examples = ['.level-2', '.level-3'];
    assert.deepEqual(pattern, {
      kind: 'pattern',
      name: 'level-*',
      file: 'a.js',
      line: 2,
      size: 30,
      count: 2,
      examples,
    });
    assert.match(advice, /Spell out the whole names/);
  });

  it('is made only when asked for, and is in a JSON report', async () => {
    assert.equal((await built(SITE)).keepers, undefined);
    const folder = makeFolder();
    await built(SITE, { report: path.join(folder, 'report.json') });
    assert.deepEqual(JSON.parse(readText(folder, 'report.json')).keepers, await ranked(SITE));
  });

  it('is printed by --json', async () => {
    const { root, dest } = optionsFor(SITE);
    const command = fileURLToPath(new URL('../../dist/bin/winnowcss.cjs', import.meta.url));
    const printed = execFileSync(process.execPath, [command, root, '-d', dest, '--no-cache', '--json']);
    assert.deepEqual(JSON.parse(printed).keepers, await ranked(SITE));
  });

  it('counts what a script writes into a fragment, and names the scripts inside a bundle', async () => {
    const files = {
      'index.html': page(`<!-- build:js all.js -->\n${script('a.js')}\n<script>f("two")</script>\n<!-- endbuild -->`),
      'part.html': '<div class="list"></div><p class="row">',
      'a.js': 'f("one")',
      'site.css': rules('.list .row', '.list .row.one', '.two'),
    };
    assert.deepEqual(
      (await ranked(files)).map(({ name, file, line, examples }) => [name, file, line, examples]),
      [
        ['a.js', 'a.js', undefined, ['.list .row.one']],
        ['inline script', 'index.html', 4, ['.two']],
      ],
    );
  });

  it('is the same after a rebuild', async () => {
    const options = optionsFor({ ...SITE, 'other.html': page(script('b.js')) }, { keepers: true });
    const builder = new Builder(options, { isRepeated: true });
    await builder.run();
    fs.writeFileSync(path.join(options.root, 'other.html'), page('<p class="level-2">'));
    const { keepers, decisions } = await builder.run();
    const clean = await new Builder(options).run();
    assert.deepEqual([keepers, decisions], [clean.keepers, clean.decisions]);
    assert.deepEqual(sizes(keepers), ['script a.js 26', 'pattern level-* 15']);
  });

  it('counts a pattern or an inline script once, however many pages have it', async () => {
    const body = '<script>e.className = "level-" + n</script>';
    const keepers = await ranked({ 'a.html': page(body), 'b.html': page(`\n${body}`), 'site.css': rules('.level-1') });
    assert.deepEqual(sizes(keepers).sort(), ['pattern level-* 15', 'script inline script 15']);
    for (const { file, line, alsoAt } of keepers)
      assert.deepEqual([file, line, alsoAt], ['a.html', 2, [{ file: 'b.html', line: 3 }]]);
  });

  it('lists unread scripts and sheets, data files and options', async () => {
    const files = {
      'index.html': page(
        `<link rel="stylesheet" href="https://cdn.test/x.css">\n${script('https://cdn.test/gallery.js')}${script('a.js')}`,
      ),
      'a.js': 'fetch("rows.csv")',
      'rows.csv': 'state\nlate',
      'site.css': `@keyframes spin{to{top:0}}${rules('.gallery-item', '.late', '.z')}`,
    };
    const keepers = await ranked(files, { uncss: { safelist: ['z', 'late-too'] } });
    assert.deepEqual(
      keepers.map(({ kind, file, line, size }) => [kind, file, line, size]),
      [
        ['unread', 'index.html', 2, 26],
        ['unread', 'index.html', 3, 20],
        ['content', 'rows.csv', undefined, 12],
        ['option', undefined, undefined, 9],
      ],
    );
    assert.match(keepers[0].advice, /--fetch/);
  });

  it("counts a library's component for the script that starts it too", async () => {
    const files = {
      'index.html': page(script('bootstrap.js') + script('a.js')),
      'bootstrap.js': fs.readFileSync(createRequire(import.meta.url).resolve('bootstrap/dist/js/bootstrap.min.js')),
      'a.js': 'new bootstrap.Modal(e)',
      'site.css': rules('.modal-backdrop'),
    };
    assert.deepEqual(sizes(await ranked(files)), ['library bootstrap.js 22', 'script a.js 22']);
  });

  it('equals what a build without the script saves, on generated sites', async () => {
    const NAMES = ['a.js', 'b.js', 'c.js'];
    const some = (pieces, glue) => fc.subarray(pieces).map((chosen) => chosen.join(glue));
    const code = some(
      [
        ...['one', 'two', 'lvl-1', 'é', 'own'].map((name) => `e.classList.add("${name}")`),
        'e.className = "lvl-" + n',
        'e.style.animation = "turn 1s"',
        'e.append(f)',
      ],
      ';',
    );
    const html = some([...NAMES.map(script), '<p class="box">two</p><b class="far"></b>'], '').map(page);
    const css = [
      rules('.stays', '.one', '.one.two', '.two,.box', '.lvl-1', '.lvl-2 .one', '.box .far', '.é'),
      '\n.own {top:0}\n@media print { .stays, .own {top:0} .own.one {top:0} }\n',
      '@media print{.two{animation:spin}}@keyframes spin{to{top:0}}@keyframes turn{to{top:0}}',
    ].join('');
    const site = fc.record({
      '1.html': html,
      '2.html': html,
      ...Object.fromEntries(NAMES.map((name) => [name, code])),
    });
    let listed = 0;
    for (const sample of fc.sample(site, { seed: 3, numRuns: Number(process.env.RUNS ?? 12) })) {
      const files = { ...sample, 'site.css': css };
      const { keepers, sheets } = await built(files, { keepers: true });
      for (const name of NAMES) {
        const without = Object.entries(files).map(([file, text]) => [file, text.replace(script(name), '')]);
        const saved = sheets[0].steps.at(-1).raw - (await sizeOf(Object.fromEntries(without)));
        assert.equal(keepers.find((each) => each.name === name)?.size ?? 0, saved, JSON.stringify([name, sample]));
        if (saved) listed++;
      }
    }
    assert.ok(listed > 5);
  });
});
