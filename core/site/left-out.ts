// What a folder holds that is no part of its site.
import fs from 'node:fs';
import path from 'node:path';
import { hasContents } from '../base/atomic-write.js';
import { lazily, memoised } from '../base/collections.js';
import { realPath } from '../base/disk-paths.js';
import { globTest, isFile } from '../base/globs.js';
import { toList } from '../base/options.js';
import { toPosix } from '../base/urls.js';
import { listFolder, listPiped } from './collect.js';
import { mayGoOn, startOf } from './file-start.js';
import { isInPackage, isPackageFolder, isToolState, projectFileTest } from './kinds.js';
import { ownOutputKind } from './own-outputs.js';
import { findReferrers } from './referrers.js';
import { hasSecretName, isData, secrecyOf, type Secrecy } from './secrets.js';
import type { Site } from './site.js';
import type { FilterOptions, LeftOut } from '../types.js';

export type { FilterOptions, LeftOut } from '../types.js';

/** Code names these only to pass over them. */
const CLUTTER = /(\.DS_Store|Thumbs\.db|\.facts)$/;

/** Package managers and git-annex keep a site's real files in a tool's folder, and link to them. */
const STORE = /(^|\/)(\.yarn|\.pnpm-store|\.git\/annex)\//;
/** Data up to this size, such as a source map, is searched to its end for a key. */
const LARGEST_SEARCHED = 8 * 2 ** 20;

function isLink(entry: string): boolean {
  try {
    return fs.lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

/** Lists the folders of one site, and notes what it leaves out. */
export class FolderFilter {
  readonly leftOut = new Map<string, LeftOut['reason']>();
  /** Folders of installed packages. They are listed later, when it is known which packages the site reaches. */
  readonly packageFolders: string[] = [];
  /** The maps of names that the site loads. They are empty until the build has given out its names. */
  readonly linkedMaps = new Set<string>();
  /** The names of the files that are left out only unless the site refers to them. */
  readonly #unlessReferred = new Set<string>();
  readonly #realFolder = memoised(realPath);
  readonly #isProjectFile = lazily(() => projectFileTest([...this.site.namesIn(this.site.root).values()].flat()));
  readonly #excludes: (name: string) => boolean;
  readonly #hasExceptions: boolean;
  readonly #includes: (name: string) => boolean;
  readonly #includesByName: (name: string) => boolean;
  readonly #includedSteps: Set<string>;
  /** Each glob of `include` up to its first wildcard. */
  readonly #includeBases: string[];

  /** `skips` holds for what is no input at all. `onFolder` hears of each folder just before it is listed. */
  constructor(
    readonly site: Site,
    { exclude, include }: FilterOptions,
    readonly skips: (entry: string) => boolean,
    readonly onFolder?: (folder: string) => void,
  ) {
    this.#excludes = globTest(toList(exclude));
    this.#hasExceptions = toList(exclude).some((glob) => glob.startsWith('!'));
    this.#includes = globTest(toList(include));
    this.#includesByName = globTest(toList(include), { throughFolders: false });
    this.#includedSteps = new Set(toList(include).flatMap((glob) => glob.split(/[/\\]/).slice(0, -1)));
    this.#includeBases = toList(include).map((glob) => toPosix(glob).replace(/^\.?\/|[*?[{(].*/g, ''));
  }

  /** The files below the root, without those of packages. */
  listOwn(): string[] {
    return this.#list(this.site.root, (entry, name, isFolder) => {
      if (!isFolder || !isPackageFolder(name)) return false;
      this.packageFolders.push(entry);
      return true;
    });
  }

  /**
   * Call it once the site has its own files. Takes back those that were left out on a guess and that the site refers
   * to, and warns of any other that it refers to. `written` are the files that this very build writes into the source.
   */
  settleReferences(written: { reports: readonly string[]; maps: readonly string[] }): void {
    const { site } = this;
    const reports = written.reports.map((file) => site.name(file));
    const maps = written.maps.map((file) => site.name(file));
    const doubted = [...this.leftOut]
      .filter(([name, reason]) => reason !== 'excluded' && !CLUTTER.test(name))
      .map(([name, reason]) => (reason === 'tool' && !this.#isFile(name) ? `${name}/` : name));
    const names = [...doubted, ...reports, ...maps];
    for (const [name, referrer] of findReferrers(site, names)) {
      if (maps.includes(name)) {
        // What is on disk is an earlier build's, with names that this one may not give.
        const file = path.join(site.root, name);
        site.provide(file, '');
        this.linkedMaps.add(file);
      } else if (this.#unlessReferred.has(name)) {
        if (this.leftOut.get(name) === 'secret')
          this.#warnOfPublished(name, `the file seems to hold a password or key, and ${referrer} refers to it`);
        this.leftOut.delete(name);
        site.add(name);
      } else {
        const advice = reports.includes(name) ? 'it is the report' : 'name it in "include" to have it copied';
        site.warn('left-out', `${referrer} refers to this, but it was left out; ${advice}`, { file: name });
      }
    }
  }

  /** Warns of each file that was left out although the build has read it. `sources` were read to make other files. */
  warnOfUsed(sources: ReadonlySet<string>): void {
    const { site } = this;
    const warned = new Set(site.warnings.flatMap(({ code, file }) => (code === 'left-out' ? file : [])));
    for (const file of site.dependencies) {
      if (!site.isHeld(file) || site.files.has(file)) continue;
      if (sources.has(file)) {
        this.#warnOfSecretSource(file);
        continue;
      }
      if (!/^(sheet|script)$/.test(site.kind(file)) || warned.has(site.name(file))) continue;
      const name = site.name(file);
      const reason = [...this.leftOut].find(([entry]) => `${name}/`.startsWith(`${entry}/`))?.[1];
      const advice = reason === 'excluded' ? '"exclude" names it' : 'name it in "include" to have it copied';
      if (reason) site.warn('left-out', `a page may load this file, but it was left out; ${advice}`, { file: name });
    }
  }

  /** Only the cache knows which files are an earlier build's, so a secret that one has copied may still be there. */
  warnOfSecretsIn(dest: string): void {
    for (const [name, reason] of this.leftOut) {
      const copy = path.join(dest, name);
      if (reason === 'secret' && isFile(copy) && hasContents(copy, fs.readFileSync(path.join(this.site.root, name))))
        this.site.warn('secret-in-destination', `the file was left out, but ${dest} still has a copy`, { file: name });
    }
  }

  /** The files of one package, or of anything else in a folder of packages. */
  listPackage(folder: string, name: string): string[] {
    const top = path.join(folder, name);
    const leadsThere = (entry: string) => `${top}${path.sep}`.startsWith(entry + path.sep);
    return this.#list(folder, (entry) => !leadsThere(entry) && !entry.startsWith(top + path.sep));
  }

  /** The files that `include` names in a folder of packages. */
  listIncluded(folder: string): string[] {
    if (!this.#mayIncludeFrom(this.site.name(folder))) return [];
    const leadsThere = (name: string) =>
      this.#includeBases.some((base) => `${base}/`.startsWith(`${name}/`) || name.startsWith(base));
    return this.#list(folder, (_, name, isFolder) => !this.#includes(name) && !(isFolder && leadsThere(name)));
  }

  #isFile(name: string): boolean {
    const file = path.join(this.site.root, name);
    return this.site.reader.piped?.has(file) ?? isFile(file);
  }

  #warnOfPublished(name: string, why: string): void {
    const advice = 'name it in "exclude" to leave it out, or in "include" if it is public';
    this.site.warn('secret-published', `${why}; it is published: ${advice}`, { file: name });
  }

  /** A build block or a source map can take from any file, even from one that no listing has met. */
  #warnOfSecretSource(file: string): void {
    const name = this.site.name(file);
    if (this.#includesByName(name)) return;
    const names = [name, this.#targetName(this.#targetOf(file)) || name];
    if (!names.some(hasSecretName) && !this.#secrecyOf(file, names, this.#startOf(file))) return;
    const message = 'the file holds a secret and was left out, but a build block or source map takes its text';
    this.site.warn('left-out', `${message} into the result; name it in "include" if it is public`, { file: name });
  }

  #list(top: string, passesOver: (entry: string, name: string, isFolder: boolean) => boolean): string[] {
    const leavesOut = (entry: string, isFolder: boolean) => {
      const name = this.site.name(entry);
      const isExcluded = this.#excludes(name) && !(isFolder && this.#hasExceptions);
      if (!isExcluded && passesOver(entry, name, isFolder)) return true;
      const reason = isExcluded ? 'excluded' : this.#defaultReason(entry, name, isFolder);
      if (reason && (reason !== 'tool' || top === this.site.root)) this.leftOut.set(name, reason);
      return reason !== undefined;
    };
    if (this.site.reader.piped) return listPiped(this.site, top, this.skips, leavesOut);
    return listFolder(this.site, top, this.skips, { onFolder: this.onFolder, leavesOut });
  }

  #defaultReason(entry: string, name: string, isFolder: boolean): LeftOut['reason'] | undefined {
    const target = this.#targetOf(entry);
    // The listing warns of a link that leads out of bounds, and nothing may be read through it.
    const mayRead = target === undefined || this.site.reader.piped || this.site.bounds.mayFollowLinkTo(target);
    const targetName = (mayRead && this.#targetName(target)) || name;
    const isTool = isToolState(name) || (isToolState(targetName) && !STORE.test(`${targetName}/`));
    if (isFolder) {
      if (!isTool) return undefined;
      return (isToolState(name) ? this.#mayIncludeFrom(name) : this.#namesFolder(name)) ? undefined : 'tool';
    }
    // A folder that is taken in does not bring its secrets.
    if (this.#includesByName(name)) return undefined;
    if (hasSecretName(name) || hasSecretName(targetName)) return 'secret';
    if (isTool && !this.#includes(name)) return 'tool';
    return mayRead ? this.#reasonInContents(entry, name, targetName) : undefined;
  }

  #reasonInContents(file: string, name: string, targetName: string): LeftOut['reason'] | undefined {
    const start = this.#startOf(file);
    const output = ownOutputKind(file, this.site.reader.piped?.get(file), start);
    if (output && !this.#includes(name)) {
      if (output === 'map') this.#unlessReferred.add(name);
      return 'output';
    }
    const secrecy = this.#secrecyOf(file, [name, targetName], start);
    if (secrecy === 'certain') return 'secret';
    const isProjectFile = this.#isProjectFile()(name) && !this.#includes(name);
    // References are sought only to the site's own files, so a guess must not cost a package one.
    if (isProjectFile || (secrecy === 'likely' && !isInPackage(name))) {
      this.#unlessReferred.add(name);
      return secrecy ? 'secret' : 'project';
    }
    if (secrecy === 'embedded') this.#warnOfPublished(name, 'the file holds a private key');
    return undefined;
  }

  #startOf(file: string): Buffer {
    return startOf(file, this.site.reader.piped?.get(file));
  }

  /** `names` are the file's own and that of its link's target. */
  #secrecyOf(file: string, names: string[], start: Buffer): Secrecy | undefined {
    const { reader } = this.site;
    const readsOn = mayGoOn(start) && isData(file) && !start.includes(0) && reader.sizeOf(file) <= LARGEST_SEARCHED;
    const contents = readsOn ? reader.peek(file) : start;
    return [...new Set(names)].map((name) => secrecyOf(name, contents)).find(Boolean);
  }

  /** Where the entry really is, if it or a folder between it and the root is a link. */
  #targetOf(entry: string): string | undefined {
    const { root } = this.site;
    const real = isLink(entry)
      ? realPath(entry)
      : path.join(this.#realFolder(path.dirname(entry)), path.basename(entry));
    return entry.startsWith(root) && real === this.#realFolder(root) + entry.slice(root.length) ? undefined : real;
  }

  /** From the root, so that the folders above both do not count. Empty without a target. */
  #targetName(target: string | undefined): string {
    return target ? toPosix(path.relative(this.#realFolder(this.site.root), target)) : '';
  }

  #namesFolder(folder: string): boolean {
    return this.#includes(folder) || this.#includedSteps.has(path.posix.basename(folder));
  }

  /** `*.woff` is not meant to search `.git` and `node_modules`; a glob that names such a folder is. */
  #mayIncludeFrom(folder: string): boolean {
    const named = folder.split('/').filter((step) => isToolState(step) || isPackageFolder(step));
    return this.#includes(folder) || named.every((step) => this.#includedSteps.has(step));
  }
}
