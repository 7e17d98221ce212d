import path from 'node:path';
import { isFile } from '../base/disk-paths.js';
import { WinnowError } from '../base/errors.js';
import { isRemoteUrl, splitUrl } from '../base/urls.js';
import { isMarkup } from '../site/kinds.js';
import { namedInputs } from '../site/named-inputs.js';
import { placeNamedPages, type Placement } from '../site/placement.js';
import type { Site } from '../site/site.js';
import type { PlacementOptions, PurgeOptions } from '../types.js';
import { contentOnDisk, contentPatterns } from '../uncss/content.js';

/** Pages as uncss takes them: paths, globs, URLs, or markup itself. */
export interface PageList {
  files: string[];
  markup: string[];
  urls: string[];
  /** Local pages with a query or a hash route, which only a browser can tell apart. */
  routes: string[];
  unmatched: string[];
}

export function listPages(entries: readonly string[], cwd: string): PageList {
  const list: PageList = { files: [], markup: [], urls: [], routes: [], unmatched: [] };
  const exclusions = entries.filter((entry) => entry.startsWith('!'));
  for (const entry of entries) {
    if (/<[a-z!][^]*>/i.test(entry)) list.markup.push(entry);
    else if (isRemoteUrl(entry)) list.urls.push(entry);
    else if (!entry.startsWith('!')) {
      const files = namedInputs(entry, exclusions, cwd);
      const page = path.resolve(cwd, splitUrl(entry)[0]);
      if (files.length) for (const file of files) list.files.push(file);
      else if (isFile(page)) {
        list.files.push(page);
        list.routes.push(entry);
      } else list.unmatched.push(entry);
    }
  }
  return list;
}

/** Where the site lies, going by the listed pages, or else by those in `content`. */
export const placementOf = (list: PageList, options: PurgeOptions & PlacementOptions): Omit<Placement, 'root'> =>
  placeNamedPages(options, list.files, contentOnDisk(options, path.resolve(options.root ?? '.')));

/** Without any page or content every rule would go, so that is an error. */
export function noPagesError(list: PageList, options: PurgeOptions): WinnowError {
  const patterns = [...list.unmatched, ...contentPatterns(options).filter((pattern) => !pattern.startsWith('!'))];
  const cause = patterns.length
    ? `nothing in ${path.resolve()} matches ${patterns.map((pattern) => `"${pattern}"`).join(' or ')}`
    : 'none was given along with the sheets';
  return new WinnowError(`uncss: no pages found: ${cause}. Name the pages or templates in "content" or "html"`);
}

/**
 * Makes the listed pages readable in the site, without making them part of it.
 * Old configurations also list scripts among the pages; those come back as `others`.
 */
export function providePages(site: Site, list: PageList): { pages: string[]; others: string[] } {
  for (const entry of list.unmatched) site.warn('no-match', `"${entry}" matches no file`);
  const literal = list.markup.map((markup, index) => {
    const file = path.join(site.root, `page-${index + 1}.html`);
    site.provide(file, markup);
    return file;
  });
  const files = [...new Set(list.files)];
  for (const file of files) site.admit(file);
  const isPage = (file: string) => isMarkup(file) || (site.kind(file) === 'other' && /^\s*</.test(site.text(file)));
  return { pages: [...files.filter(isPage), ...literal, ...list.urls], others: files.filter((file) => !isPage(file)) };
}
