import { lazily, weaklyMemoised } from '../../base/collections.js';
import type { Place } from '../../base/errors.js';
import type { LoadedScript, PageLoad, Unread } from '../../graph/index.js';
import { inlineScript } from '../../graph/readers.js';
import { modelOf } from '../../libraries/index.js';
import type { Mention } from '../../names/mentions.js';
import { showPattern } from '../../names/patterns.js';
import type { Site } from '../../site/site.js';
import { Vocabulary } from '../../names/vocabulary.js';
import type { Keeper } from '../decision.js';
import type { WordList } from '../../evidence/evidence.js';
import type { SourcePlaces } from '../source-places.js';
import { ADVICE } from './advice.js';

/** Something that a user could take away. There is one for the whole site, however many pages have it. */
export interface EvidenceSource extends Pick<Keeper, 'kind' | 'name' | 'advice'> {
  places: Place[];
  /** Another file of the site has the same text. */
  hasCopy?: boolean;
}

const MOST_PLACES = 10;

/** Tells which script, pattern or file each piece of evidence comes from, and what is left without one. */
export class EvidenceSources {
  readonly options: EvidenceSource = {
    kind: 'option',
    name: 'safelist, ignore and dynamicAttributes',
    advice: ADVICE.option,
    places: [],
  };
  readonly #all = new Map<string, EvidenceSource>();
  readonly #ofKey = new Map<string, EvidenceSource>();
  readonly #ofMentions = new WeakMap<readonly Mention[], EvidenceSource>();
  readonly #noted = weaklyMemoised<Vocabulary, Set<string>>(() => new Set());
  /** From each pattern of a vocabulary to the vocabulary without it. */
  readonly #patternsIn = weaklyMemoised(({ patterns, mentions }: Vocabulary) => {
    const without = (name: string) => new Vocabulary(mentions.filter(({ text }) => showPattern(text) !== name));
    const names = patterns.map(({ mention }) => showPattern(mention.text));
    return new Map(names.map((name) => [name, lazily(() => without(name))]));
  });

  constructor(
    readonly site: Site,
    readonly places: SourcePlaces,
  ) {}

  get all(): EvidenceSource[] {
    return [...this.#all.values(), this.options];
  }

  /** Takes note of all that a page has, and returns all but its patterns. */
  inPage(load: PageLoad | undefined, wordLists: readonly WordList[]): Set<EvidenceSource> {
    const found = new Set<EvidenceSource | undefined>();
    for (const script of load?.scripts ?? []) {
      const source = this.#ofScript(script);
      for (const mentions of Object.values(script.facts?.words ?? {})) this.#ofMentions.set(mentions, source);
      const first = this.#ofKey.get(script.key) ?? source;
      if (first !== source) first.hasCopy = source.hasCopy = true;
      this.#ofKey.set(script.key, first);
      found.add(source);
    }
    for (const [script, { composed }] of load?.traces() ?? []) this.#ofMentions.set(composed, this.#ofScript(script));
    for (const id of load?.libraries.keys() ?? []) found.add(this.#ofLibrary(id, load!));
    for (const script of load?.unreadScripts ?? []) found.add(this.ofUnread(script, ADVICE.unreadScript));
    for (const wordList of wordLists) {
      found.add(this.ofWordList(wordList));
      this.#notePatterns(wordList);
    }
    return new Set([...found].filter((source) => source !== undefined));
  }

  ofUnread({ url, file, line }: Unread, advice: string): EvidenceSource {
    return this.#get(`unread ${url}`, 'unread', url, advice, () => this.places.of({ file, line }));
  }

  ofWordList({ vocabulary, kind, file }: WordList): EvidenceSource | undefined {
    const known = this.#all.get(`file ${file}`) ?? this.#ofMentions.get(vocabulary.mentions);
    if (known || kind !== 'content' || file === undefined) return known;
    return this.#get(`content ${file}`, 'content', file, ADVICE.content, () => ({ file }));
  }

  /** The pattern that a mention is, if it is one. */
  patternAt({ kind }: WordList, { text }: Mention): EvidenceSource | undefined {
    return kind === 'library' ? undefined : this.#all.get(`pattern ${showPattern(text)}`);
  }

  wordListWithout(source: EvidenceSource, wordList: WordList): WordList | undefined {
    if (source.kind !== 'pattern') return this.ofWordList(wordList) === source ? undefined : wordList;
    const without = wordList.kind === 'library' ? undefined : this.#patternsIn(wordList.vocabulary).get(source.name);
    return without ? { ...wordList, vocabulary: without() } : wordList;
  }

  /** A view of the load. The files that a script brings along stay, and the other scripts are not traced again. */
  loadWithout(source: EvidenceSource, load: PageLoad): PageLoad {
    const stays = (script: LoadedScript) => this.#ofScript(script) !== source;
    const scripts = load.scripts.filter(stays);
    const unreadScripts = load.unreadScripts.filter((script) => this.ofUnread(script, ADVICE.unreadScript) !== source);
    const hasLibrary = (id: string) => {
      const remote = this.#ofLibrary(id, load);
      return remote ? remote !== source : scripts.some(({ libraries }) => libraries.includes(id));
    };
    const libraries = new Map([...load.libraries].filter(([id]) => hasLibrary(id)));
    const left = scripts.length + unreadScripts.length + libraries.size;
    if (left === load.scripts.length + load.unreadScripts.length + load.libraries.size) return load;
    // Scripts with the same text share one trace.
    const traces = load.traces().flatMap(([{ key }, trace]): ReturnType<PageLoad['traces']> => {
      const script = scripts.find((each) => each.key === key);
      return script ? [[script, trace]] : [];
    });
    const changes = { scripts, unreadScripts, libraries, isScripted: load.isScripted && left > 0 };
    return Object.assign(Object.create(load) as PageLoad, changes, { traces: () => traces });
  }

  /** What a library's model says is not the user's to spell out, and so is no pattern here. */
  #notePatterns({ vocabulary, kind, file, lineOffset }: WordList): void {
    const noted = this.#noted(vocabulary);
    if (kind === 'library' || noted.has(`${file}:${lineOffset}`)) return;
    noted.add(`${file}:${lineOffset}`);
    for (const { mention } of vocabulary.patterns) {
      const name = showPattern(mention.text);
      const source = this.#get(`pattern ${name}`, 'pattern', name, ADVICE.pattern);
      addPlace(source, () => this.places.of({ file, line: mention.line + lineOffset }));
    }
  }

  #ofScript({ file, line, key, code, facts, graph }: LoadedScript): EvidenceSource {
    const name = this.site.name(file);
    const bundled = this.site.joinedFrom.get(file)?.filter((piece) => piece.file === file);
    if (!code && !bundled) {
      const [kind, advice] = !facts
        ? (['library', ADVICE.library] as const)
        : graph
          ? (['script', ADVICE.script] as const)
          : (['content', ADVICE.content] as const);
      return this.#get(`file ${name}`, kind, name, advice, () => ({ file: name }));
    }
    const label = code && code[0]!.kind !== 'script' ? 'handlers and directives' : 'inline script';
    const source = this.#get(`inline ${key}`, 'script', label, ADVICE.inline);
    const piece = bundled?.find(({ text }) => inlineScript(this.site, text).key === key);
    addPlace(
      source,
      () =>
        (piece && this.places.placeOfCode(piece.text, 1)) ??
        this.places.of({ file: name, line: code?.[0]!.line ?? line }),
    );
    return source;
  }

  /** Undefined for one that is in a script of the site. */
  #ofLibrary(id: string, { scripts, libraries }: PageLoad): EvidenceSource | undefined {
    if (scripts.some((script) => script.libraries.includes(id))) return undefined;
    const { name } = modelOf(id);
    return this.#get(`library ${id}`, 'library', name, ADVICE.library, () => this.places.of(libraries.get(id)!));
  }

  #get(key: string, kind: Keeper['kind'], name: string, advice: string, place?: () => Place): EvidenceSource {
    let source = this.#all.get(key);
    if (!source) this.#all.set(key, (source = { kind, name, advice, places: place ? [place()] : [] }));
    return source;
  }
}

function addPlace({ places }: EvidenceSource, find: () => Place): void {
  if (places.length >= MOST_PLACES) return;
  const place = find();
  if (!places.some(({ file, line }) => file === place.file && line === place.line)) places.push(place);
}
