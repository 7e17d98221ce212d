// Which files a browser runs as scripts. A `.js` file may just as well be data that a script fetches and parses, a
// sample that a page shows, or a download, and all those must stay as they are written.
import { requiredModules } from '../../graph/amd.js';
import { SiteGraph, type PageLoad } from '../../graph/index.js';
import { targetsOf } from '../../graph/link-targets.js';
import { loadsModules } from '../../libraries/index.js';
import { isAllUnknown } from '../../names/patterns.js';
import { assetNamesOf } from '../../script/asset-names.js';
import { baseOf } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';

/** The scripts that tags, imports, workers and loaders run, without those that are also read as text. */
export function scriptsThatRun(site: Site, pages: string[]): string[] {
  // On a snapshot, the warnings about these pages are not given a second time.
  const graph = new SiteGraph(site.snapshot(), { pages });
  const uses = { run: new Set<string>(), read: new Set<string>() };
  for (const page of graph.pages) addUses(graph.load(page), uses);
  const parts = graph.loadParts();
  if (parts) addUses(parts, uses);
  return [...site.files].filter((file) => site.kind(file) === 'script' && uses.run.has(file) && !uses.read.has(file));
}

function addUses(load: PageLoad, { run, read }: Record<'run' | 'read', Set<string>>): void {
  const { graph } = load;
  const { site, finder } = graph;
  const base = baseOf(site, load.file, load.facts.base);
  const add = (files: Set<string>, url: string, from = base) => {
    if (!isAllUnknown(url)) for (const file of finder.find(url, [from, base])) files.add(file);
  };

  const mains: string[] = [];
  for (const [file, facts] of [[load.file, load.facts] as const, ...load.partials]) {
    for (const link of facts.scripts)
      for (const target of targetsOf(graph, link, file, base)) if (target.type === 'file') run.add(target.file);
    for (const { url } of facts.importMap) add(run, url);
    mains.push(...facts.mains.map(({ url }) => url));
    // A template's helper prints the tag.
    const named = graph.roleOf(file) === 'template' ? run : read;
    for (const url of facts.files) if (!mains.includes(url)) add(named, url);
    for (const url of facts.linked) add(read, url);
  }
  for (const main of mains) add(run, main.replace(/(\.js)?$/, '.js'));
  if (mains.length || [...load.libraries.keys()].some(loadsModules))
    for (const { url, from } of requiredModules(load.scripts, mains)) add(run, url, from);

  for (const script of load.scripts) {
    for (const specifier of script.facts?.imports ?? []) add(run, specifier, script.file);
    for (const { path, use } of assetNamesOf(site.cache, script)) {
      if (use === 'script' || use === 'worker') add(run, path, script.file);
      else if (use === 'text') add(read, path, script.file);
    }
  }
}
