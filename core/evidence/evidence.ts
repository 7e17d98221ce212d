import type { AttributePart, NamePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import type { Place } from '../base/errors.js';
import { Usage, type Mention, type Source } from '../names/mentions.js';
import { showPattern, type WildcardValues } from '../names/patterns.js';
import { PageWildcardValues, PageNames } from './wildcard-values.js';
import type { Reason } from '../match/reason.js';
import type { PageIndex } from '../match/page-index.js';
import { Lexicon, type Vocabulary } from '../names/vocabulary.js';

/** The names that one script, library or piece of content may put into a page. */
export interface WordList {
  vocabulary: Vocabulary;
  kind: 'script' | 'library' | 'content' | 'rendered';
  /** Completes "… is ", as in "named in a script". */
  how: string;
  file?: string;
  /** Added to the lines of its mentions. */
  lineOffset: number;
  source?: Source;
}

type Kind = (NamePart | AttributePart)['kind'];

const spelling = (kind: Kind, name: string) =>
  ({ class: `.${name}`, id: `#${name}`, tag: name, attribute: `[${name}]` })[kind];

const TABLE_PARTS = new Map([
  ['tbody', ['table', 'tr', 'td', 'th']],
  ['tr', ['td', 'th']],
  ['colgroup', ['col']],
]);

/** The list and the mention by which a name may be written. */
interface FoundName {
  wordList: WordList;
  mention: Mention;
  /** What was asked for. */
  kind: Kind;
  name: string;
}

// Of several finds, a word comes before a pattern, then the page's own list before a shared one.
const SHARED = 2 ** 20;
const BY_PATTERN = 2 ** 28;

const noFoundNames = (): Record<Kind, Map<string, FoundName | null>> => ({
  class: new Map(),
  id: new Map(),
  tag: new Map(),
  attribute: new Map(),
});

/** What scripts, libraries and templates may write into one page. */
export class Evidence {
  readonly wordLists: WordList[] = [];
  /** Set when a script that we could not read may create what the others only look up. */
  trustsLookups = false;
  /** A script that may move or copy markup, so that ancestry does not count. */
  mover: Place | undefined;
  /** No framework or unread script may hand an element's classes to one with another tag. */
  keepsTags = false;
  /** The page, as shown to people. */
  file: string | undefined;
  /** Set once the libraries that it starts are among its word lists. */
  hasLibraries = false;
  #foundNames: ReturnType<typeof noFoundNames> | undefined;
  /** By the file that has the pattern, apart for the names whose wildcards take any word. */
  #wildcardValues: Record<'any' | 'some', Map<string | undefined, WildcardValues>> | undefined;
  readonly #pageNames: PageNames;
  readonly #own: Vocabulary[] = [];
  /** Each vocabulary's place among the word lists, plus `SHARED` if it is. */
  readonly #places = new Map<Vocabulary, number>();

  constructor(
    readonly page: PageIndex,
    readonly lexicon = new Lexicon(),
  ) {
    this.#pageNames = new PageNames(page, lexicon);
  }

  /** `isShared` says that other pages are likely to have the same list. */
  add(wordList: WordList, isShared = false): void {
    const { vocabulary } = wordList;
    if (!vocabulary.mentions.length || this.#places.has(vocabulary)) return;
    this.#places.set(vocabulary, this.wordLists.push(wordList) - 1 + (isShared ? SHARED : 0));
    if (isShared) this.lexicon.add(vocabulary);
    else this.#own.push(vocabulary);
    this.#foundNames = this.#wildcardValues = undefined;
  }

  /** Whether the part could be satisfied although the markup does not have it. */
  mayWrite(part: NamePart | AttributePart): boolean {
    return this.#lookUp(part) !== null;
  }

  reasonFor(part: NamePart | AttributePart): Reason | null {
    const found = this.#lookUp(part);
    return found && reasonFrom(found.wordList, found.mention, spelling(found.kind, found.name));
  }

  /** The list and the mention behind `reasonFor`. */
  mentionFor(part: NamePart | AttributePart): Readonly<FoundName> | null {
    return this.#lookUp(part);
  }

  /** A copy in which each word list is what `change` makes of it, or is left out. */
  narrowed(change: (wordList: WordList) => WordList | undefined): Evidence {
    const { trustsLookups, mover, keepsTags, file, hasLibraries } = this;
    const copy = Object.assign(new Evidence(this.page, this.lexicon), {
      trustsLookups,
      mover,
      keepsTags,
      file,
      hasLibraries,
    });
    for (const wordList of this.wordLists) {
      const changed = change(wordList);
      if (changed) copy.add(changed, this.#places.get(wordList.vocabulary)! >= SHARED);
    }
    return copy;
  }

  #lookUp(part: NamePart | AttributePart): FoundName | null {
    const { kind, folded } = part;
    const testsNames = kind === 'attribute' && (folded === 'class' || folded === 'id');
    const key = testsNames ? `${folded}=${part.value}` : folded;
    const foundNames = (this.#foundNames ??= noFoundNames())[kind];
    let found = foundNames.get(key);
    if (found === undefined)
      foundNames.set(key, (found = testsNames ? this.#findInNames(part) : this.#find(kind, folded)));
    return found;
  }

  #find(kind: Kind, name: string): FoundName | null {
    // A script can make any element but a second root or body.
    if (kind === 'tag' && (name === 'html' || name === 'body' || name === 'head')) return null;
    const usage = Usage[kind] | (this.trustsLookups && kind !== 'tag' ? Usage.lookup : 0);
    const fits = this.lexicon.fitsOf(name).slice();
    const folded = this.lexicon.folded(name);
    for (let at = 0; at < this.#own.length; at++) this.#own[at]!.addFits(name, fits, folded);
    let best: Mention | undefined;
    let bestRank = 2 * BY_PATTERN;
    for (let at = 0; at < fits.length; at++) {
      const { vocabulary, mention, pattern } = fits[at]!;
      const place = mention.usage & usage ? this.#places.get(vocabulary) : undefined;
      const rank = place === undefined ? bestRank : place + (pattern ? BY_PATTERN : 0);
      if (rank >= bestRank) continue;
      if (pattern && !pattern.takes(name, this.#wildcardValuesFor(this.wordLists[place! % SHARED]!, kind))) continue;
      best = mention;
      bestRank = rank;
    }
    if (best) return { wordList: this.wordLists[bestRank % SHARED]!, mention: best, kind, name };
    // `dataset` leaves out the prefix.
    const key = kind === 'attribute' && name.startsWith('data-') ? this.#find(kind, name.slice('data-'.length)) : null;
    if (kind !== 'tag') return key && { ...key, name };
    // The parser adds the table parts that markup leaves out.
    for (const implying of TABLE_PARTS.get(name) ?? []) {
      const found = this.#find('tag', implying);
      if (found) return found;
    }
    return null;
  }

  /** For `[class^="icon-"]` and the like. */
  #findInNames({ folded, value }: AttributePart): FoundName | null {
    const usage = folded === 'class' ? Usage.class : Usage.id;
    const fragments = splitList(value.toLowerCase());
    for (const wordList of this.wordLists) {
      for (const fragment of fragments.length ? fragments : ['']) {
        const mention = wordList.vocabulary.containing(fragment, usage);
        if (mention) return { wordList, mention, kind: 'attribute', name: folded };
      }
    }
    return null;
  }

  #wildcardValuesFor({ file }: WordList, kind: Kind): WildcardValues {
    const isOfAnyWord = kind === 'tag' || kind === 'attribute';
    this.#wildcardValues ??= { any: new Map<string, WildcardValues>(), some: new Map<string, WildcardValues>() };
    const known = this.#wildcardValues[isOfAnyWord ? 'any' : 'some'];
    let wildcardValues = known.get(file);
    if (!wildcardValues)
      known.set(
        file,
        (wildcardValues = new PageWildcardValues(this.#pageNames, this.wordLists, [file, this.file], isOfAnyWord)),
      );
    return wildcardValues;
  }
}

export function reasonFrom(
  { kind, how, file, lineOffset }: Omit<WordList, 'vocabulary'>,
  { text, line }: Mention,
  subject: string,
): Reason {
  const pattern = showPattern(text);
  const place = file === undefined ? {} : { file, line: line + lineOffset };
  if (pattern === text || kind === 'library') return { kind, message: `${subject} is ${how}`, subject, ...place };
  return { kind: 'pattern', message: `${subject} fits "${pattern}", which is ${how}`, subject: pattern, ...place };
}
