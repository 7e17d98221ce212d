import type { OrderedSheet } from '../css/sheet-order.js';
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
  const lists = [...graph.pages, ...graph.parts]
    .filter((page) => named.has(page))
    .map((page) => {
      const facts = markupFacts(site, page, graph.roleOf(page));
      const base = sheetBase(baseOf(site, page, facts.base), options);
      return facts.sheets.flatMap((link): OrderedSheet[] => {
        if (link.optional || options.skipsSheet?.(link)) return [];
        const target = link.url.includes(WILDCARD) ? undefined : resolveUrl(site, link.url, base);
        if (target?.type === 'file' || target?.type === 'remote')
          return [{ source: target.type === 'file' ? target.file : target.url, media: link.media }];
        const found = graph.roleOf(page) === 'page' && target ? [] : [...graph.finder.find(link.url, [base])];
        if (!found.length && target?.type === 'missing') found.push(...standInsFor(site, link.url, base, target.file));
        if (!found.length && target && target.type !== 'none') missing.push(target.file);
        return found.map((source) => ({ source, media: link.media }));
      });
    });
  return { lists, missing };
}
