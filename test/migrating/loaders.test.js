import assert from 'node:assert/strict';
import { grunt, gulp } from '../support/commands.js';
import { makeProject, projectRoot, readFolder, readText } from '../support/folders.js';
import { SITE } from './support.js';

/** The line that the manual's table gives for a loader. */
function recipeFor(loader) {
  const rows = readText(projectRoot, 'docs/migrating.md').split('\n');
  const row = rows.find((line) => line.startsWith('|') && line.split('|')[1].includes(loader));
  return /`(.*?)`/.exec(row.split('|')[2])[1];
}

const LOADERS = {
  'load-grunt-tasks': "require('load-grunt-tasks')(grunt);",
  'jit-grunt': "require('jit-grunt')(grunt);",
  matchdep: "require('matchdep').filterDev('grunt-*').forEach(grunt.loadNpmTasks);",
};

describe("the manual's line for each autoloader", () => {
  for (const [loader, line] of Object.entries(LOADERS)) {
    it(`works after ${loader}, beside other plugins and one that it replaces`, async () => {
      const plugins = ['grunt-contrib-copy', 'grunt-contrib-cssmin'];
      const config = {
        uncss: { site: { src: 'src/index.html', dest: 'tmp/site.css' } },
        cssmin: { site: { options: { banner: '/* 1.0 */' }, src: 'tmp/site.css', dest: 'tmp/min.css' } },
        copy: { site: { src: 'tmp/min.css', dest: 'dist/site.css' } },
      };
      const files = {
        ...SITE,
        'package.json': JSON.stringify({ devDependencies: Object.fromEntries(plugins.map((name) => [name, '*'])) }),
        'Gruntfile.js': `module.exports = (grunt) => {
          ${line}
          ${recipeFor(loader)}
          grunt.initConfig(${JSON.stringify(config)});
        };`,
      };
      const cwd = makeProject(files, ['grunt', loader, ...plugins]);
      const { status, stdout } = await grunt(Object.keys(config), { cwd });
      assert.equal(status, 0, stdout);
      assert.equal(readText(cwd, 'dist/site.css'), '/* 1.0 */\n.card{top:0}');
    });
  }

  it('works after gulp-load-plugins, under the old names', async () => {
    const gulpfile = `const { src, dest, parallel } = require('gulp');
      const $ = require('gulp-load-plugins')();
      ${recipeFor('gulp-load-plugins')}
      const task = (name, purge, minify) => () => src('src/*.css').pipe(purge).pipe(minify).pipe(dest('dist/' + name));
      exports.default = parallel(
        task('a', $.purgecss({ content: ['src/*.html'] }), $.cleanCss({ check: true })),
        task('b', $.uncss({ html: ['src/*.html'] }), $.minifyCss({ noAdvanced: true })),
      );`;
    const cwd = makeProject({ ...SITE, 'gulpfile.js': gulpfile }, ['gulp', 'gulp-load-plugins']);
    const { status, stderr } = await gulp([], { cwd });
    assert.equal(status, 0, stderr);
    assert.deepEqual(readFolder(`${cwd}/dist`), { 'a/site.css': '.card{top:0}', 'b/site.css': '.card{top:0}' });
    assert.match(stderr, /gulpfile\.js:6: cleanCss: unknown option "check"/);
  });
});
