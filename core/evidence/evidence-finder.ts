import { parseSelector, type Selector } from '../css/selector.js';
import type { PageLoad } from '../graph/index.js';
import { modelOf } from '../libraries/index.js';
import type { Component } from '../libraries/models/types.js';
import type { ScriptEffect } from '../script/effects.js';
import type { ScriptFacts } from '../script/facts.js';
import { weaklyMemoised } from '../base/collections.js';
import type { Place } from '../base/errors.js';
import { Usage, fold, WILDCARD, sourcesOf, type Mention, type Mentions } from '../names/mentions.js';
import { addressWords, partsOf } from '../names/words.js';
import type { Site } from '../site/site.js';
import { Evidence, type WordList } from './evidence.js';
import { keepsOn, SOURCES, type PageActivity } from './sources.js';
import { OpenMatcher } from '../match/open-match.js';
import type { PageIndex } from '../match/page-index.js';
import { Lexicon, Vocabulary } from '../names/vocabulary.js';

const mentionsOf = (names: Iterable<string> = [], usage: number): Mention[] =>
  [...names].map((name) => ({ text: name.toLowerCase().replaceAll('*', WILDCARD), usage, line: 0 }));

const ANY_SCRIPT = mentionsOf(['style'], Usage.attribute);
const ANY_TAG = mentionsOf(['*'], Usage.tag);

/** The names that a script with an effect may take from the page itself. */
const FROM_PAGE: [ScriptEffect, how: string, (page: PageIndex) => Iterable<string>][] = [
  [
    'copies-classes',
    "a class of the page, and a script copies one element's classes to another",
    (page) => page.namesOf('class'),
  ],
  [
    'cuts-names',
    'a part of a class of the page, and a script cuts names up',
    (page) => [...page.namesOf('class')].flatMap(partsOf),
  ],
  ['uses-tags', 'a tag of the page, and a script makes classes of tag names', (page) => page.namesOf('tag')],
  [
    'uses-attributes',
    "an attribute of the page, and a script makes classes of attributes' names",
    (page) => page.namesOf('attribute'),
  ],
];

/** Turns what a page loads into evidence. Indexes each file's mentions once, however many pages load it. */
export class EvidenceFinder {
  readonly #vocabularies: WeakMap<object, Vocabulary>;
  readonly #calls = weaklyMemoised(callsOf);
  readonly #composed = new WeakMap<Mention[], Mention[]>();
  readonly #distinct = new Map<string, Mention[]>();
  readonly lexicon = new Lexicon();
  readonly #model: typeof modelOf;
  readonly #selector: (text: string) => Selector;

  constructor(readonly site: Site) {
    this.#vocabularies = site.cache.memoize('vocabularies', '', () => new WeakMap<object, Vocabulary>());
    this.#model = (id) => site.cache.memoize('model', id, () => modelOf(id));
    this.#selector = (text) => site.cache.memoize('selector', text, () => parseSelector(text)!.selector);
  }

  /** All but what libraries add. `others` are word lists from outside the page's own load. */
  evidenceFor(load: PageLoad, page: PageIndex, others: WordList[]): Evidence {
    const evidence = new Evidence(page, this.lexicon);
    evidence.file = this.site.name(load.file);
    evidence.keepsTags =
      !load.unreadScripts.length && ![load.facts, ...load.partials.values()].some(({ words }) => words.template);
    evidence.trustsLookups = load.unreadScripts.length > 0;
    evidence.mover = load.placeOf('moves') ?? load.unreadScripts.map(({ file, line }) => ({ file, line }))[0];
    for (const { facts, file, line } of load.scripts)
      for (const wordList of this.wordListsOf(facts?.words ?? {}, file, line - 1))
        evidence.add(wordList, file !== load.file);
    for (const [{ file, line }, { composed }] of load.traces()) {
      // Most pages get the same names from a script, whatever else they load.
      const same = this.#composed.get(composed) ?? this.#intern(composed);
      for (const wordList of this.wordListsOf({ composed: same }, file, line - 1))
        evidence.add(wordList, file !== load.file);
    }
    for (const [effect, how, namesIn] of FROM_PAGE) {
      const { file, line } = load.placeOf(effect) ?? {};
      if (line)
        evidence.add({
          ...this.wordList(
            mentionsOf(namesIn(page), Usage.class | (Usage.id * Number(effect === 'cuts-names'))),
            'script',
            how,
          ),
          file,
          lineOffset: line,
        });
    }
    const state = load.isScripted ? 'scripted' : load.mayChange ? 'templated' : 'static';
    const readsText = load.unreadScripts.length > 0 || load.placeOf('reads-text') !== undefined;
    for (const wordList of this.wordListsOf(load.facts.words, load.file, 0, state))
      if (readsText || wordList.source !== 'text') evidence.add(wordList);
    for (const [file, { words }] of load.partials)
      for (const wordList of this.wordListsOf(words, file, 0, load.isScripted ? 'scripted' : 'templated'))
        evidence.add(wordList, true);
    for (const wordList of others) evidence.add(wordList, wordList.kind !== 'rendered');
    if (!load.isScripted) return evidence;
    evidence.add(this.wordList(ANY_SCRIPT, 'script', 'something that any script can set', load.file, 1), true);
    const address = addressWords(this.site.name(load.file));
    evidence.add(this.wordList(address, 'content', "a part of the page's own address", load.file));
    return evidence;
  }

  #intern(mentions: Mention[]): Mention[] {
    const key = JSON.stringify(mentions);
    if (!this.#distinct.has(key)) this.#distinct.set(key, mentions);
    this.#composed.set(mentions, this.#distinct.get(key)!);
    return this.#distinct.get(key)!;
  }

  /** One for each way in which a file spells words. */
  wordListsOf(words: Mentions, file: string, lineOffset = 0, page: PageActivity = 'scripted'): WordList[] {
    return sourcesOf(words).flatMap(([source, mentions]) => {
      const keeps = keepsOn(page, source);
      return keeps ? { ...this.wordList(mentions, keeps.kind, keeps.how, file, lineOffset), source } : [];
    });
  }

  /** A server can put any markup where a template prints something. */
  anyTagList(template: string): WordList {
    return this.wordList(ANY_TAG, 'content', 'possible in what a template prints', template, 1);
  }

  wordList(mentions: Mention[], kind: WordList['kind'], how: string, file?: string, lineOffset = 0): WordList {
    return {
      vocabulary: this.#vocabulary(mentions, () => mentions),
      kind,
      how,
      file: file && this.site.name(file),
      lineOffset,
    };
  }

  #vocabulary(key: object, mentions: () => Mention[]): Vocabulary {
    if (!this.#vocabularies.has(key)) this.#vocabularies.set(key, new Vocabulary(mentions()));
    return this.#vocabularies.get(key)!;
  }

  /** Adds the components that the evidence starts. One's names may start another, so this repeats until none is new. */
  startLibraries(load: PageLoad, evidence: Evidence): void {
    if (evidence.hasLibraries) return;
    evidence.hasLibraries = true;
    const idle = new Map<Component, { library: string; place: Place }>();
    for (const [id, place] of load.libraries)
      for (const component of this.#model(id).components) idle.set(component, { library: id, place });

    const start = (component: Component) => {
      const { library, place } = idle.get(component) ?? {};
      if (library === undefined || !idle.delete(component)) return;
      const model = this.#model(library);
      if (component.movesMarkup) evidence.mover ??= place;
      const vocabulary = this.#vocabulary(component, () => namesOf(component));
      evidence.add(
        {
          vocabulary,
          kind: 'library',
          how: `added by ${model.name} (${component.name})`,
          file: place?.file,
          lineOffset: place?.line ?? 1,
        },
        true,
      );
      for (const other of model.components) if (component.starts?.includes(other.name)) start(other);
    };
    for (let before = Infinity; idle.size < before;) {
      before = idle.size;
      for (const component of [...idle.keys()].filter((candidate) =>
        isStarted(candidate, load, evidence, this.#selector, this.#calls),
      ))
        start(component);
    }
  }
}

function namesOf({ classes, ids, tags, attributes }: Component): Mention[] {
  return [
    ...mentionsOf(classes, Usage.class),
    ...mentionsOf(ids, Usage.id),
    ...mentionsOf(tags, Usage.tag),
    ...mentionsOf(attributes, Usage.attribute),
  ];
}

function isStarted(
  { startedBy }: Component,
  load: PageLoad,
  evidence: Evidence,
  selectorOf: (text: string) => Selector,
  mayCall: typeof callsOf,
): boolean {
  if (!startedBy) return true;
  const isSpelled = (word: string) =>
    evidence.wordLists.some(
      ({ kind, source, vocabulary }) =>
        kind !== 'library' &&
        !(source && SOURCES[source].startsNoLibrary) &&
        vocabulary.words.has(fold(word.toLowerCase())),
    );
  const calls = (name: string) => load.scripts.some(({ facts }) => facts && mayCall(facts).has(name));
  // Code that is not parsed, or code that computes the name of a plugin, may call any that the page spells.
  const callsAny = calls(WILDCARD) || [load.facts, ...load.partials.values()].some(({ words }) => words.template);
  if (startedBy.calls.some((name) => calls(name) || (callsAny && isSpelled(name)))) return true;

  // `[data-toggle="modal"]` needs its value to come from somewhere too.
  const matcher = new OpenMatcher(
    evidence.page,
    (part) => evidence.mayWrite(part) && (part.kind !== 'attribute' || part.test === 'exists' || isSpelled(part.value)),
  );
  return startedBy.markup.some((text) => matcher.couldMatch(selectorOf(text)));
}

const callsOf = ({ calls }: ScriptFacts) => new Set(calls);
