import assert from 'node:assert/strict';
import path from 'node:path';
import { build } from 'esbuild';
import { CSS, html, link, PURGED } from '../build/support.js';
import { bins, runNode, runProgram } from '../support/commands.js';
import { projectRoot, readFolder, readText, writeFiles } from '../support/folders.js';
import { ENTRY_NAMES, makePackedProject, manifest, pack } from '../support/packed.js';

const tool = (name, args) => runProgram(path.join(projectRoot, 'node_modules/.bin', name), args, { cwd: projectRoot });

describe('the packed package', () => {
  let tarball;
  let cwd;

  before(() => {
    tarball = pack();
    cwd = makePackedProject(tarball, { 'src/index.html': html(link('a.css')), 'src/a.css': CSS }, ['gulp', 'grunt']);
  });

  it('gives the same exports to require and to import', async () => {
    const program = `(async () => { for (const entry of ${JSON.stringify(ENTRY_NAMES)}) {
      const required = require(entry), imported = await import(entry);
      if (typeof required === 'function' && required === imported.default) console.log(entry);
      else assert.deepStrictEqual(required, { ...imported });
    } })()`;
    const { stdout, stderr } = await runNode(['-e', program], { cwd });
    assert.deepEqual(
      [stdout.trim().split('\n').sort(), stderr],
      [['postcss', 'posthtml', 'shortercss', 'uncss'].map((name) => `winnowcss/${name}`), ''],
    );
  });

  // Yarn's Plug'n'Play and ts-node cannot require one.
  it('requires no ES module, and nor do its dependencies', async () => {
    // harfbuzzjs is reached only through `import()`, which install.test.js runs under each package manager.
    const names = [...ENTRY_NAMES, ...Object.keys(manifest.dependencies).filter((name) => name !== 'harfbuzzjs')];
    const program = `${JSON.stringify(names)}.forEach((name) => require(name));
      const { cssmin } = require('winnowcss');
      cssmin({ 'a.css': 'a { color: #ff0000 }' }).then(({ files }) => console.log(files[0].contents));`;
    const { stdout, stderr } = await runNode(['--no-experimental-require-module', '-e', program], { cwd });
    assert.deepEqual([stdout, stderr], ['a{color:red}\n', '']);
  });

  it("works inside a server's bundle that is an ES module", async () => {
    const contents = `import { createStyles } from 'winnowcss/css';
      import { createInline } from 'winnowcss/inline';
      const inline = createInline();
      await inline('src/a.css');
      console.log(typeof createStyles().css, await inline.uncss(['<!doctype html><p class="used">']));`;
    await build({
      stdin: { contents, resolveDir: cwd },
      outfile: path.join(cwd, 'server.mjs'),
      bundle: true,
      platform: 'node',
      format: 'esm',
      external: Object.keys(manifest.peerDependencies),
    });
    const { stdout, stderr } = await runNode(['server.mjs'], { cwd });
    assert.deepEqual([stdout, stderr], [`function ${PURGED}\n`, '']);
  });

  const pipeline = (dest) => `() => gulp.src('src/*').pipe(uncss()).pipe(cssmin()).pipe(gulp.dest('${dest}'))`;
  const gruntfile = `module.exports = (grunt) => { grunt.loadNpmTasks('winnowcss');
    grunt.initConfig({ uncss: { a: { files: { 'grunt/a.css': 'src/*.html' } } }, cssmin: { a: { files: { 'grunt/a.css': 'grunt/a.css' } } } }) }`;
  for (const [dest, args, files] of [
    ['command', [`node_modules/winnowcss/${manifest.bin.winnowcss}`, 'src', '-d', 'command']],
    [
      'require',
      [bins.gulp, '-f', 'a.cjs'],
      {
        'a.cjs': `const gulp = require('gulp'), { uncss, cssmin } = require('winnowcss/gulp'); exports.default = ${pipeline('require')}`,
      },
    ],
    [
      'import',
      [bins.gulp, '-f', 'a.mjs'],
      {
        'a.mjs': `import gulp from 'gulp'; import { uncss, cssmin } from 'winnowcss/gulp'; export default ${pipeline('import')}`,
      },
    ],
    ['grunt', [bins.grunt, 'uncss', 'cssmin'], { 'Gruntfile.js': gruntfile }],
  ]) {
    it(`builds a site: ${dest}`, async () => {
      writeFiles(cwd, files ?? {});
      const { status, stdout, stderr } = await runNode(args, { cwd });
      assert.equal(status, 0, stdout + stderr);
      assert.equal(readText(cwd, dest, 'a.css'), PURGED);
    });
  }

  it('uses each of its dependencies', () => {
    const code = Object.entries(readFolder(path.join(cwd, 'node_modules/winnowcss/dist')))
      .filter(([name]) => name.startsWith('chunks/'))
      .map(([, text]) => text)
      .join('');
    assert.deepEqual(
      Object.keys(manifest.dependencies).filter((name) => !new RegExp(`\\("${name}["/]`).test(code)),
      [],
    );
  });

  it('passes publint and arethetypeswrong', async () => {
    for (const { status, stdout, stderr } of await Promise.all([
      tool('publint', ['run', tarball, '--strict']),
      tool('attw', [tarball]),
    ])) {
      assert.equal(status, 0, stdout + stderr);
    }
  });
});
