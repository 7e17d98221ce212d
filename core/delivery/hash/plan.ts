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
import { fitsPattern, regExp } from '../../names/patterns.js';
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
/** A path of which nothing is known but its ending. */
const ONLY_ENDING = regExp('i')`^[${WILDCARD}./_-]*(min\.)?[a-z]+$`;

/** A search sees only ASCII, so texts and names lose all other characters. */
const ascii = (text: string) => text.toLowerCase().replace(/[^\0-\x7f]+/g, '');
const stemsOf = (file: string) => [ASSET, /([.-]min)?\.\w+$/].map((end) => ascii(path.basename(file)).replace(end, ''));

const mayBeRemoteLoader = ({ path: url, use }: AssetMention) =>
  use === 'script' && isAbsoluteUrl(url) && (recogniseUrl(url)?.some(loadsModules) ?? true);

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
  readonly alsoOld = new Set<string>();
  /** Files that a page leads to. Nothing is known of how the others are loaded. */
  readonly reached = new Set<string>();

  readonly #assets: string[];
  readonly #finder: FileFinder;
  /** A page of each folder that has one. */
  readonly #pagesByFolder: string[];
  readonly #modules = new Set<string>();
  /** The scripts that are seen to run in a page. Any other may be a worker. */
  readonly #pageScripts = new Set<string>();
  /** The files that may be asked for with their ending, as a module always is, each with a file that may ask. */
  readonly #askers = new Map<string, string>();
  /** The files whose stem is a value in some page, and those whose stem is one in any page, script or data. */
  readonly #spelledInPages: () => Set<string>;
  readonly #spelledAnywhere: () => Set<string>;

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
    this.#pagesByFolder = [...folders.values()].map(([page]) => page!);
    this.#spelledInPages = lazily(() => this.#spelledIn(pages));
    this.#spelledAnywhere = lazily(() => this.#spelledIn(loaded));

    this.#readAll(files);
    for (const file of files.filter((each) => mayHoldNames(each) && site.isOversized(each))) {
      site.warnOfOversized(file);
      this.#request(this.#assets, file);
    }
    for (const page of pages) this.reached.add(page);
    for (const file of this.reached) for (const each of this.references.get(file) ?? []) this.reached.add(each.file);
    for (const [file, asker] of this.#askers)
      if (this.#modules.has(file)) this.#keep([file], `${site.name(asker)} may load the module by its old name`);
    const maybeWorkers = this.#assets.filter((file) => kindOf(file) === 'script' && !this.#pageScripts.has(file));
    this.#keep(maybeWorkers, 'it may run as a worker');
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
      due = [...referred, ...this.kept.keys(), ...this.alsoOld].filter((file) => waiting.delete(file));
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
      for (const file of this.#spelledAnywhere()) this.alsoOld.add(file);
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

  #add(holder: string, { path: written, use, range }: AssetMention, bases: string[]): void {
    const { site } = this;
    if (use === 'cut') return this.#keep(this.#finder.endingIn(written), `${site.name(holder)} may edit its URL`);
    if (use === 'folder') return this.#finder.endingIn(written).forEach((file) => this.alsoOld.add(file));

    const resolve = (from: string[]) => this.#finder.resolve(written, from).filter((file) => site.files.has(file));
    // A fragment's links, like most paths in a script, start from whichever page it ends up in.
    const isCertain = bases.length === 1 || (use === 'module' && !isMarkup(holder));
    const targets = written.includes(WILDCARD) ? [] : [...new Set(resolve(isCertain ? bases.slice(0, 1) : bases))];
    for (const file of targets) {
      if (use === 'module') this.#modules.add(file);
      if (use === 'module' || use === 'script') this.#pageScripts.add(file);
      if (use === 'worker') this.#keep([file], 'it runs as a worker');
    }
    const isEditable = range && targets.length === 1 && site.files.has(holder) && !site.whyFixed(holder);
    if (isEditable) listIn(this.references, holder).push({ ...range, file: targets[0]! });
    if ((isEditable && isCertain) || !ASSET.test(written)) return;

    const { fitting, namesakes } = this.#meantBy(urlPath(written));
    const meant = [...new Set([...targets, ...fitting])].filter((file) => !isEditable || file !== targets[0]);
    const isPlaced = meant.length > 0 || isEditable || (isAbsoluteUrl(written) && !written.includes(WILDCARD));
    this.#request(isPlaced ? meant : namesakes, holder);
    if (isEditable || use === 'link' || isAbsoluteUrl(written)) return;
    if (use !== 'opaque') {
      const known = ONLY_ENDING.test(written) ? this.#completedBy(holder, meant) : meant;
      this.#keep(known, `${site.name(holder)} names it in a way that cannot be rewritten`);
    } else if (isMarkup(holder) && bases.length > 1 && !ONLY_ENDING.test(written)) {
      // A server's template may look the file up in the manifest.
      for (const file of meant) for (const files of [this.reached, this.#pageScripts]) files.add(file);
    }
  }

  /**
   * The files that a path may mean if its start is unknown, and those that its last step alone may. That step may be the
   * mere end of a name: a script may ask for `slider.js` in `jquery.slider.js`, and a search stops at a space.
   */
  #meantBy(spelled: string): { fitting: string[]; namesakes: string[] } {
    const tail = tailOf(spelled.replace(/[^\0-\x7f]+/g, WILDCARD));
    const lastStep = WILDCARD + path.posix.basename(tail);
    const fits = (file: string) => fitsPattern(foldedName(path.basename(file)), lastStep.split(WILDCARD));
    const namesakes = this.#finder.endingIn(lastStep).filter(fits);
    if (!spelled.includes('/')) return { fitting: namesakes, namesakes };
    // The path may also start with a host, or with a prefix under which the site is served.
    const longer = namesakes.filter((file) => endsInPath(spelled, this.site.name(file)));
    return { fitting: [...this.#finder.endingIn(tail), ...longer], namesakes };
  }

  /** Those of the files whose stem `holder` may add an ending to, and then compare. Another script's is only requested. */
  #completedBy(holder: string, files: string[]): string[] {
    const own = this.#spelledIn([holder]);
    const seeksScripts = this.site.memoize(holder, looksAtScripts);
    const others = (file: string) =>
      seeksScripts || kindOf(file) === 'sheet' ? this.#spelledAnywhere : this.#spelledInPages;
    return files.filter((file) => own.has(file) || others(file)().has(file));
  }

  #spelledIn(holders: string[]): Set<string> {
    const valuesIn = (file: string) => [...new Set(ascii(searchableText(this.site, file)).match(VALUE))];
    const values = new Set(holders.flatMap(valuesIn));
    return new Set(this.#assets.filter((file) => stemsOf(file).some((stem) => values.has(stem))));
  }

  #request(files: readonly string[], holder: string): void {
    for (const file of files) {
      this.alsoOld.add(file);
      this.#askers.set(file, holder);
    }
  }

  #keep(files: readonly string[], why: string): void {
    for (const file of files) if (!this.kept.has(file)) this.kept.set(file, why);
  }
}
