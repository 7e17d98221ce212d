import path from 'node:path';
import { SiteGraph, type GraphOptions, type PageLoad } from '../graph/index.js';
import { editableStyles } from '../html/embedded.js';
import type { Range } from '../site/edits.js';
import type { Site } from '../site/site.js';
import { contentFiles } from './content.js';
import type { Decision } from './decision.js';
import { Docket } from './docket.js';
import { Hearing, type Sighting } from './hearing.js';
import type { PurgeOptions } from './options.js';
import type { PageJudge } from './page-judge.js';
import { warnOfUnreadScripts } from './unread-scripts.js';
import { UserLists } from './user-lists.js';

export type { Decision, Reason } from './decision.js';
export type { SheetMemory } from './docket.js';
export type { Sighting } from './hearing.js';
export { purgeRules, type PurgeOptions } from './options.js';

/** What the caller knows beyond the site's files. */
export interface PurgeScope extends GraphOptions {
  /** Whether a sheet, or the `<style>` elements of a page, may be changed. Default: every file that the site was given. */
  mayEdit?: (file: string) => boolean;
  sightingsIn?: (page: string) => Sighting[];
  memory?: Docket['memory'];
  /** Hears of each range that goes. */
  onRemove?: (file: string, range: Range) => void;
  onPage?: (done: number, total: number) => void;
}

export interface PurgeResult {
  /** The sheets that some page loads, in the order first met. */
  sheets: string[];
  /** Made on demand, since most builds never look. */
  decisions: () => Decision[];
  /** By sheet, what PurgeCSS's options of these names ask for. */
  rejections?: Map<string, { rejected?: string[]; rejectedCss?: string }>;
}

/** Removes from each loaded sheet and each `<style>` what no page that loads it can use. */
export function purge(site: Site, options: PurgeOptions, scope: PurgeScope = {}): PurgeResult {
  const { mayEdit = (file) => site.files.has(file), sightingsIn = () => [] } = scope;
  const lists = new UserLists(options);
  const graph = new SiteGraph(site, {
    ...scope,
    seesThroughBundles: true,
    everywhere: [...(scope.everywhere ?? []), ...contentFiles(site, options)],
  });
  if (!graph.pages.length && !graph.parts.length) return purge(site, options, { ...scope, pages: [blankPage(site)] });
  const hearing = new Hearing(graph, lists, sightingsIn);
  const docket = new Docket(site, lists, scope.memory);
  const named = new Set<string>();

  function hear(load: PageLoad, judge: PageJudge, sheets: Iterable<string>): void {
    const cases = [...sheets].map((file) => docket.sheet(file));
    for (const file of load.sheets) docket.sheet(file).isLoaded = true;
    for (const file of load.editorSheets) docket.sheet(file).isForeign = true;
    // Only a page that stands alone is known well enough to purge its own styles.
    const ranges =
      load !== hearing.parts && mayEdit(load.file) && load.facts.styles.length
        ? site.reading(load.file, editableStyles)
        : [];
    cases.push(...docket.styles(load.file, ranges, load.facts.styles));
    for (const [file, { styles }] of load.partials) docket.styles(file, [], styles);
    for (const each of cases) {
      each.trial.hear(judge);
      for (const unread of load.unreadSheets) each.unreadSheets.set(unread.url, unread);
    }
  }

  graph.pages.forEach((page, done) => {
    const load = graph.load(page);
    // A fragment that a script fetches brings its sheets along.
    const fetched = load.isScripted ? (hearing.parts?.sheets ?? []) : [];
    hear(load, hearing.judgeOf(load), new Set([...load.sheets, ...load.guessedSheets, ...fetched]));
    for (const partial of load.partials.keys()) named.add(partial);
    scope.onPage?.(done + 1, graph.pages.length);
  });

  if (hearing.parts) {
    const strays = hearing
      .partFacts()
      .filter(
        ([file, { tree }]) => !named.has(file) && (tree.tags.length > 3 || tree.attributes.some((list) => list.length)),
      );
    hear(
      hearing.parts,
      hearing.judgeOf(hearing.parts),
      new Set([...hearing.parts.sheets, ...(strays.length ? docket.files : [])]),
    );
    for (const [file, facts] of strays) {
      const judge = hearing.judgeOfPart(file, facts);
      for (const sheet of docket.files) docket.sheet(sheet).trial.hearFragment(judge);
      if (facts.openClassLine === undefined) continue;
      const message =
        'template code gives this element its whole class; list the names that come from a database or from code outside the site in "safelist" or "content"';
      site.warn('open-class', message, { file: site.name(file), line: facts.openClassLine });
    }
  }

  warnOfUnreadScripts(site, hearing.unreadScripts.values());
  const { edits, decisions } = docket.close(options, hearing.outside, mayEdit);
  for (const [file, ofFile] of edits) {
    for (const edit of ofFile) scope.onRemove?.(file, edit);
    site.edit(file, ofFile);
  }
  return { sheets: docket.files.filter((file) => docket.sheet(file).isLoaded), decisions };
}

/** Stands in when `content` is all that there is. */
function blankPage(site: Site): string {
  const file = path.join(site.root, 'blank-page.html');
  site.provide(file, '<!doctype html>');
  return file;
}
