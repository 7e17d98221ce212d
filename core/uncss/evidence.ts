import type { AttributePart, NamePart } from '../css/selector.js';
import { splitList } from '../html/scan.js';
import { As, fitsComposed, showPattern, type Mention } from '../site/mentions.js';
import type { Reason } from './decision.js';
import type { PageIndex } from './page-index.js';
import { Lexicon, type Vocabulary } from './vocabulary.js';

/** One source of names that may come to stand in a page. */
export interface Witness {
  vocabulary: Vocabulary;
  kind: 'script' | 'library' | 'content' | 'rendered';
  /** Completes "… is ", as in "named in a script". */
  how: string;
  file?: string;
  /** Added to the lines of its mentions. */
  lineOffset: number;
}

type Kind = (NamePart | AttributePart)['kind'];

const spelling = (kind: Kind, name: string) =>
  ({ class: `.${name}`, id: `#${name}`, tag: name, attribute: `[${name}]` })[kind];

const TABLE_PARTS = new Map([
  ['tbody', ['table', 'tr', 'td', 'th']],
  ['tr', ['td', 'th']],
  ['colgroup', ['col']],
]);

/** What scripts, libraries and templates may write into one page. */
export class Evidence {
  readonly witnesses: Witness[] = [];
  /** Set when a script that we could not read may create what the others only look up. */
  trustsLookups = false;
  readonly #reasons = {
    class: new Map<string, Reason | null>(),
    id: new Map<string, Reason | null>(),
    tag: new Map<string, Reason | null>(),
    attribute: new Map<string, Reason | null>(),
  };
  readonly #knownParts = new Map<string, boolean>();
  readonly #own: Witness[] = [];
  readonly #shared = new Map<Vocabulary, Witness>();

  constructor(
    readonly page: PageIndex,
    readonly lexicon = new Lexicon(),
  ) {}

  /** `isShared` says that other pages are likely to have the same witness. */
  add(witness: Witness, isShared = false): void {
    if (!witness.vocabulary.mentions.length) return;
    this.witnesses.push(witness);
    if (isShared) {
      this.lexicon.add(witness.vocabulary);
      this.#shared.set(witness.vocabulary, witness);
    } else this.#own.push(witness);
    for (const reasons of Object.values(this.#reasons)) reasons.clear();
    this.#knownParts.clear();
  }

  /** Why the part could be satisfied although the markup does not have it. */
  reasonFor(part: NamePart | AttributePart): Reason | null {
    const testsNames = part.kind === 'attribute' && (part.folded === 'class' || part.folded === 'id');
    const key = testsNames ? `${part.folded}=${part.value}` : part.folded;
    const reasons = this.#reasons[part.kind];
    let reason = reasons.get(key);
    if (reason === undefined) {
      reason = testsNames ? this.#findInNames(part) : this.#find(part.kind, part.folded);
      reasons.set(key, reason);
    }
    return reason;
  }

  #find(kind: Kind, name: string): Reason | null {
    // A script can make any element but a second root or body.
    if (kind === 'tag' && (name === 'html' || name === 'body' || name === 'head')) return null;
    const usage = As[kind] | (this.trustsLookups && kind !== 'tag' ? As.lookup : 0);
    const witnesses = this.#witnessesTo(name);
    for (const witness of witnesses) {
      const word = witness.vocabulary.word(name);
      if (word && word[1] & usage) return reasonFrom(witness, word, spelling(kind, name));
    }
    for (const witness of witnesses) {
      for (const { mention, pieces } of witness.vocabulary.patternsFitting(name)) {
        const fits =
          mention[1] & usage &&
          (!(mention[1] & As.composed) || fitsComposed(name, pieces, (part) => this.#isKnown(part)));
        if (fits) return reasonFrom(witness, mention, spelling(kind, name));
      }
    }
    // The parser adds the table parts that markup leaves out.
    for (const implying of (kind === 'tag' && TABLE_PARTS.get(name)) || []) {
      const reason = this.#find('tag', implying);
      if (reason) return reason;
    }
    return null;
  }

  /** Those that may know the name. */
  #witnessesTo(name: string): readonly Witness[] {
    const knowing = this.lexicon.knowing(name);
    if (!knowing.length) return this.#own;
    if (knowing.length > this.witnesses.length) return this.witnesses;
    const witnesses = this.#own.slice();
    for (const vocabulary of knowing) if (this.#shared.has(vocabulary)) witnesses.push(this.#shared.get(vocabulary)!);
    return witnesses;
  }

  /** For `[class^="icon-"]` and the like. */
  #findInNames(part: AttributePart): Reason | null {
    const usage = part.folded === 'class' ? As.class : As.id;
    const fragments = splitList(part.value.toLowerCase());
    for (const witness of this.witnesses) {
      for (const fragment of fragments.length ? fragments : ['']) {
        const mention = witness.vocabulary.containing(fragment, usage);
        if (mention) return reasonFrom(witness, mention, `[${part.folded}]`);
      }
    }
    return null;
  }

  /** Whether a script could have this text at hand to fill a hole with. */
  #isKnown(part: string): boolean {
    let isKnown = this.#knownParts.get(part);
    if (isKnown === undefined) {
      const spelled = (text: string) =>
        this.witnesses.some(
          ({ kind, vocabulary }) => kind !== 'library' && (vocabulary.word(text)?.[1] ?? 0) & As.anyName,
        );
      const inMarkup = (kind: 'class' | 'id') => this.page.named({ kind, folded: part }).length > 0;
      isKnown = /^[-_]?\d+$/.test(part) || spelled(part) || inMarkup('class') || inMarkup('id');
      this.#knownParts.set(part, isKnown);
    }
    return isKnown;
  }
}

export function reasonFrom(
  { kind, how, file, lineOffset }: Omit<Witness, 'vocabulary'>,
  [text, , line]: Mention,
  subject: string,
): Reason {
  const pattern = showPattern(text);
  const place = file === undefined ? {} : { file, line: line + lineOffset };
  if (pattern === text || kind === 'library') return { kind, message: `${subject} is ${how}`, subject, ...place };
  return { kind: 'pattern', message: `${subject} fits "${pattern}", which is ${how}`, subject: pattern, ...place };
}
