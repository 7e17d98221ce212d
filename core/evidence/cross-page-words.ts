// Words that get from one page into another: through storage, messages and addresses, or in a page that is fetched.
//
// After `localStorage.theme = 'dark'` on one page, `dark` is evidence on every page that reads the storage.
import { listIn } from '../base/collections.js';
import type { PageLoad, SiteGraph } from '../graph/index.js';
import { wordsFile } from '../graph/readers.js';
import type { Mention, Mentions } from '../names/mentions.js';
import type { Site } from '../site/site.js';

export interface CrossPageWordList {
  /** As shown to people. */
  file: string;
  words: Mention[];
  /** Completes "… is ". */
  how: string;
}

/** Keeps each word once, under the first file that has it. */
class WordsByFile {
  readonly #usages = new Map<string, number>();
  readonly #byFile = new Map<string, Mention[]>();
  readonly #seen = new WeakSet<object>();

  constructor(readonly how: string) {}

  listsIn(site: Site): CrossPageWordList[] {
    return [...this.#byFile].map(([file, words]) => ({ file: site.name(file), words, how: this.how }));
  }

  add(file: string, mentions: readonly Mention[] = [], lineOffset = 0): void {
    if (this.#seen.has(mentions)) return;
    this.#seen.add(mentions);
    for (const { text, usage, line } of mentions) {
      const known = this.#usages.get(text) ?? 0;
      if (!(usage & ~known)) continue;
      this.#usages.set(text, known | usage);
      listIn(this.#byFile, file).push({ text, usage, line: line + lineOffset });
    }
  }

  addAll(file: string, words: Mentions = {}, lineOffset = 0): void {
    for (const mentions of Object.values(words)) this.add(file, mentions, lineOffset);
  }
}

export class CrossPageWords {
  readonly #sent = new WordsByFile('a word that storage, a message or an address may bring from another page');
  #hasReceiver = false;
  #hasFetcher = false;

  constructor(readonly graph: SiteGraph) {}

  /** Call it for every page before asking anything. */
  add(load: PageLoad): void {
    this.#hasReceiver ||= load.placeOf('receives') !== undefined;
    this.#hasFetcher ||= load.fetchesLinks;
    for (const [{ file, line }, { sent }] of load.traces()) this.#sent.add(file, sent, line - 1);
    const { attribute, id, text } = load.facts.words;
    if (load.placeOf('sends-attributes')) for (const mentions of [attribute, id]) this.#sent.add(load.file, mentions);
    if (!load.placeOf('sends-words')) return;
    for (const mentions of [attribute, id, text]) this.#sent.add(load.file, mentions);
    for (const { file, line, facts } of load.scripts)
      for (const mentions of [facts?.words.string, facts?.words.key, facts?.words.data])
        this.#sent.add(file, mentions, line - 1);
  }

  /** Empty if no page receives anything. */
  sent(): CrossPageWordList[] {
    if (!this.#hasReceiver) return [];
    // A link or a form puts words into another page's address without a script.
    for (const page of this.graph.pages) this.#sent.add(page, this.graph.factsOf(page).words.query);
    return this.#sent.listsIn(this.graph.site);
  }

  /** Empty if no page fetches what its links lead to. Otherwise one link leads to the next, so any page may arrive. */
  fetched(): CrossPageWordList[] {
    if (!this.#hasFetcher) return [];
    const fetched = new WordsByFile('in a page that a script may fetch into another');
    const { graph } = this;
    const linked = new Set<string>();
    for (const page of graph.pages) {
      const load = graph.load(page);
      fetched.addAll(page, graph.factsOf(page, true).words);
      for (const { file, line, facts } of load.scripts) if (file === page) fetched.addAll(file, facts?.words, line - 1);
      for (const url of load.facts.linked) for (const file of graph.finder.find(url, [page])) linked.add(file);
    }
    for (const file of linked)
      if (graph.site.kind(file) === 'other') fetched.addAll(file, wordsFile(graph.site, file).facts!.words);
    return fetched.listsIn(graph.site);
  }
}
