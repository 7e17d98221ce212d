import { toList } from '../base/options.js';
import { extractNames } from '../compat/extractors.js';
import { purgeWithPurgeCss, type Rejections } from '../compat/purgecss-engine.js';
import type { ReportData } from '../explain/report/data.js';
import { SizeLog } from '../explain/report/size-log.js';
import { markupFiles } from '../graph/index.js';
import type { Site } from '../site/site.js';
import type { Decision, EngineOptions, Keeper, MarkupSources } from '../types.js';
import { contentFiles } from '../uncss/content.js';
import { applyPurge, decidePurge, type PurgeScope } from '../uncss/index.js';

export interface PurgeResult {
  /** The sheets that some page loads, in the order first met. */
  sheets: string[];
  /** Worked out when it is called, since most builds never look. */
  decisions: () => Decision[];
  keepers?: Keeper[];
  sources?: MarkupSources;
  rejections?: Rejections;
}

/** What will be asked about a purge afterwards. */
interface Questions {
  /** Nobody will ask for `decisions`, which are then empty. The code that explains them is not even loaded. */
  skipsReasons?: boolean;
  ranksKeepers?: boolean;
}

export async function purgeSite(
  site: Site,
  options: EngineOptions,
  scope: PurgeScope & Questions,
): Promise<PurgeResult> {
  if (options.engine === 'purgecss') return purgeWithPurgeCss(site, options, scope);
  const { pages = markupFiles(site) } = scope;
  // `decisions` is synchronous, so the code must be there before anyone asks.
  const explainer = scope.skipsReasons ? undefined : await import('../explain/index.js');
  const purge = decidePurge(site, await withExtractedNames(site, options, pages), scope);
  const sources = purge.pages.graph.markupSources;
  const explanation = explainer?.explain(purge);
  applyPurge(site, purge, scope);
  return {
    sheets: purge.sheets.loadedFiles,
    decisions: explanation?.decisions ?? noDecisions,
    keepers: scope.ranksKeepers ? explanation?.keepers() : undefined,
    sources,
  };
}

/** Not a closure in `purgeSite`, which would keep the whole purge in memory. */
const noDecisions = (): Decision[] => [];

/** The report of a task that only purges. `sheets` must be as the purge left them. */
export async function reportOnPurge(site: Site, purged: PurgeResult, sheets: string[]): Promise<ReportData> {
  const sizes = new SizeLog(site, []);
  sizes.start(sheets);
  sizes.record('uncss');
  const { keepers } = purged;
  return { sheets: await sizes.measure(), decisions: purged.decisions(), keepers, names: [], warnings: site.warnings };
}

/** What the user's extractors find counts beside what reading finds. */
async function withExtractedNames(
  site: Site,
  options: EngineOptions,
  pages: readonly string[],
): Promise<EngineOptions> {
  if (!options.defaultExtractor && !options.extractors) return options;
  const names = await extractNames(site, [...new Set([...pages, ...contentFiles(site, options)])], options);
  return { ...options, content: [...toList(options.content), { raw: names.join('\n'), extension: 'txt' }] };
}
