import type { PageLoad, SiteGraph, Unread } from '../graph/index.js';
import { editableStyles } from '../html/embedded.js';
import type { MarkupFacts } from '../html/facts.js';
import { lazily } from '../base/collections.js';
import { CrossPageWords } from '../evidence/cross-page-words.js';
import type { SheetPurge } from './sheet-purge.js';
import type { SiteSheets } from './site-sheets.js';
import { SiteEvidence, partFacts, type Sighting } from './site-evidence.js';
import type { OutsideReferences } from './outside-references.js';
import type { PageMatcher } from './page-matcher.js';
import type { LastBuild } from './last-build.js';
import type { PageStatus } from './selector-uses.js';
import { warnOfUnreadScripts } from './unread-scripts.js';

export interface ScheduleOptions {
  /** Whether a sheet, or the `<style>` elements of a page, may be changed. Default: every file that the site was given. */
  mayEdit: (file: string) => boolean;
  sightingsIn: (page: string) => Sighting[];
  /** Nobody will ask why a selector stays. Finding the strongest evidence takes as long as matching does. */
  skipsReasons?: boolean;
  onPage?: (step: 'reading' | 'purging', done: number, total: number) => void;
}

/** One page, and the sheets and `<style>` elements that apply to it. */
interface QueuedPage extends PageStatus {
  file: string;
  purges: SheetPurge[];
  load?: PageLoad;
}

/** A page or a fragment, for questions beyond those of a build. */
export interface PageVisit {
  purges: SheetPurge[];
  /** Undefined for a fragment that no page names. */
  load?: PageLoad;
  matcher: PageMatcher;
  siteEvidence: SiteEvidence;
}

/** Later pages are loaded again when they are matched, so that memory does not grow with the site. */
const LOADS_HELD = 100;

/** Notes the sheets that each page loads, and then matches the pages that could change what a sheet keeps. */
export class Schedule {
  readonly #queue: QueuedPage[] = [];
  readonly #parts: PageLoad | undefined;
  /** The parts that no page names. */
  readonly #strays: [string, MarkupFacts][];
  readonly #unreadScripts = new Map<string, Unread>();
  readonly #carried: CrossPageWords;
  readonly #siteEvidence = lazily(
    () =>
      new SiteEvidence(
        this.graph,
        this.#parts,
        this.#strays.length > 0,
        this.siteSheets.lists,
        this.#carried,
        this.options.sightingsIn,
      ),
  );
  #noted = 0;

  constructor(
    readonly graph: SiteGraph,
    readonly siteSheets: SiteSheets,
    readonly options: ScheduleOptions,
    readonly lastBuild?: LastBuild,
  ) {
    this.#carried = new CrossPageWords(graph);
    const parts = (this.#parts = graph.loadParts());
    const named = new Set<string>();
    graph.pages.forEach((page, done) => {
      const load = graph.load(page);
      // A fragment that a script fetches brings its sheets along.
      const fetched = load.isScripted ? (parts?.sheets ?? []) : [];
      this.#enter(load, new Set([...load.sheets, ...load.guessedSheets, ...fetched]));
      for (const partial of load.partials.keys()) named.add(partial);
      options.onPage?.('reading', done + 1, graph.pages.length);
    });
    this.#strays = partFacts(parts).filter(
      ([file, { tree }]) => !named.has(file) && (tree.tags.length > 3 || tree.attributes.some((list) => list.length)),
    );
    if (parts)
      this.#enter(
        parts,
        new Set([
          ...parts.sheets,
          ...parts.guessedSheets,
          ...(this.#strays.length || parts.reachesAllSheets ? siteSheets.files : []),
        ]),
      );
    this.#warnOfOpenClasses();
    warnOfUnreadScripts(graph.site, this.#unreadScripts.values());
    lastBuild?.noteShared(`${graph.sources().isTemplated} ${this.#carried.signature}`);
    lastBuild?.applyTo(siteSheets.purges, this.#queue);
  }

  /** New pages go first, since they mostly say again what they said, and the others then need not be asked. */
  matchPages(): void {
    const pages = this.#queue.slice(0, this.graph.pages.length);
    [...pages.filter(({ isNew }) => isNew), ...pages.filter(({ isNew }) => !isNew)].forEach((queued, done) => {
      this.#matchPage(queued, false);
      this.options.onPage?.('purging', done + 1, pages.length);
    });
    if (!this.#parts) return;
    const queued = this.#queue.at(-1)!;
    const purges = this.#matchPage(queued, true);
    for (const [stray, facts] of purges.length ? this.#strays : []) {
      const matcher = this.#siteEvidence().matcherForPart(stray, facts);
      for (const each of purges) each.uses.matchFragment(matcher, queued);
    }
  }

  outsideReferences(): OutsideReferences {
    this.#noteUpTo(this.#queue.length);
    return this.#siteEvidence().outside;
  }

  /** Every page once more, whether it has changed or not, and then the fragments that no page names. */
  *visits(): Iterable<PageVisit> {
    this.#noteUpTo(this.#queue.length);
    const siteEvidence = this.#siteEvidence();
    for (const queued of this.#queue) {
      const load = this.#loadOf(queued);
      yield {
        purges: queued.purges,
        load,
        matcher: siteEvidence.matcherFor(load, siteEvidence.evidenceFor(load)),
        siteEvidence,
      };
    }
    for (const [stray, facts] of this.#strays)
      yield { purges: this.#queue.at(-1)!.purges, matcher: siteEvidence.matcherForPart(stray, facts), siteEvidence };
  }

  #enter(load: PageLoad, sheets: Iterable<string>): void {
    const { siteSheets, options } = this;
    const isParts = load === this.#parts;
    this.#carried.note(load);
    const purges = [...sheets].map((file) => siteSheets.sheet(file));
    for (const file of load.sheets) siteSheets.sheet(file).isLoaded = true;
    for (const file of load.editorSheets) siteSheets.sheet(file).isExempt = true;
    // Only a page that stands alone is known well enough to purge its own styles.
    const hasOwnStyles = !isParts && options.mayEdit(load.file) && load.facts.styles.length > 0;
    const ranges = hasOwnStyles ? this.graph.site.memoize(load.file, editableStyles) : [];
    for (const each of siteSheets.styles(load.file, ranges, load.facts.styles)) purges.push(each);
    for (const [file, { styles }] of load.partials) siteSheets.styles(file, [], styles);

    // Copies, since a slice would keep the whole page's text in memory.
    for (const unread of load.unreadSheets.map((each) => structuredClone(each)))
      for (const each of purges) each.unreadSheets.set(unread.url, unread);
    for (const script of load.unreadScripts)
      if (!this.#unreadScripts.has(script.url)) this.#unreadScripts.set(script.url, script);
    this.lastBuild?.note(load, options.sightingsIn(load.file), ranges.length, isParts);
    const isHeld = isParts || this.#queue.length < LOADS_HELD;
    const number = this.#queue.length;
    for (const each of purges) each.pageNumbers.push(number);
    this.#queue.push({ number, isNew: true, file: load.file, purges, load: isHeld ? load : undefined });
  }

  /** Returns the sheets that needed it. */
  #matchPage(queued: QueuedPage, isParts: boolean): SheetPurge[] {
    const purges = queued.purges.filter((each) => each.needs(queued, isParts));
    if (!purges.length) return purges;
    this.#noteUpTo(queued.number);
    const siteEvidence = this.#siteEvidence();
    const load = this.#loadOf(queued);
    const evidence = siteEvidence.evidenceFor(load);
    if (this.#noted === queued.number) {
      siteEvidence.note(load, evidence);
      this.#noted++;
    }
    const matcher = siteEvidence.matcherFor(load, evidence);
    for (const { uses } of purges) {
      if (this.options.skipsReasons) uses.markUsed(matcher, queued);
      else uses.matchPage(matcher, queued);
    }
    return purges;
  }

  #loadOf({ file, load }: QueuedPage): PageLoad {
    return load ?? this.graph.load(file);
  }

  /** What the site as a whole refers to is noted in the order of its pages, whichever of them are matched. */
  #noteUpTo(end: number): void {
    for (; this.#noted < end; this.#noted++) {
      const load = this.#loadOf(this.#queue[this.#noted]!);
      this.#siteEvidence().note(load, this.#siteEvidence().evidenceFor(load));
    }
  }

  #warnOfOpenClasses(): void {
    const { site } = this.graph;
    const message =
      'template code gives this element its whole class; list the names that come from a database or from code outside the site in "safelist" or "content"';
    for (const [file, { openClassLine: line }] of this.#strays)
      if (line !== undefined) site.warn('open-class', message, { file: site.name(file), line });
  }
}
