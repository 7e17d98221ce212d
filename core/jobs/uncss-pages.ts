import fs from 'node:fs';
import path from 'node:path';
import { WinnowError } from '../base/errors.js';
import { isFile } from '../base/globs.js';
import { isMarkup } from '../site/kinds.js';
import type { PlacementOptions } from '../site/memory.js';
import { namedInputs } from '../site/named-inputs.js';
import type { Site } from '../site/site.js';
import { toList } from '../base/options.js';
import { commonFolder, isRemoteUrl, splitUrl } from '../base/urls.js';
import { contentOnDisk, contentPatterns } from '../uncss/content.js';
import type { PurgeOptions } from '../uncss/options.js';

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

/** The folders that the user has named by naming these files: their own, and their project's. */
function foldersAround(files: readonly string[]): string[] {
  const projectOf = (folder: string): string[] => {
    if (path.dirname(folder) === folder) return [];
    return fs.existsSync(path.join(folder, 'package.json')) ? [folder] : projectOf(path.dirname(folder));
  };
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  return [...new Set([...folders, ...folders.flatMap(projectOf)])];
}

/** Where the site lies, going by the pages that the user has named, in the list or else in `content`. */
export function placementOf(
  list: PageList,
  options: PurgeOptions & PlacementOptions,
): { htmlroot: string | undefined; allow: string[] } {
  const inContent = contentOnDisk(options, path.resolve(options.root ?? '.')).filter(isMarkup);
  const pages = [list.files.filter(isMarkup), list.files, inContent].find(({ length }) => length);
  return {
    htmlroot: options.htmlroot ?? (pages && commonFolder(pages)),
    allow: [...toList(options.allow), ...foldersAround([...list.files, ...inContent])],
  };
}

/** Against nothing at all, every rule would go. */
export function noPagesError(task: string, list: PageList, options: PurgeOptions): WinnowError {
  const patterns = [...list.unmatched, ...contentPatterns(options).filter((pattern) => !pattern.startsWith('!'))];
  const cause = patterns.length
    ? `nothing in ${path.resolve()} matches ${patterns.map((pattern) => `"${pattern}"`).join(' or ')}`
    : 'none was given along with the sheets';
  return new WinnowError(`${task}: no pages found: ${cause}. Name the pages or templates in "content" or "html"`);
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
