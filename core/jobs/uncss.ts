import path from 'node:path';
import { loadSourceMap, settleSourceMaps } from '../css/map-comments.js';
import { markupFiles } from '../graph/index.js';
import { refreshIntegrity } from '../graph/integrity.js';
import { cacheFor, type Cache } from '../site/cache.js';
import { WinnowError } from '../base/errors.js';
import type { Warn } from '../base/old-options.js';
import { openInMemory, type MemoryFiles, type MemoryResult } from '../site/memory.js';
import { is, toList, type OptionRules } from '../base/options.js';
import { commonFolder } from '../base/urls.js';
import { contentFiles } from '../uncss/content.js';
import type { Decision, PurgeScope, SheetMemory } from '../uncss/index.js';
import { fetchRemoteFiles, localCopies, renderedScope, renderPages } from './observe.js';
import { purgeSite } from './purge-site.js';
import { commonUncssRules, ignoredSheets, settleUncssOptions, type CommonUncssOptions } from './uncss-options.js';
import { foldersAround, listPages, providePages } from './uncss-pages.js';

export interface UncssOptions extends CommonUncssOptions {
  /** Further pages: paths, globs, URLs or markup. With this or `urls`, every given sheet applies to every page. */
  html?: string | string[];
}

export interface UncssResult extends MemoryResult {
  /** What became of each selector, and why. */
  readonly decisions: Decision[];
  /** The files on disk that were read or looked for. */
  dependencies: string[];
  /** With `engine: 'purgecss'` and its options of these names, by sheet. */
  rejections: { file: string; rejected?: string[]; rejectedCss?: string }[];
}

export const uncssRules: OptionRules<UncssOptions> = { ...commonUncssRules, html: is.listOf(is.string) };

/** The `uncss` task on files in memory. It remembers what it has read, so that repeated runs are quick. */
export class Purger {
  readonly options: UncssOptions;
  readonly #cache: Cache;
  readonly #sheets: SheetMemory = new Map();

  /**
   * `isRepeated` says that it will run on much the same files again, so that outcomes are worth keeping too.
   * Plugins give `warn`, to take the options that old build files hold.
   */
  constructor(
    options: UncssOptions,
    readonly isRepeated = false,
    warn?: Warn,
  ) {
    this.options = settleUncssOptions(options, uncssRules, warn);
    this.#cache = cacheFor(this.options.cache);
  }

  /** `placement` fills in what the options leave open; its `content` replaces theirs. */
  async run(
    files: MemoryFiles,
    placement: Pick<UncssOptions, 'root' | 'htmlroot' | 'allow' | 'content'> & Pick<PurgeScope, 'onRemove'> = {},
  ): Promise<UncssResult> {
    const options = { ...this.options, content: placement.content ?? this.options.content };
    const root = options.root ?? placement.root;
    const list = listPages(toList(options.html), path.resolve(root ?? '.'));
    const { site, result } = openInMemory(
      files,
      {
        sourceMap: options.sourceMap,
        strict: options.strict,
        root: root ?? (list.files.length ? '.' : undefined),
        htmlroot: options.htmlroot ?? placement.htmlroot ?? (list.files.length ? commonFolder(list.files) : undefined),
        allow: [...toList(options.allow), ...toList(placement.allow), ...foldersAround(list.files)],
      },
      this.#cache,
    );
    const given = [...site.files];
    const sheets = given.filter((file) => site.kind(file) === 'sheet');
    const named = providePages(site, list);
    const pages = [...new Set([...markupFiles(site), ...named.pages])];
    const rendered = await renderPages(site, pages, { ...options, urls: [...toList(options.urls), ...list.routes] });
    // Against nothing at all every rule would go. PurgeCSS itself only warns of that.
    const hasContent = () =>
      (options.engine === 'purgecss' ? toList(options.content) : contentFiles(site, options)).length > 0;
    if (!pages.length && !rendered.length && !hasContent())
      throw new WinnowError(
        'uncss: no pages found; give pages along with the sheets, or name files that exist in "html" or "content"',
      );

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
      isRepeated: this.isRepeated,
      onRemove: placement.onRemove,
    };
    if (options.fetch) await fetchRemoteFiles(site, scope, options, ({ holds }) => holds !== 'fonts');
    for (const sheet of sheets) loadSourceMap(site, sheet);
    const purged = await purgeSite(site, options, scope);
    const loaded = new Set(purged.sheets);
    for (const sheet of sheets)
      if (!loaded.has(sheet))
        site.warn('unused-sheet', 'no page loads this sheet, so it was left as it is', { file: site.name(sheet) });
    settleSourceMaps(site, { writeMaps: false });
    refreshIntegrity(site, markupFiles(site));

    let decisions: Decision[] | undefined;
    const removedFrom = (file: string) =>
      (decisions ??= purged.decisions())
        .filter((each) => each.type === 'selector' && !each.kept && each.file === site.name(file))
        .map(({ text }) => text);
    const rejections =
      purged.rejections ??
      (options.rejected ? sheets.map((file) => [file, { rejected: removedFrom(file) }] as const) : []);
    return {
      ...result(),
      dependencies: site.dependencies,
      rejections: [...rejections].map(([file, found]) => ({ file: site.name(file), ...found })),
      get decisions() {
        return (decisions ??= purged.decisions());
      },
    };
  }
}

/** Removes from the given sheets, and from the `<style>` elements of the given pages, what the site cannot use. */
export async function uncss(files: MemoryFiles, options: UncssOptions = {}): Promise<UncssResult> {
  return new Purger(options).run(files);
}
