import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { progressLine } from '../../cli/progress.ts';
import { winnowcss } from '../support/commands.js';
import { makeProject, readFolder, readText } from '../support/folders.js';
import { CSS, html, link, PURGED } from './support.js';

const FILES = {
  'site/index.html': html(link('site.css') + link('b.css'), '<p class="used"><script src="a.js"></script>'),
  'site/site.css': CSS,
  'site/b.css': '.late { top: 0 }',
  'site/a.js': '\np.className = "late"',
};

async function run(args, files = {}) {
  const cwd = makeProject({ ...FILES, ...files });
  return { cwd, ...(await winnowcss(args, { cwd })), output: () => readFolder(path.join(cwd, 'out')) };
}
const buildWith = (flags, files) => run(['site', '-d', 'out', ...flags], files);

describe('winnowcss SITE -d OUT', () => {
  it('builds, and prints a table with gzip sizes', async () => {
    const { status, stdout, stderr, output } = await buildWith([]);
    assert.deepEqual([status, stderr, output()['site.css']], [0, '', PURGED]);
    assert.match(
      stdout,
      /Stylesheet +Before +After +Gzip before +Gzip after +Saved\nsite\.css +40 B +14 B +\d+ B +\d+ B +65%\n.*\nTotal/,
    );
  });

  it('prints JSON and nothing else with --json', async () => {
    const { stdout, stderr } = await buildWith(['--json'], { 'site/two.html': html(link('nope.css')) });
    const { pages, before, after, sheets, warnings } = JSON.parse(stdout);
    assert.deepEqual(
      [stderr, pages, before.raw, after.raw, sheets[0].file, warnings[0].code],
      ['', 2, 56, 26, 'site.css', 'missing-file'],
    );
  });

  it('switches tasks off', async () => {
    assert.equal((await buildWith(['--no-uncss'])).output()['site.css'], '.used{order:1}.unused{order:2}');
    assert.equal((await buildWith(['--no-cssmin'])).output()['site.css'], '.used { order: 1 }\n');
    const page = html('<!-- build:remove --><b><!-- /build -->');
    assert.equal((await buildWith(['--no-processhtml'], { 'site/p.html': page })).output()['p.html'], page);
  });

  it('joins sheets with --concat', async () => {
    const output = (await buildWith(['-c', 'all.css'])).output();
    assert.equal(output['all.css'], `${PURGED}.late{top:0}`);
    assert.deepEqual(output['index.html'].match(/href="[^"]*"/g), ['href="all.css"']);
  });

  it('takes pages in place of the folder, and finds the folder that holds what they link', async () => {
    const { output } = await run(['site/docs/a.html', '-d', 'out'], { 'site/docs/a.html': html(link('../site.css')) });
    assert.deepEqual(
      [output()['site.css'], 'docs/a.html' in output(), 'index.html' in output()],
      [PURGED, true, false],
    );
  });

  it('reads a config file, under the flags', async () => {
    const usual = await run([], {
      'winnowcss.config.mjs': 'export default { root: "site", dest: "out", safelist: [/^unus/] }',
    });
    assert.match(usual.output()['site.css'], /unused/);
    const named = await run(['--config', 'conf/a.json', '--blocklist', 'used'], {
      'conf/a.json': '{ "root": "../site", "dest": "../out", "ignore": ["/unus/"] }',
    });
    assert.equal(named.output()['site.css'], '.unused{order:2}');
  });

  it('verifies and reports', async () => {
    const good = await buildWith(['--verify', '--report', 'report.json']);
    const report = JSON.parse(readText(good.cwd, 'report.json'));
    assert.deepEqual([good.status, report.verification.ok, report.decisions.length], [0, true, 3]);
    assert.deepEqual(
      report.sheets[0].steps.map(({ step }) => step),
      ['original', 'uncss', 'cssmin'],
    );
    const bad = await buildWith(['--verify', '--blocklist', 'hot'], {
      'site/b.css': '.hot{color:red}',
      'site/a.js': 'document.body.className="hot"',
    });
    assert.equal(bad.status, 1);
    assert.match(bad.stdout, /\.hot/);
  });

  it('explains itself', async () => {
    assert.match((await run(['--help'])).stdout, /Usage: winnowcss SITE -d OUT[^]*--no-cache/);
    assert.match((await run(['--version'])).stdout, /^\d+\.\d+\.\d+\n$/);
  });

  for (const [args, status, message, files] of [
    [[], 2, /destination/],
    [['site', '-d', 'out', '--frob'], 2, /--frob/],
    [['site', '-d', 'site'], 2, /is or contains the source/],
    [['site', '-d', 'out'], 2, /unknown option "safeList"/, { 'winnowcss.config.json': '{"safeList":[]}' }],
    [['site', '-d', 'out'], 2, /winnowcss\.config\.json: .*JSON/, { 'winnowcss.config.json': '{' }],
    [['nowhere', '-d', 'out'], 1, /nowhere: no such page or folder/],
    [['bare', '-d', 'out'], 1, /bare: no pages found/, { 'bare/a.css': '' }],
  ]) {
    it(`exits with ${status} and says ${message}`, async () => {
      const result = await run(args, files);
      assert.equal(result.status, status);
      assert.match(result.stderr, message);
      assert.doesNotMatch(result.stderr, /\n\s+at /);
    });
  }

  it('shows progress on a terminal only', () => {
    const { isTTY, write } = process.stderr;
    const shownWhen = (isTerminal) => {
      let shown = '';
      Object.assign(process.stderr, { isTTY: isTerminal, write: (text) => (shown += text) });
      progressLine().show({ step: 'verifying' });
      Object.assign(process.stderr, { isTTY, write });
      return shown;
    };
    assert.deepEqual([shownWhen(true), shownWhen(false)], ['\r\x1b[Kverifying…', '']);
  });
});

describe('winnowcss why', () => {
  it('gives the decision and the evidence, and writes nothing', async () => {
    const { stdout, cwd } = await run(['why', '.late', 'site', '--no-cache']);
    assert.equal(stdout, 'kept: .late (b.css:1)\n  .late is named in a script (a.js:2)\n');
    assert.deepEqual(fs.readdirSync(cwd).sort(), ['node_modules', 'package.json', 'site']);
    assert.match(
      (await run(['why', 'unused', 'site'])).stdout,
      /^removed: \.unused \(site\.css:2\)\n {2}nothing can match/,
    );
  });

  it('says whether a name is renamed or pinned', async () => {
    const script = { 'site/a.js': '\nsend("late")' };
    assert.match((await run(['why', '.used', 'site', '--selectors'], script)).stdout, /^renamed: \.used to \.[a-z]\n/);
    assert.match((await run(['why', '.late', 'site', '--selectors'], script)).stdout, /^pinned: \.late\n.*\(a\.js:2\)/);
  });

  it('exits with 1 for a selector that the site does not have', async () => {
    assert.equal((await run(['why', '.use', 'site'])).status, 1);
  });
});
