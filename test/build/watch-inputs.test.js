import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from '../../core/index.ts';
import { bins } from '../support/commands.js';
import { makeFolder, makeProject, readText, writeFiles } from '../support/folders.js';
import { until, whileRunning } from '../support/watching.js';
import { html, link } from './support.js';

const SHEET = '.one{order:1}.two{order:2}.three{order:3}';
const pageWith = (name, more = '') => html(link('site.css'), `<p class="${name}"></p>${more}`);
const SITE = { 'top/src/index.html': pageWith('one'), 'top/src/site.css': SHEET };

const ordersIn = (cwd) => readText(cwd, 'dist/site.css').match(/\d/g).join('');

/** Runs `use` while a watcher builds `top/src` into `dist`. `optionsFor` may also prepare the folder. */
async function watching(files, optionsFor, use, onBuild = () => {}) {
  const cwd = fs.realpathSync(makeFolder({ ...SITE, ...files }));
  const at = (name) => path.join(cwd, name);
  const builds = [];
  const options = { root: at('top/src'), dest: at('dist'), cache: false, ...optionsFor(at) };
  const watcher = await watch(options, (error, result, changed) => {
    builds.push({ error, result, changed });
    onBuild(at);
  });
  const write = (more) => writeFiles(cwd, more);
  try {
    await use({
      at,
      builds,
      write,
      remove: (name) => fs.rmSync(at(name), { recursive: true }),
      built: (orders) => until(() => ordersIn(cwd) === orders),
      holds: (name, text) => until(() => readText(cwd, name).includes(text)),
      failed: (pattern) => until(() => pattern.test(builds.at(-1).error.message)),
    });
  } finally {
    await watcher.close();
  }
}

const plain = () => ({});

/** Waits until a count has stopped growing, for longer than the watcher ever waits. */
async function untilSteady(count) {
  for (let round = 0, before; before !== count(); round++) {
    assert.ok(round < 15, 'the builds do not end');
    before = count();
    await sleep(1300);
  }
}

describe('what a watcher sees', () => {
  for (const folder of ['top/src', 'top']) {
    it(`${folder} removed, and made again step by step or at once`, () =>
      watching({}, plain, async ({ at, write, remove, built, failed }) => {
        remove(folder);
        await failed(/no such folder/);
        fs.mkdirSync(at('top/src'), { recursive: true });
        await failed(/no pages/);
        write({ ...SITE, 'top/src/index.html': pageWith('two') });
        await built('2');
        remove(folder);
        write(SITE);
        await built('1');
        fs.renameSync(at(folder), at('old'));
        write({ ...SITE, 'top/src/index.html': pageWith('two') });
        await built('2');
        write({ 'top/src/index.html': pageWith('three') });
        await built('3');
      }));
  }

  it('the targets of links, and links that are pointed elsewhere or mended', () => {
    function linked(at) {
      fs.rmSync(at('top/src/site.css'));
      fs.symlinkSync('../../shared/now/site.css', at('top/src/site.css'));
      fs.symlinkSync('a', at('shared/now'));
      fs.symlinkSync('../../shared/later', at('top/src/more'));
      return { allow: at('shared') };
    }
    const files = { 'shared/a/site.css': SHEET, 'shared/b/site.css': 'p{order:5}' };
    return watching(files, linked, async ({ at, write, built, holds }) => {
      write({ 'shared/a/site.css': 'p{order:4}' });
      await built('4');
      fs.symlinkSync('b', at('shared/next'));
      fs.renameSync(at('shared/next'), at('shared/now'));
      await built('5');
      write({ 'shared/b/site.css': 'p{order:6}' });
      await built('6');
      write({ 'shared/later/a.png': 'first' });
      await holds('dist/more/a.png', 'first');
      write({ 'shared/later/b.png': 'second' });
      await holds('dist/more/b.png', 'second');
    });
  });

  it('new matches of a glob whose base does not exist yet', () =>
    watching(
      {},
      (at) => ({ content: at('app/views/**/*.php') }),
      async ({ at, write, remove, built }) => {
        write({ 'app/views/a/x.php': '<b class="two">' });
        await built('12');
        fs.mkdirSync(at('app/views/empty'));
        await sleep(50);
        write({ 'app/views/empty/y.php': '<b class="three">' });
        await built('123');
        remove('app');
        await built('1');
      },
    ));

  it('a new page under a glob of pages', () =>
    watching(
      {},
      () => ({ pages: '**/*.html' }),
      async ({ write, built }) => {
        write({ 'top/src/new/b.html': html(link('../site.css'), '<b class="two">') });
        await built('12');
      },
    ));

  it('a new file that is published only because a page refers to it', () =>
    watching(
      { 'top/src/index.html': pageWith('one', '<a href="gulpfile.js">Source</a>'), 'top/src/package.json': '{}' },
      plain,
      async ({ write, holds }) => {
        write({ 'top/src/gulpfile.js': '// tasks' });
        await holds('dist/gulpfile.js', 'tasks');
      },
    ));

  it('a missing include outside the root, which failed the first build', () =>
    watching(
      { 'top/src/index.html': pageWith('one', '\n<!-- build:include deep/part.html --><!-- /build -->\n') },
      (at) => ({ processhtml: { includeBase: at('parts') }, strict: true }),
      async ({ write, built, failed }) => {
        await failed(/part\.html/);
        write({ 'parts/deep/part.html': '<b class="two"></b>' });
        await built('12');
        write({ 'parts/deep/part.html': '<b class="three"></b>' });
        await built('13');
      },
    ));

  it('the module of a custom block type, and what it requires', () =>
    watching(
      {
        'top/src/index.html': pageWith('one', '\n<!-- build:mine --><!-- /build -->\n'),
        'name.cjs': 'module.exports = "two"',
        'block.cjs': `module.exports = (processor) => processor.registerBlockType('mine',
          (content, block, line) => content.replace(line, '<b class="' + require('./name.cjs') + '"></b>'))`,
      },
      (at) => ({ processhtml: { customBlockTypes: [at('block.cjs')] } }),
      async ({ write, built, failed }) => {
        await built('12');
        write({ 'name.cjs': 'module.exports = "three"' });
        await built('13');
        write({ 'block.cjs': 'module.exports = 1' });
        await failed(/block\.cjs.*does not export a function/);
      },
    ));

  it('a change during the first build, to a file outside the root', () => {
    let isEdited = false;
    const editing = (at) => ({
      content: at('app/x.php'),
      onProgress({ step }) {
        if (step !== 'writing' || isEdited) return;
        isEdited = true;
        fs.writeFileSync(at('app/x.php'), '<b class="three">');
      },
    });
    return watching({ 'app/x.php': '<b class="two">' }, editing, ({ built }) => built('13'));
  });

  it('a folder above the source that is exchanged during a build', () => {
    let isExchanged = false;
    const exchanging = (at) => ({
      onProgress({ step }) {
        if (step !== 'writing' || isExchanged) return;
        isExchanged = true;
        fs.renameSync(at('top'), at('old'));
        writeFiles(at('.'), { ...SITE, 'top/src/index.html': pageWith('two') });
      },
    });
    return watching({}, exchanging, async ({ write, built }) => {
      await built('2');
      write({ 'top/src/index.html': pageWith('three') });
      await built('3');
    });
  });

  it('everything still, when the system has no watchers left', async () => {
    const original = fs.watch;
    fs.watch = () => assert.fail('ENOSPC');
    try {
      await watching({}, plain, async ({ write, built }) => {
        write({ 'top/src/new/b.html': html(link('../site.css'), '<b class="two">') });
        await built('12');
      });
    } finally {
      fs.watch = original;
    }
  });

  it('nothing that cannot bear on the result', () =>
    watching(
      { 'top/src/.git/HEAD': '', 'top/src/drafts/a.html': '', 'app/x.php': '' },
      (at) => ({
        exclude: ['drafts', '*.psd'],
        content: at('app/*.php'),
        report: at('top/src/report.json'),
        selectors: { mapFile: at('names.json') },
      }),
      async ({ at, write, builds }) => {
        const ignored = ['.git/HEAD', 'drafts/a.html', 'a.psd', 'new/b.psd', '.index.html.swp', '../beside.html'];
        for (const name of ignored) write({ [`top/src/${name}`]: 'x' });
        write({ 'dist/x.html': '', 'app/x.txt': '' });
        await sleep(200);
        write({ 'top/src/new/a.png': 'image' });
        await until(() => builds.at(-1).result.written.includes(path.join('new', 'a.png')));
        assert.deepEqual([...new Set(builds.flatMap(({ changed }) => changed))], [at('top/src/new/a.png')]);
      },
    ));

  it('each of many quick changes to an image', () =>
    watching({}, plain, async ({ write, holds }) => {
      for (let version = 0; version < 25; version++) {
        write({ 'top/src/a.png': `image ${version}` });
        await holds('dist/a.png', `image ${version}`);
        // The copy is there just before the build ends, and what is always written by then counts as the build's own.
        await sleep(20);
      }
    }));

  it('no endless changes in a file that each build writes', () => {
    let count = 0;
    const stamping = (at) => ({
      onProgress: ({ step }) => step === 'writing' && fs.writeFileSync(at('top/src/stamp.txt'), String(++count)),
    });
    const logging = (at) => fs.appendFileSync(at('top/src/builds.txt'), 'built\n');
    async function use({ write, built }) {
      await untilSteady(() => count);
      write({ 'top/src/index.html': pageWith('two') });
      await built('2');
    }
    return watching({}, stamping, use, logging);
  });
});

describe('winnowcss --watch', () => {
  const command = [bins.winnowcss, 'top/src', '-d', 'dist', '--watch'];
  const configs = {
    json: (name) => ({ 'winnowcss.config.json': `{ "safelist": ["${name}"] }` }),
    cjs: (name) => ({ 'winnowcss.config.cjs': `module.exports = { safelist: ['${name}'] }` }),
    mjs: (name) => ({
      'list.mjs': `export default ['${name}']`,
      'winnowcss.config.mjs': `import safelist from './list.mjs'; export default { safelist }`,
    }),
  };
  for (const [extension, configWith] of Object.entries(configs)) {
    it(`follows a .${extension} config file that appears, changes, breaks and goes`, async () => {
      const cwd = makeProject(SITE);
      const name = `winnowcss.config.${extension}`;
      await whileRunning(command, cwd, async (waitFor) => {
        async function expectAfter(files, orders) {
          writeFiles(cwd, files);
          await waitFor(() => ordersIn(cwd) === orders);
        }
        await waitFor((output) => output.includes('Watching'));
        await expectAfter(configWith('two'), '12');
        await expectAfter(configWith('three'), '13');
        writeFiles(cwd, { [name]: '{ broken(' });
        await waitFor((output) => output.includes(`${name}: the config file could not be read`));
        await expectAfter({ 'top/src/site.css': `${SHEET}p{order:4}` }, '134');
        await expectAfter(configWith('two'), '124');
        fs.rmSync(path.join(cwd, name));
        await expectAfter({}, '14');
      });
    });
  }

  it('prints what changed, and only new warnings', async () => {
    const cwd = makeProject({ ...SITE, 'top/src/b.html': html(link('gone.css')) });
    await whileRunning(command, cwd, async (waitFor) => {
      await waitFor((output) => output.includes('Watching'));
      writeFiles(cwd, { 'top/src/index.html': pageWith('one two', link('lost.css')) });
      let all;
      await waitFor((output) => /written to dist: /.test((all = output)) && output.includes('lost.css'));
      const later = all.split('Watching')[1];
      assert.match(
        later,
        /Changed: top\/src\/index.html\n {2}site.css: 26 B \(\+13 B\)\n {2}2 files written to dist: /,
      );
      assert.doesNotMatch(later, /gone\.css|Stylesheet/);
    });
  });

  for (const way of ['redirected', 'piped']) {
    it(`comes to rest when its output is ${way} into the source folder`, async () => {
      const cwd = makeProject(SITE);
      const log = fs.openSync(path.join(cwd, 'top/src/output.txt'), 'a');
      const target = way === 'piped' ? 'pipe' : log;
      const child = spawn(process.execPath, command, { cwd, stdio: ['ignore', target, target] });
      for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => fs.writeSync(log, chunk));
      try {
        await until(() => readText(cwd, 'top/src/output.txt').includes('Watching'));
        await untilSteady(() => fs.fstatSync(log).size);
        writeFiles(cwd, { 'top/src/index.html': pageWith('two') });
        await until(() => ordersIn(cwd) === '2');
      } finally {
        child.kill();
        await once(child, 'close');
        fs.closeSync(log);
      }
    });
  }
});
