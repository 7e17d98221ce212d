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

type Group = readonly Candidate[];

/** The groups whose key a file's mentions may give. A composed pattern gives one only if the page has its parts. */
interface Reached {
  surely: Group[];
  ifComposed: Group[];
}

/** With fewer keys, trying every candidate is quicker than searching a page's evidence. */
const FEWEST_KEYS = 40;
/** A server's pages may bring new ones without end. */
const MOST_STEMS = 200;

/** Finds the candidates of a sheet whose key a page has or may get, so that the others cost that page nothing. */
export class Shortlist {
  readonly #groups: Map<string, Group>;
  /** By the folded spelling of their key. */
  readonly #folded: Map<string, Group[]>;
  readonly #withIds = new Set<Group | undefined>();
  readonly unkeyed: Group;
  readonly #written = new WeakMap<Vocabulary, Reached>();
  readonly #writtenOrSought = new WeakMap<Vocabulary, Reached>();
  readonly #spelling = new Map<string, Group>();
  /** Each on a line of its own, since a text is searched much faster than a list. */
  #keys: string | undefined;

  constructor(readonly candidates: Group) {
    this.#groups = groupBy(candidates, ({ key }) => key && hyphenated(key));
    this.#folded = groupBy([...this.#groups.values()], (group) => fold(group[0]!.key!));
    for (const { key, text } of candidates)
      if (key && text.includes('#')) this.#withIds.add(this.#groups.get(hyphenated(key)));
    this.unkeyed = candidates.filter(({ key }) => key === undefined);
  }

  /** Below a name that starts with one of `stems`, anything may stand. A candidate may be in several groups. */
  for(evidence: Evidence, stems: Iterable<string>): Iterable<Group> {
    if (this.#groups.size < FEWEST_KEYS) return [this.candidates];
    const { page, wordLists, trustsLookups } = evidence;
    const found = new Set([this.unkeyed]);
    for (const kind of ['class', 'id'] as const) for (const name of page.namesOf(kind)) this.#add(name, found);
    const addIfWritten = (group: Group) => {
      if (found.has(group)) return;
      const name = group[0]!.key!;
      const isWritten =
        evidence.mayWrite({ kind: 'class', name, folded: name }) ||
        (this.#withIds.has(group) && evidence.mayWrite({ kind: 'id', name, folded: name }));
      if (isWritten) found.add(group);
    };
    for (const { vocabulary } of wordLists) {
      const { surely, ifComposed } = this.#reachedBy(vocabulary, trustsLookups);
      surely.forEach((group) => found.add(group));
      ifComposed.forEach(addIfWritten);
    }
    for (const stem of stems) found.add(this.#thoseSpelling(stem));
    return found;
  }

  #add(key: string, found: Set<Group>): void {
    const group = this.#groups.get(hyphenated(key));
    if (group) found.add(group);
  }

  #reachedBy(vocabulary: Vocabulary, trustsLookups: boolean): Reached {
    const known = trustsLookups ? this.#writtenOrSought : this.#written;
    const usage = Usage.class | Usage.id | (trustsLookups ? Usage.lookup : 0);
    let reached = known.get(vocabulary);
    if (reached) return reached;
    const [surely, ifComposed] = [new Set<Group>(), new Set<Group>()];
    const { words } = vocabulary;
    const add = (mention: Mention | undefined, groups: Group[] | undefined) => {
      if (mention && groups && mention.usage & usage)
        for (let at = 0; at < groups.length; at++) surely.add(groups[at]!);
    };
    if (words.size < this.#folded.size) words.forEach((mention, word) => add(mention, this.#folded.get(word)));
    else this.#folded.forEach((groups, word) => add(words.get(word), groups));
    for (const { mention, pattern } of vocabulary.patterns)
      if (mention.usage & usage) this.#addFitting(pattern, pattern.isOpen ? surely : ifComposed);
    known.set(vocabulary, (reached = { surely: [...surely], ifComposed: [...ifComposed] }));
    return reached;
  }

  #thoseSpelling(stem: string): Group {
    if (this.#spelling.size > MOST_STEMS) this.#spelling.clear();
    if (!this.#spelling.has(stem)) {
      const pattern = new RegExp(`[.#]${stem}`, 'i');
      this.#spelling.set(
        stem,
        this.candidates.filter(({ text }) => pattern.test(text)),
      );
    }
    return this.#spelling.get(stem)!;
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
