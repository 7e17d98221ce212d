import type { Browser, BrowserContext, Page } from 'playwright-core';
import { formatWarning, WinnowError, type KnownWarning } from '../base/errors.js';
import { isRemoteUrl } from '../base/urls.js';
import type { RenderOptions } from '../types.js';
import type { RenderedPage } from './evidence.js';
import { injection } from './inject.js';
import { mapConcurrently, withBrowser } from './launch.js';
import { DEFAULT_LOAD_TIMEOUT } from './options.js';
import { call } from './page/script.js';
import { FolderServer, type ContentsOf } from './server.js';
import { readSitemap } from './sitemap.js';
import { Visit, type RenderContext } from './visit.js';

export interface Rendering {
  pages: RenderedPage[];
  /** The bodies of what was fetched from URLs, by URL without a fragment. */
  resources: Map<string, Buffer>;
  /** Scripts, sheets and views that were blocked or failed to load. */
  warnings: KnownWarning[];
}

interface RenderRoot {
  /** The folder that targets other than URLs are relative to, and that is served. Default: the working directory. */
  root?: string;
  /** Overrides the disk for files in memory. It is given an absolute path. */
  contentsOf?: ContentsOf;
}

/** Loads each target, a URL or a path that may carry a query or hash route, and records all that appears in it. */
export async function render(targets: string[], options: RenderOptions & RenderRoot = {}): Promise<Rendering> {
  const server = new FolderServer(options.root ?? '.', options.contentsOf);
  const shared: RenderContext = {
    options,
    server,
    injection: options.inject ? await injection(options.inject) : undefined,
    resources: new Map(),
    warnings: [],
  };
  const pages = await server.serving(() =>
    withBrowser(options, async (browser) => {
      const contextFor = contexts(browser, shared);
      const download = async (url: string) => downloadWith(await contextFor(url), url, options);
      const folder = options.root === undefined ? undefined : server;
      const listed = options.sitemap
        ? await readSitemap(options.sitemap, { download, folder, fetch: options.fetch })
        : [];
      return visitAll([...new Set([...targets, ...listed])], contextFor, shared);
    }),
  );
  const warnings = new Map(shared.warnings.map((warning) => [formatWarning(warning), warning]));
  return { pages, resources: shared.resources, warnings: [...warnings.keys()].sort().map((key) => warnings.get(key)!) };
}

type ContextFor = (target: string) => Promise<BrowserContext>;

/** All URLs share one context, and so their cookies; local pages share another, which is offline. */
function contexts(browser: Browser, { options, server }: RenderContext): ContextFor {
  const open = (isOnline: boolean) =>
    browser.newContext({
      ...server.confinement(isOnline),
      userAgent: options.userAgent ?? undefined,
      ignoreHTTPSErrors: options.strictSSL === false,
      serviceWorkers: 'block',
      acceptDownloads: false,
    });
  let online: Promise<BrowserContext> | undefined;
  let offline: Promise<BrowserContext> | undefined;
  return (target) => (isRemoteUrl(target) || options.fetch ? (online ??= open(true)) : (offline ??= open(false)));
}

async function downloadWith(context: BrowserContext, url: string, options: RenderOptions): Promise<Buffer> {
  const response = await context.request.get(url, { timeout: options.loadTimeout ?? DEFAULT_LOAD_TIMEOUT });
  if (!response.ok()) throw new WinnowError(`the answer was ${response.status()}`);
  return response.body();
}

async function visitAll(targets: string[], contextFor: ContextFor, shared: RenderContext): Promise<RenderedPage[]> {
  // The first page of each server goes alone, so that a hook logs in once and the other pages find the session.
  const leaders = new Map<string, string>();
  for (const target of shared.options.onPage ? targets : []) {
    const host = isRemoteUrl(target) ? target.split(/[/?#]/)[2]! : '';
    if (!leaders.has(host)) leaders.set(host, target);
  }
  async function visit(target: string, isLeader: boolean): Promise<RenderedPage> {
    const page = await (await contextFor(target)).newPage();
    const rendered = await new Visit(page, await page.context().newCDPSession(page), target, shared).run();
    if (isLeader) await shareSessionStorage(page);
    await page.close();
    return rendered;
  }
  const done = new Map<string, RenderedPage>();
  for (const target of leaders.values()) done.set(target, await visit(target, true));
  return mapConcurrently(targets, shared.options, async (target) => done.get(target) ?? visit(target, false));
}

/** Single-page apps often keep their login there, and it belongs to one tab. */
async function shareSessionStorage(page: Page): Promise<void> {
  const stored = await page.evaluate<[string, string][]>('Object.entries(sessionStorage)').catch(() => []);
  const restore = (origin: string, entries: [string, string][]) => {
    if (location.origin !== origin || sessionStorage.length) return;
    for (const [key, value] of entries) sessionStorage.setItem(key, value);
  };
  if (stored.length) await page.context().addInitScript(call(restore, new URL(page.url()).origin, stored).source);
}
