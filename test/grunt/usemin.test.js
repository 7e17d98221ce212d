import assert from 'node:assert/strict';
import { readText } from '../support/folders.js';
import { configured, filesIn, gruntProject, GRUNTS } from './support.js';

const FILES = {
  'app/index.html': `<!doctype html>
<meta charset="utf-8">
<title>Case</title>
<!-- build:css(.) styles/vendor.css -->
<link rel="stylesheet" href="bower_components/kit/kit.css">
<!-- endbuild -->
<!-- build:css(.tmp) styles/main.css -->
<link rel="stylesheet" href="styles/main.css">
<!-- endbuild -->
<p class="note btn">
<!-- build:js scripts/main.js -->
<script src="scripts/a.js"></script>
<script src="scripts/b.js"></script>
<!-- endbuild -->
`,
  'app/scripts/a.js': 'var note = document.querySelector(".note");',
  'app/scripts/b.js': 'note.classList.add("open");',
  'bower_components/kit/kit.css': '.btn { top: 1px }\n.badge { top: 2px }\n',
  '.tmp/styles/main.css': '.note { top: 3px }\n.open { top: 4px }\n.spare { top: 5px }\n',
};

const CONFIG = {
  useminPrepare: {
    html: 'app/index.html',
    options: { dest: 'dist', flow: { steps: { js: ['concat'], css: ['concat', 'cssmin'] }, post: {} } },
  },
  copy: { dist: { expand: true, cwd: 'app', src: '*.html', dest: 'dist' } },
  usemin: { html: 'dist/*.html' },
  purgecss: {
    dist: { options: { content: ['dist/*.html'] }, expand: true, src: 'dist/styles/*.css' },
  },
};
const PLUGINS = ['grunt-usemin', 'grunt-contrib-concat', 'grunt-contrib-copy'];
const CODE = `${configured(CONFIG)}\n${JSON.stringify(PLUGINS)}.forEach(grunt.loadNpmTasks);`;
const YEOMAN_ORDER = ['useminPrepare', 'concat', 'cssmin', 'copy', 'usemin'];

describe('beside grunt-usemin and grunt-contrib-concat', () => {
  for (const [version, release] of Object.entries(GRUNTS)) {
    it(`runs the generated cssmin target, then purges the built sheets, on Grunt ${version}`, async () => {
      const { cwd, grunt } = gruntProject(release, CODE, FILES, PLUGINS);
      const { status, stdout } = await grunt(...YEOMAN_ORDER, 'purgecss');
      assert.equal(status, 0, stdout);
      assert.match(stdout, /Running "cssmin:generated"/);
      assert.doesNotMatch(stdout, /not found|matches no file/);
      const dist = filesIn(cwd, 'dist');
      assert.equal(dist['styles/vendor.css'], '.btn{top:1px}');
      assert.equal(dist['styles/main.css'], '.note{top:3px}.open{top:4px}');
      assert.deepEqual(dist['index.html'].match(/(?<=(?:href|src)=")[^"]+/g), [
        'styles/vendor.css',
        'styles/main.css',
        'scripts/main.js',
      ]);
    });
  }
});

describe('uncss on sheets that an earlier task has staged', () => {
  const CSS = '.note{background:url(../images/a.png?v=1)}';
  const CASES = {
    "usemin's joined sheet, in place": ['.tmp/concat/styles/vendor.css', ['.tmp/concat/styles/vendor.css']],
    'a built sheet, in place': ['dist/css/all.css', ['dist/css/all.css']],
    'a built copy of the styles folder': ['dist/styles/all.css', ['build/styles/main.css']],
    'a compiled sheet with that of a package': [
      'dist/styles/all.css',
      ['bower_components/kit/kit.css', '.tmp/styles/main.css'],
    ],
  };
  for (const [name, [dest, sheets]] of Object.entries(CASES)) {
    it(`keeps the URLs of ${name}`, async () => {
      const options = { stylesheets: sheets.map((sheet) => `../${sheet}`) };
      const config = configured({ uncss: { dist: { options, src: 'app/*.html', dest } } });
      const { cwd, grunt } = gruntProject(Object.values(GRUNTS)[0], config, { ...FILES, [sheets.at(-1)]: CSS });
      const { status, stdout } = await grunt('uncss');
      assert.equal(status, 0, stdout);
      assert.deepEqual(readText(cwd, dest).match(/url\(.*?\)/g), ['url(../images/a.png?v=1)']);
    });
  }
});
