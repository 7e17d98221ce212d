// Which files of a folder are no part of its site, and why.
//
//   .env, id_rsa      secret     left out, with a warning if a page refers to it
//   .git/             tool       likewise
//   package.json      project    left out, but taken back if a page fetches it
//   node_modules/x/   package    listed later, if the site reaches it (see packages.ts)
//
// The option `exclude` leaves out more, and `include` takes files back.
import fs from 'node:fs';
import path from 'node:path';
import { hasContents } from '../base/atomic-write.js';
import { lazily, memoised } from '../base/collections.js';
import { isFile, realPath } from '../base/disk-paths.js';
import { globTest } from '../base/globs.js';
import { toList } from '../base/options.js';
import { toPosix } from '../base/urls.js';
import { isLinkOnDisk, listFolder, listPiped, type FolderEntry } from './collect.js';
import { ContentInspector, type Inspection } from './inspection.js';
import { isInPackage, isPackageFolder, isToolState, projectFileTest } from './kinds.js';
import { findReferrers } from './referrers.js';
import { hasSecretName } from './secrets.js';
import type { Site } from './site.js';
import type { FilterOptions, LeftOut } from '../types.js';

/** Code that names these does so to skip them, so that is no reference. */
const CLUTTER = /(\.DS_Store|Thumbs\.db|\.facts)$/;

/** Package managers and git-annex keep a site's real files in a tool's folder, and link to them. */
const STORE = /(^|\/)(\.yarn|\.pnpm-store|\.git\/annex)\//;

/** Lists the folders of one site, and notes what it leaves out. */
export class FolderFilter {
  readonly leftOut = new Map<string, LeftOut['reason']>();
  /** Folders of installed packages. They are listed later, when it is known which packages the site reaches. */
  readonly packageFolders: string[] = [];
  /** The maps of names that the site loads. They are empty until the build has given out its names. */
  readonly linkedMaps = new Set<string>();
  /** The names of the files that are left out only unless the site refers to them. */
  readonly #unlessReferred = new Set<string>();
  /** Spares each file of a folder the 6 µs that the disk takes to answer. */
  readonly #realFolder = memoised(realPath);
  readonly #isBehindLink = memoised((folder: string) => {
    const { root } = this.site;
    return !folder.startsWith(root) || this.#realFolder(folder) !== this.#realFolder(root) + folder.slice(root.length);
  });
  readonly #isProjectFile = lazily(() => projectFileTest([...this.site.namesIn(this.site.root).values()].flat()));
  readonly #excludes: (name: string) => boolean;
  readonly #hasExceptions: boolean;
  readonly #includes: (name: string) => boolean;
  /** Unlike `#includes`, this does not hold for a file just because `include` names its folder. */
  readonly #includesByName: (name: string) => boolean;
  /** The names of the folders that the globs of `include` spell out. */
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
    return this.#list(this.site.root, (entry, name) => {
      if (!entry.isFolder || !isPackageFolder(name)) return false;
      this.packageFolders.push(entry.path);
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
    const leftOutByDefault = [...this.leftOut]
      .filter(([name, reason]) => reason !== 'excluded' && !CLUTTER.test(name))
      .map(([name, reason]) => (reason === 'tool' && !this.#isFile(name) ? `${name}/` : name));
    const names = [...leftOutByDefault, ...reports, ...maps];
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
    return this.#list(folder, (entry) => !leadsThere(entry.path) && !entry.path.startsWith(top + path.sep), top);
  }

  /** The files that `include` names in a folder of packages. */
  listIncluded(folder: string): string[] {
    if (!this.#mayIncludeFrom(this.site.name(folder))) return [];
    const leadsThere = (name: string) =>
      this.#includeBases.some((base) => `${base}/`.startsWith(`${name}/`) || name.startsWith(base));
    return this.#list(folder, ({ isFolder }, name) => !this.#includes(name) && !(isFolder && leadsThere(name)));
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
    const names = this.#namesOf(name, this.#targetOf(file, isLinkOnDisk(file)));
    if (!names.some(hasSecretName) && !new ContentInspector(this.site, this.site.root).inspect(file, names).secrecy)
      return;
    const message = 'the file holds a secret and was left out, but a build block or source map takes its text';
    this.site.warn('left-out', `${message} into the result; name it in "include" if it is public`, { file: name });
  }

  /** `ignores` holds for entries that this listing is not about. All others lie in or on the way to `wanted`. */
  #list(top: string, ignores: (entry: FolderEntry, name: string) => boolean, wanted = top): string[] {
    const { site } = this;
    const inspector = new ContentInspector(site, wanted);
    const leavesOut = (entry: FolderEntry) => {
      const name = site.name(entry.path);
      const isExcluded = this.#excludes(name) && !(entry.isFolder && this.#hasExceptions);
      if (!isExcluded && ignores(entry, name)) return true;
      const reason = isExcluded ? 'excluded' : this.#defaultReason(entry, name, inspector);
      if (reason && (reason !== 'tool' || top === site.root)) this.leftOut.set(name, reason);
      return reason !== undefined;
    };
    const files = site.reader.piped
      ? listPiped(site, top, this.skips, leavesOut)
      : listFolder(site, top, this.skips, { onFolder: this.onFolder, leavesOut });
    inspector.remember();
    return files;
  }

  /** Why an entry is left out although `exclude` does not name it. */
  #defaultReason(entry: FolderEntry, name: string, inspector: ContentInspector): LeftOut['reason'] | undefined {
    const target = this.#targetOf(entry.path, entry.isLink);
    // The listing warns of a link that leads out of bounds, and nothing may be read through it.
    const mayRead = target === undefined || this.site.reader.piped || this.site.bounds.mayFollowLinkTo(target);
    const names = this.#namesOf(name, mayRead ? target : undefined);
    const targetName = names[1];
    const leadsToTool = targetName !== undefined && isToolState(targetName) && !STORE.test(`${targetName}/`);
    if (entry.isFolder) {
      if (isToolState(name)) return this.#mayIncludeFrom(name) ? undefined : 'tool';
      return leadsToTool && !this.#namesFolder(name) ? 'tool' : undefined;
    }
    // A folder that is taken in does not bring its secrets, so only the file's own name counts here.
    if (this.#includesByName(name)) return undefined;
    if (names.some(hasSecretName)) return 'secret';
    if ((isToolState(name) || leadsToTool) && !this.#includes(name)) return 'tool';
    return mayRead ? this.#reasonAfterReading(name, inspector.inspect(entry.path, names)) : undefined;
  }

  #reasonAfterReading(name: string, { output, secrecy }: Inspection): LeftOut['reason'] | undefined {
    if (output && !this.#includes(name)) {
      if (output === 'map') this.#unlessReferred.add(name);
      return 'output';
    }
    if (secrecy === 'certain') return 'secret';
    const isProjectFile = this.#isProjectFile()(name) && !this.#includes(name);
    // A package's file is never taken back, so it is not left out on a guess.
    if (isProjectFile || (secrecy === 'likely' && !isInPackage(name))) {
      this.#unlessReferred.add(name);
      return secrecy ? 'secret' : 'project';
    }
    if (secrecy === 'embedded') this.#warnOfPublished(name, 'the file holds a private key');
    return undefined;
  }

  /** Where an entry really is, if it or a folder between it and the root is a link. */
  #targetOf(entry: string, isLink: boolean): string | undefined {
    if (isLink) return realPath(entry);
    const folder = path.dirname(entry);
    return this.#isBehindLink(folder) ? path.join(this.#realFolder(folder), path.basename(entry)) : undefined;
  }

  /** An entry's name, and then its target's. That too starts from the root, so that the folders above do not count. */
  #namesOf(name: string, target: string | undefined): string[] {
    const targetName = target && toPosix(path.relative(this.#realFolder(this.site.root), target));
    return targetName && targetName !== name ? [name, targetName] : [name];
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
