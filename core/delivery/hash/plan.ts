// Which sheets and scripts can take a new name, and what must be rewritten when they do.
//
// A name changes only if every mention of it is rewritten. A copy under the old name answers a request that is not,
// but it cannot satisfy a script that compares names, and a module with two names would run twice. So:
//
//   <script src="js/app.js">     the mention is rewritten                      `references`
//   src.endsWith('app.js')       the file keeps its name                       `kept`
//   <a href="js/app.js">         the file is renamed, and a copy stays behind  `alsoOld`
//
// A stem alone, such as `'app'`, is a mention only if some code can add the ending.
import path from 'node:path';
import { groupBy, lazily, listIn } from '../../base/collections.js';
import type { Range } from '../../base/edits.js';
import { foldedName, isAbsoluteUrl, isInside, urlPath } from '../../base/urls.js';
import { markupRole, scriptFile } from '../../graph/readers.js';
import { loadsModules, recogniseUrl } from '../../libraries/index.js';
import { WILDCARD } from '../../names/mentions.js';
import { fitsPattern } from '../../names/patterns.js';
import { looksAtScripts } from '../../script/script-elements.js';
import { isForTools, isMarkup, kindOf, mayHoldNames } from '../../site/kinds.js';
import { endsInPath, FileFinder, tailOf } from '../../site/references.js';
import { baseOf } from '../../site/resolve.js';
import { isSmall, mayListFiles, searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import { ASSET, MAY_NAME_ASSET, readMentions } from './mentions.js';
import type { AssetMention, AssetMentions, HolderLanguage } from './mentions.js';

/** The last step of a path to `file`. */
export interface AssetReference extends Range {
  file: string;
}

/** Settings and data in which a path is rewritten. */
const LISTS =
  /^(_headers|_redirects|\.htaccess)$|\.(json|webmanifest|appcache|manifest|importmap|toml|conf)$|sums(\.txt)?$/i;
/** An ending in a string or a regular expression, unlike one in a banner. */
const ENDING_IN_CODE = /\.(css|m?js)\\?["'`?#$/]/i;
/** A quoted word, an item of a quoted list, or the last step of a path or a query. */
const VALUE = /(?<=["'`/=!,])[\w.@-][\w.@ -]{0,80}(?=["'`?#&>,])/g;
/** The uses that only ever lead to a request. */
const REQUESTS = /^(link|opaque)$/;

/** The end of a name that any search finds, however the rest is spelled: `theme.css` for `my theme.css`. */
const plainEndOf = (name: string) => /[\w.-]*$/.exec(foldedName(name))![0];

function languageOf(site: Site, file: string): HolderLanguage {
  const kind = site.kind(file);
  if (kind === 'other') return LISTS.test(path.basename(file)) ? 'list' : 'prose';
  return kind === 'sheet' || kind === 'script' ? kind : 'markup';
}

export class RenamePlan {
  /** The paths that can be rewritten, by the file that holds them. */
  readonly references = new Map<string, AssetReference[]>();
  /** Files that must keep their names, each with the reason. */
  readonly kept = new Map<string, string>();
  /** Files that something may still ask for by the old name, which therefore stays beside the new one. */
  readonly alsoOld = new Map<string, string>();
  /** Files that a page leads to. Nothing is known of how the others are loaded. */
  readonly reached = new Set<string>();

  readonly #assets: string[];
  readonly #finder: FileFinder;
  readonly #byPlainEnd: Map<string, string[]>;
  /** A page of each folder that has one. */
  readonly #pagesByFolder: string[];
  readonly #modules = new Set<string>();
  /** The scripts that are seen to run in a page. Any other may be a worker. */
  readonly #pageScripts = new Set<string>();
  /** The files that may be asked for without their ending, which is never so for a module. */
  readonly #maybeCompleted = new Set<string>();
  /** The files whose stem is a value in some page, script or data. */
  readonly #spelled: () => Set<string>;

  /** `manifest` is written anew, so what it says counts for nothing. */
  constructor(
    readonly site: Site,
    manifest: string | undefined,
  ) {
    const files = [...site.files].filter((file) => file !== manifest);
    const pages = files.filter(isMarkup);
    const folders = groupBy([path.join(site.webRoot, 'index.html'), ...pages], (page) => path.dirname(page));
    const loaded = files.filter((file) => isMarkup(file) || (site.isHeld(file) && site.kind(file) !== 'sheet'));
    this.#assets = files.filter((file) => ASSET.test(file));
    this.#finder = new FileFinder(site, () => this.#assets);
    this.#byPlainEnd = groupBy(this.#assets, (file) => plainEndOf(path.basename(file)));
    this.#pagesByFolder = [...folders.values()].map(([page]) => page!);
    this.#spelled = lazily(() => spelledIn(site, loaded, this.#assets));

    this.#readAll(files);
    for (const file of files.filter((each) => mayHoldNames(each) && site.isOversized(each))) {
      site.warnOfOversized(file);
      this.#request(this.#assets, file);
    }
    for (const page of pages) this.reached.add(page);
    for (const file of this.reached) for (const each of this.references.get(file) ?? []) this.reached.add(each.file);
    for (const file of this.#assets) this.#settle(file);
  }

  /** Decides what needs all mentions to be known. */
  #settle(file: string): void {
    const asker = this.alsoOld.get(file);
    if (!this.#modules.has(file)) {
      if (this.#maybeCompleted.has(file)) this.alsoOld.set(file, asker ?? file);
    } else if (asker) {
      this.#keep([file], `${this.site.name(asker)} may load the module by its old name`);
    }
    if (kindOf(file) === 'script' && !this.#pageScripts.has(file)) this.#keep([file], 'it may run as a worker');
  }

  #readAll(files: string[]): void {
    const { site } = this;
    const outside = site.dependencies.filter((file) => site.isHeld(file) && !isInside(site.root, file));
    // A vendor's folder has megabytes of scripts that nothing loads. Each is read only once something may name it.
    const mayWait = (file: string) =>
      kindOf(file) === 'script' && !site.isHeld(file) && !mayListFiles(site, file) && !isSmall(site, file);
    const waiting = new Set(this.#assets.filter(mayWait));
    const isFont = (file: string) => file.endsWith('.svg') && site.files.has(file.replace(/svg$/, 'woff'));
    let due = [...files, ...outside].filter((file) => !waiting.has(file) && !isFont(file));
    while (due.length) {
      for (const file of due) this.#read(file);
      const referred = [...this.references.values()].flat().map(({ file }) => file);
      const named = [...referred, ...this.kept.keys(), ...this.alsoOld.keys(), ...this.#maybeCompleted];
      due = named.filter((file) => waiting.delete(file));
    }
  }

  #read(holder: string): void {
    const { site } = this;
    const language = languageOf(site, holder);
    const { found, base } = this.#mentionsIn(holder, language);
    const role = language === 'markup' ? markupRole(site, holder) : undefined;
    // The files that a relative path may start from.
    const bases =
      role === 'page' ? [baseOf(site, holder, base)] : [holder, ...(language === 'sheet' ? [] : this.#pagesByFolder)];
    for (const mention of found) this.#add(holder, mention, bases);
    // A server's helper or a remote loader may add the ending to any stem.
    if (role === 'template' || found.some(mayBeRemoteLoader))
      for (const file of this.#spelled()) this.#maybeCompleted.add(file);
    if (language === 'script' && site.isHeld(holder) && site.memoize(holder, looksAtScripts))
      this.#keep([holder], 'it looks at script elements, and may seek its own');
  }

  #mentionsIn(file: string, language: HolderLanguage): AssetMentions {
    const { site } = this;
    // Only a file that may be edited is worth decoding and keeping.
    if (language === 'prose' || !(site.isHeld(file) || isMarkup(file))) {
      const text = isForTools(file) && !site.isHeld(file) ? '' : searchableText(site, file);
      if (language === 'prose') return readMentions(site, text, language);
      if (!(language === 'script' ? ENDING_IN_CODE : MAY_NAME_ASSET).test(text)) return { found: [] };
    }
    return site.facts(file, `paths-${language}`, (text) =>
      readMentions(site, text, language, language === 'script' ? scriptFile(site, file) : undefined),
    );
  }

  #add(holder: string, mention: AssetMention, bases: string[]): void {
    const { path: written, use } = mention;
    if (use === 'folder') for (const file of this.#finder.endingIn(written)) this.#maybeCompleted.add(file);
    else if (use === 'cut') this.#keep(this.#finder.endingIn(written), `${this.site.name(holder)} may edit its URL`);
    else if (written.includes(WILDCARD) || /^\W*(min\.)?\w+$/.test(written)) this.#addPattern(holder, mention);
    else this.#addPath(holder, mention, bases);
  }

  /** For a path of which only parts are known. Where that is only the ending, any stem that is spelled completes it. */
  #addPattern(holder: string, { path: written, use }: AssetMention): void {
    const pattern = urlPath(written);
    const ending = ASSET.exec(pattern)?.[0];
    if (!ending) return;
    const lastStep = WILDCARD + path.posix.basename(tailOf(pattern));
    const namesakes = this.#assets.filter((file) =>
      fitsPattern(foldedName(path.basename(file)), lastStep.split(WILDCARD)),
    );
    const fitting = tailOf(pattern).includes('/') ? this.#finder.endingIn(pattern) : namesakes;
    const isOpen = !/[a-z]/.test(tailOf(pattern).replace(/(\.?min)?\.\w+$/, ''));
    const meant = use === 'opaque' ? [] : fitting.filter((file) => !isOpen || this.#spelled().has(file));
    this.#keep(meant, `${this.site.name(holder)} may put its name together`);
    // A path that fits nothing may start with a host or a prefix under which the site is served.
    this.#request(fitting.length ? fitting : namesakes, holder);
  }

  #addPath(holder: string, { path: written, use, range }: AssetMention, bases: string[]): void {
    const { site } = this;
    const spelled = urlPath(written);
    const hasFolder = spelled.includes('/');
    const resolve = (from: string[]) => this.#finder.resolve(written, from).filter((file) => site.files.has(file));
    // A fragment's links, like most paths in a script, start from whichever page it ends up in.
    const isImport = use === 'module' && /^\.{0,2}\//.test(written) && !isMarkup(holder);
    const certain = bases.length === 1 || isImport ? resolve(bases.slice(0, 1)) : [];
    const targets = certain.length ? certain : [...new Set(resolve(bases))];
    // The path may also be joined to a base that we cannot see, or start with a prefix under which the site is served.
    // And a search may have found only the end of a name that has a space or an escape in it.
    const namesakes = this.#byPlainEnd.get(plainEndOf(spelled)) ?? [];
    const longer = hasFolder ? [] : namesakes.filter((file) => !endsInPath(file, spelled));
    const alike = namesakes.filter(
      (file) => endsInPath(site.name(file), spelled) || endsInPath(spelled, site.name(file)),
    );
    const isEditable = range && site.files.has(holder) && site.whyFixed(holder) === undefined;
    // An import map may put any folder in the place of a bare specifier.
    const isBare = use === 'module' && !isMarkup(holder) && !isImport;
    const isSure = use === 'link' || !(isBare || longer.length);

    if (use === 'module') for (const file of targets) this.#modules.add(file);
    if (use === 'module' || use === 'script') for (const file of targets) this.#pageScripts.add(file);
    if (use === 'worker') this.#keep(targets, 'it runs as a worker');
    if (isEditable && isSure && targets.length === 1 && use !== 'piece' && use !== 'opaque') {
      listIn(this.references, holder).push({ ...range, file: targets[0]! });
      const others = certain.length ? [] : alike.filter((file) => file !== targets[0]);
      return this.#request(others, holder);
    }

    const meant = [...targets, ...alike, ...longer];
    if (REQUESTS.test(use) || isAbsoluteUrl(written)) {
      this.#request(meant, holder);
      // A server's template may look the file up in the manifest.
      for (const file of isMarkup(holder) && bases.length > 1 ? meant : []) {
        this.reached.add(file);
        this.#pageScripts.add(file);
      }
    } else {
      // A script may also look for the end of a name, as `slider.js` is that of `jquery.slider.js`.
      if (!hasFolder) meant.push(...this.#finder.endingIn(WILDCARD + spelled));
      this.#keep(meant, `${site.name(holder)} names it in a way that cannot be rewritten`);
    }
    if ((!meant.length || isBare) && !isAbsoluteUrl(written)) this.#request(namesakes, holder);
  }

  #request(files: readonly string[], holder: string): void {
    for (const file of files) if (!this.alsoOld.has(file)) this.alsoOld.set(file, holder);
  }

  #keep(files: readonly string[], why: string): void {
    for (const file of files) if (!this.kept.has(file)) this.kept.set(file, why);
  }
}

function spelledIn(site: Site, holders: string[], assets: string[]): Set<string> {
  // Such a search sees only ASCII, so both sides lose all other characters.
  const plain = (text: string) => text.toLowerCase().replace(/[^\0-\x7f]+/g, '');
  const values = new Set(holders.flatMap((file) => [...new Set(plain(searchableText(site, file)).match(VALUE))]));
  const stemsOf = (file: string) =>
    [/\.\w+$/, /([.-]min)?\.\w+$/].map((end) => plain(path.basename(file)).replace(end, ''));
  return new Set(assets.filter((file) => stemsOf(file).some((stem) => values.has(stem))));
}

function mayBeRemoteLoader({ path: url, use }: AssetMention): boolean {
  return use === 'script' && isAbsoluteUrl(url) && (recogniseUrl(url)?.some(loadsModules) ?? true);
}
