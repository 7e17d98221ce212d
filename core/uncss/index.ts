import path from 'node:path';
import { SiteGraph, type GraphOptions, type MarkupSources } from '../graph/index.js';
import type { Range } from '../base/edits.js';
import type { Site } from '../site/site.js';
import { contentFiles } from './content.js';
import type { Decision, Keeper } from './decision.js';
import { SiteSheets } from './site-sheets.js';
import type { rankKeepers } from './keepers/index.js';
import type { PurgeOptions } from './options.js';
import { LastBuild } from './last-build.js';
import type { Definition } from '../match/references.js';
import { Schedule, type ScheduleOptions } from './schedule.js';
import { SourcePlaces } from './source-places.js';
import { UserLists } from './user-lists.js';

export type { Reason } from '../match/reason.js';
export type { Decision, Keeper } from './decision.js';
export type { SheetMemory } from './site-sheets.js';
export type { Sighting } from './site-evidence.js';
export { purgeRules, type PurgeOptions } from './options.js';

/** What the caller knows beyond the site's files. */
export interface PurgeScope extends GraphOptions, Partial<ScheduleOptions> {
  memory?: SiteSheets['memory'];
  /** The same job is likely to run again in this process, so its outcomes are worth keeping. */
  isRepeated?: boolean;
  /** Is told of each range that goes. */
  onRemove?: (file: string, range: Range) => void;
}

export interface PurgeResult {
  /** The sheets that some page loads, in the order first met. */
  sheets: string[];
  /** Made on demand, since most builds never look. */
  decisions: () => Decision[];
  /** What each script, pattern and unread file alone keeps, heaviest first. */
  keepers?: Keeper[];
  sources?: MarkupSources;
  /** By sheet, what PurgeCSS's options of these names ask for. */
  rejections?: Map<string, { rejected?: string[]; rejectedCss?: string }>;
}

/** Removes from each loaded sheet and each `<style>` what no page that loads it can use. `rank` gives `keepers`. */
export function purge(
  site: Site,
  options: PurgeOptions,
  scope: PurgeScope = {},
  rank?: typeof rankKeepers,
): PurgeResult {
  const { mayEdit = (file) => site.files.has(file), sightingsIn = () => [], isRepeated = false } = scope;
  const lists = new UserLists(options);
  const graph = new SiteGraph(site, {
    ...scope,
    seesThroughBundles: true,
    everywhere: [...(scope.everywhere ?? []), ...contentFiles(site, options)],
  });
  if (!graph.pages.length && !graph.parts.length)
    return purge(site, options, { ...scope, pages: [blankPage(site)] }, rank);
  const siteSheets = new SiteSheets(site, lists, scope.memory);
  const keepsOutcomes = isRepeated || site.cache.folder !== undefined;
  const lastBuild = keepsOutcomes
    ? new LastBuild(site, [...graph.pages, ...graph.parts, String(scope.skipsReasons)], lists, isRepeated)
    : undefined;
  const schedule = new Schedule(graph, siteSheets, { ...scope, mayEdit, sightingsIn }, lastBuild);
  schedule.matchPages();

  const find = (definition: Definition) => schedule.outsideReferences().reasonFor(definition);
  const reasonOutside = lastBuild ? (definition: Definition) => lastBuild.reasonOutside(definition, find) : find;
  const { edits, decisions } = siteSheets.close(options, reasonOutside, mayEdit);
  lastBuild?.store(siteSheets.purges);
  const places = new SourcePlaces(
    site,
    siteSheets.files.map((file) => siteSheets.sheet(file)),
  );
  const keepers = rank?.({ schedule, options, mayEdit, reasonOutside }, places);
  for (const [file, ofFile] of edits) {
    for (const edit of ofFile) scope.onRemove?.(file, edit);
    site.edit(file, ofFile);
  }
  return {
    sheets: siteSheets.files.filter((file) => siteSheets.sheet(file).isLoaded),
    decisions: placed(decisions, places),
    keepers,
    sources: graph.markupSources,
  };
}

/** Apart from `purge`, where a closure would keep all the evidence alive for as long as the result. */
function placed(decisions: () => Decision[], places: SourcePlaces): () => Decision[] {
  return () => places.ofDecisions(decisions());
}

/** Stands in when `content` is all that there is. */
function blankPage(site: Site): string {
  const file = path.join(site.root, 'blank-page.html');
  site.provide(file, '<!doctype html>');
  return file;
}
