// Finds the candidates of a sheet whose key a page has or may get, so that the others cost that page nothing.
//
// For a page with the class `btn` and a script with `'alert-' + kind`, the shortlist of Bootstrap is the selectors with
// the key `btn`, those whose key starts with `alert-`, and those without a key.
//
// Trying every candidate instead takes 28% more CPU time for a build of a 14-page theme (median of 5 paired runs).
import { groupBy, lazily, weaklyMemoised } from '../base/collections.js';
import { CLASS_OR_ID, Usage, fold, type Mention } from '../names/mentions.js';
import { hyphenated, type Pattern } from '../names/patterns.js';
import type { Vocabulary } from '../names/vocabulary.js';
import type { Candidate } from '../match/candidate.js';
import { readSheet, type Sheet } from '../match/sheet.js';
import type { Evidence } from './evidence.js';

export interface IndexedSheet extends Sheet {
  shortlist: () => Shortlist;
}

export function readIndexedSheet(text: string): IndexedSheet {
  const sheet = readSheet(text);
  return { ...sheet, shortlist: lazily(() => new Shortlist(sheet.candidates)) };
}

/** Candidates with the same key. */
type Group = readonly Candidate[];

/** With fewer selectors, or fewer than the page has word lists, it is quicker to look up each key in the evidence. */
const FEWEST_TO_INDEX = 40;
/** A server's pages may bring new ones without end. */
const MOST_STEMS = 200;

/** Whether evidence may write the key of a candidate that has one. */
function mayWriteKey(evidence: Evidence, name: string, mayBeId: boolean): boolean {
  return (
    evidence.mayWrite({ kind: 'class', name, folded: name }) ||
    (mayBeId && evidence.mayWrite({ kind: 'id', name, folded: name }))
  );
}

/** Below a name that starts with one of `stems`, anything may stand. A candidate may be in several groups. */
export function shortlistFor(
  sheet: IndexedSheet,
  evidence: Evidence,
  stems: string[],
  isSettled: (candidate: Candidate) => boolean,
): Iterable<Group> {
  const { candidates } = sheet;
  const { page, wordLists } = evidence;
  if (candidates.length >= Math.max(FEWEST_TO_INDEX, wordLists.length))
    return sheet.shortlist().for(evidence, stems, isSettled);
  const mayMatch = ({ key, text }: Candidate) =>
    key === undefined ||
    page.named({ kind: 'class', folded: key }).length > 0 ||
    page.named({ kind: 'id', folded: key }).length > 0 ||
    mayWriteKey(evidence, key, text.includes('#'));
  return [
    candidates.filter((candidate) => !isSettled(candidate) && mayMatch(candidate)),
    ...stems.map((stem) => withStem(candidates, stem)),
  ];
}

function withStem(candidates: Group, stem: string): Group {
  const pattern = new RegExp(`[.#]${stem}`, 'i');
  return candidates.filter(({ text }) => pattern.test(text));
}

class Shortlist {
  readonly #groups: Map<string, Group>;
  /** By the folded spelling of their key. */
  readonly #folded: Map<string, Group[]>;
  /** Those whose key may be an id. */
  readonly #withIds = new Set<Group | undefined>();
  readonly #unkeyed: Group;
  /** The groups whose key is a word of the vocabulary. */
  readonly #spelledIn = weaklyMemoised((vocabulary: Vocabulary) => this.#spelled(vocabulary, CLASS_OR_ID));
  /** For a page on which a name that is only looked up counts too. */
  readonly #spelledOrLookedUpIn = weaklyMemoised((vocabulary: Vocabulary) =>
    this.#spelled(vocabulary, CLASS_OR_ID | Usage.lookup),
  );
  readonly #fittedBy = weaklyMemoised((pattern: Pattern) => this.#fitting(pattern));
  readonly #byStem = new Map<string, Group>();
  /** All keys, each on a line of its own, since a text is searched much faster than a list. */
  #keys: string | undefined;

  constructor(readonly candidates: Group) {
    this.#groups = groupBy(candidates, ({ key }) => key && hyphenated(key));
    this.#folded = groupBy([...this.#groups.values()], (group) => fold(group[0]!.key!));
    for (const { key, text } of candidates)
      if (key && text.includes('#')) this.#withIds.add(this.#groups.get(hyphenated(key)));
    this.#unkeyed = candidates.filter(({ key }) => key === undefined);
  }

  for(evidence: Evidence, stems: string[], isSettled: (candidate: Candidate) => boolean): Iterable<Group> {
    const { page, wordLists, trustsLookups } = evidence;
    const found = new Set([this.#unkeyed]);
    for (const kind of ['class', 'id'] as const) for (const name of page.namesOf(kind)) this.#add(name, found);
    const add = (group: Group) => found.add(group);
    const addIfWritten = (group: Group) => {
      // Most of what a pattern such as `*-*` reaches is soon settled by some page's markup, and needs no evidence.
      if (group.every(isSettled) || found.has(group)) return;
      const key = group[0]!.key!;
      if (evidence.mayCompose('class', key) || (this.#withIds.has(group) && evidence.mayCompose('id', key))) add(group);
    };
    const spelledIn = trustsLookups ? this.#spelledOrLookedUpIn : this.#spelledIn;
    for (const { vocabulary } of wordLists) spelledIn(vocabulary).forEach(add);
    // Unless a pattern is open, its wildcards take only the words that a page has, so each page must be asked.
    for (const pattern of evidence.patternsFor(CLASS_OR_ID | (trustsLookups ? Usage.lookup : 0)))
      this.#fittedBy(pattern).forEach(pattern.isOpen ? add : addIfWritten);
    for (const stem of stems) found.add(this.#withStem(stem));
    return found;
  }

  #add(key: string, found: Set<Group>): void {
    const group = this.#groups.get(hyphenated(key));
    if (group) found.add(group);
  }

  #spelled({ words }: Vocabulary, usage: number): Group[] {
    const spelled: Group[] = [];
    const add = (mention: Mention | undefined, groups: Group[] | undefined) => {
      if (mention && groups && mention.usage & usage) spelled.push(...groups);
    };
    if (words.size < this.#folded.size) words.forEach((mention, word) => add(mention, this.#folded.get(word)));
    else this.#folded.forEach((groups, word) => add(words.get(word), groups));
    return spelled;
  }

  #withStem(stem: string): Group {
    if (this.#byStem.size > MOST_STEMS) this.#byStem.clear();
    if (!this.#byStem.has(stem)) this.#byStem.set(stem, withStem(this.candidates, stem));
    return this.#byStem.get(stem)!;
  }

  #fitting(pattern: Pattern): Group[] {
    const fitting: Group[] = [];
    const keys = (this.#keys ??= `${[...this.#groups.keys()].join('\n')}\n`);
    const longest = pattern.pieces.reduce((a, b) => (b.length > a.length ? b : a));
    for (let at = keys.indexOf(longest); at !== -1 && at < keys.length;) {
      const end = keys.indexOf('\n', at);
      const key = keys.slice(keys.lastIndexOf('\n', end - 1) + 1, end);
      if (key && pattern.fits(key)) fitting.push(this.#groups.get(key)!);
      at = keys.indexOf(longest, end + 1);
    }
    return fitting;
  }
}
