// Which sheets uncss and grunt-uncss join into their one result, and how they name and report them.
import path from 'node:path';
import { WinnowError } from '../base/errors.js';
import { toList } from '../base/options.js';
import { isRemoteUrl, toPosix, urlPath } from '../base/urls.js';
import type { RenderedPage } from '../browser/evidence.js';
import { mergeInOrder, type OrderedSheet } from '../css/sheet-order.js';
import type { GraphOptions } from '../graph/index.js';
import { sheetBase } from '../graph/link-targets.js';
import { linkedSheets } from '../graph/linked-sheets.js';
import { canonicalUrl } from '../site/fetch.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import type { Decision, JoinedOptions, SelectorReport } from '../types.js';
import { ignoredSheets } from './uncss-options.js';

interface SheetSources {
  pages: string[];
  rendered: RenderedPage[];
  /** The sheets that were listed among the pages. */
  listed: string[];
}

export interface ChosenSheets {
  /** In the order of the cascade, each once. */
  sheets: OrderedSheet[];
  /** Those that the user has named, which apply to every page. */
  named: string[];
  /** The file that holds the option `raw`, if there is one. */
  rawFile: string | undefined;
  /** Which links of the pages count. */
  linking: GraphOptions;
  localCopyOf: (source: string) => string;
}

/** With `isLikeUncss`, a missing sheet is an error, and messages are uncss's own, since programs compare them. */
export function chooseSheets(
  site: Site,
  { pages, rendered, listed }: SheetSources,
  options: JoinedOptions,
  isLikeUncss = false,
): ChosenSheets {
  const isIgnored = ignoredSheets(options);
  const replacesLinks = toList(options.stylesheets).length > 0;
  const linking: GraphOptions = { csspath: options.csspath, skipsSheet: ({ url }) => replacesLinks || isIgnored(url) };
  const named = [...namedSheets(site, pages[0] ?? path.join(site.root, 'index.html'), options), ...listed];
  const { lists, missing } = linkedSheets(site, { ...linking, pages });
  const absent = named.find((sheet) => !isRemoteUrl(sheet) && !site.exists(sheet)) ?? (isLikeUncss && missing[0]);
  if (absent) {
    const advice = site.allows(absent) ? '' : ', which lies outside the site; name its folder in "allow"';
    throw new WinnowError(`UnCSS: could not open ${absent}${advice}`);
  }

  const rawFile = options.raw ? site.add(path.join(site.webRoot, 'raw-option.css'), options.raw) : undefined;
  const localCopyOf = localCopies(site, [...lists.flat().map(({ source }) => source), ...named]);
  const isWanted = ({ source }: OrderedSheet) => !isIgnored(source) && !isIgnored(path.relative(site.webRoot, source));
  const seen = replacesLinks ? [] : rendered.map(({ sheets }) => sheets.filter(isWanted));
  const allLists: OrderedSheet[][] = [...lists, ...seen, [...named, ...toList(rawFile)].map((source) => ({ source }))];
  const sheets = mergeInOrder(
    allLists.map((list) => list.map(({ source, media }) => ({ source: localCopyOf(source), media }))),
  );
  if (!sheets.length) {
    const advice = '; the pages link none that exists. Name them in "stylesheets", or the folder of "/" in "htmlroot"';
    const links = missing.map((file) => `\n  ${site.name(file)} was not found`).join('');
    throw new WinnowError(`UnCSS: no stylesheets found${isLikeUncss ? '' : advice + links}`);
  }
  return { sheets, named, rawFile, linking, localCopyOf };
}

/** The option `stylesheets`. Each is tried as a URL in the first page, then as a path from the root. */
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

/** Maps the URL of a fetched sheet to the local sheet that it serves, so that one reached both ways counts once. */
export function localCopies(site: Site, sheets: readonly string[]): (source: string) => string {
  return (source) => {
    if (!isRemoteUrl(source) || !site.exists(source)) return source;
    const sameName = sheets.filter(
      (sheet) => !isRemoteUrl(sheet) && path.basename(sheet) === path.posix.basename(urlPath(source)),
    );
    return sameName.find((sheet) => site.text(sheet).trim() === site.text(source).trim()) ?? source;
  };
}

/** The comment that stands before each sheet in the result. */
export function bannerOf(site: Site, sheet: string, isAbsolute: boolean): string {
  const shown = isRemoteUrl(sheet) || isAbsolute ? toPosix(sheet) : site.name(sheet);
  return `/*** uncss> filename: ${shown.replaceAll('*/', '*%2F')} ***/\n`;
}

export function selectorLists(decisions: Decision[]): SelectorReport['selectors'] {
  const selectors = decisions.filter(({ type }) => type === 'selector');
  const all = [...new Set(selectors.map(({ text }) => text))];
  const used = new Set(selectors.filter(({ kept }) => kept).map(({ text }) => text));
  return { all, used: [...used], unused: all.filter((text) => !used.has(text)) };
}
