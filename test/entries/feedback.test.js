import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { grunt, gulp } from '../support/commands.js';
import { makeProject, readText } from '../support/folders.js';
import { adds, BOX, CSS, page, script, sheet } from './projects.js';

const SITE = {
  'site/index.html': page(sheet('site.css'), BOX + script('app.js')),
  'site/site.css': CSS,
  'site/app.js': adds('late'),
};

async function inGulp(task, options) {
  const gulpfile = `const { src, dest } = require('gulp'); const $ = require('winnowcss/gulp');
    exports.default = () => src('site/*.css').pipe($.${task}(${JSON.stringify(options)})).pipe(dest('dist'));`;
  const cwd = makeProject({ ...SITE, 'gulpfile.js': gulpfile }, ['gulp']);
  const { stdout, stderr } = await gulp([], { cwd });
  return { cwd, log: stdout + stderr };
}

async function inGrunt(task, { content, ...options }) {
  const target = task === 'uncss' ? { src: content, options } : { src: 'site/*.css', options: { content, ...options } };
  const gruntfile = `module.exports = (grunt) => { grunt.loadNpmTasks('winnowcss');
    grunt.initConfig({ ${task}: { a: ${JSON.stringify({ ...target, dest: 'dist/site.css' })} } }); };`;
  const cwd = makeProject({ ...SITE, 'Gruntfile.js': gruntfile }, ['grunt']);
  return { cwd, log: (await grunt([task], { cwd })).stdout };
}

for (const [runner, run] of Object.entries({ Gulp: inGulp, Grunt: inGrunt })) {
  for (const task of ['uncss', 'purgecss']) {
    describe(`what ${task} tells the user in ${runner}`, () => {
      it('logs the sizes, and writes the report', async () => {
        const { cwd, log } = await run(task, { content: 'site/*.html', report: 'report.json' });
        assert.match(log, /site\.css.* \d+ B → \d+ B/);
        const { sheets, decisions, keepers } = JSON.parse(readText(cwd, 'report.json'));
        assert.deepEqual(
          sheets[0].steps.map(({ raw }) => raw),
          [CSS.length, CSS.indexOf('.other')],
        );
        assert.equal(decisions.find(({ text }) => text === '.box.late').reason.file, 'site/app.js');
        assert.ok(keepers.some(({ name }) => name === 'site/app.js'));
      });

      it('names the pattern that matched nothing, and writes no sheet', async () => {
        const { cwd, log } = await run(task, { content: 'public/**/*.html' });
        assert.ok(log.includes('"public/**/*.html"'), log);
        assert.ok(!fs.existsSync(path.join(cwd, 'dist')));
        if (task === 'purgecss') assert.match(log, /purgecss: no pages found.*"content"/);
      });

      it('names itself in a message about an option', async () => {
        const { log } = await run(task, { content: 'site/*.html', colour: 1, keyframes: 'all' });
        assert.ok(log.includes(`${task}: unknown option "colour"`) && log.includes(`${task}: option "keyframes"`), log);
      });
    });
  }
}
