// Which installed packages a site reaches. Any doubt takes a package in: a spare one costs only space.
//
//   <script src="node_modules/bootstrap/dist/js/bootstrap.js">   bootstrap, and what its package.json depends on
//   'node_modules/prism-' + theme                                every package whose name starts with `prism-`
//   baseUrl: 'node_modules'                                      every package that the site quotes or depends on
import path from 'node:path';
import { groupBy } from '../base/collections.js';
import { isRecord } from '../base/options.js';
import { foldedName, isInside, urlPath } from '../base/urls.js';
import { extensionOf, isForTools, isMarkup, kindOf, PACKAGE_FOLDERS } from './kinds.js';
import type { FolderFilter } from './left-out.js';
import { searchForNames } from './references.js';
import { searchableText } from './search.js';
import type { Site } from './site.js';

interface InstalledPackage {
  /** The `node_modules` or `bower_components` that holds it. */
  folder: string;
  name: string;
}

const SLASH = String.raw`(?:[/\\]|%2f)+`;
const PACKAGE_NAME = String.raw`(?:(?:@|%40)[\w.~-]+${SLASH})?[\w.~-]+`;
const ANY_PACKAGE_FOLDER = PACKAGE_FOLDERS.join('|');
/** Captures a folder of packages, the name after it if any, and a sign that more is joined to that name. */
const PACKAGE_PATH = new RegExp(
  String.raw`(${ANY_PACKAGE_FOLDER})(?:${SLASH}(${PACKAGE_NAME})(?=(["'\`]\s*[+.,]|[$<{*])?))?`,
  'gi',
);
const QUOTED_NAME = new RegExp(String.raw`["'\`=!]\/?(${PACKAGE_NAME})(?=["'\`/\s>])`, 'g');
/** Such as `../polymer/polymer.html`, by which one package reaches its neighbour. */
const UPWARD_PATH = /(?<![\w./-])(?:\.\/)?(?:\.\.\/)+[\w@.~/-]+/g;
/** Signs that a script runs in Node and not in a browser. */
const FOR_NODE =
  /^#!|\b__dirname\b|\bprocess\.(argv|cwd|exit)\b|(require\(|from )["'](node:\w+|fs|path|child_process)["']/;
/** In Markdown: an attribute, a link, or a value in the front matter. */
const LINK_IN_PROSE = /(?:\b(?:src|href)\s*=\s*["']?|\]\(|^\s*[\w-]+:\s+["']?(?=\S+$))[^\s"')>]+/gm;
/** Where a server can be told to answer some path from the folder. */
const SERVER_SETTINGS = /^(\.htaccess|_redirects|web\.config|netlify\.toml|(vercel|firebase|serve)\.json)$|\.conf$/i;

const spelledName = (written: string) => foldedName(urlPath(written).replace(/\/+/, '/'));

/** Adds to the site the packages that it reaches, whole and with all that they could load. */
export function addReachedPackages(filter: FolderFilter): void {
  const { site } = filter;
  const search = new PackageSearch(filter);
  const own = [...site.files];
  const isServed = (file: string, text: string) =>
    isMarkup(file) ||
    !(isForTools(file) || (kindOf(file) === 'script' && FOR_NODE.test(text))) ||
    isLinked(site, file, own);
  /** The site's own texts that hold the pattern, as far as a browser or a server acts on them. */
  function* servedTexts(pattern: RegExp): Generator<{ file: string; text: string }> {
    for (const file of own) {
      const text = searchableText(site, file);
      if (text.search(pattern) === -1 || !isServed(file, text)) continue;
      const isProse = /^(md|markdown|txt|rst)$/.test(extensionOf(file));
      yield { file, text: isProse ? (text.match(LINK_IN_PROSE) ?? []).join('\n') : text };
    }
  }
  for (const { file, text } of servedTexts(new RegExp(ANY_PACKAGE_FOLDER, 'i'))) {
    const isCode = isMarkup(file) || kindOf(file) === 'script' || extensionOf(file) === 'json';
    search.readOwn(text, isCode || SERVER_SETTINGS.test(path.basename(file)));
  }
  search.finish(servedTexts(QUOTED_NAME));
}

/** A browser does get some files that look like a tool's: `systemjs.config.js`, a bundle, Less compiled in the page. */
function isLinked(site: Site, file: string, own: string[]): boolean {
  if (!/^(less|[cm]?[jt]sx?|coffee)$/.test(extensionOf(file))) return false;
  const { name, base } = path.parse(file);
  const search = searchForNames([base, name]);
  return own.some((other) => {
    const mayLoad = isMarkup(other) || (kindOf(other) === 'script' && other !== file && !isForTools(other));
    const text = mayLoad ? searchableText(site, other) : '';
    if (!text.includes(name) || (!isMarkup(other) && FOR_NODE.test(text))) return false;
    return search(text).some(
      ({ folders, opensValue, end }) => (folders || opensValue) && /["'?>]/.test(text.charAt(end)),
    );
  });
}

class PackageSearch {
  readonly #site: Site;
  readonly #installed: InstalledPackage[];
  readonly #byName: Map<string, InstalledPackage[]>;
  readonly #reached = new Set<InstalledPackage>();
  /** Which of `PACKAGE_FOLDERS` the site names alone, to join it to a package's name at run time. */
  readonly #namedAlone = new Set<string>();

  constructor(readonly filter: FolderFilter) {
    this.#site = filter.site;
    this.#installed = filter.packageFolders.flatMap((folder) => {
      filter.onFolder?.(folder);
      const namesIn = (parent: string) => [...this.#site.namesIn(parent).values()].flat().sort();
      return namesIn(folder)
        .flatMap((name) => (name[0] === '@' ? namesIn(path.join(folder, name)).map((own) => `${name}/${own}`) : name))
        .map((name) => ({ folder, name }));
    });
    this.#byName = groupBy(this.#installed, ({ name }) => foldedName(name));
  }

  /** `mayJoin` says that the text is code or settings, which can put a path together. */
  readOwn(text: string, mayJoin: boolean): void {
    for (const [, folder, written, joined] of text.matchAll(PACKAGE_PATH)) {
      if (written === undefined) {
        if (mayJoin) this.#namedAlone.add(folder!.toLowerCase());
        continue;
      }
      const name = spelledName(written);
      this.#reach(name);
      if (joined) for (const other of this.#byName.keys()) if (other.startsWith(name)) this.#reach(other);
    }
  }

  /** Adds the packages to the site, and notes the others as left out. `own` is read only if needed. */
  finish(own: Iterable<{ text: string }>): void {
    const { filter } = this;
    if (this.#namedAlone.size) this.#reachNamedElsewhere(own);
    const included = filter.packageFolders.flatMap((folder) => filter.listIncluded(folder));
    for (const file of included) this.#site.add(file);
    // Reading a package may reach more, so the set grows meanwhile.
    for (const { folder, name } of this.#reached) {
      for (const file of filter.listPackage(folder, name)) this.#readPackaged(this.#site.add(file));
    }
    for (const each of this.#installed) {
      const top = path.join(each.folder, each.name);
      if (
        !this.#reached.has(each) &&
        each.name[0] !== '.' &&
        !filter.leftOut.has(this.#site.name(top)) &&
        !included.some((file) => isInside(top, file))
      )
        filter.leftOut.set(this.#site.name(top), 'package');
    }
  }

  #reach(name: string): void {
    for (const each of this.#byName.get(name) ?? []) this.#reached.add(each);
  }

  /** Bower installs only for browsers. Of npm's packages, any that the site quotes or depends on may be meant. */
  #reachNamedElsewhere(own: Iterable<{ text: string }>): void {
    for (const each of this.#installed)
      if (this.#namedAlone.has('bower_components') && each.folder.endsWith('bower_components')) this.#reached.add(each);
    if (!this.#namedAlone.has('node_modules')) return;
    for (const { text } of own) {
      for (const [, name] of text.matchAll(QUOTED_NAME)) this.#reach(spelledName(name!.replace(/\.m?js$/, '')));
    }
    for (const folder of this.filter.packageFolders) this.#reachDependencies(path.join(folder, '../package.json'));
  }

  #readPackaged(file: string): void {
    if (/^(package|\.?bower)\.json$/.test(path.basename(file))) return this.#reachDependencies(file);
    if (kindOf(file) === 'other' || isForTools(file)) return;
    const text = searchableText(this.#site, file);
    for (const written of new Set(text.match(UPWARD_PATH))) {
      const target = path.resolve(path.dirname(file), written);
      for (const folder of this.filter.packageFolders.filter((each) => isInside(each, target))) {
        const [first, second] = path.relative(folder, target).split(path.sep);
        this.#reach(foldedName(first![0] === '@' ? `${first}/${second}` : first!));
      }
    }
    // A bundle spells the paths that it was made from, so only those count that start at the server's root.
    for (const { 2: written, index } of text.matchAll(PACKAGE_PATH))
      if (written && /["'(]\/$/.test(text.slice(index - 2, index))) this.#reach(spelledName(written));
  }

  #reachDependencies(manifestFile: string): void {
    let manifest: unknown;
    try {
      manifest = JSON.parse(this.#site.reader.peek(manifestFile).toString().trim());
    } catch {
      return;
    }
    for (const field of ['dependencies', 'peerDependencies', 'optionalDependencies']) {
      const listed = isRecord(manifest) && manifest[field];
      if (isRecord(listed)) for (const name of Object.keys(listed)) this.#reach(foldedName(name));
    }
  }
}
