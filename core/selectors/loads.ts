// What the renamer needs to know of all pages together: the files that they load, and which of those we cannot read.
import path from 'node:path';
import { SiteGraph, type GraphOptions, type PageLoad, PartialSet, type Unread } from '../graph/index.js';
import { targetsOf } from '../graph/link-targets.js';
import type { Place } from '../base/errors.js';
import { digest } from '../base/hash.js';
import { WILDCARD, type Mention } from '../names/mentions.js';
import { SpellingDependences } from './spelling.js';
import { baseOf } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { isRemoteUrl, urlPath } from '../base/urls.js';

export interface SiteLoads {
  graph: SiteGraph;
  /** The pages, and every file that one of them loads. */
  files: Set<string>;
  libraries: Map<string, Place>;
  /** The names that scripts put together, by a digest, since many pages get the same from one script. */
  composed: Map<string, { file: string; lineOffset: number; mentions: Mention[] }>;
  spelling: SpellingDependences;
  /** The files whose names an unread script or sheet may use, each with the first such script or sheet. */
  exposed: Map<string, Unread>;
  isScripted: boolean;
  /** The pages whose text no script can turn into a name or compare with one. Their words pin nothing. */
  withUnreadText: Set<string>;
}

export function followLoads(site: Site, options: GraphOptions, isUnrelated: (url: string) => boolean): SiteLoads {
  const graph = new SiteGraph(site, options);
  const loads: SiteLoads = {
    graph,
    files: new Set(),
    libraries: new Map(),
    composed: new Map(),
    spelling: new SpellingDependences(graph),
    exposed: new Map(),
    isScripted: false,
    withUnreadText: new Set(),
  };
  const traced = new WeakSet<Mention[]>();
  const partialSets = new Set<PartialSet>();
  const warned = new Set<string>();
  /** Markup that is shown inside another page, whose scripts can then read it. */
  const embedded = new Set<string>();
  let mayFetchAnyPage = false;
  let firstUnread: Unread | undefined;
  let byName: Map<string, string> | undefined;

  /** In a pipeline a file may not stand yet where its link says. One of that name is taken to be it. */
  function isUnread({ url }: Unread): boolean {
    byName ??= new Map([...site.files].sort().map((file) => [path.basename(file), file]));
    const namesake = isRemoteUrl(url) ? undefined : byName.get(path.posix.basename(urlPath(url)));
    if (namesake) loads.files.add(namesake);
    return !namesake && !isUnrelated(url);
  }

  function add(load: PageLoad): void {
    const newSets = [...load.partialSets].filter((each) => !partialSets.has(each));
    for (const each of newSets) partialSets.add(each);
    const partials = [load.partials, ...newSets].flatMap((each) => [...each.keys()]);
    const writers = [load.file, ...partials, ...load.scripts.map(({ file }) => file)];
    const sheets = [...load.sheets, ...load.guessedSheets, ...load.editorSheets];
    for (const file of [...writers, ...sheets]) loads.files.add(file);
    for (const [id, place] of load.libraries) if (!loads.libraries.has(id)) loads.libraries.set(id, place);
    for (const [{ file, line, key }, { composed }] of load.traces())
      if (composed.length && !traced.has(composed))
        loads.composed.set(digest(key, JSON.stringify(composed)), { file, lineOffset: line - 1, mentions: composed });
    for (const [, { composed }] of load.traces()) traced.add(composed);
    loads.spelling.note(load);
    loads.isScripted ||= load.isScripted;
    mayFetchAnyPage ||= load.fetchesLinks;
    for (const file of [...partials, ...load.frames]) embedded.add(file);
    if (ignoresText(load)) loads.withUnreadText.add(load.file);

    const scripts = load.unreadScripts.filter(isUnread);
    const styles = [
      ...load.unreadSheets.filter(({ holds }) => !holds || holds === 'bootstrap'),
      ...missingSheets(load),
    ];
    const unread = [...scripts, ...styles.filter(isUnread)];
    for (const { url, file, line } of unread) {
      if (warned.has(url)) continue;
      warned.add(url);
      const advice = 'If it uses none of them, list it in "unrelated"';
      site.warn('unread-names', `${url} was not read, so the pages that load it keep their names. ${advice}`, {
        file,
        line,
      });
    }
    if (!unread.length) return;
    // A copy, since a substring would keep the text of the whole page in memory.
    const first = structuredClone(unread[0]!);
    firstUnread ??= first;
    // A script may also write names that only the sheets have.
    for (const file of scripts.length ? [...writers, ...sheets] : writers)
      if (!loads.exposed.has(file)) loads.exposed.set(file, first);
  }

  for (const page of graph.pages) add(graph.load(page));
  const parts = graph.loadParts();
  if (parts) add(parts);
  if (mayFetchAnyPage) loads.withUnreadText.clear();
  for (const file of embedded) loads.withUnreadText.delete(file);
  // A fragment may be put into any page.
  for (const part of firstUnread ? graph.parts : [])
    if (!loads.exposed.has(part)) loads.exposed.set(part, firstUnread!);
  return loads;
}

/** Known libraries make no names of text. Any other script may. */
const ignoresText = (load: PageLoad): boolean =>
  !load.unreadScripts.length && !load.facts.words.template && !load.traces().length;

/** Linked sheets that do not exist. A later build step may supply them, with any names in them. */
function missingSheets({ graph, file, facts }: PageLoad): Unread[] {
  const { site } = graph;
  if (graph.roleOf(file) !== 'page') return [];
  const base = baseOf(site, file, facts.base);
  return facts.sheets
    .filter((link) => !link.url.includes(WILDCARD) && targetsOf(graph, link, file, base)[0]?.type === 'missing')
    .map(({ url, line }) => ({ url, file: site.name(file), line }));
}
