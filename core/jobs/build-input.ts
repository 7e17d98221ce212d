// Turns the main job's folder, pages, URLs or stream into a site.
import fs from 'node:fs';
import path from 'node:path';
import { isInsideOnDisk, oneOfOnDisk, realPath, spelledFrom } from '../base/disk-paths.js';
import { UsageError, WinnowError } from '../base/errors.js';
import { globTest } from '../base/globs.js';
import { toList } from '../base/options.js';
import { commonFolder, isInside, isRemoteUrl, urlPath } from '../base/urls.js';
import type { RenderedPage } from '../browser/evidence.js';
import { markupFiles, SiteGraph } from '../graph/index.js';
import { allowedFolders } from '../processhtml/options.js';
import type { Cache } from '../site/cache.js';
import { DiskReader } from '../site/disk-reader.js';
import { extensionOf, isMarkup } from '../site/kinds.js';
import { FolderFilter } from '../site/left-out.js';
import { namedInputs } from '../site/named-inputs.js';
import { openSite } from '../site/open.js';
import { ignoringCase } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { filesBelow } from '../site/surroundings.js';
import type { MemoryFile } from '../types.js';
import { mapFiles, sideOutputs, type BuildJob, type SiteBuildOptions } from './build-options.js';
import { renderPages } from './observe.js';

const NO_PAGES = 'no pages found: there is no .html file or template in this folder';
const NO_PIPED_PAGES =
  "no pages found: the stream has no .html file or template. Pipe the whole site, as gulp.src('site/**') does";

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

/** A file of a stream. Its path, and the sources of its map, are absolute. */
export type PipedFile = MemoryFile & { contents: Buffer };

interface InputSource {
  /** The files of a stream, which stand in for the folder's. */
  piped?: readonly PipedFile[];
  /** Hears of each folder just before it is listed. */
  onFolder?: (folder: string) => void;
}

export async function openInput(job: BuildJob, source: InputSource = {}): Promise<BuildInput> {
  const { options } = job;
  options.onProgress?.({ step: 'reading' });
  const pages = toList(options.pages);
  if (!pages.some(isRemoteUrl)) return openFolder(job, source);
  if (!pages.every(isRemoteUrl) || options.root)
    throw new UsageError('give either URLs or local pages; to add URLs to a folder, use the option "urls"');
  if (options.verify) throw new UsageError('"verify" compares two folders, so it does not work with URLs as input');
  return mirror(job, pages);
}

/** The folders outside the root that a build may read from. */
export const allowedInBuild = ({ options, tasks }: Pick<BuildJob, 'options' | 'tasks'>): string[] => [
  ...toList(options.allow),
  ...allowedFolders(tasks.processhtml ?? {}),
];

/** Tools keep their caches here, and so may a build. */
export const isCacheFolder = (entry: string): boolean => entry.endsWith(`node_modules${path.sep}.cache`);

function openFolder(job: BuildJob, { piped, onFolder }: InputSource): BuildInput {
  const { options, cache } = job;
  const namedPages = toList(options.pages).flatMap((pattern) => pagesNamedBy(pattern, options));
  const root = findRoot(job, namedPages, piped !== undefined);
  const reader = new DiskReader(cache, piped && new Map(piped.map((file) => [file.path, file.contents])));
  const sourceMap = Boolean(options.sourceMap) || piped?.some((file) => file.sourceMap);
  const site = openSite({ root, allow: allowedInBuild(job), sourceMap }, { cache, reader });
  site.isComplete = true;

  // What the build writes must not come back as input.
  const isOutput = oneOfOnDisk([...toList(options.dest), ...sideOutputs(options)].map((file) => path.resolve(file)));
  const filter = new FolderFilter(site, options, (entry) => isOutput(entry) || isCacheFolder(entry), onFolder);
  const wanted = new Set(namedPages.map((page) => ignoringCase(site, site.locate(page)) ?? page));
  const otherPages: string[] = [];
  for (const file of filter.listOwn()) {
    if (!namedPages.length || wanted.has(file) || !isStandalonePage(site, file)) site.add(file);
    else otherPages.push(file);
  }
  const inSource = (files: string[]) => files.flatMap((file) => spelledFrom(root, path.resolve(file)) ?? []);
  filter.settleReferences({ reports: inSource(toList(options.report)), maps: inSource(mapFiles(options)) });
  if (piped) addStream(site, piped);

  const pages = markupFiles(site);
  if (!pages.length)
    throw piped ? new WinnowError(NO_PIPED_PAGES) : new WinnowError(NO_PAGES, { file: options.root ?? root });
  return { site, pages, filter, otherPages: namedPages.length ? otherPages : undefined };
}

/** A pattern is tried from the root, then from the working directory. */
function pagesNamedBy(pattern: string, { root }: SiteBuildOptions): string[] {
  const files = [root ?? '.', '.']
    .map((folder) => namedInputs(pattern, [], path.resolve(folder)))
    .find((found) => found.length);
  if (!files) throw new WinnowError('no such page or folder', { file: pattern });
  return files.map((file) => spelledFrom(process.cwd(), file) ?? file);
}

/** The absolute path of the site's folder. It must hold the named pages, and must not be written over. */
function findRoot({ options, cache }: BuildJob, namedPages: string[], isPiped: boolean): string {
  if (options.root === undefined && !namedPages.length) throw new UsageError('name the site: a folder, pages or URLs');
  const root = path.resolve(options.root ?? rootOfPages(namedPages, cache));
  if (!isPiped && !fs.statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw new WinnowError('no such folder', { file: options.root });
  if (options.dest && isInsideOnDisk(path.resolve(options.dest), realPath(root))) {
    throw new UsageError(
      `the destination ${options.dest} is or contains the source ${path.relative('', root) || '.'}; name another folder`,
    );
  }
  const outside = namedPages.find((page) => !isInsideOnDisk(root, page));
  if (outside) throw new UsageError(`${outside} lies outside the root ${root}`);
  return root;
}

/** Takes in what a stream has besides contents. */
function addStream(site: Site, piped: readonly PipedFile[]): void {
  // Where a stream has no file of some type, such as `.js`, another task copies those, and pages still load them.
  const pipedTypes = new Set(piped.map((file) => extensionOf(file.path)));
  site.unlisted = filesBelow(site, [site.root]).filter((file) => !isMarkup(file) && !pipedTypes.has(extensionOf(file)));
  for (const { path: file, contents, sourceMap } of piped)
    if (sourceMap?.mappings && site.files.has(file)) site.provide(file, contents, sourceMap);
}

/** Not a fragment or a partial, which a named page may need. */
const isStandalonePage = (site: Site, file: string) =>
  isMarkup(file) && new SiteGraph(site, { pages: [file] }).pages.length > 0;

/** The folder that holds the pages and what they link, looking no higher than the working directory. */
function rootOfPages(pages: string[], cache: Cache): string {
  const own = commonFolder(pages);
  if (!isInside(process.cwd(), own)) return own;
  const graph = new SiteGraph(openSite({ root: '.', htmlroot: own }, { cache }), { pages });
  const linked = pages.flatMap((page) => {
    const { sheets, scripts } = graph.load(page);
    return [...sheets, ...scripts.map(({ file }) => file)];
  });
  return commonFolder([...pages, ...linked]);
}

/** Renders the URLs and keeps, under their paths, the files that the first one's server sent. */
async function mirror(job: BuildJob, urls: string[]): Promise<BuildInput> {
  const { options, cache } = job;
  if (!URL.canParse(urls[0]!)) throw new UsageError(`${urls[0]} is not a valid URL`);
  const { origin, hostname } = new URL(urls[0]!);
  const offSite = urls.find((url) => !URL.canParse(url) || new URL(url).origin !== origin);
  if (offSite) throw new UsageError(`${offSite} is not on ${origin}; one build copies one server`);

  // The root is only a name: nothing is read from it.
  const root = path.resolve('/', hostname.replace(/\W/g, '_'));
  const site = openSite({ root, allow: allowedInBuild(job), sourceMap: options.sourceMap }, { cache, disk: false });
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
