import type { PageLoad, SiteGraph, Unread } from '../graph/index.js';
import { editableStyles } from '../html/embedded.js';
import type { MarkupFacts } from '../html/facts.js';
import { lazily } from '../site/collections.js';
import type { Case } from './case.js';
import type { Docket } from './docket.js';
import { Hearing, partFacts, type Sighting } from './hearing.js';
import type { OutsideReferences } from './outside-references.js';
import type { Precedents } from './precedents.js';
import { warnOfUnreadScripts } from './unread-scripts.js';

export interface ScheduleOptions {
  /** Whether a sheet, or the `<style>` elements of a page, may be changed. Default: every file that the site was given. */
  mayEdit: (file: string) => boolean;
  sightingsIn: (page: string) => Sighting[];
  onPage?: (step: 'reading' | 'purging', done: number, total: number) => void;
}

/** One page, and the cases that it has a say in. */
interface Sitting {
  file: string;
  cases: Case[];
  load?: PageLoad;
}

/** Later pages are loaded again when their turn comes, so that memory does not grow with the site. */
const LOADS_HELD = 100;

/** Enters what each page loads in the docket, and then hears the pages in turn for as long as that is needed. */
export class Schedule {
  readonly #sittings: Sitting[] = [];
  readonly #parts: PageLoad | undefined;
  /** The parts that no page names. */
  readonly #strays: [string, MarkupFacts][];
  readonly #unreadScripts = new Map<string, Unread>();
  readonly #hearing = lazily(() => new Hearing(this.graph, this.#parts, this.docket.lists, this.options.sightingsIn));
  #heard = 0;

  constructor(
    readonly graph: SiteGraph,
    readonly docket: Docket,
    readonly options: ScheduleOptions,
    readonly precedents?: Precedents,
  ) {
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
    if (parts) this.#enter(parts, new Set([...parts.sheets, ...(this.#strays.length ? docket.files : [])]));
    this.#warnOfOpenClasses();
    warnOfUnreadScripts(graph.site, this.#unreadScripts.values());
  }

  hearOpenCases(): void {
    for (const each of this.docket.cases) while (this.#heard < this.#sittings.length && each.isOpen) this.#hearNext();
  }

  outsideReferences(): OutsideReferences {
    while (this.#heard < this.#sittings.length) this.#hearNext();
    return this.#hearing().outside;
  }

  #enter(load: PageLoad, sheets: Iterable<string>): void {
    const { docket, options } = this;
    const isParts = load === this.#parts;
    const cases = [...sheets].map((file) => docket.sheet(file));
    for (const file of load.sheets) docket.sheet(file).isLoaded = true;
    for (const file of load.editorSheets) docket.sheet(file).isForeign = true;
    // Only a page that stands alone is known well enough to purge its own styles.
    const hasOwnStyles = !isParts && options.mayEdit(load.file) && load.facts.styles.length > 0;
    const ranges = hasOwnStyles ? this.graph.site.facts(load.file, 'styles', editableStyles) : [];
    for (const each of docket.styles(load.file, ranges, load.facts.styles)) cases.push(each);
    for (const [file, { styles }] of load.partials) docket.styles(file, [], styles);

    // Copies, since a slice would keep the whole page's text in memory.
    for (const unread of load.unreadSheets.map((each) => structuredClone(each)))
      for (const each of cases) each.unreadSheets.set(unread.url, unread);
    for (const script of load.unreadScripts)
      if (!this.#unreadScripts.has(script.url)) this.#unreadScripts.set(script.url, script);
    this.precedents?.note(load, options.sightingsIn(load.file), ranges.length);
    const isHeld = isParts || this.#sittings.length < LOADS_HELD;
    this.#sittings.push({ file: load.file, cases, load: isHeld ? load : undefined });
  }

  #hearNext(): void {
    const hearing = this.#hearing();
    const { file, cases, load = this.graph.load(file) } = this.#sittings[this.#heard++]!;
    const judge = hearing.judgeOf(load);
    for (const each of cases) if (each.isOpen) each.trial.hear(judge);
    if (load !== this.#parts) return this.options.onPage?.('purging', this.#heard, this.graph.pages.length);
    const sheets = this.docket.files.map((sheet) => this.docket.sheet(sheet)).filter(({ isOpen }) => isOpen);
    for (const [stray, facts] of sheets.length ? this.#strays : []) {
      const judgeOfStray = hearing.judgeOfPart(stray, facts);
      for (const each of sheets) each.trial.hearFragment(judgeOfStray);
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
