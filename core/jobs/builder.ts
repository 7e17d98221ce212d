import path from 'node:path';
import type { VerifyResult } from '../browser/findings.js';
import { loadSourceMap } from '../css/map-comments.js';
import { minifySheet, minifyStyles } from '../cssmin/index.js';
import { SiteGraph, type MarkupSources } from '../graph/index.js';
import { allowedFolders } from '../processhtml/options.js';
import type { SheetSizes } from '../report/data.js';
import type { NameDecision } from '../selectors/decision.js';
import type { RenameResult } from '../selectors/index.js';
import { writeAtomically } from '../base/atomic-write.js';
import { cacheFor, type Cache } from '../site/cache.js';
import { Destination } from '../site/destination.js';
import { DiskReader } from '../site/disk-reader.js';
import { UsageError, type Warning } from '../base/errors.js';
import { isMedia, kindOf } from '../site/kinds.js';
import type { LeftOut } from '../site/left-out.js';
import { onDemand } from '../base/on-demand.js';
import { toList } from '../base/options.js';
import { enforceStrict } from '../base/strict.js';
import type { Site } from '../site/site.js';
import { relativePath } from '../base/urls.js';
import { contentFiles } from '../uncss/content.js';
import type { Decision, Keeper, PurgeScope, SheetMemory } from '../uncss/index.js';
import { UserLists } from '../uncss/user-lists.js';
import { applyBuildBlocks } from './build-blocks.js';
import { deliver, type Delivery } from './build-delivery.js';
import { addPackages, openInput, type BuildInput } from './build-input.js';
import { inFixedFiles, seenInBrowser } from './build-names.js';
import { checkBuildOptions, type BuildOptions, type Tasks } from './build-options.js';
import { verifyBuild } from './build-verify.js';
import { fetchRemoteFiles, renderedScope, renderPages } from './observe.js';
import { purgeSite } from './purge-site.js';
import { SizeLog } from '../report/size-log.js';

export interface BuildResult extends Delivery {
  /** How many pages, fragments and templates were read. */
  pages: number;
  /** Each sheet that a page loads, with its size after each step. */
  sheets: SheetSizes[];
  /** The files in the destination that this build wrote or removed. */
  written: string[];
  removed: string[];
  /** What the source holds and the result does not. */
  leftOut: LeftOut[];
  /** With `uncss`: the hosts that add markup, and the files that were read as words. */
  sources?: MarkupSources;
  warnings: Warning[];
  /** What became of each selector, and why. */
  readonly decisions: Decision[];
  /** With `keepers` or `report`: what each script, pattern and unread file alone keeps. */
  keepers?: Keeper[];
  /** What became of each class and id, with `selectors`. */
  names: NameDecision[];
  verification?: VerifyResult;
}

interface Outcome {
  sizes: SizeLog;
  decisions: () => Decision[];
  keepers?: Keeper[];
  sources?: MarkupSources;
  renaming?: Omit<RenameResult, 'ledger'>;
}

/** The main job. It remembers what it has read, so that a second run redoes only what a change affects. */
export class Builder {
  readonly cache: Cache;
  /** The site of the latest run, finished or not. */
  site: Site | undefined;
  /** Paths besides the destination that builds write. */
  readonly outputs = new Set<string>();
  readonly #tasks: Tasks;
  readonly #sheets: SheetMemory = new Map();
  #reader: DiskReader | undefined;
  #names: RenameResult['map'] | undefined;

  /** `printed` is a single build whose result is only printed, without its `decisions`. */
  constructor(
    readonly options: BuildOptions,
    readonly use: 'once' | 'printed' | 'repeated' = 'once',
  ) {
    this.#tasks = checkBuildOptions(options);
    this.cache = cacheFor(options.cache ?? true);
    for (const file of [options.report, this.cache.folder]) if (file) this.outputs.add(path.resolve(file));
  }

  /** `onFolder` hears of each folder just before it is listed, so that a watcher misses no change. */
  run(onFolder?: (folder: string) => void): Promise<BuildResult> {
    const build = () => this.#build(onFolder, new Map());
    return this.use === 'repeated' ? build() : this.cache.spilling(build);
  }

  async #build(onFolder: ((folder: string) => void) | undefined, fixed: Map<string, string>): Promise<BuildResult> {
    const input = await this.#open(onFolder);
    const { site } = input;
    const { options } = this;
    for (const [file, why] of fixed) site.fixed.set(file, why);
    const destination = new Destination(path.resolve(options.dest), this.cache);
    const nameOf = (file: string) => relativePath(site.root, file);
    try {
      const outcome = await this.#transform(input, () => {
        // Tasks seldom edit these, so other threads can copy them meanwhile.
        const keepsScripts = !this.#tasks.selectors && !options.minifyJs && !options.hash;
        const isFinal = (file: string) => isMedia(file) || (keepsScripts && kindOf(file) === 'script');
        for (const file of input.mirrored ? [] : site.files)
          if (isFinal(file) && !site.changed.has(file)) destination.copy(nameOf(file), file);
      });
      const { delivery, stuck } = await deliver(site, input.pages, options, this.#tasks);
      if ([...stuck.keys()].some((file) => !fixed.has(file))) {
        // What stays as it is bears on every task, so the build starts again.
        await destination.abandon();
        return await this.#build(onFolder, new Map([...fixed, ...stuck]));
      }
      enforceStrict(site.warnings, options.strict);
      options.onProgress?.({ step: 'writing' });
      for (const file of site.changed) if (destination.has(nameOf(file))) await destination.withdraw(nameOf(file));
      for (const file of [...site.files].filter((each) => !destination.has(nameOf(each)))) {
        if (site.isHeld(file)) destination.write(nameOf(file), site.bytes(file));
        else destination.copy(nameOf(file), file);
      }
      const sheets = await outcome.sizes.measure();
      for (const { path: file, contents } of outcome.renaming?.sideFiles ?? []) {
        // Names must be on record before any page uses them.
        writeAtomically(file, contents);
        this.outputs.add(file);
      }
      return await this.#conclude(input, outcome, { sheets, ...delivery, ...(await destination.commit()) });
    } catch (error) {
      await destination.abandon();
      throw error;
    }
  }

  /** Decides everything and writes nothing. */
  async decide(): Promise<Pick<BuildResult, 'decisions' | 'names' | 'warnings'>> {
    const input = await this.#open();
    const { decisions, renaming } = await this.#transform(input);
    return { decisions: decisions(), names: renaming?.names ?? [], warnings: input.site.warnings };
  }

  async #open(onFolder?: (folder: string) => void): Promise<BuildInput> {
    const { options } = this;
    options.onProgress?.({ step: 'reading' });
    const allow = [...toList(options.allow), ...allowedFolders(this.#tasks.processhtml ?? {})];
    const input = await openInput(
      options,
      {
        allow,
        sourceMaps: options.sourceMap,
        cache: this.cache,
        reader: (this.#reader = new DiskReader(this.#reader)),
      },
      [...this.outputs],
      onFolder,
    );
    if (input.mirrored && options.verify)
      throw new UsageError('"verify" compares two folders, so it does not work with URLs as input');
    this.site = input.site;
    return input;
  }

  /** `onRead` is called when the second core is no longer needed for reading. */
  async #transform(input: BuildInput, onRead?: () => void): Promise<Outcome> {
    const { site } = input;
    const { options } = this;
    const { processhtml, uncss, selectors, cssmin } = this.#tasks;
    const loadMaps = () => site.files.forEach((file) => kindOf(file) === 'sheet' && loadSourceMap(site, file));
    if (site.sourceMaps) loadMaps();
    if (processhtml) await applyBuildBlocks(site, input.pages, processhtml);
    await addPackages(input);
    if (site.sourceMaps) loadMaps();
    const { pages } = input;
    if (options.concat) (await import('../processhtml/index.js')).concatSheets(site, pages, options.concat);
    const sources = new Set(site.dependencies.filter((file) => site.isHeld(file)));

    const rendered = input.mirrored?.rendered ?? (await renderPages(site, pages, options));
    const scope: PurgeScope = {
      ...renderedScope(site, rendered, pages, input.mirrored?.localCopyOf),
      memory: this.#sheets,
      isRepeated: this.use === 'repeated',
      skipsReasons: this.use === 'printed' && !options.keepers && !options.report,
      // Each page is then read once for both tasks.
      renames: selectors && toList(selectors.customAttributes).map((name) => name.toLowerCase()),
    };
    if (options.fetch) await fetchRemoteFiles(site, scope, options, ({ holds }) => holds !== 'fonts');

    const sizes = new SizeLog(site);
    const onPage = (step: string, done: number, total: number) => options.onProgress?.({ step, done, total });
    const purged =
      uncss &&
      (await purgeSite(
        site,
        uncss,
        { ...scope, onPage, ranksKeepers: options.keepers ?? Boolean(options.report) },
        { onRead, whileWaiting: cssmin && onDemand.cleanCss },
      ));
    const sheets = (purged?.sheets ?? loadedSheets(site, scope)).filter((file) => site.files.has(file));
    sizes.start(sheets);
    if (purged) sizes.record('uncss');

    let renaming: Outcome['renaming'];
    if (selectors) {
      options.onProgress?.({ step: 'renaming' });
      const lists = new UserLists(uncss ?? {});
      const pinned = [...seenInBrowser(rendered), ...inFixedFiles(site)];
      const scopeOfNames = {
        pages,
        everywhere: contentFiles(site, uncss ?? {}),
        pinned,
        safelisted: (name: string) => lists.names(name),
      };
      const { renameSite } = await import('../selectors/index.js');
      const { names, map, sideFiles } = renameSite(site, selectors, { ...scopeOfNames, previous: this.#names });
      renaming = { names, map, sideFiles };
      sizes.record('selectors');
    }
    if (cssmin) {
      options.onProgress?.({ step: 'minifying' });
      for (const sheet of sheets) minifySheet(site, sheet, cssmin, Boolean(purged));
      for (const page of pages) minifyStyles(site, page, cssmin);
      sizes.record('cssmin');
    }
    input.filter?.warnOfUsed(sources);
    return {
      sizes,
      sources: purged?.sources,
      decisions: purged?.decisions ?? (() => []),
      keepers: purged?.keepers,
      renaming,
    };
  }

  async #conclude(
    input: BuildInput,
    outcome: Outcome,
    files: Pick<BuildResult, 'sheets' | 'written' | 'removed' | keyof Delivery>,
  ): Promise<BuildResult> {
    const { options } = this;
    const { site, pages, filter } = input;
    this.#names = outcome.renaming?.map;
    this.cache.prune();
    filter?.warnOfSecretsIn(options.dest);
    let decisions: Decision[] | undefined;
    const result: BuildResult = {
      pages: pages.length,
      ...files,
      leftOut: [...(filter?.leftOut ?? [])].map(([file, reason]) => ({ file, reason })),
      sources: outcome.sources,
      warnings: site.warnings,
      names: outcome.renaming?.names ?? [],
      keepers: outcome.keepers,
      get decisions() {
        return (decisions ??= outcome.decisions());
      },
    };
    if (options.verify) result.verification = await verifyBuild(input, options);
    if (options.report) {
      const { writeReport } = await import('../report/write.js');
      const { sheets, keepers, names, warnings, verification } = result;
      writeReport(options.report, { sheets, decisions: result.decisions, keepers, names, warnings, verification });
    }
    return result;
  }
}

function loadedSheets(site: Site, scope: PurgeScope): string[] {
  const graph = new SiteGraph(site, scope);
  const sheets = new Set(graph.loadParts()?.sheets);
  for (const page of graph.pages) for (const sheet of graph.load(page).sheets) sheets.add(sheet);
  return [...sheets];
}
