// Evidence that reading the site's own files cannot give: remote files, and what a browser shows.
import path from 'node:path';
import { messageOf } from '../base/errors.js';
import { is, pickOptions, toList, type OptionRules } from '../base/options.js';
import { isRemoteUrl, relativeUrl, splitUrl } from '../base/urls.js';
import type { RenderedPage } from '../browser/evidence.js';
import { renderRules } from '../browser/options.js';
import { fetchSheet } from '../css/fetch-sheet.js';
import { SiteGraph, type GraphOptions, type Unread } from '../graph/index.js';
import { Usage } from '../names/mentions.js';
import { MentionCollector } from '../names/words.js';
import { fetchInto } from '../site/fetch.js';
import type { Site } from '../site/site.js';
import type { ObserveOptions, RenderOptions } from '../types.js';
import type { PurgeScope, Sighting } from '../uncss/index.js';

export const observeRules: OptionRules<ObserveOptions> = {
  ...renderRules,
  render: is.boolean,
  urls: is.listOf(is.string),
};

const MOST_ROUNDS = 8;
const MOST_AT_ONCE = 6;

/** Makes one remote file readable in the site. A failure is a warning. */
export async function tryFetch(
  site: Site,
  { url, file, line }: Unread,
  isSheet: boolean,
  options: RenderOptions,
): Promise<void> {
  const { loadTimeout: timeout, strictSSL, userAgent } = options;
  const settings = { timeout, strictSSL, headers: userAgent ? { 'user-agent': userAgent } : undefined };
  try {
    await (isSheet ? fetchSheet : fetchInto)(site, url, settings);
  } catch (error) {
    site.warn('fetch-failed', messageOf(error), { file, line });
  }
}

/** Fetches the remote sheets and unknown scripts that `wants` picks, and what those import. */
export async function fetchRemoteFiles(
  site: Site,
  scope: GraphOptions,
  options: RenderOptions,
  wants: (unread: Unread, kind: 'sheet' | 'script') => boolean,
): Promise<void> {
  const tried = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const graph = new SiteGraph(site, scope);
    const queue = [];
    for (const page of [...graph.pages, ...graph.parts]) {
      const { unreadSheets, unreadScripts } = graph.load(page);
      for (const unread of [...unreadSheets, ...unreadScripts]) {
        const kind = unreadSheets.includes(unread) ? 'sheet' : 'script';
        if (isRemoteUrl(unread.url) && !unread.url.includes('*') && !tried.has(unread.url) && wants(unread, kind))
          queue.push(() => tryFetch(site, unread, kind === 'sheet', options));
        tried.add(unread.url);
      }
    }
    if (!queue.length) return;
    while (queue.length) await Promise.all(queue.splice(0, MOST_AT_ONCE).map((start) => start()));
  }
}

/** Renders what the options ask for: `urls`, a sitemap, the pages that are URLs, and with `render` all pages. */
export async function renderPages(site: Site, pages: string[], options: ObserveOptions): Promise<RenderedPage[]> {
  const urls = toList(options.urls);
  const impliesRender =
    !urls.length &&
    !options.sitemap &&
    Boolean(options.timeout || options.inject || options.userAgent || options.onPage);
  const local =
    (options.render ?? impliesRender)
      ? new SiteGraph(site, { pages: pages.filter((page) => !isRemoteUrl(page)) }).pages
      : [];
  const targets = [
    ...local.map((page) => relativeUrl(site.webRoot, page)),
    ...pages.filter(isRemoteUrl),
    ...urls.map((url) => asTarget(site, url)),
  ];
  if (!targets.length && !options.sitemap) return [];

  const { render } = await import('../browser/render.js');
  const contentsOf = (file: string) => (site.files.has(file) ? site.bytes(file) : undefined);
  const rendering = await render(targets, { ...pickOptions(options, renderRules), root: site.webRoot, contentsOf });
  for (const [url, body] of rendering.resources) site.provide(url, body);
  for (const { code, message, ...place } of rendering.warnings) site.warn(code, message, place);
  return rendering.pages;
}

/** A local address may be written from the web root or from the working directory. */
function asTarget(site: Site, url: string): string {
  const [written, route] = splitUrl(url);
  if (isRemoteUrl(url) || site.exists(path.join(site.webRoot, written))) return url;
  const file = path.resolve(written);
  return site.exists(file) ? relativeUrl(site.webRoot, file) + route : url;
}

/** Adds what was seen in the browser to the static evidence. `localCopyOf` names the site file that a URL serves. */
export function renderedScope(
  site: Site,
  rendered: RenderedPage[],
  pages: string[],
  localCopyOf: (source: string) => string = (source) => source,
): PurgeScope {
  const byPage = new Map<string, { files: string[]; sightings: Sighting[] }>();
  for (const page of rendered) {
    const file = localCopyOf(page.document);
    if (!byPage.has(file)) byPage.set(file, { files: [], sightings: [] });
    const { files, sightings } = byPage.get(file)!;
    for (const [kind, sources] of [
      ['sheet', page.sheets.map(({ source }) => source)],
      ['script', page.scripts],
    ] as const) {
      for (const source of sources.map(localCopyOf).filter((source) => site.exists(source))) {
        site.loadAs(source, kind);
        files.push(source);
      }
    }
    sightings.push({ mentions: mentionsIn(page), kind: 'rendered', how: `seen in the browser at ${page.target}` });
  }
  return {
    pages: [...new Set([...pages, ...byPage.keys()])].filter((page) => site.exists(page)),
    seenIn: (page) => byPage.get(page)?.files ?? [],
    sightingsIn: (page) => byPage.get(page)?.sightings ?? [],
  };
}

function mentionsIn({ tags, classes, ids, attributes, styles }: RenderedPage): Sighting['mentions'] {
  const collector = new MentionCollector();
  for (const name of tags) collector.add(name, Usage.tag, 0);
  for (const name of classes) collector.add(name, Usage.class, 0);
  for (const name of ids) collector.add(name, Usage.id, 0);
  for (const [name] of attributes) collector.add(name, Usage.attribute, 0);
  for (const text of styles) collector.addWords(text, 0, 0);
  return collector.mentions;
}
