// The `uncss` task as uncss and grunt-uncss know it: pages in, one sheet out.
import path from 'node:path';
import { joinSheets, writeJoined, type JoinPart } from '../join/index.js';
import { loadSourceMap, settleSourceMaps } from '../css/map-comments.js';
import { mergeInOrder, type OrderedSheet } from '../css/sheet-order.js';
import { sheetBase } from '../graph/link-targets.js';
import { bundleTargetOf } from '../processhtml/index.js';
import { openInMemory } from '../site/memory.js';
import { WinnowError, type Warning } from '../base/errors.js';
import type { ReportData } from '../explain/report/data.js';
import { canonicalUrl } from '../site/fetch.js';
import { is, toList, type OptionRules } from '../base/options.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { enforceStrict } from '../base/strict.js';
import { isInside, isRemoteUrl, toPosix } from '../base/urls.js';
import type { Decision, PurgeScope } from '../uncss/index.js';
import { linkedSheets } from '../graph/linked-sheets.js';
import { fetchRemoteFiles, localCopies, renderedScope, renderPages, tryFetch } from './observe.js';
import { purgeSite, reportOnPurge } from './purge-site.js';
import { commonUncssRules, ignoredSheets, settleUncssOptions, type Caller } from './uncss-options.js';
import { listPages, placementOf, providePages, type PageList } from './uncss-pages.js';
import { builtCopyOf, leadOutOfStaging } from './uncss-staging.js';
import type { JoinedOptions } from '../types.js';

export type { JoinedOptions } from '../types.js';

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
  report: () => { original: string; selectors: { all: string[]; used: string[]; unused: string[] } };
}

interface Manner extends Caller {
  dest?: string;
  /** As in uncss itself: a missing sheet is an error, and font faces and custom properties go only on request. */
  isLikeUncss?: boolean;
  /** Gives the result its `reportData`. */
  reports?: boolean;
}

function openSite(list: PageList, options: JoinedOptions): Site {
  const root = path.resolve(options.root ?? '.');
  const pageFolders = list.files.length ? [...new Set(list.files.map((page) => path.dirname(page)))] : [root];
  const sheetFolders = pageFolders.map((folder) => path.join(folder, options.csspath ?? ''));
  const named = toList(options.stylesheets).flatMap((sheet) =>
    [root, sheetFolders[0]!].map((folder) => path.dirname(path.resolve(folder, sheet))),
  );
  const { htmlroot, allow } = placementOf(list, options);
  return openInMemory([], { ...options, root, htmlroot, allow: [...allow, ...sheetFolders, ...named] }).site;
}

function namedSheets(site: Site, firstPage: string, options: JoinedOptions): string[] {
  const isIgnored = ignoredSheets(options);
  return toList(options.stylesheets).flatMap((sheet) => {
    if (isIgnored(sheet)) return [];
    if (isRemoteUrl(sheet)) return [canonicalUrl(sheet)];
    const served = isRemoteUrl(firstPage)
      ? canonicalUrl(new URL(sheet, canonicalUrl(firstPage)).href)
      : localPath(site, sheet, sheetBase(firstPage, options));
    return [[served, path.resolve(site.root, sheet)].find((file) => file && site.exists(file)) ?? served ?? sheet];
  });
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
  { dest, isLikeUncss, reports, ...caller }: Manner = {},
): Promise<JoinedResult> {
  const options = {
    ...(isLikeUncss && { fontFace: false, variables: false }),
    ...settleUncssOptions(given, joinedRules, caller),
  };
  const list = listPages(inputs, path.resolve(options.root ?? '.'));
  const site = openSite(list, options);
  const { pages: listed, others } = providePages(site, list);
  const rendered = await renderPages(site, listed, { ...options, urls: [...toList(options.urls), ...list.routes] });
  const pages = renderedScope(site, rendered, listed).pages!;
  const givenSheets = others.filter((file) => site.kind(file) === 'sheet');
  if (!pages.length && !(givenSheets.length && options.content)) {
    // Programs that were written for uncss compare its message.
    const patterns = isLikeUncss ? [] : list.unmatched.map((pattern) => `"${pattern}"`);
    throw new WinnowError(`UnCSS: no HTML files found${patterns.length ? ` by ${patterns.join(' or ')}` : ''}`);
  }

  const isIgnored = ignoredSheets(options);
  const replacesLinks = options.stylesheets !== undefined && toList(options.stylesheets).length > 0;
  const linking: PurgeScope & { pages: string[] } = {
    pages,
    csspath: options.csspath,
    skipsSheet: ({ url }) => replacesLinks || isIgnored(url),
  };
  const named = [...namedSheets(site, pages[0] ?? path.join(site.root, 'index.html'), options), ...givenSheets];
  const { lists, missing } = linkedSheets(site, linking);
  const absent = [
    ...named.filter((sheet) => !isRemoteUrl(sheet) && !site.exists(sheet)),
    ...(isLikeUncss ? missing : []),
  ][0];
  if (absent)
    throw new WinnowError(
      `UnCSS: could not open ${absent}${site.allows(absent) ? '' : ', which lies outside the site; name its folder in "allow"'}`,
    );

  const rawFile = options.raw ? [site.add(path.join(site.webRoot, 'raw-option.css'), options.raw)] : [];
  const localCopyOf = localCopies(site, [...lists.flat().map(({ source }) => source), ...named]);
  const seen = replacesLinks
    ? []
    : rendered.map(({ sheets }) =>
        sheets.filter(({ source }) => !isIgnored(source) && !isIgnored(path.relative(site.webRoot, source))),
      );
  const ownLists: OrderedSheet[][] = [...lists, ...seen, [...named, ...rawFile].map((source) => ({ source }))];
  const sheets = mergeInOrder(
    ownLists.map((each) => each.map(({ source, media }) => ({ source: localCopyOf(source), media }))),
  );
  if (!sheets.length) {
    const advice = '; the pages link none that exists. Name them in "stylesheets", or the folder of "/" in "htmlroot"';
    const links = missing.map((file) => `\n  ${site.name(file)} was not found`).join('');
    throw new WinnowError(`UnCSS: no stylesheets found${isLikeUncss ? '' : advice + links}`);
  }

  if (options.fetch !== false) {
    for (const url of named.filter((sheet) => !site.exists(sheet))) {
      await tryFetch(site, { url }, true, options);
    }
  }
  for (const { source } of sheets) site.loadAs(source, 'sheet');
  const scope: PurgeScope = {
    ...linking,
    ...renderedScope(site, rendered, listed, localCopyOf),
    everywhere: [...others, ...named, ...rawFile].filter((file) => site.exists(file)),
    mayEdit: (file) => site.kind(file) === 'sheet',
  };
  if (options.fetch !== false)
    await fetchRemoteFiles(site, scope, options, (_, kind) => kind === 'sheet' || options.fetch === true);

  const parts = sheets.map(({ source, media }): JoinPart =>
    site.exists(source) ? { file: source, media } : { url: source, media },
  );
  const read = sheets.map(({ source }) => source).filter((source) => site.exists(source));
  for (const file of read) loadSourceMap(site, file);
  const shown = (file: string) =>
    isRemoteUrl(file) || inputs.some((input) => path.isAbsolute(input)) ? toPosix(file) : site.name(file);
  const banner = (file: string) =>
    options.banner === false || rawFile.includes(file)
      ? ''
      : `/*** uncss> filename: ${shown(file).replaceAll('*/', '*%2F')} ***/\n`;
  const original = read.map((file) => banner(file) + site.text(file)).join(' \n');
  const purged = await purgeSite(site, options, { ...scope, ranksKeepers: reports });
  const reportData = reports ? await reportOnPurge(site, purged, read) : undefined;

  const target = dest ? path.resolve(dest) : path.join(site.root, 'uncss-output.css');
  const rebaseTo = servingFolder(site, pages, read, options, dest && target);
  const joinedFiles = joinSheets(site, parts, target, {
    rebaseTo,
    banner,
    singleFile: !dest || options.singleFile !== false,
  });
  const written = writeJoined(site, joinedFiles);
  if (rebaseTo) for (const file of written) leadOutOfStaging(site, file, rebaseTo);
  for (const file of site.changed) if (!written.includes(file)) site.changed.delete(file);
  settleSourceMaps(site, { writeMaps: Boolean(dest) && site.sourceMaps });
  enforceStrict(site.warnings, options.strict);
  const files = dest ? [...site.changed].map((file) => ({ path: file, contents: site.bytes(file) })) : [];
  return {
    css: site.wholeText(target).trimEnd(),
    original,
    files,
    warnings: site.warnings,
    reportData: reportData && { ...reportData, warnings: site.warnings },
    report: () => ({ original, selectors: selectorLists(purged.decisions()) }),
  };
}

function selectorLists(decisions: Decision[]): { all: string[]; used: string[]; unused: string[] } {
  const selectors = decisions.filter(({ type }) => type === 'selector');
  const all = [...new Set(selectors.map(({ text }) => text))];
  const used = new Set(selectors.filter(({ kept }) => kept).map(({ text }) => text));
  return { all, used: [...used], unused: all.filter((text) => !used.has(text)) };
}
