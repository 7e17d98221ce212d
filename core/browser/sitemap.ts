import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeXML } from 'entities';
import { isFile } from '../base/disk-paths.js';
import { WinnowError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { isRemoteUrl } from '../base/urls.js';
import { briefly } from './launch.js';
import type { FolderServer } from './server.js';

const DOWNLOAD = /\.(pdf|zip|gz|docx?|xlsx?|pptx?|png|jpe?g|gif|webp|mp[34])$/i;

export interface SitemapSources {
  download: (url: string) => Promise<Buffer>;
  /** The folder that stands in for the site that a sitemap file describes. */
  folder?: FolderServer;
  fetch?: boolean;
}

function parse(bytes: Buffer): { isIndex: boolean; urls: string[] } {
  const isCompressed = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const text = (isCompressed ? gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes }) : bytes).toString().trim();
  if (!text.startsWith('<')) return { isIndex: false, urls: text.split(/\s+/).filter(isRemoteUrl) };
  const entries = text.replace(/<!--[^]*?(-->|$)/g, '').matchAll(/<loc>\s*(?:<!\[CDATA\[([^<\]]*)|([^<]*))/g);
  const urls = [...entries].map(([, literal, escaped]) => (literal ?? decodeXML(escaped!)).trim());
  return { isIndex: /<sitemapindex[\s>]/.test(text), urls };
}

/** The file in `folder` for a URL of the deployed site, which may stand below a prefix such as `/docs/`. */
function localFile(folder: FolderServer, { pathname }: URL, prefix: number): string | undefined {
  return folder.find(
    `/${pathname
      .split('/')
      .slice(prefix + 1)
      .join('/')}`,
  );
}

/** How many leading folders of the URLs to drop so that most of them are found. */
function prefixOf(folder: FolderServer, urls: URL[]): number {
  const depth = urls.reduce((least, { pathname }) => Math.min(least, pathname.split('/').length - 1), 8);
  const found = Array.from(
    { length: depth },
    (_, prefix) => urls.filter((url) => localFile(folder, url, prefix)).length,
  );
  return found.indexOf(Math.max(...found));
}

function localise(urls: string[], folder: FolderServer, fetch: boolean | undefined): string[] {
  const parsed = urls.map((url) => new URL(url));
  const prefix = prefixOf(folder, parsed);
  return parsed.map((url) => {
    const file = localFile(folder, url, prefix);
    if (file) return folder.site.name(file) + url.search + url.hash;
    if (fetch) return url.href;
    throw new Error(`${url.href} has no file in ${folder.site.root}; set "fetch" to load it from its server`);
  });
}

/** The pages that a sitemap lists, through any indexes, as targets to render. */
export async function readSitemap(sitemap: string, { download, folder, fetch }: SitemapSources): Promise<string[]> {
  const local = isRemoteUrl(sitemap) ? undefined : folder;
  const inFolder = (name: string) => path.resolve(local?.site.root ?? '.', name);
  const read = (source: string) => {
    if (isRemoteUrl(source)) return download(source);
    if (source === sitemap && isFile(source)) return fs.readFileSync(source);
    return local ? local.read(inFolder(source)) : fs.readFileSync(source);
  };
  const sitemaps = new Set([sitemap]);
  const pages: string[] = [];
  for (const source of sitemaps) {
    try {
      const { isIndex, urls } = parse(await read(source));
      const invalid = urls.find((url) => !isRemoteUrl(url) || !URL.canParse(url));
      if (invalid !== undefined) throw new Error(`"${invalid}" is not an http(s) URL`);
      const wanted = isIndex ? urls : urls.filter((url) => !DOWNLOAD.test(new URL(url).pathname));
      for (const target of local ? localise(wanted, local, fetch) : wanted) {
        if (isIndex) sitemaps.add(target);
        else pages.push(target);
      }
    } catch (cause) {
      throw new WinnowError(`the sitemap could not be used: ${briefly(cause)}`, { file: source }, { cause });
    }
  }
  if (!pages.length) throw new WinnowError('the sitemap lists no pages', { file: sitemap });
  return pages;
}
