// Which sheets and scripts can take a new name, and what must be rewritten when they do.
//
// Every mention of a file, in any text of the site, has one of three outcomes:
//
//   <script src="js/app.js">     it is rewritten                               `references`
//   src.endsWith('app.js')       the file keeps its name                       `kept`
//   <a href="js/app.js">         the file is renamed, and a copy stays behind  `alsoOld`
import path from 'node:path';
import { groupBy, listIn } from '../../base/collections.js';
import type { Range } from '../../base/edits.js';
import { isAbsoluteUrl, isInside, urlPath } from '../../base/urls.js';
import { roleOf } from '../../html/roles.js';
import { isForTools, isMarkup, kindOf, mayHoldNames, type FileKind } from '../../site/kinds.js';
import { endsInPath, FileFinder } from '../../site/references.js';
import { baseOf } from '../../site/resolve.js';
import { isSmall, mayListFiles, searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import {
  ASSET,
  MAY_NAME_ASSET,
  readMentions,
  type AssetMentions,
  type HolderLanguage,
  type PathMention,
} from './mentions.js';
import { ComposedFileNames } from './pieces.js';

/** The last step of a path to `file`. */
export interface AssetReference extends Range {
  file: string;
}

const SERVICE_WORKER = /skipWaiting\(|onfetch|addEventListener\(\s*["'`](?:fetch|install)["'`]/;
/** Settings and data in which a path is rewritten. */
const LISTS =
  /^(_headers|_redirects|\.htaccess)$|\.(json|webmanifest|appcache|manifest|importmap|toml|conf)$|sums(\.txt)?$/i;

/** A script that uses `document` is a page's, even with a worker's code in it. Only Workbox's workers test for it too. */
const isServiceWorker = (file: string, text: string) =>
  /precacheAndRoute\(|__precacheManifest/.test(text) ||
  (SERVICE_WORKER.test(text) && (/^sw\b|worker/i.test(path.basename(file)) || !text.includes('document.')));

function languageOf(file: string, kind: FileKind, text: string): HolderLanguage {
  if (kind === 'script') return isServiceWorker(file, text) ? 'worker' : kind;
  if (kind === 'other') return LISTS.test(path.basename(file)) ? 'list' : 'prose';
  return kind === 'sheet' ? kind : 'markup';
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
  /** Searches the sheets and scripts. */
  readonly #finder: FileFinder;
  readonly #composed: ComposedFileNames;
  /** A page of each folder that has one. */
  readonly #pagesByFolder: string[];
  readonly #hasImportMap: boolean;

  /** `manifest` is written anew, so what it says counts for nothing. */
  constructor(
    readonly site: Site,
    manifest: string | undefined,
  ) {
    const files = [...site.files].filter((file) => file !== manifest);
    const assets = files.filter((file) => ASSET.test(file));
    const pages = files.filter(isMarkup);
    const folders = groupBy([path.join(site.webRoot, 'index.html'), ...pages], (page) => path.dirname(page));
    this.#finder = new FileFinder(site, () => assets);
    this.#composed = new ComposedFileNames(site, assets, this.#finder);
    this.#pagesByFolder = [...folders.values()].map(([page]) => page!);
    this.#hasImportMap = pages.some((page) => site.bytes(page).includes('importmap'));

    this.#readAll(files, assets);
    for (const file of files.filter((each) => mayHoldNames(each) && site.isOversized(each))) {
      site.warnOfOversized(file);
      for (const asset of assets) this.alsoOld.add(asset);
    }
    for (const page of pages) this.reached.add(page);
    for (const file of this.reached) for (const each of this.references.get(file) ?? []) this.reached.add(each.file);
  }

  #readAll(files: string[], assets: string[]): void {
    const { site } = this;
    const outside = site.dependencies.filter((file) => site.isHeld(file) && !isInside(site.root, file));
    // A vendor's folder has megabytes of scripts that nothing loads. Each is read only once something may name it.
    const mayWait = (file: string) =>
      kindOf(file) === 'script' && !site.isHeld(file) && !mayListFiles(site, file) && !isSmall(site, file);
    const waiting = new Set(assets.filter(mayWait));
    const isFont = (file: string) => file.endsWith('.svg') && site.files.has(file.replace(/svg$/, 'woff'));
    let due = [...files, ...outside].filter((file) => !waiting.has(file) && !isFont(file));
    while (due.length) {
      for (const file of due) this.#read(file);
      const referred = [...this.references.values()].flat().map(({ file }) => file);
      due = [...referred, ...this.kept.keys(), ...this.alsoOld].filter((file) => waiting.delete(file));
    }
  }

  #read(file: string): void {
    const { language, mentions } = this.#mentionsIn(file) ?? {};
    if (!language || !mentions) return;
    const bases = this.#basesOf(file, language, mentions);
    const name = this.site.name(file);
    if (language === 'worker') this.#keep([file], 'browsers know a service worker by its URL');
    for (const mention of mentions.paths) this.#addPath(file, mention, bases);
    for (const pattern of new Set(mentions.patterns)) {
      const { likely, possible } = this.#composed.fitting(file, pattern);
      this.#keep(likely, `${name} may put its name together`);
      for (const each of possible) this.alsoOld.add(each);
    }
    for (const source of mentions.tests) this.#keep(this.#composed.tested(file, source), `${name} looks for its name`);
    this.#keep(this.#composed.swapped(file, mentions.swaps), `${name} may swap a word of its URL`);
  }

  #mentionsIn(file: string): { language: HolderLanguage; mentions: AssetMentions } | undefined {
    const { site } = this;
    const isRead = site.isHeld(file) || isMarkup(file);
    if (!isRead && isForTools(file)) return undefined;
    const text = isMarkup(file) ? '' : searchableText(site, file);
    const language = languageOf(file, site.kind(file), text);
    // Code is read even if it spells no extension, since it may swap a word of a URL.
    const isCode = isMarkup(file) || (isRead && site.kind(file) === 'script');
    if (!isCode && !MAY_NAME_ASSET.test(text)) return undefined;
    if (!isRead || language === 'prose') {
      // Only a file that may be edited is worth decoding and keeping.
      const mentions = readMentions(text, language);
      if (!mentions.paths.some(({ use }) => use === 'link' || use === 'path')) return { language, mentions };
    }
    return { language, mentions: site.facts(file, `paths-${language}`, (decoded) => readMentions(decoded, language)) };
  }

  /** The files that a relative path in this one may start from. */
  #basesOf(file: string, language: HolderLanguage, { base }: AssetMentions): string[] {
    if (language === 'sheet') return [file];
    const isPage = language === 'markup' && kindOf(file) !== 'template' && this.site.memoize(file, roleOf) === 'page';
    return isPage ? [baseOf(this.site, file, base)] : [file, ...this.#pagesByFolder];
  }

  #addPath(holder: string, mention: PathMention, bases: string[]): void {
    const { site } = this;
    const spelled = urlPath(mention.path);
    const namesakes = this.#finder.namesakes(spelled);
    if (!namesakes.length) return;
    const resolve = (from: string[]) => this.#finder.resolve(mention.path, from).filter((file) => site.files.has(file));
    // A fragment's links, like most paths in a script, start from whichever page it ends up in.
    const hasOneBase = bases.length === 1 || (mention.use === 'link' && !isMarkup(holder));
    const certain = hasOneBase ? resolve(bases.slice(0, 1)) : [];
    const targets = certain.length ? certain : [...new Set(resolve(bases))];
    // The path may also be joined to a base that we cannot see, or start with a prefix under which the site is served.
    const alike = namesakes.filter(
      (file) => endsInPath(site.name(file), spelled) || endsInPath(spelled, site.name(file)),
    );
    const isFixed = !site.files.has(holder) || site.whyFixed(holder) !== undefined;
    const isRewritable = !isFixed && (mention.use === 'link' || mention.use === 'path');
    const why = `${site.name(holder)} names it in a way that cannot be rewritten`;

    if (isRewritable && targets.length === 1) {
      listIn(this.references, holder).push({ start: mention.start, end: mention.end, file: targets[0]! });
      if (!certain.length) for (const file of alike) if (file !== targets[0]) this.alsoOld.add(file);
    } else if (mention.use === 'opaque' || mention.use === 'link' || isAbsoluteUrl(mention.path)) {
      for (const file of [...targets, ...alike]) this.alsoOld.add(file);
      // A server's template may look the file up in the manifest.
      if (isMarkup(holder) && bases.length > 1) for (const file of [...targets, ...alike]) this.reached.add(file);
    } else if (targets.length || alike.length) {
      this.#keep([...targets, ...alike], why);
    } else if (this.#hasImportMap) {
      // An import map may put any folder in the place of a path's first step, and a module must not have two names.
      this.#keep(namesakes, why);
    } else {
      for (const file of namesakes) this.alsoOld.add(file);
    }
  }

  #keep(files: readonly string[], why: string): void {
    for (const file of files) if (!this.kept.has(file)) this.kept.set(file, why);
  }
}
