import path from 'node:path';
import { loadSourceMap } from '../css/map-comments.js';
import { minifySheet, minifyStyles, warnOfJoinedProblems } from '../cssmin/index.js';
import { SiteGraph, type MarkupSources } from '../graph/index.js';
import { allowedFolders } from '../processhtml/options.js';
import type { RenameResult } from '../selectors/index.js';
import { writeAtomically } from '../base/atomic-write.js';
import { cacheFor, type Cache } from '../site/cache.js';
import { Destination } from '../site/destination.js';
import { OutputRecord } from '../site/output-record.js';
import { realPath } from '../base/disk-paths.js';
import { DiskReader } from '../site/disk-reader.js';
import { UsageError } from '../base/errors.js';
import { isMedia, kindOf } from '../site/kinds.js';
import { appendLogs } from '../site/logs.js';
import type { MemoryFile } from '../site/memory.js';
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
import { checkBuildOptions, type SiteBuildOptions, type Tasks } from './build-options.js';
import { verifyBuild } from './build-verify.js';
import { fetchRemoteFiles, renderedScope, renderPages } from './observe.js';
import { purgeSite } from './purge-site.js';
import { SizeLog } from '../explain/report/size-log.js';
import type { BuildResult } from '../types.js';

export type { BuildResult } from '../types.js';

interface Outcome {
  sizes: SizeLog;
  decisions: () => Decision[];
  keepers?: Keeper[];
  sources?: MarkupSources;
  renaming?: Omit<RenameResult, 'nameTable'>;
}

interface Built extends Outcome {
  input: BuildInput;
  delivery: Delivery;
}

type WrittenFiles = Pick<BuildResult, 'sheets' | 'written' | 'removed'>;

/** Its path, and the sources of its map, are absolute. */
export type PipedFile = MemoryFile & { contents: Buffer };

/** The main job. It remembers what it has read, so that a second run redoes only what a change affects. */
export class Builder {
  readonly cache: Cache;
  /** The site of the latest run, finished or not. */
  site: Site | undefined;
  /** Paths besides the destination that builds write. */
  readonly outputs = new Set<string>();
  readonly #tasks: Tasks;
  readonly #sheets: SheetMemory = new Map();
  #names: RenameResult['map'] | undefined;

  /** `printed` is a single build whose result is only printed, without its `decisions`. */
  constructor(
    readonly options: SiteBuildOptions,
    readonly use: 'once' | 'printed' | 'repeated' = 'once',
  ) {
    this.#tasks = checkBuildOptions(options);
    this.cache = cacheFor(options.cache ?? true);
    for (const file of [options.report, this.cache.folder]) if (file) this.outputs.add(path.resolve(file));
  }

  /** `onFolder` hears of each folder just before it is listed, so that a watcher misses no change. */
  async run(onFolder?: (folder: string) => void): Promise<BuildResult> {
    const { dest } = this.options;
    if (!dest) throw new UsageError('name the destination folder, with -d or the option "dest"');
    const build = async () => {
      const folder = path.resolve(dest);
      let destination: Destination | undefined;
      const destinationOf = (input: BuildInput) =>
        (destination ??= new Destination(folder, new OutputRecord(folder, sourceOf(input, this.options), this.cache)));
      try {
        const built = await this.#build(() => this.#open(onFolder), destinationOf);
        const sheets = await built.sizes.measure();
        return await this.#conclude(built, { sheets, ...(await this.#write(built, destinationOf(built.input))) });
      } catch (error) {
        await destination?.abandon();
        throw error;
      }
    };
    return build();
  }

  /** Builds the files of a stream, whose paths lie below the option `root`, and gives the built site back. */
  async runPiped(piped: readonly PipedFile[]): Promise<BuildResult & { files: MemoryFile[] }> {
    const built = await this.#build(() => this.#open(undefined, piped));
    const { site } = built.input;
    const files = [...site.files].map((file) => ({
      path: file,
      contents: site.finalBytes(file),
      sourceMap: site.sourceMap(file),
    }));
    const sheets = await built.sizes.measure();
    this.#writeSideFiles(built);
    const result = await this.#conclude(built, {
      sheets,
      written: files.map((file) => site.name(file.path)),
      removed: [],
    });
    return Object.assign(result, { files });
  }

  /** Does all but write: not the site, nor a report or a map of names. */
  async rehearse(): Promise<BuildResult> {
    const built = await this.#build(() => this.#open());
    return this.#resultOf(built, { sheets: await built.sizes.measure(), written: [], removed: [] });
  }

  /** Decides on every rule and name, and writes nothing. */
  async decide(): Promise<Pick<BuildResult, 'decisions' | 'names' | 'warnings'>> {
    const input = await this.#open();
    const { decisions, renaming } = await this.#transform(input);
    enforceStrict(input.site.warnings, this.options.strict);
    return { decisions: decisions(), names: renaming?.names ?? [], warnings: input.site.warnings };
  }

  /** Runs every task. A destination starts to copy what no task edits. */
  async #build(
    open: () => Promise<BuildInput>,
    destinationOf?: (input: BuildInput) => Destination,
    fixed = new Map<string, string>(),
  ): Promise<Built> {
    const input = await open();
    const { site } = input;
    const { options } = this;
    const destination = destinationOf?.(input);
    for (const [file, why] of fixed) site.fixed.set(file, why);
    const outcome = await this.#transform(input, () => {
      // Tasks seldom edit these, so other threads can copy them meanwhile.
      const keepsScripts = !this.#tasks.selectors && !options.minifyJs && !options.hash;
      const isFinal = (file: string) => isMedia(file) || (keepsScripts && kindOf(file) === 'script');
      for (const file of input.mirrored || !destination ? [] : site.files) {
        const name = relativePath(site.root, file);
        if (isFinal(file) && !site.changed.has(file) && !destination!.has(name)) destination!.copy(name, file);
      }
    });
    const { delivery, stuck } = await deliver(site, input.pages, options, this.#tasks);
    // What stays as it is bears on every task, so the build starts again.
    if ([...stuck.keys()].some((file) => !fixed.has(file)))
      return this.#build(open, destinationOf, new Map([...fixed, ...stuck]));
    enforceStrict(site.warnings, options.strict);
    return { input, delivery, ...outcome };
  }

  async #write(built: Built, destination: Destination): Promise<Pick<BuildResult, 'written' | 'removed'>> {
    const { site } = built.input;
    const nameOf = (file: string) => relativePath(site.root, file);
    this.options.onProgress?.({ step: 'writing' });
    // Since a copy was started, its file may have been edited or removed, or the tasks may have run again.
    await destination.keepOnly(new Set([...site.files].filter((file) => !site.changed.has(file)).map(nameOf)));
    for (const file of [...site.files].filter((each) => !destination.has(nameOf(each)))) {
      if (site.isHeld(file)) destination.write(nameOf(file), () => site.bytes(file));
      else destination.copy(nameOf(file), file);
    }
    this.#writeSideFiles(built);
    return destination.commit();
  }

  /** Names must be on record before any page uses them. */
  #writeSideFiles({ input, renaming }: Built): void {
    appendLogs(input.site);
    for (const { path: file, contents } of renaming?.sideFiles ?? []) {
      writeAtomically(file, contents);
      this.outputs.add(file);
    }
  }

  async #open(onFolder?: (folder: string) => void, piped?: readonly PipedFile[]): Promise<BuildInput> {
    const { options } = this;
    options.onProgress?.({ step: 'reading' });
    const allow = [...toList(options.allow), ...allowedFolders(this.#tasks.processhtml ?? {})];
    const input = await openInput(
      options,
      {
        allow,
        sourceMaps: options.sourceMap || piped?.some(({ sourceMap }) => sourceMap),
        cache: this.cache,
        reader: new DiskReader(this.cache, piped && new Map(piped.map((file) => [file.path, file.contents]))),
      },
      [...this.outputs],
      onFolder,
    );
    if (input.mirrored && options.verify)
      throw new UsageError('"verify" compares two folders, so it does not work with URLs as input');
    for (const { path: file, contents, sourceMap } of piped ?? [])
      if (sourceMap?.mappings && input.site.files.has(file)) input.site.provide(file, contents, sourceMap);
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
    warnOfJoinedProblems(site);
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
      for (const { path: file, contents } of sideFiles)
        if (input.filter?.linkedMaps.has(site.locate(file))) site.write(site.locate(file), contents);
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

  #resultOf(built: Built, files: WrittenFiles): BuildResult {
    const { site, pages, filter } = built.input;
    let decisions: Decision[] | undefined;
    return {
      pages: pages.length,
      ...files,
      ...built.delivery,
      leftOut: [...(filter?.leftOut ?? [])].map(([file, reason]) => ({ file, reason })),
      sources: built.sources,
      warnings: site.warnings,
      names: built.renaming?.names ?? [],
      keepers: built.keepers,
      get decisions() {
        return (decisions ??= built.decisions());
      },
    };
  }

  async #conclude(built: Built, files: WrittenFiles): Promise<BuildResult> {
    const { options } = this;
    this.#names = built.renaming?.map;
    this.cache.prune();
    if (options.dest) built.input.filter?.warnOfSecretsIn(options.dest);
    const result = this.#resultOf(built, files);
    if (options.verify) result.verification = await verifyBuild(built.input, options);
    if (options.report) {
      const { writeReport } = await import('../explain/report/write.js');
      const { sheets, keepers, names, warnings, verification } = result;
      writeReport(options.report, { sheets, decisions: result.decisions, keepers, names, warnings, verification });
    }
    return result;
  }
}

/** Tells apart the sources that share a destination. Builds of different pages of one folder are different sources. */
function sourceOf({ site, mirrored, otherPages = [] }: BuildInput, { pages }: SiteBuildOptions): string {
  return JSON.stringify(mirrored ? toList(pages) : [realPath(site.root), ...otherPages.map((page) => site.name(page))]);
}

function loadedSheets(site: Site, scope: PurgeScope): string[] {
  const graph = new SiteGraph(site, scope);
  const sheets = new Set(graph.loadParts()?.sheets);
  for (const page of graph.pages) for (const sheet of graph.load(page).sheets) sheets.add(sheet);
  return [...sheets];
}
