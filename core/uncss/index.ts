// The purger: it removes from each loaded sheet and each `<style>` what no page that loads it can use.
//
// It only answers yes or no. Why a rule stays is worked out afterwards, and only on demand, in core/explain.
import path from 'node:path';
import type { Edit, Range } from '../base/edits.js';
import type { Sighting } from '../evidence/page-input.js';
import { SiteGraph, type GraphOptions } from '../graph/index.js';
import type { Candidate } from '../match/candidate.js';
import type { Definition } from '../match/references.js';
import type { Site } from '../site/site.js';
import type { PurgeOptions } from '../types.js';
import { contentFiles } from './content.js';
import { PurgeCache } from './purge-cache.js';
import { SiteMatchers } from './site-matchers.js';
import { SitePages, type SitePage } from './site-pages.js';
import { SiteSheets, type SheetMemory } from './site-sheets.js';
import { UserLists } from '../evidence/user-lists.js';

export type { Sighting } from '../evidence/page-input.js';
export type { SheetMemory } from './site-sheets.js';
export { purgeRules } from './options.js';

/** What the caller knows beyond the site's files. */
export interface PurgeScope extends GraphOptions {
  /** Whether a sheet, or the `<style>` elements of a page, may be changed. Default: every file that the site was given. */
  mayEdit?: (file: string) => boolean;
  sightingsIn?: (page: string) => Sighting[];
  memory?: SheetMemory;
  /** The same job is likely to run again in this process, so its answers are worth keeping. */
  isRepeated?: boolean;
  onPage?: (step: 'reading' | 'purging', done: number, total: number) => void;
  /** Is told of each range that goes. */
  onRemove?: (file: string, range: Range) => void;
}

/** A purge that has decided on every rule. */
export interface Purge {
  pages: SitePages;
  sheets: SiteSheets;
  /** What goes, by file. */
  edits: Map<string, Edit[]>;
}

/** Edits nothing. */
export function decidePurge(site: Site, options: PurgeOptions, scope: PurgeScope): Purge {
  const { mayEdit = (file) => site.files.has(file), sightingsIn = () => [], isRepeated = false, onPage } = scope;
  const lists = new UserLists(options);
  const graph = graphOf(site, options, scope);
  const isCached = isRepeated || site.cache.folder !== undefined;
  const cache = isCached ? new PurgeCache(site, [...graph.pages, ...graph.parts]) : undefined;
  const sheets = new SiteSheets(site, { lists, mayEdit, cache, memory: scope.memory });
  const pages = new SitePages(graph, sheets, { sightingsIn, onPage, needsKeys: isCached });

  const matchers = new SiteMatchers(pages, lists);
  matchPages(pages, matchers, onPage);
  matchStrays(pages, matchers);

  const find = (definition: Definition) => matchers.definitionEvidence().find(definition) !== undefined;
  const isNamedOutsideCss = (definition: Definition) =>
    cache?.remember(`named ${pages.key} ${definition.type} ${definition.name}`, () => find(definition)) ??
    find(definition);
  const edits = sheets.conclude(isNamedOutsideCss);
  cache?.save();
  pages.release();
  return { pages, sheets, edits };
}

export function applyPurge(site: Site, { edits }: Purge, { onRemove }: PurgeScope): void {
  for (const [file, ofFile] of edits) {
    for (const edit of ofFile) onRemove?.(file, edit);
    site.edit(file, ofFile);
  }
}

function graphOf(site: Site, options: PurgeOptions, scope: PurgeScope): SiteGraph {
  const everywhere = [...(scope.everywhere ?? []), ...contentFiles(site, options)];
  const settings = { ...scope, seesThroughBundles: true, everywhere };
  const graph = new SiteGraph(site, settings);
  if (graph.pages.length || graph.parts.length) return graph;
  // A blank page stands in when `content` is all that there is.
  const blank = path.join(site.root, 'blank-page.html');
  site.provide(blank, '<!doctype html>');
  return new SiteGraph(site, { ...settings, pages: [blank] });
}

/** Edited pages go first. They mostly still use what they used, and the other pages then need not be asked. */
function matchPages(pages: SitePages, matchers: SiteMatchers, onPage: PurgeScope['onPage']): void {
  const match = (page: SitePage) => {
    const sheets = page.sheets.filter((sheet) => sheet.hasQuestionsFor(page));
    if (!sheets.length) return;
    const { matcher } = matchers.visit(page);
    for (const { uses } of sheets) uses.matchPage(page, matcher);
  };
  const isNew = (page: SitePage) => page.sheets.some((sheet) => sheet.isNewPage(page));
  const inOrder = [...pages.standalone.filter(isNew), ...pages.standalone.filter((page) => !isNew(page))];
  inOrder.forEach((page, done) => {
    match(page);
    onPage?.('purging', done + 1, inOrder.length);
  });
  if (pages.parts) match(pages.parts);
}

function matchStrays({ strays }: SitePages, matchers: SiteMatchers): void {
  const sheets = strays?.sheets.filter((sheet) => sheet.hasQuestionsFor(strays)) ?? [];
  if (!strays || !sheets.length) return;
  const left = new Set(sheets.flatMap(({ uses }) => uses.leftFor(strays)));
  const used = new Set<Candidate>();
  for (const matcher of matchers.strayMatchers())
    for (const candidate of left) if (matcher.usesInFragment(candidate) && left.delete(candidate)) used.add(candidate);
  if (strays.staysInSite) for (const candidate of matchers.lackingAncestors(used)) used.delete(candidate);
  for (const { uses } of sheets)
    for (const candidate of uses.leftFor(strays)) if (used.has(candidate)) uses.settle(candidate, strays);
}
