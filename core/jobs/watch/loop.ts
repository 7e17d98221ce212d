// Builds, watches what that build read or looked for, and builds again when any of it changes.
import path from 'node:path';
import { entryAt } from '../../base/disk-paths.js';
import { messageOf, UsageError } from '../../base/errors.js';
import { toList } from '../../base/options.js';
import { isInside, isRemoteUrl } from '../../base/urls.js';
import { moduleFiles } from '../../base/user-modules.js';
import { signatureOf } from '../../site/disk-reader.js';
import type { BuildOptions, BuildResult } from '../../types.js';
import { Builder } from '../builder.js';
import { FeedbackGuard } from './feedback.js';
import { FolderWatchers, lastRealPath } from './folders.js';
import { addInputs, isOwnLog, mapFileOf, outputsOf, type BuildTrace } from './inputs.js';
import { WatchedPaths } from './paths.js';
import { newWarnings } from './summary.js';

/** Editors save in several steps; this long without an event means that they are done. */
const SETTLE_MS = 10;
/** A file that is written without a pause must not put the build off for ever. */
const LONGEST_SETTLE_MS = 500;

/** Options that come from config files. */
export interface OptionSource {
  /** The absolute paths at which a config file is looked for. */
  files: string[];
  read(): Promise<BuildOptions>;
}

export interface BuildOutcome {
  error?: unknown;
  result?: BuildResult;
  /** The absolute paths whose change started the build. */
  changed: string[];
  options: BuildOptions;
}

interface Listeners {
  onBuild(outcome: BuildOutcome): void;
  /** Called when a build has ended, also one that is not reported. */
  onIdle?(): void;
}

function builderFor(options: BuildOptions): Builder {
  const builder = new Builder(options, { isRepeated: true });
  if (toList(options.pages).some(isRemoteUrl)) throw new UsageError('only local files can be watched, not URLs');
  return builder;
}

function stateOf(file: string): string | undefined {
  const stats = entryAt(lastRealPath(file));
  return stats && signatureOf(stats);
}

/** Whether a build did more than copy the files that started it. */
function isWorthReporting({ error, result, changed }: BuildOutcome, previous: BuildOutcome | undefined): boolean {
  if (!result || !previous?.result) return Boolean(result) || messageOf(error) !== messageOf(previous?.error);
  const isCause = (name: string) => changed.some((file) => file.endsWith(path.sep + name));
  return ![...result.written, ...result.removed].every(isCause) || newWarnings(result, previous.result).length > 0;
}

export class WatchLoop {
  readonly #watchers = new FolderWatchers((entry, isReplaced) => this.#onEvent(entry, isReplaced));
  readonly #guard = new FeedbackGuard();
  /** Inputs that have changed since the last build began. */
  readonly #changed = new Set<string>();
  /** Other entries with an event, and whether they were replaced. They may be new, or inputs of the running build. */
  readonly #unknown = new Map<string, boolean>();
  #options: BuildOptions;
  #builder: Builder;
  #paths = new WatchedPaths(this.#watchers, Infinity);
  #trace: BuildTrace | undefined;
  #previous: BuildOutcome | undefined;
  #outputs: string[] = [];
  #map: { file: string; state: string | undefined } | undefined;
  /** The config files and what they import, as they were when the options were read. */
  #configStates: Map<string, string | undefined>;
  #running: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #firstEventTime: number | undefined;
  #isClosed = false;

  constructor(
    readonly source: OptionSource | undefined,
    options: BuildOptions,
    readonly listeners: Listeners,
  ) {
    this.#options = options;
    this.#builder = builderFor(options);
    this.#configStates = this.#currentConfigStates();
  }

  /** Resolves after the first build. */
  async start(): Promise<void> {
    try {
      await this.#run(() => this.#build([], false));
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#running?.catch(() => {});
    this.#watchers.closeWhere(() => true);
  }

  #onEvent(entry: string, isReplaced: boolean): void {
    if (this.#isOwnWrite(entry)) return;
    const isInput = this.#paths.isAffectedBy(entry, isReplaced);
    if (isInput) this.#changed.add(entry);
    else this.#unknown.set(entry, isReplaced || this.#unknown.get(entry) === true);
    if (isInput || this.#firstEventTime === undefined) this.#schedule();
  }

  #isOwnWrite(entry: string): boolean {
    if (entry === this.#map?.file) return !this.#running && stateOf(entry) === this.#map.state;
    return this.#outputs.some((output) => isInside(output, entry)) || isOwnLog(entry);
  }

  #schedule(): void {
    if (this.#running || this.#isClosed) return;
    this.#firstEventTime ??= Date.now();
    if (Date.now() - this.#firstEventTime > LONGEST_SETTLE_MS) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#processEvents(), SETTLE_MS);
  }

  #processEvents(): void {
    this.#firstEventTime = undefined;
    for (const [entry, isReplaced] of this.#unknown)
      if (this.#paths.isAffectedBy(entry, isReplaced)) this.#changed.add(entry);
    for (const file of this.#paths.newFilesAt(this.#unknown.keys())) this.#changed.add(file);
    this.#unknown.clear();
    // A build may have written these before it was known to.
    for (const entry of this.#changed) if (this.#isOwnWrite(entry)) this.#changed.delete(entry);
    if (!this.#changed.size) return;

    const changed = [...this.#changed];
    const { action, waitMs } = this.#guard.decide(changed);
    if (action === 'wait') {
      this.#timer = setTimeout(() => this.#processEvents(), waitMs);
      return;
    }
    this.#changed.clear();
    if (action !== 'drop') void this.#run(() => this.#rebuild(changed, action === 'build-quietly'));
  }

  /** One build at a time. What changes meanwhile is looked at afterwards. */
  async #run(build: () => Promise<void>): Promise<void> {
    try {
      await (this.#running = build());
    } finally {
      this.#running = undefined;
      this.#schedule();
    }
  }

  #currentConfigStates(): Map<string, string | undefined> {
    return new Map(this.source?.files.flatMap(moduleFiles).map((file) => [file, stateOf(file)]));
  }

  async #rebuild(changed: string[], isQuiet: boolean): Promise<void> {
    const editedConfig = [...this.#configStates].filter(([file, state]) => stateOf(file) !== state);
    if (this.source && editedConfig.length) {
      this.#configStates = this.#currentConfigStates();
      try {
        const options = await this.source.read();
        this.#builder = builderFor(options);
        this.#options = options;
      } catch (error) {
        // The last good options stay in force.
        this.listeners.onBuild({ error, changed, options: this.#options });
        const configFiles = editedConfig.map(([file]) => lastRealPath(file));
        if (changed.every((file) => configFiles.includes(file))) return this.#watchInputs(Date.now());
      }
    }
    await this.#build(changed, isQuiet);
  }

  async #build(changed: string[], isQuiet: boolean): Promise<void> {
    const [builder, options] = [this.#builder, this.#options];
    const startTime = Date.now() + 1;
    const earlierSite = builder.site;
    const listed: string[] = [];
    const early = new WatchedPaths(this.#watchers, startTime);
    const outcome: BuildOutcome = { changed, options };
    try {
      outcome.result = await builder.run((folder) => {
        listed.push(folder);
        // Watched before it is listed, with the way to it, so that no new file or exchanged folder slips through.
        if (!this.#watchers.has(folder)) early.addListing(folder, () => []);
      });
    } catch (error) {
      // With wrong options or no folder at the start, the command is more likely mistyped than early.
      if (!this.#previous && (error instanceof UsageError || !listed.length)) throw error;
      outcome.error = error;
    }
    this.listeners.onIdle?.();
    const mapFile = mapFileOf(options);
    this.#map = mapFile === undefined ? undefined : { file: lastRealPath(mapFile), state: stateOf(mapFile) };

    const isReported = !isQuiet || isWorthReporting(outcome, this.#previous);
    this.#previous = outcome;
    try {
      if (isReported) this.listeners.onBuild(outcome);
    } finally {
      this.#guard.noteBuild(isReported);
      this.#outputs = outputsOf(options);
      const site = builder.site === earlierSite ? undefined : builder.site;
      this.#trace = { options, listed, site, leftOut: outcome.result?.leftOut ?? [], outputs: this.#outputs };
      this.#watchInputs(startTime);
    }
  }

  #watchInputs(startTime: number): void {
    const paths = new WatchedPaths(this.#watchers, startTime, this.#paths);
    addInputs(paths, this.#trace!);
    for (const [file, state] of this.#configStates) {
      paths.add(file);
      if (stateOf(file) !== state) paths.missed.add(file);
    }
    for (const entry of paths.missed) this.#changed.add(entry);
    this.#watchers.closeWhere((folder) => !paths.folders.has(folder));
    this.#paths = paths;
  }
}
