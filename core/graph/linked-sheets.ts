import type { OrderedSheet } from '../css/sheet-order.js';
import type { Link } from '../html/links.js';
import { SiteGraph, type GraphOptions } from './index.js';
import { sheetBase } from './link-targets.js';
import { markupFacts } from './readers.js';
import { WILDCARD } from '../names/mentions.js';
import { baseOf, resolveUrl } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { standInsFor } from '../site/stand-ins.js';

/** The sheets that always apply to each page, in its order. Conditional and alternate ones stay with the page. */
export function linkedSheets(
  site: Site,
  options: GraphOptions & { pages: string[] },
): { lists: OrderedSheet[][]; missing: string[] } {
  const graph = new SiteGraph(site, options);
  const named = new Set(options.pages);
  const missing: string[] = [];

  function sourcesOf({ url }: Link, page: string, base: string): string[] {
    const target = url.includes(WILDCARD) ? undefined : resolveUrl(site, url, base);
    if (target?.type === 'file') return [target.file];
    if (target?.type === 'remote') return [target.url];
    // Only a complete URL in a whole page is exact. Any other stands for every file that fits it.
    const found = target && graph.roleOf(page) === 'page' ? [] : graph.finder.find(url, [base]);
    if (found.length || !target || target.type === 'none') return found;
    const standIns = target.type === 'missing' ? standInsFor(site, url, base, target.file) : [];
    if (!standIns.length) missing.push(target.file);
    return standIns;
  }

  function sheetsOf(page: string): OrderedSheet[] {
    const facts = markupFacts(site, page, graph.roleOf(page));
    const base = sheetBase(baseOf(site, page, facts.base), options);
    return facts.sheets
      .filter((link) => !link.optional && !options.skipsSheet?.(link))
      .flatMap((link) => sourcesOf(link, page, base).map((source) => ({ source, media: link.media })));
  }

  const lists = [...graph.pages, ...graph.parts].filter((page) => named.has(page)).map(sheetsOf);
  return { lists, missing };
}
