import assert from 'node:assert/strict';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { GULPS, runChain } from './support.js';

const page = (body) => `<!doctype html>
<!-- build:css styles/vendor.css -->
<link rel="stylesheet" href="styles/grid.css">
<!-- endbuild -->
<!-- build:css styles/site.css -->
<link rel="stylesheet" href="styles/base.css">
<link rel="stylesheet" href="styles/menu.css">
<!-- endbuild -->
${body}
<!-- build:js scripts/site.js -->
<script src="scripts/menu.js"></script>
<!-- endbuild -->`;

const APP = {
  'app/index.html': page('<nav class="menu row"></nav>'),
  'app/about.html': page('<p class="story"></p>'),
  'app/styles/grid.css': '.row { top: 1px }\n.column { top: 9px }',
  'app/styles/base.css': '.story { top: 2px }\n.unused { top: 9px }',
  'app/styles/menu.css': '.menu.expanded { top: 3px }',
  'app/scripts/menu.js': "document.querySelector('.menu').classList.add('expanded');",
};
const BUNDLES = ['.row{top:1px}', '.story{top:2px}.menu.expanded{top:3px}'];

/** The text of each sheet that a built page links. */
const linkedBy = (name, dist) => [...dist[name].matchAll(/href="(.+?)"/g)].map(([, url]) => dist[url]);

const SASS = {
  'app/index.html': '<!doctype html><link rel="stylesheet" href="styles/main.css"><p class="tag">',
  'app/styles/_tag.scss': '.unused {\n  top: 0;\n}\n\n.tag {\n  user-select: none;\n}\n',
  'app/styles/main.scss': '@use "tag";\n',
};
const sass = `require('gulp-sass')(require('sass'))`;

for (const version of GULPS) {
  describe(`beside other plugins in ${version}`, () => {
    async function built(files, chain) {
      const result = await runChain(version, files, `${chain}.pipe(gulp.dest('dist'))`);
      assert.equal(result.status, 0, result.output);
      assert.match(result.output, /Finished 'default'/);
      return result;
    }

    for (const [how, ours] of Object.entries({
      'inside gulp-if': `.pipe(when('*.css', uncss({ html: ['app/*.html'] }))).pipe(when('*.css', cleanCss()))`,
      'on the whole stream': `.pipe(uncss()).pipe(cleanCss())`,
    })) {
      it(`works between gulp-useref and gulp-rev, ${how}`, async () => {
        const { dist } = await built(
          APP,
          `gulp.src('app/*.html')
            .pipe(require('gulp-useref')())
            ${ours}
            .pipe(when(/\\.(css|js)$/, require('gulp-rev')()))
            .pipe(require('gulp-rev-replace')())`,
        );
        assert.match(dist['index.html'], /styles\/site-\w{10}\.css/);
        assert.deepEqual([linkedBy('index.html', dist), linkedBy('about.html', dist)], [BUNDLES, BUNDLES]);
      });
    }

    it('renames in the pages and bundles of gulp-useref', async () => {
      const { dist } = await built(APP, `gulp.src('app/*.html').pipe(require('gulp-useref')()).pipe(selectors())`);
      const [, menu, expanded] = /\.(\w)\.(\w) \{ top: 3px/.exec(dist['styles/site.css']);
      assert.match(dist['index.html'], new RegExp(`class="${menu} `));
      assert.equal(dist['scripts/site.js'], `document.querySelector('.${menu}').classList.add('${expanded}');`);
    });

    it("works in gulp-usemin's pipeline for each block", async () => {
      const { dist } = await built(
        APP,
        `gulp.src('app/*.html').pipe(require('gulp-usemin')({
          css: [() => uncss({ html: ['app/*.html'] }), cleanCss, require('gulp-rev')],
          js: [],
        }))`,
      );
      assert.deepEqual([linkedBy('index.html', dist), linkedBy('about.html', dist)], [BUNDLES, BUNDLES]);
    });

    it('works after gulp-usemin', async () => {
      const { dist } = await built(
        APP,
        `gulp.src('app/*.html').pipe(require('gulp-usemin')()).pipe(uncss()).pipe(cleanCss())`,
      );
      assert.deepEqual([linkedBy('index.html', dist), linkedBy('about.html', dist)], [BUNDLES, BUNDLES]);
    });

    it('keeps the prefixes of gulp-autoprefixer, and a map that leads to the Sass', async () => {
      const { dist } = await built(
        SASS,
        `gulp.src('app/styles/*.scss', { base: 'app' })
          .pipe(require('gulp-sourcemaps').init())
          .pipe(${sass}())
          .pipe(require('gulp-autoprefixer')({ overrideBrowserslist: ['ie 11'] }))
          .pipe(uncss({ html: ['app/index.html'] }))
          .pipe(cleanCss())
          .pipe(require('gulp-sourcemaps').write('.'))`,
      );
      const [css, ...rest] = dist['styles/main.css'].split('\n');
      assert.equal(css, '.tag{-ms-user-select:none;user-select:none}');
      assert.equal(rest.join(''), '/*# sourceMappingURL=main.css.map */');
      const map = new TraceMap(dist['styles/main.css.map']);
      const { source, line } = originalPositionFor(map, { line: 1, column: 0 });
      assert.match(source, /_tag\.scss$/);
      assert.equal(line, 5);
      assert.equal(map.sourcesContent[map.resolvedSources.indexOf(source)], SASS['app/styles/_tag.scss']);
    });

    // Gulp 5's `src` itself fails if the plugin that directly follows it does.
    for (const first of [`require('gulp-sourcemaps').init()`, 'plumber()']) {
      it(`ends when sass.logError ends its input early, after ${first}`, async () => {
        const later = Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`app/styles/z${n}.scss`, '.tag { top: 0 }']));
        const { dist, output } = await built(
          { ...SASS, 'app/styles/print.scss': '.tag { top: $gone }', ...later },
          `gulp.src(['app/styles/main.scss', 'app/styles/print.scss', 'app/styles/z*.scss'])
            .pipe(${first})
            .pipe(${sass}.sync().on('error', ${sass}.logError))
            .pipe(uncss({ html: ['app/index.html'] }))
            .pipe(cleanCss())`,
        );
        assert.match(output, /Undefined variable/);
        assert.doesNotMatch(output, /write after end/);
        assert.equal(dist['main.css'], '.tag{user-select:none}');
      });
    }
  });
}
