import path from 'node:path';
import { lazily } from '../base/collections.js';
import { is, toList, withoutUnset, type OptionRules } from '../base/options.js';
import { engineRules } from '../compat/engine-options.js';
import type { Warn } from '../compat/old-options.js';
import { fromUncssOptions, ignoredSheets, whitelistRules } from '../compat/uncss-options.js';
import { listPages, noPagesError, placementOf, providePages } from '../compat/uncss-pages.js';
import { localCopies } from '../compat/uncss-sheets.js';
import { loadSourceMap, settleSourceMaps } from '../css/map-comments.js';
import type { ReportData } from '../explain/report/data.js';
import { markupFiles } from '../graph/index.js';
import { refreshIntegrity } from '../graph/integrity.js';
import { cacheFor, type Cache } from '../site/cache.js';
import { openInMemory } from '../site/memory.js';
import { placementRules } from '../site/open.js';
import type { CommonUncssOptions, MemoryFiles, UncssOptions, UncssResult } from '../types.js';
import { contentFiles } from '../uncss/content.js';
import type { PurgeScope, SheetMemory } from '../uncss/index.js';
import { fetchRemoteFiles, observeRules, renderedScope, renderPages } from './observe.js';
import { purgeSite, reportOnPurge } from './purge-site.js';

export const commonUncssRules: OptionRules<CommonUncssOptions> = {
  ...engineRules,
  ...observeRules,
  ...placementRules,
  ...whitelistRules,
  ignoreSheets: is.listOf(is.stringOrRegExp),
  csspath: is.string,
  media: is.listOf(is.string),
  uncssrc: is.string,
  sourceMap: is.boolean,
};

interface PurgerSettings {
  /** It will run on much the same files again, so what each page matched is worth keeping. */
  isRepeated?: boolean;
  /** Plugins give this, to take the options of old build files with a warning in place of an error. */
  warn?: Warn;
}

const uncssRules: OptionRules<UncssOptions> = { ...commonUncssRules, html: is.listOf(is.string) };

/** What a plugin knows of one run. The options win over it, but its `content` replaces theirs. */
interface PurgerRun
  extends Pick<UncssOptions, 'root' | 'htmlroot' | 'allow' | 'content'>, Pick<PurgeScope, 'onRemove'> {
  /** Gives the result a `report`. */
  reports?: boolean;
}

/** The `uncss` task on files in memory. It remembers what it has read, so that repeated runs are quick. */
export class Purger {
  readonly options: UncssOptions;
  readonly #isRepeated: boolean;
  readonly #cache: Cache;
  readonly #sheets: SheetMemory = new Map();

  constructor(options: UncssOptions, { isRepeated = false, warn }: PurgerSettings = {}) {
    this.options = fromUncssOptions(options, uncssRules, warn);
    this.#isRepeated = isRepeated;
    this.#cache = cacheFor(this.options.cache);
  }

  async run(files: MemoryFiles, run: PurgerRun = {}): Promise<UncssResult & { report?: ReportData }> {
    const { root = run.root, htmlroot = run.htmlroot } = withoutUnset(this.options);
    const options = { ...this.options, root, htmlroot, content: run.content ?? this.options.content };
    const list = listPages(toList(options.html), path.resolve(root ?? '.'));
    const placement = placementOf(list, options);
    const { site, result } = openInMemory(
      files,
      {
        ...options,
        root: root ?? (list.files.length ? '.' : undefined),
        htmlroot: placement.htmlroot,
        allow: [...placement.allow, ...toList(run.allow)],
      },
      this.#cache,
    );
    const given = [...site.files];
    const sheets = given.filter((file) => site.kind(file) === 'sheet');
    const named = providePages(site, list);
    const pages = [...new Set([...markupFiles(site), ...named.pages])];
    const rendered = await renderPages(site, pages, { ...options, urls: [...toList(options.urls), ...list.routes] });
    // PurgeCSS itself only warns of content that matches nothing.
    const hasContent = () =>
      (options.engine === 'purgecss' ? toList(options.content) : contentFiles(site, options)).length > 0;
    if (!pages.length && !rendered.length && !hasContent()) throw noPagesError(list, options);

    const appliesAll =
      options.html !== undefined || options.urls !== undefined || !pages.length || options.engine === 'purgecss';
    const isIgnored = ignoredSheets(options);
    const scope: PurgeScope = {
      ...renderedScope(site, rendered, pages, localCopies(site, sheets)),
      everywhere: [
        ...named.others,
        ...(appliesAll ? given.filter((file) => ['sheet', 'script'].includes(site.kind(file))) : []),
      ],
      csspath: options.csspath,
      skipsSheet: ({ url }) => isIgnored(url),
      memory: this.#sheets,
      isRepeated: this.#isRepeated,
      onRemove: run.onRemove,
    };
    if (options.fetch) await fetchRemoteFiles(site, scope, options, ({ holds }) => holds !== 'fonts');
    for (const sheet of sheets) loadSourceMap(site, sheet);
    const purged = await purgeSite(site, options, { ...scope, ranksKeepers: run.reports });
    const loaded = new Set(purged.sheets);
    for (const sheet of sheets)
      if (!loaded.has(sheet))
        site.warn('unused-sheet', 'no page loads this sheet, so it was left as it is', { file: site.name(sheet) });
    settleSourceMaps(site, { writeMaps: false });
    refreshIntegrity(site, markupFiles(site));

    const decisions = lazily(purged.decisions);
    const removedFrom = (file: string) =>
      decisions()
        .filter((each) => each.type === 'selector' && !each.kept && each.file === site.name(file))
        .map(({ text }) => text);
    const rejections =
      purged.rejections ??
      (options.rejected ? sheets.map((file) => [file, { rejected: removedFrom(file) }] as const) : []);
    return {
      ...result(),
      ...(run.reports && { report: await reportOnPurge(site, purged, sheets) }),
      dependencies: site.dependencies,
      rejections: [...rejections].map(([file, found]) => ({ file: site.name(file), ...found })),
      get decisions() {
        return decisions();
      },
    };
  }
}

/** Removes from the given sheets, and from the `<style>` elements of the given pages, what the site cannot use. */
export async function uncss(files: MemoryFiles, options: UncssOptions = {}): Promise<UncssResult> {
  return new Purger(options).run(files);
}
