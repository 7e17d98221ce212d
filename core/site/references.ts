// References to files in text that is searched, not parsed: strings, attribute values, lists and settings.
//
// `findPaths` says where a text spells a path. In `load(base + "/parts/menu.html?v=2")` that is `/parts/menu.html`.
// `FileFinder` says which files a path may mean when its start is unknown. Here that is `parts/menu.html` and
// `en/parts/menu.html`, but not `menu.html`.
import path from 'node:path';
import { groupBy, lazily, memoised } from '../base/collections.js';
import type { Range } from '../base/edits.js';
import { foldedName, isAbsoluteUrl, urlPath } from '../base/urls.js';
import { WILDCARD } from '../names/mentions.js';
import { regExp, fitsPattern } from '../names/patterns.js';
import { mayHoldNames } from './kinds.js';
import { resolveUrl } from './resolve.js';
import type { Site } from './site.js';

export interface SpelledPath extends Range {
  /** The whole path, as written. */
  written: string;
  /** The part of it that matched the ending that was sought. */
  ending: string;
}

const LONGEST_PATH = 2000;

/** A pattern that captures the run of these characters before its `lastIndex`. */
const runBefore = (character: string) => new RegExp(`(?<=((?:${character}){0,${LONGEST_PATH}}))`, 'y');

/** How far back a path reaches from its ending, by where it stands. `\x60` is the backtick. */
const PATH_SYNTAX = {
  /** In a string or an attribute's value, which may list several. */
  value: runBefore(String.raw`[^\s"'\x60<>(){}=,;|[\]?#]`),
  /** In source code, where operators end it too, and a slash may be escaped. */
  code: runBefore(String.raw`[^\s"'\x60<>(){}=,;|[\]?#*^$&!\\]|\\(?=/)`),
  /** A single URL, whose folders may have punctuation in their names. */
  url: runBefore(String.raw`[^\s"'\x60<>(){}=]`),
  /** A whole string, which may be a glob or a template. */
  string: runBefore(String.raw`[^"'\x60\n]`),
};

/** The paths in a text that end in a match of `endings`, which is a global pattern. */
export function findPaths(text: string, endings: RegExp, syntax: keyof typeof PATH_SYNTAX): SpelledPath[] {
  const before = PATH_SYNTAX[syntax];
  const paths: SpelledPath[] = [];
  for (const { 0: ending, index } of text.matchAll(endings)) {
    before.lastIndex = index;
    const start = index - before.exec(text)![1]!.length;
    const end = index + ending.length;
    paths.push({ start, end, written: text.slice(start, end), ending });
  }
  return paths;
}

const ANY_EXTENSION = regExp('gi')`\.[a-z][a-z\d]{1,9}(?=$|[\s"'\`<>(),;|?#}${WILDCARD}\\])`;
const LONGEST_PATH_WITH_SPACES = 200;

/** The paths of pages, partials, sheets, scripts and data that a string spells. They may have wildcards. */
export function namedFiles(text: string): string[] {
  if (!text.includes('.')) return [];
  const paths = findPaths(text, ANY_EXTENSION, 'value').filter(({ start, written, ending }, at, all) => {
    const isInQuery = text[start - 1] === '?' || text[start - 1] === '#';
    const goesOn = all[at + 1]?.start === start;
    return written !== ending && !isInQuery && !goesOn;
  });
  const mayBeOnePath = text.length < LONGEST_PATH_WITH_SPACES && text.includes(' ') && !/["'<>\n]/.test(text);
  const candidates = [...paths.map(({ written }) => written), ...(mayBeOnePath ? [text] : [])];
  // What follows a dot in a string is mostly no extension, as in `div.menu`, so only known ones count.
  return [...new Set(candidates.filter(mayHoldNames))];
}

export interface PathToName extends SpelledPath {
  /** What stands before the name: nothing, or folders with a final slash. */
  folders: string;
  /** It opens a string, an attribute's value, a `url()` or a Markdown link, or follows a template's code. */
  opensValue: boolean;
}

const AFTER_FILE_NAME = String.raw`(?=["'\x60?#)>\s\\$]|$)`;
const VALUE_OPENING = /(?:["'`}]|\w=|url\(|\]\()$/;

const escaped = (text: string) => text.replace(/[^\w/-]/g, '\\$&');

/** A search for the paths whose last step is one of these, in any letter case. A path may go on after one of `folders`. */
export function searchForNames(names: readonly string[], folders: ReadonlySet<string> = new Set()) {
  const choices = names.map((name) => escaped(name) + (folders.has(name) ? '' : AFTER_FILE_NAME));
  const endings = new RegExp(choices.join('|'), 'gi');
  return (text: string): PathToName[] =>
    findPaths(text, endings, 'url')
      .map((found) => ({
        ...found,
        folders: found.written.slice(0, -found.ending.length),
        opensValue: VALUE_OPENING.test(text.slice(Math.max(0, found.start - 'url('.length), found.start)),
      }))
      .filter((found) => !found.folders || found.folders.endsWith('/'));
}

/** `/`, `./` and `../` at the start of a path or after a wildcard. */
const RELATIVE_STEPS = regExp('g')`^(\.{0,2}/)+|(?<=${WILDCARD}/)(\.{1,2}/)+`;

/** What a path says of its file whatever its base, in one letter case: `css/site.css` for `../CSS/site.css`. */
export const tailOf = (spelled: string): string => foldedName(spelled).replace(RELATIVE_STEPS, '');

/** Whether one path ends in all the steps of another, as `en/css/site.css` ends in `../css/site.css`. */
export const endsInPath = (whole: string, part: string): boolean => `/${tailOf(whole)}`.endsWith(`/${tailOf(part)}`);

/** Finds the files that a path may mean. The path need not be complete, and may have wildcards. */
export class FileFinder {
  readonly #entries = lazily(() =>
    [...this.listFiles()].filter(mayHoldNames).map((file) => ({ file, name: `/${foldedName(this.site.name(file))}` })),
  );
  readonly #byBaseName = lazily(() => groupBy(this.#entries(), ({ name }) => path.posix.basename(name)));
  readonly #fitting = memoised((tail: string) => {
    const pieces = (tail.startsWith(WILDCARD) ? tail : `${WILDCARD}/${tail}`).split(WILDCARD);
    return this.#entries()
      .filter(({ name }) => fitsPattern(name, pieces))
      .map(({ file }) => file);
  });

  /** `listFiles` gives the files to search, and is called only once a path leads nowhere as it stands. */
  constructor(
    readonly site: Site,
    readonly listFiles: () => Iterable<string>,
  ) {}

  /** The files that a URL leads to from any of `bases`. If there are none, those that it leads to from some other base. */
  find(url: string, bases: readonly string[]): string[] {
    if (!url.includes(WILDCARD)) {
      const files = this.resolve(url, bases);
      if (files.length || isAbsoluteUrl(url)) return files;
    }
    return this.endingIn(urlPath(url));
  }

  /** The files that a complete URL leads to from these bases. */
  resolve(url: string, bases: readonly string[]): string[] {
    const targets = bases.map((base) => resolveUrl(this.site, url, base));
    return targets.flatMap((target) => (target.type === 'file' ? [target.file] : []));
  }

  /** The files whose paths end in the steps of this one. */
  endingIn(spelled: string): string[] {
    return this.#fitting(tailOf(spelled));
  }

  /** The files with the same last step as this path, in any folder. */
  namesakes(spelled: string): string[] {
    return (this.#byBaseName().get(path.posix.basename(foldedName(spelled))) ?? []).map(({ file }) => file);
  }

  withExtension(...extensions: string[]): string[] {
    return extensions.flatMap((extension) => this.endingIn(`${WILDCARD}.${extension}`));
  }
}
