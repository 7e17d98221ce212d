import path from 'node:path';
import { applyEdits, type Edit } from '../base/edits.js';
import { commonFolder, isInside, relativeUrl, splitUrl } from '../base/urls.js';
import { parseCss } from '../css/parse.js';
import { escapeUrl, findUrls, isRelativeUrl, type CssUrl } from '../css/urls.js';
import { isMedia } from '../site/kinds.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { FreeNames } from './names.js';
import { allowAdvice, type SearchFolders } from './search-folders.js';

// A URL in a sheet must not be able to publish any other file of the project.
const isImageOrFont = (file: string) => isMedia(file) || /\.(svgz?|cur|bmp|apng|jxl|ttc)$/i.test(file);

/** Copies into the site what joined sheets need from outside it, since only the site is deployed. */
export class OutsideFiles {
  readonly #copyOf = new Map<string, string>();
  /** The paths that the site has only through a search folder. */
  readonly #fromSearchFolders = new Set<string>();
  readonly #names: FreeNames;

  constructor(readonly site: Site) {
    this.#names = new FreeNames(site);
  }

  /** Lets a sheet from a search folder import its neighbours under the paths that they are served at. */
  provideImports(file: string, servedAs: string, folders: SearchFolders): void {
    const { site } = this;
    if (!/@import/i.test(site.text(file))) return;
    for (const { url, property } of findUrls(site.reading(file, parseCss))) {
      const served = property === '@import' ? localPath(site, url, servedAs) : undefined;
      const standIn = served && !site.exists(served) && folders.standInFor(served);
      if (!served || !standIn) continue;
      site.provide(served, site.bytes(standIn));
      this.#fromSearchFolders.add(served);
      this.provideImports(standIn, served, folders);
    }
  }

  /** For a tag that stays: copies its file from a search folder, with what that file needs. Returns the copies. */
  copyWhole(file: string, servedAs: string, folders: SearchFolders, copies = new Set<string>()): string[] {
    const { site } = this;
    const isOwn = site.exists(servedAs) && !this.#fromSearchFolders.has(servedAs);
    const isAsset = isImageOrFont(file) || ['sheet', 'script'].includes(site.kind(file));
    if (isOwn || !isAsset || copies.has(servedAs) || !isInside(site.root, servedAs)) return [...copies];
    copies.add(this.#add(servedAs, file));
    this.#fromSearchFolders.add(servedAs);
    for (const { url } of site.kind(file) === 'sheet' ? findUrls(site.reading(file, parseCss)) : []) {
      const served = localPath(site, url, servedAs);
      const standIn = served && folders.standInFor(served);
      if (served && standIn) this.copyWhole(standIn, served, folders, copies);
    }
    return [...copies];
  }

  /** Copies what a joined sheet of the site needs, and points its URLs there. Returns the copies. */
  copyForSheet(file: string, folders?: SearchFolders): string[] {
    const { edits, copies } = this.#copyFor(this.site.text(file), file, folders);
    this.site.edit(file, edits);
    return copies;
  }

  /** The same for CSS that will stand in a page, whose URLs start from `base`. */
  copyForStyle(css: string, base: string, folders: SearchFolders): { css: string; copies: string[] } {
    const { edits, copies } = this.#copyFor(css, base, folders);
    return { css: applyEdits(css, edits), copies };
  }

  #copyFor(css: string, from: string, folders?: SearchFolders): { edits: Edit[]; copies: string[] } {
    const edits: Edit[] = [];
    const copies = new Set<string>();
    for (const found of /url\(|image/i.test(css) ? findUrls(parseCss(css)) : []) {
      const served = found.property === '@import' ? undefined : localPath(this.site, found.url, from);
      const copy = served && this.#copy(served, from, found, folders);
      if (!copy) continue;
      copies.add(copy);
      if (copy === served) continue;
      const url = relativeUrl(path.dirname(from), copy) + splitUrl(found.url.trim())[1];
      edits.push({ start: found.start, end: found.end, text: escapeUrl(url, found.quote) });
    }
    return { edits, copies: [...copies] };
  }

  /** Copies an image or font that lies outside the site or in a search folder, and returns the copy. */
  #copy(served: string, from: string, { url }: CssUrl, folders?: SearchFolders): string | undefined {
    const { site } = this;
    const isCopied = this.#fromSearchFolders.has(served) && site.files.has(served);
    const known = isCopied ? served : this.#copyOf.get(served);
    if (known) return known;
    // Where pages lie in a folder of their own, the sheet's place shows how far up the site reaches.
    const top = commonFolder([path.join(site.webRoot, 'index.html'), from]);
    const home = isInside(site.root, top) ? top : site.root;
    const isOutside = !isInside(top, served);
    if (!isOutside && site.exists(served)) return undefined;
    const source = site.exists(served) ? served : folders?.standInFor(served);
    // A browser stops at the web root, however many `..` follow.
    const withinHome = path.join(home, path.relative(home, served).replace(/^(\.\.[/\\])+/, ''));
    if (!source || !isImageOrFont(source)) {
      if (isOutside && isRelativeUrl(url) && !site.allows(served) && !site.exists(withinHome) && site.isComplete) {
        const advice = allowAdvice(commonFolder([path.join(home, 'index.html'), served]));
        const message = `"${url}" leads outside the site; to have the file copied, ${advice}`;
        site.warn('outside-root', message, { file: site.name(from) });
      }
      return undefined;
    }
    const isTaken = site.exists(withinHome) && !site.bytes(withinHome).equals(site.bytes(source));
    const copy = this.#add(this.#names.take(withinHome, isTaken).file, source);
    this.#copyOf.set(served, copy);
    return copy;
  }

  #add(file: string, source: string): string {
    this.site.writeBytes(file, this.site.bytes(source));
    return file;
  }
}
