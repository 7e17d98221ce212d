// `gulp build` writes dist. `gulp serve` also serves it, and updates the browser at each change.
const gulp = require('gulp');
const autoprefixer = require('gulp-autoprefixer');
const plumber = require('gulp-plumber');
const sass = require('gulp-sass')(require('sass'));
const sourcemaps = require('gulp-sourcemaps');
const browserSync = require('browser-sync').create();
// This line replaces gulp-uncss and gulp-clean-css.
const { cleanCss, uncss } = require('winnowcss/gulp');

const PAGES_AND_SCRIPTS = ['app/*.html', 'app/scripts/*.js'];

// After an error the watcher goes on, but `gulp build` still fails.
function onError(error) {
  console.error(error.toString());
  process.exitCode = 1;
  this.emit('end');
}

function styles() {
  return gulp
    .src('app/styles/*.scss', { base: 'app' })
    .pipe(plumber(onError))
    .pipe(sourcemaps.init())
    .pipe(sass())
    .pipe(autoprefixer())
    .pipe(uncss({ html: ['app/*.html'] }))
    .pipe(cleanCss())
    .pipe(sourcemaps.write('.'))
    .pipe(gulp.dest('dist'))
    .pipe(browserSync.stream({ match: '**/*.css' }));
}

function copy() {
  return gulp.src(PAGES_AND_SCRIPTS, { base: 'app' }).pipe(gulp.dest('dist'));
}

function reload(done) {
  browserSync.reload();
  done();
}

function listen(done) {
  const port = Number(process.env.PORT ?? 3000);
  browserSync.init({ server: 'dist', listen: '127.0.0.1', port, ui: false, online: false, open: false }, done);
}

function watch() {
  gulp.watch('app/styles/**/*.scss', styles);
  // Pages and scripts decide which rules stay, so the styles are built again too.
  gulp.watch(PAGES_AND_SCRIPTS, gulp.series(copy, styles, reload));
}

exports.build = gulp.parallel(styles, copy);
exports.serve = gulp.series(exports.build, listen, watch);
exports.default = exports.build;
