// Minifying as a job of its own, which also joins sheets, inlines their imports and rebases their URLs.
import path from 'node:path';
import { joinSheets, writeJoined } from '../join/index.js';
import { loadSourceMap, snapshot } from '../css/map-comments.js';
import { kindOf } from '../site/kinds.js';
import { placementRules } from '../site/open.js';
import { checkOptions, is, type OptionRule, type OptionRules } from '../base/options.js';
import type { Site } from '../site/site.js';
import { addBanner } from './banner.js';
import { gatherSources, inlineRules, inlineTest } from './imports.js';
import { minifySheet, warnOfProblems } from './index.js';
import { cssminRules } from './options.js';
import { startUrlsAtRoot } from './root-urls.js';
import { settingsFor } from './settings.js';
import type { MinifyFileOptions as SheetOptions } from '../types.js';

export type { MinifyFileOptions as SheetOptions } from '../types.js';

export const sheetRules: OptionRules<SheetOptions> = {
  ...cssminRules,
  ...inlineRules,
  ...placementRules,
  rebase: is.oneOf(true, false, 'root'),
  banner: is.either(is.string, is.oneOf(false)),
  rebaseTo: is.string,
  target: is.string,
  relativeTo: is.string,
  singleFile: is.boolean,
  sourceMap: is.either(is.boolean, is.oneOf('file')),
  sourceMapInlineSources: is.boolean,
};

/** Refuses a wrong option by name, at any depth. `more` are the caller's own. */
export function checkSheetOptions(options: SheetOptions, more: Record<string, OptionRule>): void {
  checkOptions('cssmin', options, { ...sheetRules, ...more });
  settingsFor(options);
}

/** The folder that the result's relative URLs must work from. Undefined leaves them as they are written. */
function servedFrom(site: Site, sources: readonly string[], result: string, options: SheetOptions): string | undefined {
  const { rebase, target, rebaseTo = target && kindOf(target) === 'sheet' ? path.dirname(target) : target } = options;
  if (rebase === false) return undefined;
  if (rebase === 'root') return site.webRoot;
  const named = rebaseTo ?? options.relativeTo;
  if (typeof named === 'string') return path.resolve(site.root, named);
  if (rebase) return path.dirname(result);
  // The result stands in for its sources, in a copy of their tree. Rebasing to its own folder would lead back to them.
  const folders = new Set(sources.map((source) => path.dirname(source)));
  return folders.size === 1 ? [...folders][0] : undefined;
}

/** Joins `sources` into the site file `result`, which may be one of them, and minifies it. */
export async function minifyInto(
  site: Site,
  sources: readonly string[],
  result: string,
  options: SheetOptions,
): Promise<void> {
  const parts = sources.map((file) => ({ file }));
  for (const { from, outline } of await gatherSources(site, parts, options))
    warnOfProblems(site, from, outline.problems);
  const joinedFiles = joinSheets(site, parts, result, {
    rebaseTo: servedFrom(site, sources, result, options),
    inlineImports: inlineTest(site, options),
    singleFile: options.singleFile,
  });
  const written = writeJoined(site, joinedFiles);
  if (options.rebase === 'root') startUrlsAtRoot(site, written);
  for (const file of written) minifySheet(site, file, options);
  if (options.banner) addBanner(site, result, options.banner);
}

/** Minifies each sheet into itself. One that imports another gets that one's original text. */
export async function minifyEach(site: Site, sheets: readonly string[], options: SheetOptions): Promise<void> {
  const finishes: (() => void)[] = [];
  for (const sheet of sheets) {
    loadSourceMap(site, sheet);
    const restore = snapshot(site, sheet);
    await minifyInto(site, [sheet], sheet, options);
    finishes.push(snapshot(site, sheet));
    restore();
  }
  for (const finish of finishes) finish();
}
