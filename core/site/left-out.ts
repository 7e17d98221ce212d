// What a folder holds that is no part of its site.
import fs from 'node:fs';
import path from 'node:path';
import { hasContents } from '../base/atomic-write.js';
import { globTest, isFile } from '../base/globs.js';
import { toList } from '../base/options.js';
import { toPosix } from '../base/urls.js';
import { listFolder, listPiped } from './collect.js';
import { isSmall } from './search.js';
import type { Site } from './site.js';

export interface LeftOut {
  /** A file or a whole folder, relative to the root. */
  file: string;
  reason: 'secret' | 'tool' | 'package' | 'excluded';
}

export interface FilterOptions {
  /** Globs of files and folders that are no part of the site. A leading `!` makes an exception. */
  exclude?: string | string[];
  /** Globs of files and folders to take in although they are left out by default. */
  include?: string | string[];
}

const SECRET =
  /(^|\/)(\.env[^/]*|[^/]*\.(p12|pfx|ppk|jks|keystore)|\.(npmrc|yarnrc(\.yml)?|netrc|pypirc|pgpass|git-credentials|dev\.vars)|id_(rsa|dsa|ecdsa|ed25519))$|(^|\/)\.(ssh|aws|gnupg)\//i;
/** Certificates, Keynote slides and the lighting of 3D scenes have such names too, so the contents decide. */
const MAY_BE_SECRET =
  /\.(pem|key|p8|asc|env)$|[_.-](key|rsa|ed25519)$|(key|credentials|secret|account|adminsdk)[^/]*\.json$/i;
const TOOL =
  /(^|\/)(\.(git|hg|svn|bzr|jj|github|gitlab|husky|idea|vscode|vs|zed|fleet|history|settings|yarn|pnpm-store|DS_Store)|CVS|_darcs|Thumbs\.db)(\/|$)|\.(sw[op]|sublime-(project|workspace)|code-workspace)$|~$/;
const PACKAGE_FOLDER = /(^|\/)(node_modules|bower_components)$/;

function holdsSecret(site: Site, file: string): boolean {
  const sign = /\.env$/i.test(file) ? /^(export )?[A-Z][A-Z\d_]{2,} ?=/m : /-----BEGIN [A-Z ]*PRIVATE KEY/;
  try {
    return isSmall(site, file) && sign.test(site.reader.peek(file).toString('latin1'));
  } catch {
    return false;
  }
}

/** Lists the folders of one site, and notes what it leaves out. */
export class FolderFilter {
  readonly leftOut = new Map<string, LeftOut['reason']>();
  /** Folders of installed packages. They are listed later, when it is known which packages the site reaches. */
  readonly packageFolders: string[] = [];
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
      if (!isFolder || !PACKAGE_FOLDER.test(name)) return false;
      this.packageFolders.push(entry);
      return true;
    });
  }

  /** Warns of each file that was left out although the build has read it. `sources` were read to make other files. */
  warnOfUsed(sources: ReadonlySet<string>): void {
    const { site } = this;
    for (const file of this.leftOut.size ? site.dependencies : []) {
      if (!site.isHeld(file) || site.files.has(file) || sources.has(file) || !/^(sheet|script)$/.test(site.kind(file)))
        continue;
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
    // A folder that is taken in does not bring its secrets.
    if (!isFolder && (SECRET.test(name) || (MAY_BE_SECRET.test(name) && holdsSecret(this.site, entry))))
      return this.#includesByName(name) ? undefined : 'secret';
    if (!TOOL.test(name)) return undefined;
    return (isFolder ? this.#mayIncludeFrom(name) : this.#includes(name)) ? undefined : 'tool';
  }

  /** `*.woff` is not meant to search `.git` and `node_modules`; a glob that names such a folder is. */
  #mayIncludeFrom(folder: string): boolean {
    const named = folder.split('/').filter((step) => TOOL.test(step) || PACKAGE_FOLDER.test(step));
    return this.#includes(folder) || named.every((step) => this.#includedSteps.has(step));
  }
}
