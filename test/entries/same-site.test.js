import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { grunt, gulp, runNode, winnowcss } from '../support/commands.js';
import { makeProject, readText } from '../support/folders.js';
import { adds, BOX, CSS, page, PROJECTS, script, sheet } from './projects.js';

const needed = (css) => css.replace(/[^{}]*\{order:9\d\}/g, '');

/** Build files that purge one sheet in every way that the plugins offer, each into a folder of its own. */
function buildFiles({ sheet, pages, bundled = [] }) {
  const [css, patterns] = [sheet, pages].map((value) => JSON.stringify(value));
  return {
    'gulpfile.js': `const { src, dest, parallel } = require('gulp');
      const { uncss, purgecss } = require('winnowcss/gulp');
      const scripts = ${JSON.stringify(bundled)};
      const task = (name, purge) => () => src(${css}).pipe(purge).pipe(dest('.out/' + name));
      exports.default = parallel(task('gulp-html', uncss({ html: ${patterns} })), task('gulp-content', purgecss({ content: ${patterns} })));`,
    'Gruntfile.js': `module.exports = (grunt) => {
      grunt.loadNpmTasks('winnowcss');
      const name = require('path').basename(${css});
      grunt.initConfig({
        purgecss: { a: { options: { content: ${patterns} }, src: ${css}, dest: '.out/grunt-purgecss/' + name } },
        uncss: { a: { options: { banner: false, stylesheets: [require('path').resolve(${css})].map((file) => require('path').relative('', file)) }, src: ${patterns}, dest: '.out/grunt-uncss/' + name } },
      });
    };`,
    'postcss.config.js': `const fs = require('fs');
      for (const option of ['html', 'content'])
        require('postcss')([require('winnowcss/postcss')({ [option]: ${patterns} })]).process(fs.readFileSync(${css}), { from: ${css} }).then((result) => {
          fs.mkdirSync('.out/postcss-' + option, { recursive: true });
          fs.writeFileSync('.out/postcss-' + option + '/' + require('path').basename(${css}), result.css);
          console.log(result.warnings().join());
        });`,
  };
}

const PLUGINS = ['grunt-purgecss', 'grunt-uncss', 'gulp-content', 'gulp-html', 'postcss-content', 'postcss-html'];

async function throughPlugins(project) {
  const cwd = makeProject({ ...project.files, ...buildFiles(project) }, ['gulp', 'grunt', 'postcss']);
  const runs = await Promise.all([
    gulp([], { cwd }),
    grunt(['purgecss', 'uncss'], { cwd }),
    runNode(['postcss.config.js'], { cwd }),
  ]);
  const log = runs.map(({ stdout, stderr }) => stdout + stderr).join('');
  assert.deepEqual(
    runs.map(({ status }) => status),
    [0, 0, 0],
    log,
  );
  const read = (entry) => [entry, readText(cwd, '.out', entry, path.basename(project.sheet)).trim()];
  return { cwd, log, sheets: Object.fromEntries(fs.readdirSync(path.join(cwd, '.out')).map(read)) };
}

const everywhere = (css) => Object.fromEntries(PLUGINS.map((entry) => [entry, css]));

describe('every entry opens the same site', () => {
  for (const [name, project] of Object.entries(PROJECTS)) {
    it(name, async () => {
      const { cwd, log, sheets } = await throughPlugins(project);
      const { stderr } = await winnowcss([project.site, '-d', '.out', '--no-cssmin', ...(project.flags ?? [])], {
        cwd,
      });
      const ofCommand = readText(cwd, '.out', project.built);
      assert.equal(ofCommand, needed(project.files[project.sheet]));
      assert.deepEqual(sheets, everywhere(ofCommand));
      assert.doesNotMatch(log + (project.warnsInCommand ? '' : stderr), /was not|matches no/);
    });
  }

  it('takes a given sheet for the one that a page links, before a later step has put it there', async () => {
    const files = {
      'public/index.html': page(sheet('css/site.min.css'), BOX),
      'styles/site.css': '.box{order:1}.other{order:91}',
    };
    const { log, sheets } = await throughPlugins({ files, sheet: 'styles/site.css', pages: ['public/*.html'] });
    assert.deepEqual(sheets, everywhere('.box{order:1}'));
    assert.doesNotMatch(log, /was not/);
  });

  it('reads a script that a server keeps apart from the pages, and names the option that says where', async () => {
    const files = {
      'views/index.html': page(sheet('/site.css'), BOX + script('/js/app.js')),
      'public/js/app.js': adds('late'),
      'public/site.css': CSS,
    };
    const { log, sheets } = await throughPlugins({ files, sheet: 'public/site.css', pages: ['views/*.html'] });
    assert.deepEqual(sheets, everywhere(needed(CSS)));
    assert.match(log, /"\/js\/app.js" was not found; "\/" was taken to be views, and "htmlroot" names another folder/);
  });

  const UNBUILT = {
    'a page': { 'index.html': page(sheet('site.css'), BOX + script('js/all.min.js')) },
    "a theme's code": {
      'index.php': `<?php get_header(); ?>${BOX}`,
      'functions.php': `<?php wp_enqueue_style('a', get_template_directory_uri() . '/site.css');
        wp_enqueue_script('a', get_template_directory_uri() . '/js/all.min.js');`,
    },
  };
  for (const [linker, markup] of Object.entries(UNBUILT)) {
    it(`reads the sources of a bundle that ${linker} links before it is built, and warns`, async () => {
      const css = `${CSS}.box.shut{order:3}.box.wide{order:4}`;
      const files = {
        ...markup,
        'site.css': css,
        'node_modules/fold/fold.js': adds('shut'),
        'bower_components/grow/grow.js': adds('wide'),
        'bower_components/spare/spare.js': adds('other'),
        'src/app.js': adds('late'),
      };
      const bundled = ['node_modules/fold/fold.js', '<%= bower %>/grow/grow.js', 'src/**/*.js', '**/*.js'];
      const { log, sheets } = await throughPlugins({ files, sheet: 'site.css', pages: ['index.*'], bundled });
      assert.deepEqual(sheets, everywhere(needed(css)));
      assert.match(log, /(index.html:1|functions.php:2): "\/?js\/all.min.js" was not found/);
    });
  }

  it('enters a package that a pattern names', async () => {
    const { files, sheet } = PROJECTS['a pattern that would enter installed packages'];
    const { sheets } = await throughPlugins({ files, sheet, pages: ['*.html', 'node_modules/kit/*.html'] });
    assert.deepEqual(sheets, everywhere(CSS));
  });
});
