const gulp = require('gulp');
const { cssmin, uncss } = require('winnowcss/gulp');

exports.default = () => gulp.src('src/**', { encoding: false }).pipe(uncss()).pipe(cssmin()).pipe(gulp.dest('dist'));
