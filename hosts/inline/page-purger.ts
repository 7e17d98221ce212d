import path from 'node:path';
import { checkOptions, toList, type OptionRule } from '../../core/base/options.js';
import { checkPurgeOptions, engineRules } from '../../core/compat/engine-options.js';
import { minifyCss } from '../../core/cssmin/index.js';
import { purgeSite } from '../../core/jobs/purge-site.js';
import { Cache } from '../../core/site/cache.js';
import { openSite } from '../../core/site/open.js';
import type { Warning } from '../../core/types.js';
import { contentFiles } from '../../core/uncss/content.js';
import type { SheetMemory } from '../../core/uncss/index.js';
import type { CollectedItem } from './collection.js';
import { SharedFile, RequestSite } from './request-site.js';
import { finishSheet, joinForPurging, withoutRanges, type SheetEntry } from './sheets.js';
import type { UncssOptions } from './types.js';

const onlyOff: OptionRule = { expects: 'false, since the result is only the CSS', accepts: (value) => value === false };
const uncssRules = { ...engineRules, rejected: onlyOff, rejectedCss: onlyOff, sourceMap: onlyOff };

/**
 * The cache has room for what one request needs, so that a server's memory stays flat: a script that every page holds
 * stays, and one with a request's data passes through.
 */
const CACHE_BYTES = { base: 1_000_000, perByteOfInput: 20 };

/** A server's pages usually link files that were not collected, so these say nothing. */
const EXPECTED_WARNINGS = new Set(['missing-file', 'outside-root']);

/** An extractor asks for PurgeCSS's word matching, which then has the defaults that Valyrian.js gives it. */
function withDefaults(given: UncssOptions): UncssOptions {
  checkOptions('inline.uncss', given, uncssRules);
  const engine = given.engine ?? (given.defaultExtractor || given.extractors ? 'purgecss' : 'winnowcss');
  checkPurgeOptions({ ...given, engine }, uncssRules);
  if (engine !== 'purgecss') return given;
  return {
    ...given,
    engine,
    fontFace: given.fontFace ?? true,
    keyframes: given.keyframes ?? true,
    variables: given.variables ?? true,
    defaultExtractor: given.defaultExtractor ?? ((text) => text.match(/[\w/:@-]+/g) ?? []),
  };
}

/** Purges the collected sheets for the pages of one request after another. */
export class PagePurger {
  readonly #parsedSheets: SheetMemory = new Map();
  readonly #cache = new Cache(undefined, CACHE_BYTES.base);
  /** Apart, so that requests do not push out the files that the option `content` names. */
  readonly #contents = new Cache();
  readonly #scripts = new WeakMap<CollectedItem, SharedFile>();
  #joined = { count: 0, file: new SharedFile('') };

  constructor(
    readonly root: string,
    readonly warn: (warning: Warning) => void,
  ) {}

  async run(pages: string[], sheets: SheetEntry[], scripts: CollectedItem[], given: UncssOptions): Promise<string> {
    const options = withDefaults(given);
    // These names are not on disk, and no page means them.
    const pathOf = (name: string) => path.join(this.root, `(${name.replace('.', ').')}`);
    const sheet = pathOf('collected.css');
    const shared = new Map([
      [sheet, this.#join(sheets)],
      ...scripts.map((entry, at) => [pathOf(`script ${at + 1}.js`), this.#script(entry)] as const),
      ...this.#contentOnDisk(options),
    ]);
    const texts = [...pages, ...[...shared.values()].map(({ text }) => text)];
    const needed = texts.reduce((sum, text) => sum + text.length * CACHE_BYTES.perByteOfInput, CACHE_BYTES.base);
    this.#cache.budget = Math.max(this.#cache.budget, needed);
    const site = new RequestSite(this.root, this.#cache, shared);
    const content = toList(options.content).filter((item) => typeof item !== 'string');
    await purgeSite(
      site,
      { ...options, content },
      {
        pages: pages.map((html, at) => site.add(pathOf(`page ${at + 1}.html`), html)),
        everywhere: [...shared.keys()],
        mayEdit: (file) => file === sheet,
        memory: this.#parsedSheets,
        skipsReasons: true,
      },
    );
    for (const warning of site.warnings) if (!EXPECTED_WARNINGS.has(warning.code)) this.warn(warning);
    const css = site.text(sheet);
    return finishSheet(options.engine === 'purgecss' ? minifyCss(css) : withoutRanges(css, site.removals));
  }

  /** Sheets are only ever added, so their number tells whether they are the same. */
  #join(sheets: SheetEntry[]): SharedFile {
    if (sheets.length !== this.#joined.count)
      this.#joined = { count: sheets.length, file: new SharedFile(joinForPurging(sheets, this.root, this.warn)) };
    return this.#joined.file;
  }

  #script(entry: CollectedItem): SharedFile {
    if (!this.#scripts.has(entry)) this.#scripts.set(entry, new SharedFile(entry.raw));
    return this.#scripts.get(entry)!;
  }

  #contentOnDisk({ content, skippedContentGlobs }: UncssOptions): [string, SharedFile][] {
    const globs = toList(content).filter((item) => typeof item === 'string');
    if (!globs.length) return [];
    return this.#contents.memoize('content', JSON.stringify([globs, skippedContentGlobs]), () => {
      const site = openSite({ root: this.root });
      const files = contentFiles(site, { content: globs, skippedContentGlobs });
      site.warnings.forEach(this.warn);
      return files.map((file) => [file, new SharedFile(site.text(file))]);
    });
  }
}
