// Turns the main job's folder, pages or URLs into a site.
import fs from 'node:fs';
import path from 'node:path';
import type { RenderedPage } from '../browser/render.js';
import { markupFiles, SiteGraph } from '../graph/index.js';
import type { Cache } from '../site/cache.js';
import { isInsideOnDisk, oneOfOnDisk, realPath, spelledFrom } from '../base/disk-paths.js';
import { UsageError, WinnowError } from '../base/errors.js';
import { globTest } from '../base/globs.js';
import { extensionOf, isMarkup } from '../site/kinds.js';
import { namedInputs } from '../site/named-inputs.js';
import { filesBelow } from '../site/surroundings.js';
import { FolderFilter } from '../site/left-out.js';
import { ignoringCase } from '../site/resolve.js';
import { toList } from '../base/options.js';
import { Site, type SiteOptions } from '../site/site.js';
import { commonFolder, isInside, isRemoteUrl, urlPath } from '../base/urls.js';
import { mapFiles, sideOutputs, type SiteBuildOptions } from './build-options.js';
import { renderPages } from './observe.js';

export interface BuildInput {
  site: Site;
  pages: string[];
  /** For a folder: what was left out of it. */
  filter?: FolderFilter;
  /** Pages that were not named. The purged sheets would no longer fit them. */
  otherPages?: string[];
  /** For URLs: what the browser saw, and the site file that holds each URL's copy. */
  mirrored?: { rendered: RenderedPage[]; localCopyOf: (url: string) => string };
}

type Settings = Pick<SiteOptions, 'allow' | 'sourceMaps' | 'reader'> & { cache: Cache };

/** `outputs` are further paths that the build writes, and that must not come back as input. */
export async function openInput(
  options: SiteBuildOptions,
  settings: Settings,
  outputs: string[],
  onFolder?: (folder: string) => void,
): Promise<BuildInput> {
  const given = toList(options.pages);
  if (given.some(isRemoteUrl)) {
    if (!given.every(isRemoteUrl) || options.root)
      throw new UsageError('give either URLs or local pages; to add URLs to a folder, use the option "urls"');
    return mirror(given, options, settings);
  }
  if (options.root === undefined && !given.length) throw new UsageError('name the site: a folder, pages or URLs');
  const chosen = given.flatMap((pattern) => {
    const files = [options.root ?? '.', '.']
      .map((folder) => namedInputs(pattern, [], path.resolve(folder)))
      .find((found) => found.length);
    if (!files) throw new WinnowError('no such page or folder', { file: pattern });
    return files.map((file) => spelledFrom(process.cwd(), file) ?? file);
  });
  const root = path.resolve(options.root ?? rootOfPages(chosen, settings.cache));
  const isPiped = settings.reader?.piped !== undefined;
  if (!isPiped && !fs.statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw new WinnowError('no such folder', { file: options.root });
  if (options.dest && isInsideOnDisk(path.resolve(options.dest), realPath(root))) {
    throw new UsageError(
      `the destination ${options.dest} is or contains the source ${path.relative('', root) || '.'}; name another folder`,
    );
  }
  const outside = chosen.find((page) => !isInsideOnDisk(root, page));
  if (outside) throw new UsageError(`${outside} lies outside the root ${root}`);

  const site = new Site({ root, ...settings });
  const isWritten = oneOfOnDisk(
    [...toList(options.dest), ...sideOutputs(options), ...outputs].map((file) => path.resolve(file)),
  );
  const skips = (entry: string) => isWritten(entry) || entry.endsWith(`node_modules${path.sep}.cache`);
  const filter = new FolderFilter(site, options, skips, onFolder);
  const wanted = new Set(chosen.map((page) => ignoringCase(site, site.locate(page)) ?? page));
  const otherPages: string[] = [];
  site.isComplete = true;
  for (const file of filter.listOwn()) {
    if (!chosen.length || wanted.has(file) || !isStandalone(site, file)) site.add(file);
    else otherPages.push(file);
  }
  const inSource = (files: string[]) => files.flatMap((file) => spelledFrom(root, path.resolve(file)) ?? []);
  filter.settleReferences({ reports: inSource(toList(options.report)), maps: inSource(mapFiles(options)) });
  if (isPiped) site.unlisted = unpipedFiles(site);
  const pages = markupFiles(site);
  if (!pages.length)
    throw isPiped
      ? new WinnowError(
          "no pages found: the stream has no .html file or template. Pipe the whole site, as gulp.src('site/**') does",
        )
      : new WinnowError('no pages found: there is no .html file or template in this folder', {
          file: options.root ?? root,
        });
  return { site, pages, filter, otherPages: chosen.length ? otherPages : undefined };
}

/** Adds the installed packages that the site reaches. Build blocks come first: a bundle needs no package of its sources. */
export async function addPackages(input: BuildInput): Promise<void> {
  const { site, filter } = input;
  if (!filter?.packageFolders.length) return;
  const { addReachedPackages } = await import('../site/packages.js');
  addReachedPackages(filter);
  if (!input.otherPages) input.pages = markupFiles(site);
}

/** Where a stream has no file of some type, such as `.js`, another task copies those, and pages still load them. */
function unpipedFiles(site: Site): string[] {
  const piped = new Set([...site.reader.piped!.keys()].map(extensionOf));
  return filesBelow(site, [site.root]).filter((file) => !isMarkup(file) && !piped.has(extensionOf(file)));
}

const isStandalone = (site: Site, file: string) =>
  isMarkup(file) && new SiteGraph(site, { pages: [file] }).pages.length > 0;

/** The folder that holds the pages and what they link, looking no higher than the working directory. */
function rootOfPages(pages: string[], cache: Cache): string {
  const own = commonFolder(pages);
  if (!isInside(process.cwd(), own)) return own;
  const graph = new SiteGraph(new Site({ root: '.', webRoot: own, cache }), { pages });
  const linked = pages.flatMap((page) => {
    const { sheets, scripts } = graph.load(page);
    return [...sheets, ...scripts.map(({ file }) => file)];
  });
  return commonFolder([...pages, ...linked]);
}

/** Renders the URLs and keeps, under their paths, the files that the first one's server sent. */
async function mirror(urls: string[], options: SiteBuildOptions, settings: Settings): Promise<BuildInput> {
  if (!URL.canParse(urls[0]!)) throw new UsageError(`${urls[0]} is not a valid URL`);
  const { origin, hostname } = new URL(urls[0]!);
  const stranger = urls.find((url) => !URL.canParse(url) || new URL(url).origin !== origin);
  if (stranger) throw new UsageError(`${stranger} is not on ${origin}; one build copies one server`);

  const site = new Site({ root: path.resolve('/', hostname.replace(/\W/g, '_')), disk: false, ...settings });
  const rendered = await renderPages(site, urls, options);
  const documents = new Set(rendered.map(({ document }) => document));
  const isExcluded = globTest(toList(options.exclude));
  const copies = new Map<string, string>();
  for (const url of site.fetched.filter((address) => address.startsWith(`${origin}/`))) {
    let name = path.posix.normalize(urlPath(new URL(url).pathname));
    if (name.endsWith('/') || (documents.has(url) && !isMarkup(name))) name = path.posix.join(name, 'index.html');
    const file = path.join(site.root, name);
    if (isExcluded(site.name(file))) continue;
    // Two queries of one path keep the first answer, and the second still counts as evidence.
    if (!site.files.has(file)) site.add(file, site.bytes(url));
    if (site.bytes(file).equals(site.bytes(url)) || !documents.has(url)) copies.set(url, file);
  }
  site.isComplete = true;
  return { site, pages: markupFiles(site), mirrored: { rendered, localCopyOf: (url) => copies.get(url) ?? url } };
}
