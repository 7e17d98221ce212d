// The words that a page has at hand for the wildcards of a pattern. A wildcard that does not take just any text takes
// these: `prefix + '-' + side` gives `.tip-left` only if the page or its scripts spell `tip` and `left`.
import { lazily } from '../base/collections.js';
import { Usage, fold, type Source } from '../names/mentions.js';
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

/** The wildcards that one word may fill. */
interface Reach {
  scopes: Record<WildcardScope, boolean>;
  /** It also fills those of the scope `near` in the patterns that are near one of these files. */
  nearFiles: string[];
}

/** Works out, once for each word, what a page's word lists let it fill. */
export class PageFillers {
  readonly #reaches = new Map<string, Reach>();

  constructor(
    readonly page: PageNames,
    readonly listsWith: (word: string) => FillingWords[],
  ) {}

  reachOf(word: string): Reach {
    let reach = this.#reaches.get(word);
    if (!reach) this.#reaches.set(word, (reach = this.#findReach(word)));
    return reach;
  }

  #findReach(word: string): Reach {
    const scopes = { any: false, near: false, attributes: false };
    const nearFiles: string[] = [];
    for (const { vocabulary, kind, source, file } of this.listsWith(word)) {
      if (kind === 'library') continue;
      const { usage } = vocabulary.words.get(word)!;
      const fills = source && SOURCES[source].fills;
      if (usage & Usage.anyName) scopes.any = true;
      if (!(usage & (fills === 'all' ? Usage.anyName : Usage.wholeValue))) continue;
      if (fills === 'all' || fills === 'values') scopes.near = scopes.attributes = true;
      else if (fills === 'near-values') scopes.near = true;
      else if (fills === 'near-values-of-file' && file !== undefined) nearFiles.push(file);
    }
    return { scopes, nearFiles };
  }
}

/** For the patterns of one file on one page. */
export class PageWildcardValues implements WildcardValues {
  /** `near` are the files whose strings the scope `near` takes. With `takesAny`, every wildcard takes any word. */
  constructor(
    readonly fillers: PageFillers,
    readonly near: (string | undefined)[],
    readonly takesAny: boolean,
  ) {}

  hasWord(part: string, given: WildcardScope): boolean {
    const scope = this.takesAny ? 'any' : given;
    const { scopes, nearFiles } = this.fillers.reachOf(part);
    if (scopes[scope]) return true;
    if (scope === 'near') return nearFiles.some((file) => this.near.includes(file));
    return scope === 'any' && this.fillers.page.names().has(part);
  }

  hasPiece(part: string, scope: WildcardScope): boolean {
    return (scope !== 'attributes' || this.takesAny) && this.fillers.page.pieces().has(part);
  }
}
