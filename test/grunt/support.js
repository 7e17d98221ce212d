import { runNode } from '../support/commands.js';
import { makeProject, readFolder } from '../support/folders.js';

/** The installed name of each release. */
export const GRUNTS = { '0.4.5': 'grunt04', '1.0': 'grunt10', 1.3: 'grunt13', current: 'grunt' };

/** A project whose Gruntfile has `code` as its body. Grunt 0.4 has no command of its own, so a script starts it. */
export function gruntProject(release, code, files = {}, packages = []) {
  const cwd = makeProject(
    { ...files, 'Gruntfile.js': `module.exports = (grunt) => {\n${code}\n};`, 'start.js': "require('grunt').cli();" },
    [`grunt=${release}`, ...packages],
  );
  return { cwd, grunt: (...args) => runNode(['start.js', '--no-color', ...args], { cwd }) };
}

export const configured = (config) =>
  `grunt.loadNpmTasks('winnowcss');\ngrunt.initConfig(${JSON.stringify(config, null, 2)});`;

export const page = (body, sheet = 'site.css') =>
  `<!doctype html>\n<meta charset="utf-8">\n<title>Case</title>\n<link rel="stylesheet" href="${sheet}">\n${body}\n`;

export const filesIn = (cwd, folder) => readFolder(`${cwd}/${folder}`);
