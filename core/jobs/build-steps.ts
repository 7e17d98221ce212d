// The main job, as a list of steps on one site. Where the files come from is in build-input.ts, and where they go in
// builder.ts (a folder) and build.ts (a stream, or nowhere).
//
// A step that a plain build does without is loaded when it is needed, so that the command starts quickly.
import path from 'node:path';
import { toList } from '../base/options.js';
import { enforceStrict } from '../base/strict.js';
import type { RenderedPage } from '../browser/evidence.js';
import { loadSourceMap, settleSourceMaps } from '../css/map-comments.js';
import { minifySheet, minifyStyles } from '../cssmin/index.js';
import { refreshCompressedCopies } from '../delivery/compressed.js';
import { Digests } from '../delivery/digests/index.js';
import { VisitLog } from '../delivery/fonts/weight.js';
import { warnOfStaleNames } from '../delivery/hashed-names.js';
import { SizeLog } from '../explain/report/size-log.js';
import { markupFiles, SiteGraph } from '../graph/index.js';
import { refreshIntegrity } from '../graph/integrity.js';
import { markerWord } from '../processhtml/options.js';
import { mentions } from '../processhtml/pages.js';
import { kindOf } from '../site/kinds.js';
import type { Site } from '../site/site.js';
import type { Delivery } from '../types.js';
import type { PurgeScope } from '../uncss/index.js';
import type { BuildInput } from './build-input.js';
import type { Renaming } from './build-names.js';
import type { BuildJob } from './build-options.js';
import { fetchRemoteFiles, renderedScope, renderPages } from './observe.js';
import { purgeSite, type PurgeResult } from './purge-site.js';

/** A site whose rules and names are final. */
export interface TransformedSite {
  input: BuildInput;
  purged?: PurgeResult;
  renaming?: Renaming;
  /** Those of the site that some page loads. */
  sheets: string[];
  sizes: SizeLog;
  visits: VisitLog;
  digests: Digests;
}

/** A site that is ready to be written. */
export interface BuiltSite extends TransformedSite {
  delivery: Delivery;
}

/** Runs every step, and writes nothing. `beforePurge` is called once blocks are applied and files joined. */
export async function runSteps(job: BuildJob, input: BuildInput, beforePurge?: () => void): Promise<BuiltSite> {
  const transformed = await transform(job, input, beforePurge);
  const delivery = await deliver(job, transformed);
  enforceStrict(input.site.warnings, job.options.strict);
  return { ...transformed, delivery };
}

/** The steps that decide on rules and names. */
export async function transform(job: BuildJob, input: BuildInput, beforePurge?: () => void): Promise<TransformedSite> {
  const { site } = input;
  await assemblePages(job, input);
  const includedFiles = new Set(site.dependencies.filter((file) => site.isHeld(file)));
  const digests = new Digests(site);
  const sizes = new SizeLog(site);
  const visits = new VisitLog(site);

  const { rendered, scope } = await observe(job, input);
  scope.onSheets = visits.notePage;
  beforePurge?.();
  const purged = await purgeRules(job, site, scope);
  const sheets = (purged?.sheets ?? loadedSheets(site, scope)).filter((file) => site.files.has(file));
  digests.fixFiles();
  sizes.start(sheets);
  if (purged) sizes.record('uncss');

  const renaming = await shortenNames(job, input, rendered);
  if (renaming) sizes.record('selectors');

  minifyCss(job, input, sheets);
  if (job.tasks.cssmin) sizes.record('cssmin');

  input.filter?.warnOfUsed(includedFiles);
  return { input, purged, renaming, sheets, sizes, visits, digests };
}

/** The steps that follow once the rules and names are final. */
async function deliver({ options, tasks }: BuildJob, transformed: TransformedSite): Promise<Delivery> {
  const { input, sheets, sizes, visits, digests } = transformed;
  const { site, pages } = input;
  const delivery: Delivery = {};
  const dest = options.dest && path.resolve(options.dest);
  const seesThroughBundles = !tasks.selectors;
  visits.findFonts(sheets);
  // The first two find the scripts as the purger has read them, and the first paint gets the new faces.
  if (tasks.subsetFonts) {
    options.onProgress?.({ step: 'subsetting fonts' });
    const { subsetFonts } = await import('../delivery/fonts/index.js');
    const { fonts, weights } = await subsetFonts(site, tasks.subsetFonts, { pages, sheets, dest, seesThroughBundles });
    delivery.fonts = fonts;
    visits.subsetWeights = weights;
    sizes.record('subsetFonts');
  } else if (options.subsetFonts === undefined) {
    delivery.largeIconFonts = visits.largeIconFonts();
  }
  if (tasks.critical) {
    options.onProgress?.({ step: 'inlining' });
    const { inlineFirstPaint } = await import('../delivery/critical/index.js');
    delivery.critical = inlineFirstPaint(site, pages, tasks.critical, { dest, seesThroughBundles });
  }
  if (tasks.minifyJs) {
    options.onProgress?.({ step: 'minifying scripts' });
    const { minifyScripts } = await import('../delivery/minify/index.js');
    delivery.scripts = minifyScripts(site, pages, tasks.minifyJs);
  }
  if (tasks.hash) {
    options.onProgress?.({ step: 'hashing' });
    const { hashNames } = await import('../delivery/hash/index.js');
    // A script's name must cover the digests in it.
    settleSourceMaps(site, { writeMaps: false });
    while (digests.refresh());
    delivery.hashed = hashNames(site, tasks.hash);
  }
  settleSourceMaps(site, {
    destination: (file) => path.resolve(options.dest ?? site.root, path.relative(site.root, file)),
    // A stream's own maps go back to the stream.
    writeMaps: options.sourceMap === true,
  });
  // A refreshed digest changes its file, whose own digests are then due. No file can hold its own, so this ends.
  do {
    refreshIntegrity(site, pages);
    refreshCompressedCopies(site);
  } while (digests.refresh());
  warnOfStaleNames(site, delivery.hashed);
  return delivery;
}

/** Settles what each page loads: applies build blocks, adds the packages that pages reach, and joins sheets. */
async function assemblePages(job: BuildJob, input: BuildInput): Promise<void> {
  const { site } = input;
  const { concat } = job.options;
  const blockOptions = hasBuildBlocks(job, input) ? job.tasks.processhtml : undefined;
  // Joining makes new files out of old ones, so what must stay as it is has to be known beforehand.
  const digests = blockOptions || concat ? new Digests(site) : undefined;
  digests?.fixFiles();

  loadSourceMaps(site);
  if (blockOptions) {
    const { processPages } = await import('../processhtml/index.js');
    await processPages(site, input.pages, blockOptions);
    digests?.restorePages();
  }
  // After the blocks, since a bundle needs no package of its sources.
  if (input.filter?.packageFolders.length) {
    const { addReachedPackages } = await import('../site/packages.js');
    addReachedPackages(input.filter);
    if (!input.otherPages) input.pages = markupFiles(site);
  }
  loadSourceMaps(site);
  if (concat) {
    const { concatSheets } = await import('../processhtml/index.js');
    concatSheets(site, input.pages, concat);
  }
}

function hasBuildBlocks({ tasks: { processhtml } }: BuildJob, { site, pages }: BuildInput): boolean {
  if (!processhtml) return false;
  const actsWithoutBlocks = processhtml.process || processhtml.list || processhtml.customBlockTypes;
  const marker = `${markerWord(processhtml)}:`;
  return Boolean(actsWithoutBlocks) || pages.some((page) => mentions(site, page, marker));
}

function loadSourceMaps(site: Site): void {
  if (!site.sourceMaps) return;
  for (const file of site.files) if (kindOf(file) === 'sheet') loadSourceMap(site, file);
}

/** Gathers the evidence that the site's own files cannot give, as far as the options ask for it. */
async function observe(job: BuildJob, input: BuildInput): Promise<{ rendered: RenderedPage[]; scope: PurgeScope }> {
  const { options, tasks } = job;
  const { site, pages, mirrored } = input;
  const rendered = mirrored?.rendered ?? (await renderPages(site, pages, options));
  const scope: PurgeScope = {
    ...renderedScope(site, rendered, pages, mirrored?.localCopyOf),
    // Each page is then read once for both tasks.
    renames: tasks.selectors && toList(tasks.selectors.customAttributes).map((name) => name.toLowerCase()),
  };
  if (options.fetch) await fetchRemoteFiles(site, scope, options, ({ holds }) => holds !== 'fonts');
  return { rendered, scope };
}

async function purgeRules(job: BuildJob, site: Site, scope: PurgeScope): Promise<PurgeResult | undefined> {
  const { options, tasks } = job;
  if (!tasks.uncss) return undefined;
  return purgeSite(site, tasks.uncss, {
    ...scope,
    memory: job.sheets,
    isRepeated: job.isRepeated,
    skipsReasons: job.skipsReasons && !options.keepers && !options.report,
    onPage: (step, done, total) => options.onProgress?.({ step, done, total }),
    ranksKeepers: options.keepers ?? Boolean(options.report),
  });
}

/** The sheets that pages load, which a purge would have listed. */
function loadedSheets(site: Site, scope: PurgeScope): string[] {
  const graph = new SiteGraph(site, scope);
  const sheets = new Set(graph.loadParts()?.sheets);
  for (const page of graph.pages) for (const sheet of graph.load(page).sheets) sheets.add(sheet);
  return [...sheets];
}

async function shortenNames(job: BuildJob, input: BuildInput, rendered: RenderedPage[]): Promise<Renaming | undefined> {
  const { options, tasks } = job;
  if (!tasks.selectors) return undefined;
  options.onProgress?.({ step: 'renaming' });
  const { renameInBuild } = await import('./build-names.js');
  return renameInBuild(job, input, tasks.selectors, rendered);
}

function minifyCss({ options, tasks }: BuildJob, { site, pages }: BuildInput, sheets: string[]): void {
  if (!tasks.cssmin) return;
  options.onProgress?.({ step: 'minifying' });
  for (const sheet of sheets) minifySheet(site, sheet, tasks.cssmin, tasks.uncss !== undefined);
  for (const page of pages) minifyStyles(site, page, tasks.cssmin);
}
