// Ranks scripts, patterns and unread files by the CSS that would go if only one of them were gone.
//
// If a.js has `'one'` and `'both'`, and b.js has `'both'`, then a.js alone keeps `.one`. `.both` counts for neither,
// since each script would keep it without the other.
import type { Keeper } from '../../types.js';
import type { Purge } from '../../uncss/index.js';
import { SiteMatchers } from '../../uncss/site-matchers.js';
import type { PurgeReasons } from '../decisions.js';
import type { SourcePlaces } from '../source-places.js';
import { labelOf, LossMeter } from './loss.js';
import { NamedDefinitions } from './named-definitions.js';
import { SelectorNeeds, type PageVisit } from './needs.js';
import { EvidenceSources, type EvidenceSource } from './sources.js';

/** Heaviest first. What keeps nothing alone is not listed. */
export function rankKeepers(purge: Purge, reasons: PurgeReasons, places: SourcePlaces): Keeper[] {
  const { pages, sheets } = purge;
  const matchers = new SiteMatchers(pages, sheets.lists);
  const sources = new EvidenceSources(places);
  const namedOutsideCss = new Map(
    [...reasons.ofDefinitions.values()]
      .flat()
      .flatMap((each) => (each.outsideCss ? [[labelOf(each.definition), each] as const] : [])),
  );
  const named = [...namedOutsideCss.values()];
  const needs = new SelectorNeeds(reasons.ofSelectors, sources, matchers);
  const naming = new NamedDefinitions(named, sources);
  for (const visit of visitsOf(matchers)) {
    sources.note(visit.input, visit.matcher.context.evidence.wordLists);
    needs.add(visit);
    naming.add(visit);
  }
  for (const { unreadSheets } of sheets.all) for (const unread of unreadSheets.values()) sources.ofUnreadSheet(unread);

  const meter = new LossMeter(sheets, new Set(namedOutsideCss.keys()));
  function keeperOf(source: EvidenceSource): Keeper | [] {
    const { kind, name, advice } = source;
    const loss = {
      selectors: needs.lostWithout(source),
      unnamed: new Set(naming.lostWithout(source).map(labelOf)),
      unreadSheet: kind === 'unread' ? name : undefined,
    };
    const weight = loss.selectors.size || loss.unnamed.size || loss.unreadSheet ? meter.measure(loss) : undefined;
    if (!weight?.size) return [];
    const [place, ...alsoAt] = source.places;
    return { kind, name, ...place, ...(alsoAt.length ? { alsoAt } : {}), ...weight, advice };
  }
  return sources.all.flatMap(keeperOf).sort((a, b) => b.size - a.size);
}

/** Every page, and then the fragments that no page names. */
function* visitsOf(matchers: SiteMatchers): Iterable<PageVisit> {
  const { all, strays } = matchers.pages;
  for (const page of all) yield { sheets: page.sheets, ...matchers.visit(page) };
  for (const matcher of matchers.strayMatchers()) yield { sheets: strays!.sheets, matcher };
}
