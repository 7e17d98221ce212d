// The things that a user could take away: scripts, patterns, libraries, files of content and the options. Each piece
// of evidence is traced to one of them, and a page's input can be had without any one.
import path from 'node:path';
import { groupBy, lazily, weaklyMemoised } from '../../base/collections.js';
import { Derived, type PageInput, type ScriptInput } from '../../evidence/page-input.js';
import { unpooled } from '../../evidence/pooled.js';
import type { Pool, WordList } from '../../evidence/word-list.js';
import type { Unread } from '../../graph/index.js';
import { inlineScript } from '../../graph/readers.js';
import { modelOf } from '../../libraries/index.js';
import type { Mention } from '../../names/mentions.js';
import { showPattern } from '../../names/patterns.js';
import { Vocabulary } from '../../names/vocabulary.js';
import type { Keeper, Place } from '../../types.js';
import type { SourcePlaces } from '../source-places.js';
import { ADVICE } from './advice.js';

/** Something that a user could take away. There is one for the whole site, however many pages have it. */
export interface EvidenceSource extends Pick<Keeper, 'kind' | 'name' | 'advice'> {
  places: Place[];
  /** Another file of the site has the same text. */
  hasCopy?: boolean;
}

const MOST_PLACES = 10;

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
  readonly #notedPools = new WeakSet<Pool>();
  readonly #noted = weaklyMemoised<Vocabulary, Set<string>>(() => new Set());
  /** From each pattern of a vocabulary to the vocabulary without it. */
  readonly #patternsIn = weaklyMemoised(({ patterns, mentions }: Vocabulary) => {
    const without = (name: string) => new Vocabulary(mentions.filter(({ text }) => showPattern(text) !== name));
    const names = patterns.map(({ mention }) => showPattern(mention.text));
    return new Map(names.map((name) => [name, lazily(() => without(name))]));
  });

  constructor(readonly places: SourcePlaces) {}

  get all(): EvidenceSource[] {
    return [...this.#all.values(), this.options];
  }

  /** Takes note of all that a page has. */
  note(input: PageInput | undefined, wordLists: readonly WordList[]): void {
    for (const script of input?.scripts ?? []) {
      const source = this.#ofScript(script);
      for (const mentions of Object.values(script.facts?.value.words ?? {})) this.#ofMentions.set(mentions, source);
      const first = this.#ofKey.get(script.key) ?? source;
      if (first !== source) first.hasCopy = source.hasCopy = true;
      this.#ofKey.set(script.key, first);
    }
    for (const { script, composed } of input?.traces.value ?? [])
      this.#ofMentions.set(composed, this.#ofScript(script));
    for (const library of input?.libraries ?? []) this.#ofLibrary(library, input!);
    for (const script of input?.unreadScripts ?? []) this.#ofUnread(script, ADVICE.unreadScript);
    for (const wordList of unpooled(wordLists, this.#notedPools)) {
      this.ofWordList(wordList);
      this.#notePatterns(wordList);
    }
  }

  /** All but the patterns, for a page that is noted. */
  inPage(input: PageInput | undefined, wordLists: readonly WordList[]): EvidenceSource[] {
    const found = new Set([
      ...(input?.scripts ?? []).map(this.#ofScript),
      ...(input?.libraries ?? []).map((library) => this.#ofLibrary(library, input!)),
      ...(input?.unreadScripts ?? []).map((script) => this.#ofUnread(script, ADVICE.unreadScript)),
      ...unpooled(wordLists, new WeakSet()).map((wordList) => this.ofWordList(wordList)),
    ]);
    return [...found].filter((source) => source !== undefined);
  }

  /**
   * The source whose own text a list is cut from, if it has no copy. Such a list goes with its source. One that is derived,
   * as the names that a script may copy are, may stay for the sake of another.
   */
  spelling(wordList: WordList): EvidenceSource | undefined {
    const source = wordList.source && wordList.source !== 'composed' ? this.ofWordList(wordList) : undefined;
    return source?.hasCopy ? undefined : source;
  }

  scriptsOf({ scripts }: PageInput): Set<EvidenceSource> {
    return new Set(scripts.map(this.#ofScript));
  }

  ofUnreadSheet(sheet: Unread): EvidenceSource {
    return this.#ofUnread(sheet, ADVICE.unreadSheet);
  }

  #ofUnread({ url, file, line }: Unread, advice: string): EvidenceSource {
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

  /** What is left of a word list when these sources, none of which is a pattern, are gone. */
  wordListUnless(gone: ReadonlySet<EvidenceSource>, wordList: WordList): WordList | undefined {
    const source = this.ofWordList(wordList);
    return source && gone.has(source) ? undefined : wordList;
  }

  wordListWithoutPattern(source: EvidenceSource, wordList: WordList): WordList {
    const without = wordList.kind === 'library' ? undefined : this.#patternsIn(wordList.vocabulary).get(source.name);
    return without ? { ...wordList, vocabulary: without() } : wordList;
  }

  /** The files that a script brings along stay, and the other scripts are not traced again. */
  inputWithout(gone: ReadonlySet<EvidenceSource>, input: PageInput): PageInput {
    const scripts = input.scripts.filter((script) => !gone.has(this.#ofScript(script)));
    const unreadScripts = input.unreadScripts.filter(
      (script) => !gone.has(this.#ofUnread(script, ADVICE.unreadScript)),
    );
    const libraries = input.libraries.filter((library) => {
      const remote = this.#ofLibrary(library, input);
      return remote ? !gone.has(remote) : scripts.some((script) => script.libraries.includes(library.id));
    });
    const left = scripts.length + unreadScripts.length + libraries.length;
    if (left === input.scripts.length + input.unreadScripts.length + input.libraries.length) return input;
    // Scripts with the same text share one trace.
    const byKey = groupBy(scripts, ({ key }) => key);
    const traces = input.traces.value.flatMap((trace) => {
      const script = byKey.get(trace.script.key)?.[0];
      return script ? { ...trace, script } : [];
    });
    const isScripted = input.isScripted && left > 0;
    return {
      ...input,
      scripts,
      unreadScripts,
      libraries,
      isScripted,
      traces: new Derived(traces, input.traces.from),
    };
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

  readonly #ofScript = weaklyMemoised(({ file, line, key, inline, facts, isTraced }: ScriptInput): EvidenceSource => {
    const { site } = this.places;
    // The inline scripts that a build block has joined go by the bundle's name.
    const bundle = path.resolve(site.root, file);
    const bundled = site.joinedFrom.get(bundle)?.filter((piece) => piece.file === bundle);
    if (!inline && !bundled) {
      const kind = !facts ? 'library' : isTraced ? 'script' : 'content';
      return this.#get(`file ${file}`, kind, file, ADVICE[kind], () => ({ file }));
    }
    const label = inline?.isInAttributes ? 'handlers and directives' : 'inline script';
    const source = this.#get(`inline ${key}`, 'script', label, ADVICE.inline);
    const piece = bundled?.find(({ text }) => inlineScript(site, text).key === key);
    addPlace(
      source,
      () => (piece && this.places.placeOfCode(piece.text, 1)) ?? this.places.of({ file, line: inline?.line ?? line }),
    );
    return source;
  });

  /** Undefined for one that is in a script of the site. */
  #ofLibrary({ id, place }: PageInput['libraries'][number], { scripts }: PageInput): EvidenceSource | undefined {
    if (scripts.some((script) => script.libraries.includes(id))) return undefined;
    return this.#get(`library ${id}`, 'library', modelOf(id).name, ADVICE.library, () => this.places.of(place));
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
