// The `uncss` task as uncss and grunt-uncss know it: pages in, one sheet out.
import path from 'node:path';
import { WinnowError } from '../base/errors.js';
import { is, toList, type OptionRules } from '../base/options.js';
import { enforceStrict } from '../base/strict.js';
import { isInside, isRemoteUrl } from '../base/urls.js';
import type { Warn } from '../compat/old-options.js';
import { builtCopyOf, leadOutOfStaging } from '../compat/staging-folders.js';
import { fromUncssOptions, likeUncss } from '../compat/uncss-options.js';
import { listPages, placementOf, providePages, type PageList } from '../compat/uncss-pages.js';
import { bannerOf, chooseSheets, selectorLists, type ChosenSheets } from '../compat/uncss-sheets.js';
import { loadSourceMap, settleSourceMaps } from '../css/map-comments.js';
import type { ReportData } from '../explain/report/data.js';
import { joinSheets, writeJoined, type JoinOptions, type JoinPart } from '../join/index.js';
import { bundleTargetOf } from '../processhtml/index.js';
import { openSite } from '../site/open.js';
import type { Site } from '../site/site.js';
import type { JoinedOptions, SelectorReport, Warning } from '../types.js';
import type { PurgeScope } from '../uncss/index.js';
import { fetchRemoteFiles, renderedScope, renderPages, tryFetch } from './observe.js';
import { purgeSite, reportOnPurge } from './purge-site.js';
import { commonUncssRules } from './uncss.js';

const joinedRules: OptionRules<JoinedOptions> = {
  ...commonUncssRules,
  stylesheets: is.listOf(is.string),
  raw: is.string,
  banner: is.boolean,
  rebaseTo: is.string,
  singleFile: is.boolean,
};

export interface JoinedResult {
  css: string;
  /** The sheets before purging. */
  original: string;
  /** With a destination: it, its map, and any parts that keep a remote sheet in its place. */
  files: { path: string; contents: Buffer }[];
  warnings: Warning[];
  reportData?: ReportData;
  report: () => SelectorReport;
}

interface JoinedSettings {
  /** Plugins give this, to take the options of old build files with a warning in place of an error. */
  warn?: Warn;
  dest?: string;
  /** As in uncss itself: a missing sheet is an error, and font faces and custom properties go only on request. */
  isLikeUncss?: boolean;
  /** Gives the result its `reportData`. */
  reports?: boolean;
}

/** The folders of the sheets that the options name may be read as well. */
function openForPages(list: PageList, options: JoinedOptions): Site {
  const root = path.resolve(options.root ?? '.');
  const pageFolders = list.files.length ? [...new Set(list.files.map((page) => path.dirname(page)))] : [root];
  const sheetFolders = pageFolders.map((folder) => path.join(folder, options.csspath ?? ''));
  const named = toList(options.stylesheets).flatMap((sheet) =>
    [root, sheetFolders[0]!].map((folder) => path.dirname(path.resolve(folder, sheet))),
  );
  const { htmlroot, allow } = placementOf(list, options);
  return openSite({ ...options, root, htmlroot, allow: [...allow, ...sheetFolders, ...named] });
}

/** Where the result will be served from; undefined leaves URLs as they are written. */
function servingFolder(
  site: Site,
  pages: string[],
  sheets: string[],
  options: JoinedOptions,
  dest: string | undefined,
): string | undefined {
  for (const page of pages) {
    const bundle = isRemoteUrl(page) ? undefined : bundleTargetOf(site, page);
    if (bundle) return builtCopyOf(site, path.dirname(bundle), sheets, dest) ?? path.dirname(bundle);
  }
  if (options.rebaseTo) return path.resolve(options.rebaseTo);
  return dest && isInside(site.webRoot, dest) ? path.dirname(dest) : undefined;
}

/** Purges the sheets that the pages link and joins them, each once. */
export async function uncssJoined(
  inputs: readonly string[],
  given: JoinedOptions,
  { dest, isLikeUncss, reports, warn }: JoinedSettings = {},
): Promise<JoinedResult> {
  const options: JoinedOptions = { ...(isLikeUncss && likeUncss()), ...fromUncssOptions(given, joinedRules, warn) };
  const list = listPages(inputs, path.resolve(options.root ?? '.'));
  const site = openForPages(list, options);
  const { pages: listedPages, others } = providePages(site, list);
  const urls = [...toList(options.urls), ...list.routes];
  const rendered = await renderPages(site, listedPages, { ...options, urls });
  const pages = renderedScope(site, rendered, listedPages).pages!;
  const listed = others.filter((file) => site.kind(file) === 'sheet');
  if (!pages.length && !(listed.length && options.content)) {
    // Programs that were written for uncss compare its message.
    const patterns = isLikeUncss ? [] : list.unmatched.map((pattern) => `"${pattern}"`);
    throw new WinnowError(`UnCSS: no HTML files found${patterns.length ? ` by ${patterns.join(' or ')}` : ''}`);
  }

  const chosen = chooseSheets(site, { pages, rendered, listed }, options, isLikeUncss);
  const { sheets, named, rawFile } = chosen;
  if (options.fetch !== false)
    for (const url of named.filter((sheet) => !site.exists(sheet))) await tryFetch(site, { url }, true, options);
  for (const { source } of sheets) site.loadAs(source, 'sheet');
  const scope: PurgeScope = {
    ...chosen.linking,
    ...renderedScope(site, rendered, listedPages, chosen.localCopyOf),
    everywhere: [...others, ...named, ...toList(rawFile)].filter((file) => site.exists(file)),
    mayEdit: (file) => site.kind(file) === 'sheet',
  };
  // As in uncss, remote sheets are read by default. Remote scripts are read only on request.
  if (options.fetch !== false)
    await fetchRemoteFiles(site, scope, options, (_, kind) => kind === 'sheet' || options.fetch === true);

  const read = sheets.map(({ source }) => source).filter((source) => site.exists(source));
  for (const file of read) loadSourceMap(site, file);
  const isAbsolute = inputs.some((input) => path.isAbsolute(input));
  const banner = (file: string) =>
    options.banner === false || file === rawFile ? '' : bannerOf(site, file, isAbsolute);
  const original = read.map((file) => banner(file) + site.text(file)).join(' \n');
  const purged = await purgeSite(site, options, { ...scope, ranksKeepers: reports });
  const reportData = reports ? await reportOnPurge(site, purged, read) : undefined;

  const target = dest ? path.resolve(dest) : path.join(site.root, 'uncss-output.css');
  joinInto(site, sheets, target, {
    rebaseTo: servingFolder(site, pages, read, options, dest && target),
    banner,
    singleFile: !dest || options.singleFile !== false,
  });
  settleSourceMaps(site, { writeMaps: Boolean(dest) && site.sourceMaps });
  enforceStrict(site.warnings, options.strict);
  return {
    css: site.wholeText(target).trimEnd(),
    original,
    files: dest ? [...site.changed].map((file) => ({ path: file, contents: site.bytes(file) })) : [],
    warnings: site.warnings,
    reportData: reportData && { ...reportData, warnings: site.warnings },
    report: () => ({ original, selectors: selectorLists(purged.decisions()) }),
  };
}

/** Afterwards only what was joined counts as changed: the purged sheets themselves are no output. */
function joinInto(site: Site, sheets: ChosenSheets['sheets'], target: string, options: JoinOptions): void {
  const parts = sheets.map(({ source, media }): JoinPart =>
    site.exists(source) ? { file: source, media } : { url: source, media },
  );
  const written = writeJoined(site, joinSheets(site, parts, target, options));
  if (options.rebaseTo) for (const file of written) leadOutOfStaging(site, file, options.rebaseTo);
  for (const file of site.changed) if (!written.includes(file)) site.changed.delete(file);
}
