import { markupFiles } from '../graph/index.js';
import type { ReadAhead } from '../graph/read-ahead.js';
import { toList } from '../base/options.js';
import type { ReportData } from '../explain/report/data.js';
import { SizeLog } from '../explain/report/size-log.js';
import type { Site } from '../site/site.js';
import { contentFiles } from '../uncss/content.js';
import { extractNames } from '../uncss/extractors.js';
import { purge, type PurgeResult, type PurgeScope, type SheetMemory } from '../uncss/index.js';
import { preparePurge } from '../uncss/prepare.js';
import { purgeWithPurgeCss } from '../compat/purgecss-engine.js';
import type { EngineOptions } from '../types.js';

interface ReadingHooks extends Omit<ReadAhead, 'meanwhile'> {
  /** Is called once the scripts are read. */
  onRead?: () => void;
}

export async function purgeSite(
  site: Site,
  options: EngineOptions,
  scope: PurgeScope & { ranksKeepers?: boolean },
  { onRead, ...rest }: ReadingHooks = {},
): Promise<PurgeResult> {
  if (options.engine === 'purgecss') return purgeWithPurgeCss(site, options, scope);
  const { memory = new Map() as SheetMemory, pages = markupFiles(site) } = scope;
  // After a first build little is left to read.
  if (!memory.size) await preparePurge(site, pages, { memory, renames: scope.renames }, rest);
  onRead?.();
  const rank = scope.ranksKeepers ? (await import('../uncss/keepers/index.js')).rankKeepers : undefined;
  return purge(site, await withExtractedNames(site, options, pages), { ...scope, memory }, rank);
}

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
