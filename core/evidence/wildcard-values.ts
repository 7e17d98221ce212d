// The words that a page has at hand for the wildcards of a pattern. A wildcard that does not take just any text takes
// these: `prefix + '-' + side` gives `.tip-left` only if the page or its scripts spell `tip` and `left`.
import { lazily } from '../base/collections.js';
import { Usage, fold, type Mention, type Source } from '../names/mentions.js';
import type { WildcardValues, WildcardScope } from '../names/patterns.js';
import type { Lexicon, Vocabulary } from '../names/vocabulary.js';
import type { PageIndex } from '../match/page-index.js';
import { SOURCES } from './sources.js';

/** What matters here of a word list. */
interface FillingWords {
  vocabulary: Vocabulary;
  kind: string;
  source?: Source;
  file?: string;
}

/** A page's classes and ids, and the parts of its classes. All are folded. */
export class PageNames {
  readonly names = lazily(() => new Set([...this.page.namesOf('class'), ...this.page.namesOf('id')].map(fold)));
  readonly pieces = lazily(() => new Set([...this.page.namesOf('class')].flatMap(this.lexicon.piecesOf)));

  constructor(
    readonly page: PageIndex,
    readonly lexicon: Lexicon,
  ) {}
}

/** Of `words`, those with one of the bits of `usage` count. */
interface UsableWords {
  words: ReadonlyMap<string, Mention>;
  usage: number;
}

/** For the patterns of one file on one page. */
export class PageWildcardValues implements WildcardValues {
  readonly #lists: Partial<Record<WildcardScope, UsableWords[]>> = {};

  /** `near` are the files whose strings the scope `near` takes. With `takesAny`, every wildcard takes any word. */
  constructor(
    readonly page: PageNames,
    readonly words: readonly FillingWords[],
    readonly near: (string | undefined)[],
    readonly takesAny: boolean,
  ) {}

  hasWord(part: string, given: WildcardScope): boolean {
    const scope = this.takesAny ? 'any' : given;
    const lists = (this.#lists[scope] ??= this.words.flatMap((each): UsableWords[] => {
      const usage = this.#usageIn(each, scope);
      return usage ? [{ words: each.vocabulary.words, usage }] : [];
    }));
    for (let at = 0; at < lists.length; at++)
      if ((lists[at]!.words.get(part)?.usage ?? 0) & lists[at]!.usage) return true;
    return scope === 'any' && this.page.names().has(part);
  }

  hasPiece(part: string, scope: WildcardScope): boolean {
    return (scope !== 'attributes' || this.takesAny) && this.page.pieces().has(part);
  }

  #usageIn({ kind, source, file }: FillingWords, scope: WildcardScope): number {
    if (kind === 'library') return 0;
    const fills = source && SOURCES[source].fills;
    if (scope === 'any' || fills === 'all') return Usage.anyName;
    const isNear = fills === 'near-values' || (fills === 'near-values-of-file' && this.near.includes(file));
    return fills === 'values' || (scope === 'near' && isNear) ? Usage.wholeValue : 0;
  }
}
