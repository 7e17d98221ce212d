// The releases of Gulp, Grunt and PostCSS that we support, the current one first.
// `installs` is the package for makeProject, and `args` make Node run the default task in that project.

const gulp = (name, installed) => ({ name, installs: `gulp=${installed}`, args: ['node_modules/gulp/bin/gulp.js'] });

// Grunt 0.4 has no command of its own.
const grunt = (name, installed) => ({
  name,
  installs: `grunt=${installed}`,
  args: ['-e', "require('grunt').tasks([], { color: false })"],
});

export const GULPS = [gulp('Gulp 5', 'gulp'), gulp('Gulp 4', 'gulp4'), gulp('Gulp 3.9', 'gulp3')];

export const GRUNTS = [
  grunt('current Grunt', 'grunt'),
  grunt('Grunt 1.3', 'grunt13'),
  grunt('Grunt 1.0', 'grunt10'),
  grunt('Grunt 0.4', 'grunt04'),
];

export const POSTCSSES = [
  { name: 'PostCSS 8', installs: 'postcss' },
  { name: 'PostCSS 7', installs: 'postcss=postcss7' },
];
