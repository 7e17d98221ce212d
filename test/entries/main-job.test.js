import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { memoised } from '../../core/base/collections.ts';
import { FACE, FONT } from '../delivery/fonts-support.js';
import { grunt, gulp, runNode, winnowcss } from '../support/commands.js';
import { makeProject, projectRoot, readFolder, readText, writeFiles } from '../support/folders.js';
import { whileRunning } from '../support/watching.js';
import { adds, BOX, CSS, page, script, sheet } from './projects.js';

const HOVERS = Array.from({ length: 60 }, (_, at) => `@media (min-width:${at}em){.box:hover{top:${at}px}}`).join('');

const SITE = {
  'site/index.html': page(
    `<!-- build:css css/all.css -->${sheet('css/site.css')}${sheet('css/more.css')}<!-- endbuild -->`,
    `<body>${BOX}${script('js/app.js')}${script('node_modules/used/used.js')}`,
  ),
  'site/about.html': page(sheet('/css/site.css'), `<body>${BOX}`),
  'site/css/site.css': CSS,
  'site/css/more.css': `${HOVERS}${FACE}.box::after{font-family:icons;content:"\\e001"}`,
  'site/fonts/icons.ttf': FONT,
  'site/js/app.js': `function start(unused) {\n  ${adds('late')}\n}\nstart();\n`,
  'site/js/unlinked.js': 'function idle(parameter) {\n  return parameter;\n}\n',
  'site/logo.png': Buffer.from([0x89, 0xff, 0xfe, 0]),
  'site/notes~': 'an editor made this',
  'site/id_rsa': 'a key',
  'site/node_modules/used/used.js': 'window.used = true;\n',
  'site/node_modules/spare/spare.js': 'window.spare = true;\n',
};
const OPTIONS = '{ selectors: true, critical: true, hash: true, minifyJs: true, subsetFonts: true }';
const FLAGS = ['--selectors', '--critical', '--hash', '--minify-js', '--subset-fonts'];

const gulpfile = (body) => `const gulp = require('gulp'); const { winnowcss } = require('winnowcss/gulp');\n${body}`;
const gulpTask = (options = '', source = "'site/**', { encoding: false }") =>
  gulpfile(`gulp.task('default', () => gulp.src(${source}).pipe(winnowcss(${options})).pipe(gulp.dest('dist')));`);
const gruntfile = (config, more = '') =>
  `module.exports = (grunt) => { grunt.loadNpmTasks('winnowcss'); grunt.initConfig(${config}); ${more} };`;

const treeOf = (folder) => [fs.readdirSync(folder, { recursive: true }).sort(), readFolder(folder, 'latin1')];

/** What the command makes of `SITE` with these flags, which are separated by spaces. */
const commandWith = memoised(async (flags) => {
  const cwd = makeProject(SITE);
  const { stdout } = await winnowcss(['site', '-d', 'expected', '--no-cache', ...flags.split(' ')], { cwd });
  return { stdout, tree: treeOf(path.join(cwd, 'expected')) };
});

async function assertLikeCommand(cwd, { status, stdout, stderr }, flags = FLAGS) {
  assert.equal(status, 0, stdout + stderr);
  const command = await commandWith(flags.join(' '));
  assert.deepEqual(treeOf(path.join(cwd, 'dist')), command.tree);
  // The last line says where the files went.
  assert.ok(stdout.includes(command.stdout.replace(/ (files?) written to.*\n$/, ' $1')), stdout);
}

describe('the main job in Gulp', () => {
  const run = (files, packages = []) => {
    const cwd = makeProject({ ...SITE, ...files }, ['gulp', ...packages]);
    return gulp([], { cwd }).then((outcome) => ({ cwd, ...outcome, dist: () => readFolder(path.join(cwd, 'dist')) }));
  };

  for (const host of ['gulp3', 'gulp4', 'gulp']) {
    it(`writes the command's bytes and prints its summary, in ${host}`, async () => {
      const cwd = makeProject({ ...SITE, 'gulpfile.js': gulpTask(OPTIONS) }, [`gulp=${host}`]);
      await assertLikeCommand(
        cwd,
        await runNode([path.join(projectRoot, 'node_modules', host, 'bin/gulp.js')], { cwd }),
      );
    });
  }

  it('builds what earlier plugins have made, from any base, and carries their source maps on', async () => {
    const { dist, stderr } = await run(
      {
        'site/index.html': page(sheet('main.css'), BOX),
        'scss/main.scss': '.box {\n  &.other { order: 91 }\n  order: 1;\n}\n',
        'gulpfile.js': gulpfile(`const sass = require('gulp-sass')(require('sass'));
          exports.default = () => gulp.src('scss/*.scss', { sourcemaps: true }).pipe(sass())
            .pipe(gulp.src('site/index.html')).pipe(winnowcss()).pipe(gulp.dest('dist', { sourcemaps: '.' }));`),
      },
      ['gulp-sass', 'sass'],
    );
    assert.deepEqual(Object.keys(dist()), ['index.html', 'main.css', 'main.css.map'], stderr);
    assert.match(dist()['main.css'], /^\.box\{order:1\}\s*\/\*# sourceMappingURL=main.css.map/);
    assert.match(JSON.parse(dist()['main.css.map']).sources.join(), /main\.scss/);
  });

  it('reads the scripts that another task copies, and leaves them and their names alone', async () => {
    const { dist } = await run({
      'site/index.html': page(sheet('css/site.css'), BOX + script('js/app.js')),
      'site/js/app.js': `var tag = document.createElement('script'); tag.src = window.base + '/js/unlinked.js';`,
      'site/js/unlinked.js': adds('late'),
      'gulpfile.js': gulpTask('{ selectors: true }', "['site/*.html', 'site/**/site.css']"),
    });
    assert.deepEqual(Object.keys(dist()), ['about.html', 'css/site.css', 'index.html']);
    assert.equal(dist()['css/site.css'], '.box{order:1}.box.late{order:2}');
  });

  it('writes the report, and verifies the result in a browser', async () => {
    const { cwd, status, stdout } = await run({
      'gulpfile.js': gulpTask("{ verify: { widths: 800 }, report: 'report.json' }"),
    });
    const { verification, decisions } = JSON.parse(readText(cwd, 'report.json'));
    assert.deepEqual([status, verification.ok], [0, true], stdout);
    assert.ok(decisions.some(({ text, kept }) => text === '.other' && !kept));
    const lossy = await run({
      'gulpfile.js': gulpTask("{ verify: { widths: 800, pages: 'index.html' }, blocklist: ['late'] }"),
    });
    assert.ok(lossy.status !== 0 && /order/.test(lossy.stdout), lossy.stdout);
  });

  it('says what to do about "dest", a stream without pages, and images that were read as text', async () => {
    assert.match((await run({ 'gulpfile.js': gulpTask("{ dest: 'x' }") })).stderr, /pipe the stream to gulp.dest/);
    assert.match((await run({ 'gulpfile.js': gulpTask('{ hsh: true }') })).stderr, /winnowcss: unknown option "hsh"/);
    assert.match((await run({ 'gulpfile.js': gulpTask('', "'site/css/*'") })).stderr, /Pipe the whole site/);
    assert.match((await run({ 'gulpfile.js': gulpTask('', "'site/**'") })).stderr, /icons.ttf: .* encoding: false/);
  });

  it('keeps apart two sites that have the same options and base', async () => {
    const { cwd } = await run({
      'gulpfile.js': gulpfile(`const task = (name) => () => gulp.src(['site/' + name + '.html', 'site/**/*.{css,js}'])
        .pipe(winnowcss()).pipe(gulp.dest('dist/' + name));
        exports.default = gulp.series(task('index'), task('about'));`),
    });
    assert.equal(readText(cwd, 'dist/about/css/site.css'), '.box{order:1}');
    assert.ok(!fs.existsSync(path.join(cwd, 'dist/about/index.html')));
  });

  for (const [manner, since] of [
    ['the whole site', ''],
    ['only what changed', ', since: gulp.lastRun(build)'],
  ]) {
    it(`rebuilds under gulp.watch, given ${manner}`, async () => {
      const body = `const build = () => gulp.src('site/**', { encoding: false${since} }).pipe(winnowcss()).pipe(gulp.dest('dist'));
        exports.default = () => gulp.watch('site/**', build).on('ready', () => gulp.series(build)(() => console.log('ready')));`;
      const cwd = makeProject({ ...SITE, 'gulpfile.js': gulpfile(body) }, ['gulp']);
      await whileRunning([path.join(projectRoot, 'node_modules/gulp/bin/gulp.js')], cwd, async (until) => {
        await until((output) => output.includes('ready'));
        writeFiles(cwd, { 'site/about.html': page(sheet('/css/site.css'), '<p class="other">') });
        await until(() => readText(cwd, 'dist/css/site.css') === '.other{order:91}');
        assert.match(readText(cwd, 'dist/css/all.css'), /\.box\.late/);
        writeFiles(cwd, { 'site/css/site.css': `${CSS}.other{top:0}` });
        await until(() => readText(cwd, 'dist/css/site.css').includes('top:0'));
      });
    });
  }
});

describe('the main job in Grunt', () => {
  const run = async (target, args = [], host = 'grunt') => {
    const config = `{ winnowcss: { options: ${OPTIONS}, dist: ${target} } }`;
    const cwd = makeProject({ ...SITE, 'Gruntfile.js': gruntfile(config) }, [`grunt=${host}`]);
    const program = `require('grunt').tasks(['winnowcss'], { color: false, write: ${!args.includes('--no-write')} })`;
    return { cwd, ...(await runNode(['-e', program], { cwd })) };
  };

  for (const host of ['grunt04', 'grunt10', 'grunt13', 'grunt']) {
    it(`writes the command's bytes and prints its summary, in ${host}`, async () => {
      const outcome = await run("{ src: 'site', dest: 'dist' }", [], host);
      await assertLikeCommand(outcome.cwd, outcome);
    });
  }

  for (const [target, flags = []] of [
    ["{ files: { dist: 'site/**' } }"],
    ["{ options: { root: 'site', dest: 'dist' } }"],
    ["{ expand: true, cwd: 'site', src: ['**/*', '!js/unlinked.js'], dest: 'dist' }", ['--exclude', 'js/unlinked.js']],
    ["{ src: ['site', '!site/about.html'], dest: 'dist' }", ['--exclude', 'about.html']],
  ]) {
    it(`takes the site as ${target}`, async () => {
      const outcome = await run(target);
      await assertLikeCommand(outcome.cwd, outcome, [...FLAGS, ...flags]);
    });
  }

  it('takes some pages in place of the folder', async () => {
    const { cwd } = await run("{ src: 'site/about.html', dest: 'dist' }");
    assert.deepEqual(
      Object.keys(readFolder(path.join(cwd, 'dist'))).filter((name) => name.endsWith('.html')),
      ['about.html'],
    );
  });

  it('writes nothing with --no-write', async () => {
    const { cwd, status, stdout } = await run("{ src: 'site', dest: 'dist', options: { report: 'r.html' } }", [
      '--no-write',
    ]);
    assert.deepEqual(
      [status, fs.readdirSync(cwd).sort()],
      [0, ['Gruntfile.js', 'node_modules', 'package.json', 'site']],
    );
    assert.match(stdout, /css\/all.css/);
  });

  it('names a folder that is not there, and the form of a target', async () => {
    assert.match((await run("{ src: 'sight', dest: 'dist' }")).stdout, /sight: no such page or folder/);
    assert.match((await run("{ src: 'site' }")).stdout, /winnowcss:dist: .* \{ src: 'site', dest: 'dist' \}/);
  });

  it('rebuilds under grunt watch, and rewrites only what changed', async () => {
    const config = `{ winnowcss: { dist: { src: 'site', dest: 'dist' } }, watch: { files: 'site/*.html', tasks: 'winnowcss' } }`;
    const files = { ...SITE, 'Gruntfile.js': gruntfile(config, "grunt.loadNpmTasks('grunt-contrib-watch');") };
    const cwd = makeProject(files, ['grunt', 'grunt-contrib-watch']);
    await grunt(['winnowcss'], { cwd });
    await whileRunning([path.join(projectRoot, 'node_modules/grunt/bin/grunt'), 'watch'], cwd, async (until) => {
      await until((output) => output.includes('Waiting'));
      // The watcher says that it waits a moment before it does, so the edit is repeated.
      const edit = () => writeFiles(cwd, { 'site/about.html': page(sheet('/css/site.css'), '<p class="other">') });
      const timer = setInterval(edit, 700);
      await until((output) => output.includes('2 files written')).finally(() => clearInterval(timer));
      assert.equal(readText(cwd, 'dist/css/site.css'), '.other{order:91}');
    });
  });
});
