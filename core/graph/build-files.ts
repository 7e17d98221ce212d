// A script that a page links may not be there yet, because the same gulpfile or Gruntfile makes it later or at the same
// time. Its sources are then among the scripts that this build file names:
//
//   gulp.src(['node_modules/bootstrap/js/modal.js', paths.src + '/js/*.js']).pipe(concat('theme.min.js'))
import path from 'node:path';
import { WILDCARD } from '../names/mentions.js';
import { collapseWildcards } from '../names/patterns.js';
import { isTaskRunnerScript, PACKAGE_FOLDERS } from '../site/kinds.js';
import { findPaths, type FileFinder } from '../site/references.js';
import type { Site } from '../site/site.js';

const SCRIPT_ENDING = /\.js(?=["'`])/g;
/** Grunt's templates, those of JavaScript, and the wildcards of a glob. */
const VARIABLE_PART = /<%[^%]*%>|\$?\{[^{}]*\}|\*\*\/|\*/g;
/** A path may be joined to a variable that holds one of these. */
const BASES = ['.', ...PACKAGE_FOLDERS];

/** The scripts that the build file in the project's root names. `finder` searches the project. */
export function scriptsOfBuildFile(site: Site, finder: FileFinder): string[] {
  const buildFiles = [...site.namesIn(site.root).values()]
    .flat()
    .filter(isTaskRunnerScript)
    .map((name) => path.join(site.root, name))
    .filter((file) => site.exists(file));
  const patterns = buildFiles
    .flatMap((file) => findPaths(site.text(file), SCRIPT_ENDING, 'string'))
    .map(({ written }) => collapseWildcards(written.replace(VARIABLE_PART, WILDCARD)))
    // A pattern without a folder's name, such as gulp-if's `*.js`, picks files from a stream.
    .filter((pattern) => !pattern.startsWith('!') && /\w\//.test(pattern));
  const scripts = patterns.flatMap((pattern) => {
    const tail = pattern.startsWith(WILDCARD) ? pattern.slice(1) : pattern;
    if (tail.includes(WILDCARD)) return finder.find(pattern, []);
    const spelled = BASES.map((base) => path.join(site.root, base, tail)).filter((file) => site.exists(file));
    return spelled.length ? spelled : finder.find(pattern, []);
  });
  return [...new Set(scripts)];
}
