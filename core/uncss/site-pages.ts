// The purger's first pass: it loads every page once, to learn which sheets apply to it and what its input is.
import { CrossPageWords } from '../evidence/cross-page-words.js';
import { markupOf, pageInputOf, sharedInputOf } from '../evidence/page-input.js';
import type { MarkupInput, PageInput, SharedInput, Sighting } from '../evidence/page-input.js';
import type { PageLoad, PartialSet, SiteGraph, Unread } from '../graph/index.js';
import { editableStyles } from '../html/embedded.js';
import { IMPLIED_ELEMENTS } from '../html/page-tree.js';
import { digest } from '../base/hash.js';
import type { SheetUser } from './selector-uses.js';
import type { SheetPurge } from './sheet-purge.js';
import type { SiteSheets } from './site-sheets.js';
import { warnOfUnreadScripts } from '../evidence/unread-scripts.js';

/** One page, and the sheets and `<style>` elements that apply to it. */
export interface SitePage extends SheetUser {
  file: string;
  sheets: SheetPurge[];
}

/** The fragments and templates that no page names. They may end up anywhere, with any script of the site. */
interface Strays extends SheetUser {
  markup: MarkupInput[];
  /** Whatever they are put into is among the files that we see: no server prints it, and the site is listed whole. */
  staysInSite: boolean;
  sheets: SheetPurge[];
}

interface SitePagesOptions {
  sightingsIn: (page: string) => Sighting[];
  onPage?: (step: 'reading', done: number, total: number) => void;
  /** Without a cache nothing reads the keys, and they stay empty. */
  needsKeys: boolean;
}

/** Later pages are loaded again when they are matched, so that memory does not grow with the site. */
const INPUTS_HELD = 100;

export class SitePages {
  /** The pages that stand alone, in the site's order. */
  readonly standalone: SitePage[] = [];
  /** All fragments and templates as one more page, if the site has any. */
  readonly parts: SitePage | undefined;
  readonly strays: Strays | undefined;
  readonly shared: SharedInput;
  /** The hash of all inputs, for what depends on the whole site. */
  readonly key: string = '';
  readonly #held = new Map<SitePage, PageInput>();

  constructor(
    readonly graph: SiteGraph,
    readonly sheets: SiteSheets,
    readonly options: SitePagesOptions,
  ) {
    const crossPage = new CrossPageWords(graph);
    const unreadScripts = new Map<string, Unread>();
    const named = new Set<string>();
    const namedSets = new Set<PartialSet>();
    const noteScripts = (load: PageLoad) => {
      crossPage.add(load);
      for (const script of load.unreadScripts)
        if (!unreadScripts.has(script.url)) unreadScripts.set(script.url, script);
    };

    const partsLoad = graph.loadParts();
    for (const file of graph.pages) {
      const load = graph.load(file);
      noteScripts(load);
      // A fragment that a script fetches brings its sheets along.
      const fetched = load.isScripted ? (partsLoad?.sheets ?? []) : [];
      this.standalone.push(this.#add(load, this.#inputFrom(load, false), fetched));
      for (const partial of load.partials.keys()) named.add(partial);
      for (const partials of load.partialSets) namedSets.add(partials);
      options.onPage?.('reading', this.standalone.length, graph.pages.length);
    }
    if (partsLoad) {
      noteScripts(partsLoad);
      for (const partials of namedSets) for (const partial of partials.keys()) named.add(partial);
      const input = this.#inputFrom(partsLoad, true);
      const unnamed = graph.parts.filter((file) => !named.has(file)).map((file) => graph.site.name(file));
      const markup = markupOf(input, unnamed).filter(hasElements);
      this.parts = this.#add(partsLoad, input, markup.length || partsLoad.reachesAllSheets ? sheets.files : []);
      const { isTemplated, hasUnparsedMarkup } = graph.sources();
      const staysInSite = graph.site.isComplete && graph.pages.length > 0 && !isTemplated && !hasUnparsedMarkup;
      if (markup.length) this.strays = { key: '', markup, staysInSite, sheets: this.parts.sheets };
      this.#warnOfOpenClasses(markup);
    }
    warnOfUnreadScripts(graph.site, unreadScripts.values());
    this.shared = sharedInputOf(graph, this.parts && this.inputOf(this.parts), crossPage);

    if (options.needsKeys) this.key = this.#completeKeys();
    for (const user of [...this.all, ...(this.strays ? [this.strays] : [])])
      for (const sheet of user.sheets) sheet.users.push(user);
  }

  /** With the parts last. */
  get all(): SitePage[] {
    return this.parts ? [...this.standalone, this.parts] : this.standalone;
  }

  inputOf(page: SitePage): PageInput {
    return this.#held.get(page) ?? this.#inputFrom(this.graph.load(page.file), false);
  }

  /** Frees the inputs that can be made again. */
  release(): void {
    for (const page of this.standalone) this.#held.delete(page);
  }

  #inputFrom(load: PageLoad, isParts: boolean): PageInput {
    return pageInputOf(this.graph, load, this.options.sightingsIn(load.file), isParts);
  }

  /** `further` are sheets that may apply to the page although it does not load them. */
  #add(load: PageLoad, input: PageInput, further: Iterable<string>): SitePage {
    const { sheets } = this;
    const applying = [...new Set([...load.sheets, ...load.guessedSheets, ...further])].map((file) =>
      sheets.sheet(file),
    );
    for (const file of load.sheets) sheets.sheet(file).isLoaded = true;
    for (const file of load.editorSheets) sheets.sheet(file).isExempt = true;
    // Only a page that stands alone is known well enough to purge its own styles.
    const hasOwnStyles = !input.isParts && sheets.mayEdit(load.file) && load.facts.styles.length > 0;
    const ranges = hasOwnStyles ? this.graph.site.memoize(load.file, editableStyles) : [];
    for (const style of sheets.addStyles(load.file, ranges, load.facts.styles)) applying.push(style);
    for (const [file, { styles }] of load.partials) sheets.addStyles(file, [], styles);
    // Copies, since a slice would keep the whole page's text in memory.
    for (const unread of load.unreadSheets.map((each) => structuredClone(each)))
      for (const sheet of applying) sheet.unreadSheets.set(unread.url, unread);

    const page = { file: load.file, key: this.options.needsKeys ? hashOf(input) : '', sheets: applying };
    if (input.isParts || this.#held.size < INPUTS_HELD) this.#held.set(page, input);
    return page;
  }

  /** The shared half of the input is known only once every page is loaded. Returns the key of the whole site. */
  #completeKeys(): string {
    const shared = hashOf([this.shared, this.sheets.lists.signature]);
    for (const page of this.all) page.key = hashOf([page.key, shared]);
    const ofSite = hashOf(this.all.map(({ key }) => key));
    if (this.strays) this.strays.key = hashOf([ofSite, this.strays.markup, this.strays.staysInSite]);
    return ofSite;
  }

  #warnOfOpenClasses(strays: MarkupInput[]): void {
    const message =
      'template code gives this element its whole class; list the names that come from a database or from code outside the site in "safelist" or "content"';
    for (const { file, facts } of strays) {
      const line = facts.value.openClassLine;
      if (line !== undefined) this.graph.site.warn('open-class', message, { file, line });
    }
  }
}

const hashOf = (input: unknown): string => digest(JSON.stringify(input));

function hasElements({ facts }: MarkupInput): boolean {
  const { tags, attributes } = facts.value.tree;
  return tags.length > IMPLIED_ELEMENTS || attributes.some((list) => list.length);
}
