import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readText } from '../support/folders.js';
import { configured, filesIn, gruntProject, GRUNTS, page } from './support.js';

const SOURCES = {
  'src/index.html': page('<p class="note">'),
  'src/site.css': '.note { top: 1px }\n.spare { top: 2px }\n',
};
const TASKS = ['cssmin', 'processhtml', 'selectors', 'critical', 'purgecss'];
const sourceFor = (task) => (/cssmin|purgecss/.test(task) ? 'src/site.css' : 'src/index.html');
const optionsFor = (task) => (task === 'purgecss' ? { content: ['src/*.html'] } : {});
const forEachTask = (targets, tasks = TASKS) =>
  configured(Object.fromEntries(tasks.map((task) => [task, { options: optionsFor(task), ...targets(task) }])));

for (const [version, release] of Object.entries(GRUNTS)) {
  describe(`conventions on Grunt ${version}`, () => {
    it('leaves a destination without a source alone, and names what was not found', async () => {
      const code = forEachTask(() => ({
        literal: { src: 'src/gone.txt', dest: 'out/old' },
        listed: { src: 'src/lost.txt', dest: 'out/old', nonull: true },
        pattern: { files: { 'out/old': ['src/*.gone'] } },
        excluded: { files: { 'out/old': ['src/*', '!src/*'] } },
        expanded: { files: [{ expand: true, cwd: 'src', src: '**/*.lost', dest: 'out' }] },
      }));
      const { cwd, grunt } = gruntProject(release, code, { ...SOURCES, 'out/old': 'old' });
      const { status, stdout } = await grunt(...TASKS);
      assert.equal(status, 0, stdout);
      assert.deepEqual(filesIn(cwd, 'out'), { old: 'old' });
      for (const task of TASKS) {
        for (const message of [
          'literal: Source file "src/gone.txt" not found.',
          'listed: Source file "src/lost.txt" not found.',
          'pattern: Source pattern "src/*.gone" matches no file.',
          'excluded: Destination "out/old" is left alone, since ["src/*","!src/*"] gives no file.',
          'expanded: Source pattern "src/**/*.lost" matches no file.',
        ])
          assert.ok(stdout.includes(`${task}:${message}`), `${task}:${message}\n${stdout}`);
      }
    });

    it('writes nothing with "strict" if any source is missing, and goes on with --force', async () => {
      const tasks = ['cssmin', 'processhtml', 'selectors', 'critical', 'purgecss'];
      const code = forEachTask(
        (task) => ({
          all: {
            options: { ...optionsFor(task), strict: true },
            files: { 'out/first': sourceFor(task), 'out/second': 'src/gone.txt' },
          },
        }),
        tasks,
      );
      const { cwd, grunt } = gruntProject(release, code, SOURCES);
      const [stopped, forced] = await Promise.all([grunt(...tasks), grunt('--force', ...tasks)]);
      assert.notEqual(stopped.status, 0);
      assert.doesNotMatch(stopped.stdout, /processhtml/);
      assert.equal(forced.status, 0, forced.stdout);
      assert.equal(forced.stdout.match(/nothing was written, since "strict" is on/g).length, tasks.length);
      assert.ok(!fs.existsSync(path.join(cwd, 'out')));
    });

    it('writes nothing with --no-write, not even a cache, a list or a map', async () => {
      const more = {
        cssmin: { sourceMap: true, cache: true },
        processhtml: { list: 'list.txt' },
        selectors: { mapFile: 'names.json' },
      };
      const tasks = [...TASKS, 'uncss'];
      const code = forEachTask(
        (task) => ({ all: { options: more[task], src: sourceFor(task), dest: `out/${task}` } }),
        tasks,
      );
      const { cwd, grunt } = gruntProject(release, code, SOURCES);
      const listing = () => ['.', 'src', 'node_modules'].flatMap((folder) => fs.readdirSync(path.join(cwd, folder)));
      const before = listing();
      const { status, stdout } = await grunt('--no-write', ...tasks);
      assert.equal(status, 0, stdout);
      assert.deepEqual(listing(), before);
    });

    it('writes through a symbolic link, and keeps the mode', async () => {
      const code = configured({ cssmin: { all: { files: { 'site.css': 'src/site.css' } } } });
      const { cwd, grunt } = gruntProject(release, code, { ...SOURCES, 'served/site.css': 'old' });
      fs.chmodSync(path.join(cwd, 'served/site.css'), 0o664);
      fs.symlinkSync('served/site.css', path.join(cwd, 'site.css'));
      await grunt('cssmin');
      assert.deepEqual(filesIn(cwd, 'served'), { 'site.css': '.note{top:1px}.spare{top:2px}' });
      assert.equal(fs.statSync(path.join(cwd, 'served/site.css')).mode & 0o777, 0o664);
    });

    it("yields to the user's tasks, whether they are registered before or after", async () => {
      const names = ['verify', 'selectors', 'critical', 'purgecss', 'winnowcss'];
      const own = `for (const name of ${JSON.stringify(names)}) grunt.registerTask(name, () => console.log('own', name));`;
      const load = "grunt.loadNpmTasks('winnowcss');";
      // Before 0.4.5 Grunt had no `exists`.
      const orders = [own + load, load + own, `grunt.task.exists = undefined;${own}${load}`];
      for (const { stdout } of await Promise.all(orders.map((code) => gruntProject(release, code).grunt(...names)))) {
        assert.deepEqual(stdout.match(/(?<=^own ).*/gm), names);
        assert.doesNotMatch(stdout, /ERROR/);
      }
    });
  });
}

describe("a Grunt target's sources", () => {
  const run = async (config, files, ...args) => {
    const { cwd, grunt } = gruntProject('grunt', configured(config), { ...SOURCES, ...files });
    return { cwd, ...(await grunt(...(args.length ? args : Object.keys(config)))) };
  };

  it('are used when only some are missing, with a warning for those alone', async () => {
    const src = ['src/gone.css', 'src/*.css', 'src/site.css', '!src/never.css'];
    const { cwd, stdout } = await run({ cssmin: { all: { src, dest: 'out.css' } } });
    assert.deepEqual(stdout.match(/Source .*|Destination .*/g), ['Source file "src/gone.css" not found.']);
    assert.equal(readText(cwd, 'out.css'), '.note{top:1px}.spare{top:2px}');
  });

  it('may be missing with "strict" if that kind of warning is excepted', async () => {
    const options = { strict: { except: 'no-match' } };
    const { cwd } = await run({ cssmin: { options, all: { src: ['src/*.css', 'lib/*.css'], dest: 'out.css' } } });
    assert.match(readText(cwd, 'out.css'), /\.note/);
  });

  it('may be an earlier destination of the same target, except with "strict"', async () => {
    const files = { 'out/a.css': 'src/site.css', 'all.css': 'out/*.css' };
    const plain = await run({ cssmin: { all: { files } } });
    assert.equal(readText(plain.cwd, 'all.css'), '.note{top:1px}.spare{top:2px}');
    const strict = await run({ cssmin: { options: { strict: true }, all: { files } } });
    assert.match(strict.stdout, /"out\/a.css" is also the source of a later destination/);
  });

  it('leave every destination, map and list unwritten when "strict" fails on a later one', async () => {
    const block = '<!-- build:js all.js -->\n<script src="gone.js"></script>\n<!-- /build -->';
    const { cwd, stdout } = await run(
      {
        cssmin: {
          options: { strict: true, sourceMap: true },
          all: { files: { 'out/a.css': 'src/site.css', 'out/b.css': 'src/outside.css' } },
        },
        processhtml: {
          options: { strict: true, bundle: true, list: 'out/list.txt' },
          all: { files: { 'out/a.html': 'src/index.html', 'out/b.html': 'src/gone.html' } },
          bundled: { files: { 'out/a.html': 'src/index.html', 'out/b.html': 'src/block.html' } },
        },
      },
      { 'src/outside.css': '@import "gone.css";', 'src/block.html': page(block) },
      '--force',
      'cssmin',
      'processhtml',
    );
    assert.equal(stdout.match(/Used --force/g).length, 3, stdout);
    assert.ok(!fs.existsSync(path.join(cwd, 'out')));
  });
});

describe("grunt-critical's targets", () => {
  const idle = Array.from({ length: 60 }, (_, at) => `@media (min-width:${at}em){a:hover{outline-offset:${at}px}}`);
  const files = {
    'site/blog/post.html': page('<p class="note"><a href="#">a</a>', '/css/site.css'),
    'site/css/site.css': `.note{z-index:9101}\n${idle.join('\n')}`,
  };
  const run = async (target) => {
    const { cwd, grunt } = gruntProject('grunt', configured({ critical: { all: target } }), files);
    return { cwd, ...(await grunt('critical')) };
  };
  const src = 'site/blog/post.html';

  it('take "base" as the folder of "/", and warn of the options that have no use', async () => {
    const options = { base: 'site/', inline: true, width: 320, css: ['site/css/site.css'], extract: false };
    const { cwd, status, stdout } = await run({ options, src, dest: 'out/post.html' });
    assert.equal(status, 0, stdout);
    assert.match(readText(cwd, 'out/post.html'), /<style[^>]*>[^<]*9101/);
    assert.deepEqual(stdout.match(/\w+(?=" has no effect)/g), ['width', 'css']);
  });

  it('find the sheets of "/" when "base" is only the project folder', async () => {
    const target = { options: { base: './' }, expand: true, cwd: 'site', src: '**/*.html', dest: 'out' };
    const { cwd, stdout } = await run(target);
    assert.match(readText(cwd, 'out/blog/post.html'), /<style[^>]*>[^<]*9101/, stdout);
  });

  it('are refused if they ask for the CSS alone', async () => {
    const { cwd, status, stdout } = await run({ src, dest: 'site/css/site.css' });
    assert.notEqual(status, 0);
    assert.match(stdout, /critical:all: "site\/css\/site.css" is a stylesheet, but this task writes pages/);
    assert.equal(readText(cwd, 'site/css/site.css'), files['site/css/site.css']);
  });
});
