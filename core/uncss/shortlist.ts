// Finds the candidates of a sheet whose key a page has or may get, so that the others cost that page nothing.
//
// For a page with the class `btn` and a script with `'alert-' + kind`, the shortlist of Bootstrap is the selectors with
// the key `btn`, those whose key starts with `alert-`, and those without a key.
//
// Trying every candidate instead takes 28% more CPU time for a build of a 14-page theme (median of 5 paired runs).
import { groupBy, lazily } from '../base/collections.js';
import { Usage, fold, type Mention } from '../names/mentions.js';
import { hyphenated, type Pattern } from '../names/patterns.js';
import type { Vocabulary } from '../names/vocabulary.js';
import type { Candidate } from '../match/candidate.js';
import { readSheet, type Sheet } from '../match/sheet.js';
import type { Evidence } from '../evidence/evidence.js';

export interface IndexedSheet extends Sheet {
  shortlist: () => Shortlist;
}

export function readIndexedSheet(text: string): IndexedSheet {
  const sheet = readSheet(text);
  return { ...sheet, shortlist: lazily(() => new Shortlist(sheet.candidates)) };
}

/** Candidates with the same key. */
type Group = readonly Candidate[];

/** The groups whose key one word list may write. */
interface ReachedGroups {
  surely: Group[];
  /** These fit a pattern whose wildcards take only the words that a page has, so each page must be asked. */
  ifFilled: Group[];
}

/** With fewer keys, or fewer than the page has word lists, trying every candidate is quicker than searching a page's evidence. */
const FEWEST_KEYS = 40;
/** A server's pages may bring new ones without end. */
const MOST_STEMS = 200;

class Shortlist {
  readonly #groups: Map<string, Group>;
  /** By the folded spelling of their key. */
  readonly #folded: Map<string, Group[]>;
  /** Those whose key may be an id. */
  readonly #withIds = new Set<Group | undefined>();
  readonly #unkeyed: Group;
  readonly #written = new WeakMap<Vocabulary, ReachedGroups>();
  /** For a page on which a name that is only looked up counts too. */
  readonly #writtenOrLookedUp = new WeakMap<Vocabulary, ReachedGroups>();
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

  /** Below a name that starts with one of `stems`, anything may stand. A candidate may be in several groups. */
  for(evidence: Evidence, stems: Iterable<string>, isSettled: (candidate: Candidate) => boolean): Iterable<Group> {
    const { page, wordLists, trustsLookups } = evidence;
    if (this.#groups.size < Math.max(FEWEST_KEYS, wordLists.length)) return [this.candidates];
    const found = new Set([this.#unkeyed]);
    for (const kind of ['class', 'id'] as const) for (const name of page.namesOf(kind)) this.#add(name, found);
    const addIfWritten = (group: Group) => {
      // Most of what a pattern such as `*-*` reaches is soon settled by some page's markup, and needs no evidence.
      if (group.every(isSettled) || found.has(group)) return;
      const name = group[0]!.key!;
      const isWritten =
        evidence.mayWrite({ kind: 'class', name, folded: name }) ||
        (this.#withIds.has(group) && evidence.mayWrite({ kind: 'id', name, folded: name }));
      if (isWritten) found.add(group);
    };
    for (const { vocabulary } of wordLists) {
      const { surely, ifFilled } = this.#reachedBy(vocabulary, trustsLookups);
      surely.forEach((group) => found.add(group));
      ifFilled.forEach(addIfWritten);
    }
    for (const stem of stems) found.add(this.#withStem(stem));
    return found;
  }

  #add(key: string, found: Set<Group>): void {
    const group = this.#groups.get(hyphenated(key));
    if (group) found.add(group);
  }

  #reachedBy(vocabulary: Vocabulary, trustsLookups: boolean): ReachedGroups {
    const known = trustsLookups ? this.#writtenOrLookedUp : this.#written;
    const usage = Usage.class | Usage.id | (trustsLookups ? Usage.lookup : 0);
    let reached = known.get(vocabulary);
    if (reached) return reached;
    const [surely, ifFilled] = [new Set<Group>(), new Set<Group>()];
    const { words } = vocabulary;
    const add = (mention: Mention | undefined, groups: Group[] | undefined) => {
      if (mention && groups && mention.usage & usage)
        for (let at = 0; at < groups.length; at++) surely.add(groups[at]!);
    };
    if (words.size < this.#folded.size) words.forEach((mention, word) => add(mention, this.#folded.get(word)));
    else this.#folded.forEach((groups, word) => add(words.get(word), groups));
    for (const { mention, pattern } of vocabulary.patterns)
      if (mention.usage & usage) this.#addFitting(pattern, pattern.isOpen ? surely : ifFilled);
    known.set(vocabulary, (reached = { surely: [...surely], ifFilled: [...ifFilled] }));
    return reached;
  }

  #withStem(stem: string): Group {
    if (this.#byStem.size > MOST_STEMS) this.#byStem.clear();
    if (!this.#byStem.has(stem)) {
      const pattern = new RegExp(`[.#]${stem}`, 'i');
      this.#byStem.set(
        stem,
        this.candidates.filter(({ text }) => pattern.test(text)),
      );
    }
    return this.#byStem.get(stem)!;
  }

  #addFitting(pattern: Pattern, found: Set<Group>): void {
    const keys = (this.#keys ??= `${[...this.#groups.keys()].join('\n')}\n`);
    const longest = pattern.pieces.reduce((a, b) => (b.length > a.length ? b : a));
    for (let at = keys.indexOf(longest); at !== -1 && at < keys.length;) {
      const end = keys.indexOf('\n', at);
      const key = keys.slice(keys.lastIndexOf('\n', end - 1) + 1, end);
      if (pattern.fits(key)) this.#add(key, found);
      at = keys.indexOf(longest, end + 1);
    }
  }
}
