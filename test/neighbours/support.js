// Projects with a real Gulp of each major version, and the plugins that legacy gulpfiles use beside ours.
import fs from 'node:fs';
import path from 'node:path';
import { runNode } from '../support/commands.js';
import { makeProject, readFolder, writeFiles } from '../support/folders.js';

/** The names under which Gulp 3.9, 4 and 5 are installed. */
export const GULPS = ['gulp3', 'gulp4', 'gulp'];

export const NEIGHBOURS = [
  'browser-sync',
  'gulp-autoprefixer',
  'gulp-if',
  'gulp-plumber',
  'gulp-rev',
  'gulp-rev-replace',
  'gulp-sass',
  'gulp-sourcemaps',
  'gulp-usemin',
  'gulp-useref',
  'sass',
];

const PRELUDE = `
  const gulp = require('gulp');
  const plumber = require('gulp-plumber');
  const when = require('gulp-if');
  const { cleanCss, critical, cssmin, processhtml, selectors, uncss } = require('winnowcss/gulp');
`;

export const GULP_BIN = 'node_modules/gulp/bin/gulp.js';

export const gulpProject = (version, files, gulpfile = '') =>
  makeProject({ ...files, 'gulpfile.js': PRELUDE + gulpfile }, [`gulp=${version}`, ...NEIGHBOURS]);

/** Resolves to the status, all that was printed, and the files in `dist`. */
export async function runGulp(cwd, ...tasks) {
  const { status, stdout, stderr } = await runNode([GULP_BIN, '--no-color', ...tasks], { cwd });
  const dist = path.join(cwd, 'dist');
  return { status, output: stdout + stderr, dist: fs.existsSync(dist) ? readFolder(dist) : {} };
}

/** Runs a default task that returns the expression `chain`. */
export const runChain = (version, files, chain) =>
  runGulp(gulpProject(version, files, `gulp.task('default', () => ${chain});`));

/** Saves `files` again and again until `wait` resolves: a watcher misses a change as it starts, or just after another. */
export async function whileSaving(cwd, files, wait) {
  writeFiles(cwd, files);
  const timer = setInterval(() => writeFiles(cwd, files), 1000);
  try {
    await wait();
  } finally {
    clearInterval(timer);
  }
}
