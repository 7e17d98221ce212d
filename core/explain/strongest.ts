// Picks the strongest of all that one page's evidence says about a name. If both the page's text and a script have
// `open`, the script is the better reason for `.open`.
import { lazily } from '../base/collections.js';
import { IDENTIFIER, unescapeCss } from '../css/escapes.js';
import type { Selector } from '../css/selector.js';
import type { Evidence, FoundName } from '../evidence/evidence.js';
import type { NamedPart } from '../match/candidate.js';
import { hasWildcard } from '../names/patterns.js';
import type { Reason } from '../types.js';
import { reasonFromMention } from './reasons.js';

/** How sure the evidence is. Lower is stronger. */
export const Strength = {
  markup: 0,
  /** A word of a script or a library, or what an option or the browser says. */
  code: 1,
  /** A word in a template, an attribute, text or data. */
  content: 2,
  pattern: 3,
  /** The name resembles the address of a script that was not read. */
  unread: 4,
  /** The selector's last compound matches in a fragment that no page names. */
  fragment: 5,
} as const;

const SIGNS = { class: '.', id: '#', tag: '', attribute: '[' };
/** An attribute selector with its name, or else a class, id or tag. */
const WRITTEN_NAMES = new RegExp(String.raw`\[\s*(${IDENTIFIER})[^\]]*\]|[.#]?(${IDENTIFIER})`, 'g');

/** The names that may help a selector match: those in `:is()` and `:has()` too, but none in `:not()`. */
export const namesIn = (selector: Selector): NamedPart[] =>
  selector.flatMap(({ parts }) =>
    parts.flatMap((part) =>
      'folded' in part ? part : part.kind === 'is' || part.kind === 'has' ? part.selectors.flatMap(namesIn) : [],
    ),
  );

/** With the letter case and the escapes that it has in `selector`. */
function spelledAsIn(selector: string, part: NamedPart): string {
  const sign = SIGNS[part.kind];
  const plain = part.kind === 'attribute' ? `[${part.name}]` : sign + part.name;
  const value = part.kind === 'attribute' && /^(class|id)$/.test(part.folded) ? part.value : undefined;
  if (value === undefined && !selector.includes('\\')) return plain;
  for (const [written, attribute, name] of selector.matchAll(WRITTEN_NAMES)) {
    if (!written.startsWith(sign) || unescapeCss(attribute ?? name!) !== part.name) continue;
    if (attribute === undefined || (value !== undefined && written.includes(value))) return written.trim();
  }
  return plain;
}

const strengthOf = ({ wordList, mention }: FoundName): number =>
  hasWildcard(mention.text) ? Strength.pattern : wordList.kind === 'content' ? Strength.content : Strength.code;

export class StrongestEvidence {
  /** By what the evidence finds first, which it remembers for each name. */
  readonly #strongest = new Map<FoundName, FoundName>();
  readonly #inCode = lazily(() => this.evidence.narrowed((each) => (each.kind === 'content' ? undefined : each)));

  constructor(readonly evidence: Evidence) {}

  /** Infinite if nothing may write the name. */
  strengthOf(part: NamedPart): number {
    const found = this.#find(part);
    return found ? strengthOf(found) : Infinity;
  }

  /** For a name that something may write. `selector` is the text that it stands in. */
  reasonFor(part: NamedPart, selector: string): Reason {
    const { wordList, mention, name } = this.#find(part)!;
    // A part of a table may rest on the tag that implies it.
    const reason = reasonFromMention(wordList, mention, name === part.folded ? spelledAsIn(selector, part) : name);
    if (wordList.source) reason.source = wordList.source;
    return reason;
  }

  #find(part: NamedPart): FoundName | null {
    const first = this.evidence.find(part);
    if (!first || strengthOf(first) === Strength.code) return first;
    // For a class or an id, the evidence itself puts every word before a pattern.
    if ((part.kind === 'class' || part.kind === 'id') && hasWildcard(first.mention.text)) return first;
    let best = this.#strongest.get(first);
    if (best) return best;
    const others = [wordFor(part, this.#inCode()), wordFor(part, this.evidence)];
    this.#strongest.set(first, (best = others.find((found) => found !== null) ?? first));
    return best;
  }
}

/** For an attribute, one file's pattern may be found before another's word. */
function wordFor(part: NamedPart, evidence: Evidence): FoundName | null {
  const found = evidence.find(part);
  if (!found || !hasWildcard(found.mention.text)) return found;
  if (part.kind !== 'attribute') return null;
  return wordFor(
    part,
    evidence.narrowed((each) => (each === found.wordList ? undefined : each)),
  );
}
