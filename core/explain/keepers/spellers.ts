// Tells from the index of a page's words, where it can, which sources a selector needs.
//
// If only a.js spells `open`, and nothing else can write it, `.menu.open` needs a.js. If the selector matches with no
// more than the markup and that word, it needs no other script.
//
// Together with loss.ts purging only the affected rules, this took `--json` on a page of 200 inline scripts from 1.9 s
// of CPU to 0.5 s (one run of each).
import type { NamePart } from '../../css/selector.js';
import type { PageInput } from '../../evidence/page-input.js';
import type { WordList } from '../../evidence/word-list.js';
import type { Candidate, NamedPart } from '../../match/candidate.js';
import { OpenMatcher } from '../../match/open-match.js';
import type { PageMatcher } from '../../evidence/page-matcher.js';
import { namesIn } from '../strongest.js';
import type { EvidenceSource, EvidenceSources } from './sources.js';

const isClassOrId = (name: NamedPart): name is NamePart & { kind: 'class' | 'id' } =>
  name.kind === 'class' || name.kind === 'id';

export class Spellers {
  /** Takes scripts to write the classes and ids that they spell, and to do nothing else. */
  readonly #bySpelling: OpenMatcher;
  readonly #scripts: Set<EvidenceSource>;

  constructor(
    readonly matcher: PageMatcher,
    readonly sources: EvidenceSources,
    input: PageInput,
  ) {
    this.#scripts = sources.scriptsOf(input);
    const isSpelled = (name: NamedPart) => this.#scriptSpelling(name) !== undefined;
    this.#bySpelling = new OpenMatcher(matcher.context.evidence.page, isSpelled, { keepsTags: true });
  }

  /** Whether the selector has a name that nothing but this source can bring into the page. */
  isOnlyWriter(source: EvidenceSource, { names }: Candidate): boolean {
    const { matcher } = this;
    const { evidence } = matcher.context;
    if (!matcher.lists.isEmpty || matcher.firstWithStem(names)) return false;
    const isOfOther = (wordList: WordList) => this.sources.spelling(wordList) !== source;
    return names.some(
      (name) =>
        isClassOrId(name) &&
        !matcher.isInMarkup(name) &&
        !evidence.spellerOf(name, isOfOther) &&
        !evidence.mayCompose(name.kind, name.folded),
    );
  }

  /** The only sources that a selector may need. Undefined if the words that scripts spell do not suffice for it. */
  suspectsOf({ selector }: Candidate): EvidenceSource[] | undefined {
    if (!this.#bySpelling.couldMatch(selector!)) return undefined;
    const suspects = namesIn(selector!).flatMap((name) => {
      const first = this.#scriptSpelling(name);
      return first && !this.#scriptSpelling(name, first) ? first : [];
    });
    return [...new Set(suspects)];
  }

  /** The first script but `except` that spells a class or id. */
  #scriptSpelling(name: NamedPart, except?: EvidenceSource): EvidenceSource | undefined {
    if (!isClassOrId(name)) return undefined;
    const { sources } = this;
    // The words of a fragment's script count only as long as a script of the page may fetch it.
    const counts = (wordList: WordList) => {
      const source = wordList.kind === 'script' ? sources.spelling(wordList) : undefined;
      return source !== undefined && source !== except && this.#scripts.has(source);
    };
    const speller = this.matcher.context.evidence.spellerOf(name, counts);
    return speller && sources.spelling(speller);
  }
}
