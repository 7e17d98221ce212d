// Collects the names that may reach a page, as word lists: one for each file and each way in which it spells words.
//
// For `<p data-state="open">` with a script that has `'menu'`, the evidence gets the lists "named in a script: menu"
// and "in an attribute that a script can read: open". Without the script it gets neither, since nothing could turn
// those words into names.
import { memoised, weaklyMemoised } from '../base/collections.js';
import { parseSelector, type Selector } from '../css/selector.js';
import { modelOf } from '../libraries/index.js';
import type { Component } from '../libraries/models/types.js';
import { OpenMatcher } from '../match/open-match.js';
import { PageIndex } from '../match/page-index.js';
import { Usage, fold, sourcesOf, WILDCARD, type Mention, type Mentions } from '../names/mentions.js';
import { Wildcard } from '../names/patterns.js';
import { Lexicon, Vocabulary } from '../names/vocabulary.js';
import { addressWords } from '../names/words.js';
import type { ScriptFacts } from '../script/facts.js';
import type { Cache } from '../site/cache.js';
import type { Place } from '../types.js';
import type { CrossPageWordList } from './cross-page-words.js';
import { Evidence } from './evidence.js';
import { placeOfEffect, placeOfOwnScript, type MarkupInput, type PageInput, type SharedInput } from './page-input.js';
import { PageMatcher, type StemOwner } from './page-matcher.js';
import { COPIED_CLASSES, CUT_CLASSES, PAGE_WORDS, type PageWords } from './page-words.js';
import { pooled } from './pooled.js';
import { keepsOn, SOURCES, type PageActivity } from './sources.js';
import { nameStems } from './unread-scripts.js';
import type { UserLists } from './user-lists.js';
import type { WordList } from './word-list.js';

/** In `names`, a `*` takes any text, and a `?` a word of the page. */
const mentionsOf = (names: Iterable<string> = [], usage: number): Mention[] =>
  [...names].map((name) => ({
    text: name.toLowerCase().replaceAll('*', WILDCARD).replace('?', Wildcard.word),
    usage: name.includes('?') ? usage | Usage.wholeValue : usage,
    line: 0,
  }));

const SET_BY_ANY_SCRIPT = mentionsOf(['style'], Usage.attribute);
const ANY_TAG = mentionsOf(['*'], Usage.tag);

/** Turns the input of a page into evidence. It indexes each file's words once, however many pages load the file. */
export class EvidenceFinder {
  readonly lexicon = new Lexicon();
  readonly #vocabularies: WeakMap<object, Vocabulary>;
  readonly #model: typeof modelOf;
  readonly #selector: (text: string) => Selector;
  readonly #callsOf = weaklyMemoised(({ calls }: ScriptFacts) => new Set(calls));
  readonly #shared: Record<keyof SharedInput, WordList[]>;
  readonly #composedByJson = new Map<string, Mention[]>();

  /** `cache` only keeps indexes from one build to the next. */
  constructor(shared: SharedInput, cache: Cache) {
    this.#vocabularies = cache.memoize('vocabularies', '', () => new WeakMap<object, Vocabulary>());
    this.#model = (id) => cache.memoize('model', id, () => modelOf(id));
    this.#selector = (text) => cache.memoize('selector', text, () => parseSelector(text)!.selector);
    const ofOtherPage = ({ words, how, file }: CrossPageWordList) => this.#wordList(words, 'content', how, file);
    this.#shared = {
      fragments: pooled(
        shared.fragments.flatMap(({ words, file, lineOffset }) => this.#wordListsOf(words.value, file, lineOffset)),
      ),
      sent: pooled(shared.sent.map(ofOtherPage)),
      fetched: pooled(shared.fetched.map(ofOtherPage)),
    };
  }

  /** All but what libraries add; see `startLibraries`. */
  evidenceFor(input: PageInput): Evidence {
    const { file, unreadScripts } = input;
    const [unread] = unreadScripts;
    const evidence = new Evidence(new PageIndex(input.facts.value.tree), this.lexicon, {
      file,
      keepsTags: !unread && !hasTemplateCode(input),
      trustsLookups: unread !== undefined,
      mover: placeOfOwnScript(input),
    });
    this.#addScripts(input, evidence);
    this.#addMarkup(input, evidence);
    for (const wordList of this.#fromElsewhere(input)) evidence.add(wordList, wordList.kind !== 'rendered');
    if (!input.isScripted) return evidence;
    evidence.add(this.#wordList(SET_BY_ANY_SCRIPT, 'script', 'something that any script can set', file, 1), true);
    evidence.add(this.#wordList(addressWords(file), 'content', "a part of the page's own address", file));
    const script = placeOfOwnScript(input);
    for (const { how, mentionsIn } of script ? PAGE_WORDS : []) {
      const mentions = mentionsIn(evidence.page, this.lexicon);
      evidence.add({ ...this.#wordList(mentions, 'script', how, script!.file, script!.line), isAssumed: true });
    }
    return evidence;
  }

  /** Starts the libraries, and so completes the evidence. */
  matcherFor(input: PageInput, evidence: Evidence, lists: UserLists): PageMatcher {
    this.startLibraries(input, evidence);
    const stems = new Map<string, StemOwner>();
    for (const script of input.unreadScripts)
      for (const stem of nameStems(script.url)) stems.set(stem, { type: 'unread', script });
    for (const { id, place } of input.libraries) {
      const { name, fills = [] } = this.#model(id);
      for (const stem of fills) stems.set(stem, { type: 'library', name, place });
    }
    return new PageMatcher({ file: input.file, evidence, stems }, lists);
  }

  /** For a fragment that no page names, so that any of the site's scripts, given as `ofScripts`, may run on it. */
  evidenceForStray({ file, facts }: MarkupInput, ofScripts: WordList[]): Evidence {
    const evidence = new Evidence(new PageIndex(facts.value.tree), this.lexicon);
    for (const wordList of ofScripts) evidence.add(wordList, true);
    // Its own tags are all in its tree; a word in template code must not stand in for one.
    const own = this.#wordListsOf(facts.value.words, file, 0, ofScripts.length ? 'scripted' : 'templated')
      .flatMap(({ vocabulary }) => vocabulary.mentions)
      .map(({ text, usage, line }): Mention => ({ text, usage: usage & ~Usage.tag, line }));
    evidence.add(this.#wordList(own, 'content', 'in a template', file));
    return evidence;
  }

  /** The words of a page's attributes. A browser reads some as CSS, so they can name a font even without a script. */
  stylingWords({ file, facts }: PageInput): WordList[] {
    const { style = [], attribute = [] } = facts.value.words;
    return this.#wordListsOf({ style, attribute }, file);
  }

  /**
   * Adds the names of the library components that the evidence starts. These may start further components, so it
   * repeats until none is new.
   */
  startLibraries(input: PageInput, evidence: Evidence): void {
    if (evidence.hasLibraries) return;
    evidence.hasLibraries = true;
    const idle = new Map<Component, { id: string; place: Place }>();
    for (const library of input.libraries)
      for (const component of this.#model(library.id).components) idle.set(component, library);

    const start = (component: Component) => {
      const library = idle.get(component);
      if (!library) return;
      idle.delete(component);
      const { file, line = 1 } = library.place;
      const model = this.#model(library.id);
      if (component.movesMarkup) evidence.mover ??= library.place;
      const vocabulary = this.#vocabulary(component, () => namesOf(component));
      const how = `added by ${model.name} (${component.name})`;
      evidence.add({ vocabulary, kind: 'library', how, file, lineOffset: line }, true);
      for (const other of model.components) if (component.starts?.includes(other.name)) start(other);
    };
    for (let before = Infinity; idle.size < before;) {
      before = idle.size;
      [...idle.keys()].filter((component) => this.#isStarted(component, input, evidence)).forEach(start);
    }
  }

  #addScripts(input: PageInput, evidence: Evidence): void {
    const add = (words: Mentions, { file, line }: { file: string; line: number }) => {
      for (const wordList of this.#wordListsOf(words, file, line - 1)) evidence.add(wordList, file !== input.file);
    };
    for (const script of input.scripts) if (script.facts) add(script.facts.value.words, script);
    for (const { script, composed } of input.traces.value) add({ composed: this.#interned(composed) }, script);
    const take = ({ how, mentionsIn }: PageWords, place: Place | undefined) => {
      if (!place) return;
      evidence.add(this.#wordList(mentionsIn(evidence.page, this.lexicon), 'script', how, place.file, place.line));
    };
    const copier = placeOfEffect(input, 'copies-classes');
    take(COPIED_CLASSES, copier);
    // A class that is lost sight of may be the very text that is cut elsewhere.
    take(CUT_CLASSES, placeOfEffect(input, 'cuts-names') ?? (copier && placeOfEffect(input, 'cuts-text')));
  }

  #addMarkup(input: PageInput, evidence: Evidence): void {
    const { words } = input.facts.value;
    const activity = input.isScripted ? 'scripted' : words.hidden || words.template ? 'templated' : 'static';
    const readsText = placeOfOwnScript(input) !== undefined;
    for (const wordList of this.#wordListsOf(words, input.file, 0, activity))
      if (readsText || wordList.source !== 'text') evidence.add(wordList);
    const inPartials = input.isScripted ? 'scripted' : 'templated';
    for (const wordList of this.#wordListsIn(input.partials, inPartials)) evidence.add(wordList, true);
    for (const { value } of input.partialSets)
      for (const wordList of this.#poolsOf(value)(inPartials)) evidence.add(wordList, true);
  }

  #wordListsIn(partials: MarkupInput[], activity: PageActivity): WordList[] {
    return partials.flatMap(({ file, facts }) => this.#wordListsOf(facts.value.words, file, 0, activity));
  }

  readonly #poolsOf = weaklyMemoised((partials: MarkupInput[]) =>
    memoised((activity: PageActivity) => pooled(this.#wordListsIn(partials, activity))),
  );

  /** The words that are in no file which the page loads. */
  #fromElsewhere(input: PageInput): WordList[] {
    const { isScripted, isParts, serverTemplate } = input;
    const fetchesLinks = isScripted && (input.facts.value.fetchesLinks ?? placeOfEffect(input, 'fetches-links'));
    return [
      ...input.sightings.map(({ mentions, kind, how, file }) => this.#wordList(mentions, kind, how, file)),
      ...(isScripted && !isParts ? this.#shared.fragments : []),
      ...(placeOfEffect(input, 'receives') ? this.#shared.sent : []),
      ...(fetchesLinks ? this.#shared.fetched : []),
      ...(serverTemplate
        ? [this.#wordList(ANY_TAG, 'content', 'possible in what a template prints', serverTemplate, 1)]
        : []),
    ];
  }

  #isStarted({ startedBy }: Component, input: PageInput, evidence: Evidence): boolean {
    if (!startedBy) return true;
    const isSpelled = (word: string) =>
      evidence
        .listsWith(fold(word.toLowerCase()))
        .some(
          ({ kind, source, isAssumed }) =>
            kind !== 'library' && !isAssumed && !(source && SOURCES[source].startsNoLibrary),
        );
    const calls = (name: string) => input.scripts.some(({ facts }) => facts && this.#callsOf(facts.value).has(name));
    // Code that is not parsed, or code that computes the name of a plugin, may call any that the page spells.
    const callsAny = calls(WILDCARD) || hasTemplateCode(input);
    if (startedBy.calls.some((name) => calls(name) || (callsAny && isSpelled(name)))) return true;

    // `[data-toggle="modal"]` needs its value to come from somewhere too.
    const matcher = new OpenMatcher(
      evidence.page,
      (part) =>
        evidence.mayWrite(part) && (part.kind !== 'attribute' || part.test === 'exists' || isSpelled(part.value)),
    );
    return startedBy.markup.some((text) => matcher.couldMatch(this.#selector(text)));
  }

  /** Most pages get the same composed names from a script, whatever else they load, and can then share one index. */
  readonly #interned = weaklyMemoised((composed: Mention[]): Mention[] => {
    const json = JSON.stringify(composed);
    if (!this.#composedByJson.has(json)) this.#composedByJson.set(json, composed);
    return this.#composedByJson.get(json)!;
  });

  #wordListsOf(words: Mentions, file: string, lineOffset = 0, activity: PageActivity = 'scripted'): WordList[] {
    return sourcesOf(words).flatMap(([source, mentions]) => {
      const keeps = keepsOn(activity, source);
      return keeps ? { ...this.#wordList(mentions, keeps.kind, keeps.how, file, lineOffset), source } : [];
    });
  }

  #wordList(mentions: Mention[], kind: WordList['kind'], how: string, file?: string, lineOffset = 0): WordList {
    return { vocabulary: this.#vocabulary(mentions, () => mentions), kind, how, file, lineOffset };
  }

  #vocabulary(key: object, mentions: () => Mention[]): Vocabulary {
    if (!this.#vocabularies.has(key)) this.#vocabularies.set(key, new Vocabulary(mentions()));
    return this.#vocabularies.get(key)!;
  }
}

const anyHasTemplateCode = weaklyMemoised((markup: MarkupInput[]) =>
  markup.some(({ facts }) => facts.value.words.template),
);

const hasTemplateCode = ({ facts, partials, partialSets }: PageInput): boolean =>
  facts.value.words.template !== undefined ||
  anyHasTemplateCode(partials) ||
  partialSets.some(({ value }) => anyHasTemplateCode(value));

function namesOf({ classes, ids, tags, attributes }: Component): Mention[] {
  return [
    ...mentionsOf(classes, Usage.class),
    ...mentionsOf(ids, Usage.id),
    ...mentionsOf(tags, Usage.tag),
    ...mentionsOf(attributes, Usage.attribute),
  ];
}
