// Runs the real commands as child processes. They use dist/, so build first.
import { execFile } from 'node:child_process';
import path from 'node:path';
import { projectRoot, readText } from './folders.js';

export const bins = {
  winnowcss: path.join(projectRoot, JSON.parse(readText(projectRoot, 'package.json')).bin.winnowcss),
  grunt: path.join(projectRoot, 'node_modules/grunt/bin/grunt'),
  gulp: path.join(projectRoot, 'node_modules/gulp/bin/gulp.js'),
  gulp4: path.join(projectRoot, 'node_modules/gulp4/bin/gulp.js'),
};

/** Resolves to `{ status, stdout, stderr }` whatever the status. `options` are execFile's, plus `input`. */
export function runProgram(program, args, { input = '', ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(program, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? 1) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

export const runNode = (args, options) => runProgram(process.execPath, args, options);
export const winnowcss = (args, options) => runNode([bins.winnowcss, ...args], options);
export const grunt = (args, options) => runNode([bins.grunt, '--no-color', ...args], options);
export const gulp = (args, options) => runNode([bins.gulp, ...args], options);
