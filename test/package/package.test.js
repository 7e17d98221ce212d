import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { CSS, html, link, PURGED } from '../build/support.js';
import { bins, runNode, runProgram } from '../support/commands.js';
import { makeFolder, projectRoot, readFolder, readText, writeFiles } from '../support/folders.js';

const manifest = JSON.parse(readText(projectRoot, 'package.json'));
const tool = (name, args) => runProgram(path.join(projectRoot, 'node_modules/.bin', name), args, { cwd: projectRoot });

describe('the packed package', () => {
  let tarball;
  let cwd;

  // Unpacked with nothing beside it but its declared dependencies, Gulp and Grunt.
  before(async () => {
    cwd = makeFolder({ 'package.json': '{}', 'src/index.html': html(link('a.css')), 'src/a.css': CSS });
    const staged = makeFolder({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
    for (const name of [...manifest.files, 'LICENSE', 'README.md'])
      fs.cpSync(path.join(projectRoot, name), path.join(staged, name), { recursive: true });
    const { stdout } = await runProgram('npm', ['pack', '--offline', '--silent'], { cwd: staged });
    tarball = path.join(staged, stdout.trim());
    const installed = path.join(cwd, 'node_modules/winnowcss');
    fs.mkdirSync(installed, { recursive: true });
    await runProgram('tar', ['-xzf', tarball, '--strip-components=1'], { cwd: installed });
    for (const name of [...Object.keys(manifest.dependencies), 'gulp', 'grunt']) {
      fs.mkdirSync(path.dirname(path.join(cwd, 'node_modules', name)), { recursive: true });
      fs.symlinkSync(path.join(projectRoot, 'node_modules', name), path.join(cwd, 'node_modules', name), 'junction');
    }
  });

  it('loads every entry by require and by import', async () => {
    const entries = Object.keys(manifest.exports)
      .filter((entry) => !entry.endsWith('.json'))
      .map((entry) => `winnowcss${entry.slice(1)}`);
    const program = `(async () => { for (const entry of ${JSON.stringify(entries)}) {
      if (typeof require(entry) === 'function' && require(entry) === (await import(entry)).default) console.log(entry);
    } })()`;
    const { stdout, stderr } = await runNode(['-e', program], { cwd });
    assert.deepEqual(
      [stdout.trim().split('\n').sort(), stderr],
      [['postcss', 'posthtml', 'shortercss', 'uncss'].map((name) => `winnowcss/${name}`), ''],
    );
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
      .filter(([name]) => name.endsWith('.js'))
      .map(([, text]) => text)
      .join('');
    assert.deepEqual(
      Object.keys(manifest.dependencies).filter((name) => !new RegExp(`(from |\\()"${name}["/]`).test(code)),
      [],
    );
  });

  it('passes publint and arethetypeswrong', async () => {
    // .attw.json allows require() of an ES module, which the Node versions in "engines" can do.
    for (const { status, stdout, stderr } of await Promise.all([
      tool('publint', ['run', tarball, '--strict']),
      tool('attw', [tarball]),
    ])) {
      assert.equal(status, 0, stdout + stderr);
    }
  });
});
