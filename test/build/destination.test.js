import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { build } from '../../core/index.ts';
import { Cache } from '../../core/site/cache.ts';
import { Destination } from '../../core/site/destination.ts';
import { OutputRecord } from '../../core/site/output-record.ts';
import { runNode, winnowcss } from '../support/commands.js';
import { makeFolder, makeProject, readFolder, writeFiles } from '../support/folders.js';
import { html, link, SITE } from './support.js';

const listing = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const stateOf = (folder) => [listing(folder), readFolder(folder)];

/** Each version has other names for its sheets, script, images and one page. */
function version(number) {
  const page = (up, image) =>
    html(link(`${up}css/site.css`), `<img class="used" src="${up}${image}"><script src="${up}app.js"></script>`);
  return {
    'index.html': page('', `img${number}/logo.png`),
    [`news${number}/item.html`]: page('../', `shop${number}/photo.png`),
    [`shop${number}/item.html`]: page('../', `news${number}/photo.png`),
    'css/site.css': '@import "base.css"; .used { top: 0 }',
    'css/base.css': `.used { background: url(../tile${number}.png) }`,
    'app.js': `start(${number});`,
    [`img${number}/logo.png`]: 'logo',
    [`news${number}/photo.png`]: 'news',
    [`shop${number}/photo.png`]: 'shop',
    [`tile${number}.png`]: 'tile',
    [number % 2 ? 'notes' : 'notes/all/first.txt']: 'a file, then a folder',
    [number % 2 ? 'extras/all/first.txt' : 'extras']: 'a folder, then a file',
  };
}

function replaceFiles(root, files) {
  fs.rmSync(root, { recursive: true });
  writeFiles(root, files);
}

/** What the pages in a folder ask for, directly or through their sheets, and do not find. */
function missingFiles(dest) {
  const files = readFolder(dest);
  const reached = new Set(Object.keys(files).filter((name) => /^[^.].*\.html$/.test(name)));
  assert.ok(reached.size);
  for (const name of reached) {
    for (const [, url] of files[name]?.matchAll(/(?:href="|src="|url\(|@import ?")([^")]+)/g) ?? [])
      reached.add(path.posix.join(path.posix.dirname(name), url));
  }
  return [...reached].filter((name) => !(name in files));
}

const WRITES = ['writeFileSync', 'copyFile', 'copyFileSync', 'mkdirSync', 'renameSync', 'rmSync', 'rmdirSync'];

/** Runs `job` on a disk where, within `folders`, write number `first` and all after it fail. Says whether any did. */
async function failingFrom(first, folders, job) {
  const originals = Object.fromEntries(WRITES.map((name) => [name, fs[name]]));
  let count = 0;
  for (const name of WRITES) {
    fs[name] = (...args) => {
      const isWatched = args.some((arg) => typeof arg === 'string' && folders.some((each) => arg.startsWith(each)));
      if (!isWatched || count++ < first) return originals[name](...args);
      const error = Object.assign(new Error('injected failure'), { code: 'EIO' });
      if (name === 'copyFile') return args.at(-1)(error);
      throw error;
    };
  }
  try {
    await job();
  } catch (error) {
    assert.match(error.message, /could not be written: injected failure/);
  } finally {
    Object.assign(fs, originals);
  }
  return count > first;
}

describe('a build that is stopped at each of its writes in turn', () => {
  it('leaves every page its files, and the next build ends with exactly the right ones', async function () {
    this.timeout(120_000);
    const [root, cache] = [makeFolder(), makeFolder()];
    async function buildVersion(number, dest) {
      replaceFiles(root, version(number));
      await build({ root, dest, cache, hash: true });
      return dest;
    }
    const expected = [];
    for (const number of [1, 2, 3]) expected[number] = stateOf(await buildVersion(number, makeFolder()));

    const seen = new Set();
    for (let write = 0, isStopped = true; isStopped; write++) {
      const dest = await buildVersion(1, makeFolder());
      // Nothing can be tidied up after the failure, as after a kill.
      isStopped = await failingFrom(write, [dest, path.join(cache, 'outputs')], () => buildVersion(2, dest));
      assert.deepEqual(missingFiles(dest), [], `at write ${write}`);
      seen.add(String(listing(dest).filter((name) => !name.startsWith('.'))));
      // A killed build's process id would be free.
      for (const name of fs.readdirSync(dest).filter((each) => each.startsWith('.winnowcss-')))
        fs.renameSync(path.join(dest, name), path.join(dest, '.winnowcss-999999999-dead.tmp'));
      const next = 1 + (write % 3);
      assert.deepEqual(stateOf(await buildVersion(next, dest)), expected[next], `after write ${write}`);
    }
    assert.ok(seen.size > 20, `only ${seen.size} states were seen`);
  });
});

describe('a signal while files move', () => {
  async function signalled(signal, prelude = '') {
    const script = `import fs from 'node:fs';
      import { build } from 'winnowcss';
      ${prelude}
      const { renameSync } = fs;
      fs.renameSync = (from, to) => {
        renameSync(from, to);
        if (to.endsWith('logo.png') || to.endsWith('img1')) process.kill(process.pid, '${signal}');
      };
      await build({ root: 'site', dest: 'out', cache: false });
      console.log('went on');`;
    const cwd = makeProject({ 'build.mjs': script });
    writeFiles(path.join(cwd, 'site'), version(1));
    const { status, stdout } = await runNode(['build.mjs'], { cwd });
    assert.deepEqual(listing(path.join(cwd, 'out')), listing(path.join(cwd, 'site')));
    return [status, stdout];
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    it(`${signal} ends the process once they have`, async () => assert.deepEqual(await signalled(signal), [1, '']));

  it("reaches the program's own listener once, and leaves the decision to it", async () => {
    for (const method of ['on', 'once']) {
      const prelude = `process.${method}('SIGINT', () => console.log('heard'));`;
      assert.deepEqual(await signalled('SIGINT', prelude), [0, 'heard\nwent on\n']);
    }
  });
});

describe('a shared destination', () => {
  const OTHER = { 'other.html': html('') };

  it('keeps a file for as long as any source has it', async () => {
    const [dest, cache] = [makeFolder(), makeFolder()];
    const [one, two] = [SITE, OTHER].map((files) => makeFolder({ ...files, 'logo.png': 'same' }));
    for (const root of [one, two]) await build({ root, dest, cache });
    for (const [root, removed] of [
      [one, []],
      [two, ['logo.png']],
    ]) {
      fs.rmSync(path.join(root, 'logo.png'));
      assert.deepEqual((await build({ root, dest, cache })).removed, removed);
    }
    assert.deepEqual(listing(dest), ['index.html', 'other.html', 'site.css']);
  });

  it('keeps the pages that another build of the same folder was given', async () => {
    const [root, dest, cache] = [makeFolder({ ...SITE, ...OTHER }), makeFolder(), makeFolder()];
    for (const pages of ['index.html', 'other.html']) await build({ root, pages, dest, cache });
    assert.deepEqual(listing(dest), ['index.html', 'other.html', 'site.css']);
  });

  it('keeps a file that someone has written since', async () => {
    const [root, dest, cache] = [makeFolder({ ...SITE, 'robots.txt': 'ours' }), makeFolder(), makeFolder()];
    await build({ root, dest, cache });
    writeFiles(dest, { 'robots.txt': 'theirs' });
    replaceFiles(root, SITE);
    await build({ root, dest, cache });
    assert.equal(readFolder(dest)['robots.txt'], 'theirs');
  });

  it('is whole after builds that run at once', async () => {
    const cwd = makeProject();
    const sources = ['a', 'a', 'b'];
    for (const number of [1, 2]) {
      for (const name of ['a', 'b']) {
        const page = html(link(`${name}.css`));
        writeFiles(cwd, { [`${name}/${name}.html`]: page, [`${name}/${name}.css`]: `p{order:${number}}` });
      }
      const runs = await Promise.all(sources.map((name) => winnowcss([name, '-d', 'out', '--hash'], { cwd })));
      assert.deepEqual(
        runs.map(({ status }) => status),
        [0, 0, 0],
      );
      assert.deepEqual([missingFiles(path.join(cwd, 'out')), listing(path.join(cwd, 'out')).length], [[], 5]);
    }
  });

  it('gets back a file that another build removed after it was found to be right', async () => {
    const [root, dest, cache] = [makeFolder(SITE), makeFolder(SITE), new Cache()];
    const destination = new Destination(dest, new OutputRecord(dest, root, cache));
    destination.copy('site.css', path.join(root, 'site.css'));
    fs.rmSync(path.join(dest, 'site.css'));
    await destination.commit();
    assert.deepEqual(readFolder(dest), SITE);
  });

  it('does so too in a folder that had long been unchanged', async () => {
    const files = { 'img/logo.png': 'logo' };
    const [root, dest, name] = [makeFolder(files), makeFolder(files), path.join('img', 'logo.png')];
    fs.utimesSync(path.join(dest, 'img'), 0, 0);
    const destination = new Destination(dest, new OutputRecord(dest, root, new Cache()));
    const { now } = Date;
    try {
      Date.now = () => now() + 60_000;
      destination.copy(name, path.join(root, name));
      fs.rmSync(path.join(dest, name));
      await destination.commit();
    } finally {
      Date.now = now;
    }
    assert.deepEqual(readFolder(dest), files);
  });
});

describe('work that is given up', () => {
  it('takes with it only the empty folders that it made', async () => {
    const [root, top] = [makeFolder({ ...SITE, 'logo.png': '' }), makeFolder()];
    function onProgress({ step }) {
      if (step !== 'writing') return;
      writeFiles(top, { 'www/theirs.txt': '' });
      throw new Error('stopped');
    }
    await assert.rejects(build({ root, dest: path.join(top, 'www/deep/site'), cache: false, onProgress }), /stopped/);
    assert.deepEqual(listing(top), ['www', path.join('www', 'theirs.txt')]);
  });

  it('leaves no trace of a copy that is no longer wanted', async () => {
    const names = [path.join('img', 'kept.png'), path.join('img', 'old', 'dropped.png')];
    const [root, dest] = [makeFolder(Object.fromEntries(names.map((name) => [name, '']))), makeFolder()];
    const destination = new Destination(dest, new OutputRecord(dest, root, new Cache()));
    for (const name of names) destination.copy(name, path.join(root, name));
    await destination.keepOnly(new Set([names[0]]));
    await destination.commit();
    assert.deepEqual(listing(dest), ['img', names[0]]);
  });
});
