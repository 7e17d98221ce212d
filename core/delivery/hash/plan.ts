// Which files can take a new name, and what must follow them.
import path from 'node:path';
import { groupBy, listIn } from '../../base/collections.js';
import type { Range } from '../../base/edits.js';
import { foldedName, isAbsoluteUrl, isInside, urlPath } from '../../base/urls.js';
import { roleOf } from '../../html/roles.js';
import { isForTools, isMarkup, kindOf, mayHoldNames, type FileKind } from '../../site/kinds.js';
import { baseOf, resolveUrl } from '../../site/resolve.js';
import { isSmall, mayListFiles, searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import { readMentions, type Language, type Mentions, type PathMention } from './mentions.js';
import { PiecedNames } from './pieces.js';

/** The last step of a path to `file`. */
export interface Reference extends Range {
  file: string;
}

const SERVICE_WORKER = /skipWaiting\(|onfetch|addEventListener\(\s*["'`](?:fetch|install)["'`]/;
const LISTS =
  /^(_headers|_redirects|\.htaccess)$|\.(json|webmanifest|appcache|manifest|importmap|toml|conf)$|sums(\.txt)?$/i;

/** A page's script may hold a worker's code too, and Workbox's workers look for a document. */
const isServiceWorker = (file: string, text: string) =>
  /precacheAndRoute\(|__precacheManifest/.test(text) ||
  (SERVICE_WORKER.test(text) && (/^sw\b|worker/i.test(path.basename(file)) || !text.includes('document.')));

function languageOf(file: string, kind: FileKind, text: string): Language {
  if (kind === 'script') return isServiceWorker(file, text) ? 'worker' : kind;
  if (kind === 'other') return LISTS.test(path.basename(file)) ? 'list' : 'prose';
  return kind === 'sheet' ? kind : 'markup';
}

export class Plan {
  /** By the file that holds them. */
  readonly references = new Map<string, Reference[]>();
  /** Files that must keep their names, each with the reason. */
  readonly kept = new Map<string, string>();
  /** Files that something may still ask for by the old name, which therefore stays beside the new one. */
  readonly alsoOld = new Set<string>();
  /** Files that a page leads to. Nothing is known of how the others are loaded. */
  readonly reached = new Set<string>();
  readonly #byName: Map<string, string[]>;
  /** A page of each folder that has one. */
  readonly #pagesByFolder: string[];
  readonly #hasImportMap: boolean;

  constructor(
    readonly site: Site,
    skipped: string | undefined,
  ) {
    const files = [...site.files].filter((file) => file !== skipped);
    const assets = files.filter((file) => /\.(css|m?js)$/i.test(file));
    const pages = files.filter(isMarkup);
    const folders = groupBy([path.join(site.webRoot, 'index.html'), ...pages], (page) => path.dirname(page));
    this.#byName = groupBy(assets, (file) => foldedName(path.basename(file)));
    this.#pagesByFolder = [...folders.values()].map(([page]) => page!);
    this.#hasImportMap = pages.some((page) => site.bytes(page).includes('importmap'));

    const pieced = new PiecedNames(site, assets);
    const outside = site.dependencies.filter((file) => site.isHeld(file) && !isInside(site.root, file));
    // A vendor's folder has megabytes of scripts that nothing loads. Each is read once something may name it.
    const waiting = new Set(
      assets.filter(
        (file) => kindOf(file) === 'script' && !site.isHeld(file) && !mayListFiles(site, file) && !isSmall(site, file),
      ),
    );
    const isFont = (file: string) => file.endsWith('.svg') && site.files.has(file.replace(/svg$/, 'woff'));
    let due = [...files, ...outside].filter((file) => !waiting.has(file) && !isFont(file));
    while (due.length) {
      for (const file of due) this.#read(file, pieced);
      const referred = [...this.references.values()].flat().map(({ file }) => file);
      due = [...referred, ...this.kept.keys(), ...this.alsoOld].filter((file) => waiting.delete(file));
    }
    for (const file of files.filter((each) => mayHoldNames(each) && site.isOversized(each))) {
      site.warnOfOversized(file);
      for (const asset of assets) this.alsoOld.add(asset);
    }
    for (const page of pages) this.reached.add(page);
    for (const file of this.reached) for (const each of this.references.get(file) ?? []) this.reached.add(each.file);
  }

  #read(file: string, pieced: PiecedNames): void {
    const { language, mentions } = this.#mentionsIn(file) ?? {};
    if (!language || !mentions) return;
    const starts = this.#startsOf(file, language, mentions);
    const name = this.site.name(file);
    if (language === 'worker') this.#keep([file], 'browsers know a service worker by its URL');
    for (const mention of mentions.paths) this.#addPath(file, mention, starts);
    for (const pattern of new Set(mentions.patterns)) {
      const { likely, possible } = pieced.fitting(file, pattern);
      this.#keep(likely, `${name} may put its name together`);
      for (const each of possible) this.alsoOld.add(each);
    }
    for (const source of mentions.tests) this.#keep(pieced.tested(file, source), `${name} looks for its name`);
    this.#keep(pieced.swapped(file, mentions.swaps), `${name} may swap a word of its URL`);
  }

  #mentionsIn(file: string): { language: Language; mentions: Mentions } | undefined {
    const { site } = this;
    const isRead = site.isHeld(file) || isMarkup(file);
    if (!isRead && isForTools(file)) return undefined;
    const text = isMarkup(file) ? '' : searchableText(site, file);
    const language = languageOf(file, site.kind(file), text);
    // Swapping one word of a URL for another takes no ending.
    const isCode = isMarkup(file) || (isRead && site.kind(file) === 'script');
    if (!isCode && !/\.(?:css|m?js)\b/i.test(text)) return undefined;
    if (!isRead || language === 'prose') {
      // Only a file that may be edited is worth decoding and keeping.
      const mentions = readMentions(text, language);
      if (!mentions.paths.some(({ use }) => use === 'link' || use === 'path')) return { language, mentions };
    }
    return { language, mentions: site.facts(file, `paths-${language}`, (decoded) => readMentions(decoded, language)) };
  }

  /** The files that a relative path in this one may start from. */
  #startsOf(file: string, language: Language, { base }: Mentions): string[] {
    if (language === 'sheet') return [file];
    const isPage = language === 'markup' && kindOf(file) !== 'template' && this.site.memoize(file, roleOf) === 'page';
    return isPage ? [baseOf(this.site, file, base)] : [file, ...this.#pagesByFolder];
  }

  #addPath(holder: string, mention: PathMention, starts: string[]): void {
    const { site } = this;
    const spelled = foldedName(urlPath(mention.path));
    const namesakes = this.#byName.get(path.posix.basename(spelled));
    if (!namesakes) return;
    const resolve = (from: string) => {
      const target = resolveUrl(site, mention.path, from);
      return target.type === 'file' && site.files.has(target.file) ? [target.file] : [];
    };
    // A fragment's links, like most paths in a script, start from whichever page it ends up in.
    const hasOneBase = starts.length === 1 || (mention.use === 'link' && !isMarkup(holder));
    const own = hasOneBase ? resolve(starts[0]!) : [];
    const targets = own.length ? own : [...new Set(starts.flatMap(resolve))];
    const tail = `/${spelled.replace(/^(\.{0,2}\/)+/, '')}`;
    const alike = namesakes.filter((file) => {
      const name = `/${foldedName(site.name(file))}`;
      return name.endsWith(tail) || tail.endsWith(name);
    });
    const isFixed = !site.files.has(holder) || site.whyFixed(holder) !== undefined;
    const isRewritable = !isFixed && (mention.use === 'link' || mention.use === 'path');
    const why = `${site.name(holder)} names it in a way that cannot be rewritten`;

    if (isRewritable && targets.length === 1) {
      listIn(this.references, holder).push({ start: mention.start, end: mention.end, file: targets[0]! });
      if (!own.length) for (const file of alike) if (file !== targets[0]) this.alsoOld.add(file);
    } else if (mention.use === 'aside' || mention.use === 'link' || isAbsoluteUrl(mention.path)) {
      for (const file of [...targets, ...alike]) this.alsoOld.add(file);
      // A server's template may look the file up in the manifest.
      if (isMarkup(holder) && starts.length > 1) for (const file of [...targets, ...alike]) this.reached.add(file);
    } else if (targets.length || alike.length) {
      this.#keep([...targets, ...alike], why);
    } else if (this.#hasImportMap) {
      // It may put any folder in the place of a path's first step, and a module must not have two names.
      this.#keep(namesakes, why);
    } else {
      for (const file of namesakes) this.alsoOld.add(file);
    }
  }

  #keep(files: readonly string[], why: string): void {
    for (const file of files) if (!this.kept.has(file)) this.kept.set(file, why);
  }
}
