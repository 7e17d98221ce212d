// Cuts text into whatever could be a name. It is generous, since a word too many only keeps a rule: the text `Save draft`
// gives `save-draft`, `save` and `draft`, because a script may make a slug of it or split it.
import { detached } from '../base/collections.js';
import { Usage, CLASS_OR_ID, fold, WILDCARD, type Mention, type Mentions, type Source } from './mentions.js';
import { hasWildcard, WILDCARDS, LONGEST_NAME, narrowed, Wildcard, withPlaceholders } from './patterns.js';

/** Most strings are such, and are a name and nothing more. */
const PLAIN_WORD = /^[\w-]{1,200}$/;
const WORD = /[\w\xa1-\ufdcf\ufdf0-\uffff-]+/g;
export const WORD_WITH_WILDCARDS = /[\w\0\xa1-\uffff-]+/g;
/** A few words that a script may make a slug of. */
const PHRASE = /[\w\xa1-\ufdcf'&-]+(?: +[\w\xa1-\ufdcf'&-]+)+/g;
const LONGEST_PHRASE = 60;
/** A word that waits to be joined: it ends in a hyphen, or starts with one, where its string does. */
const OPEN_END = /(?<=[a-z\d][-_]{1,2})(?=["'`]|$)|(?<=["'`]|^)(?=[-_]{1,2}[a-z])(?!--)/gi;
const SEGMENT = /[A-Z]?[a-z\x80-\uffff]+|[A-Z]+(?![a-z])|\d+/g;
const MOST_SEGMENTS = 8;
const JOINT_OF_COMPOUND = /[a-z\d][-_]+[a-z]|[a-z][-_]+\d/i;

const NUMBER = String.raw`\d+(?:\.\d+)?`;
/** Numbers with the punctuation of data around them: `2024`, `[52.5,-13.4],` or `"lat":52.5`, but no date or time. */
const ONLY_NUMBERS = new RegExp(
  String.raw`^(?:.*":)?[-:,"([{]*${NUMBER}(?:[)\]}]*[,;][-([{]*${NUMBER})*[-,;"()[\]{}]*$`,
);
/** Between them, these patterns take `7`, `-7`, `7.5` and `-7.5`, also with a hyphen for the point. */
const ANY_NUMBER = ['#', '#.#', '#-#'].map((shape) => shape.replaceAll('#', Wildcard.number));

/** The runs of segments in a name, without the whole: `view`, `grid` and so on for `viewGrid-2`. */
export function partsOf(name: string): string[] {
  const segments = name.match(SEGMENT) ?? [];
  const count = Math.min(segments.length, MOST_SEGMENTS);
  const parts: string[] = [];
  for (let first = 0; first < count; first++) {
    let part = '';
    for (let last = first; last < (first ? count : count - 1); last++)
      parts.push((part = part ? `${part}-${segments[last]}` : segments[last]!));
  }
  return parts;
}

/** The words of a text that have a hyphen or an underscore inside, such as `tab-overview`, with spaces between them. */
export const compoundsIn = (text: string): string =>
  JOINT_OF_COMPOUND.test(text)
    ? text
        .match(/[\w-]+/g)!
        .filter((word) => JOINT_OF_COMPOUND.test(word))
        .join(' ')
    : '';

/** The names and their parts, folded. */
export function piecesOf(names: Iterable<string>): Set<string> {
  const pieces = new Set<string>();
  for (const name of names) {
    pieces.add(fold(name.toLowerCase()));
    for (const part of partsOf(name)) pieces.add(fold(part.toLowerCase()));
  }
  return pieces;
}

/**
 * The mentions of a piece of text, to be added again wherever it recurs. Each has its offset in the piece as its `line`.
 * A mention and its key in the collector stand at the same index.
 */
export type Recording = { source: Source; keys: string[]; mentions: Mention[] }[];

/**
 * How a text is cut into mentions:
 * - `name`: not at all, it is one name;
 * - `text`: into words, as prose or a string's value is;
 * - `loose`: into words, and into patterns where a word looks unfinished, for code and templates that are not traced;
 * - `list`: at white space, into names that may have wildcards;
 * - `parts`: into the segments of its words, as scripts take ids and URLs apart.
 */
export type TextForm = 'name' | 'text' | 'loose' | 'list' | 'parts';

/** Gathers the words and patterns from one kind of text in a file, each once, with all its usages and its first line. */
export class MentionCollector {
  /** After this many different numbers, patterns that take any number stand for the rest. */
  mostNumbers = Infinity;
  #numbers = 0;
  readonly #found = new Map<string, Mention>();

  get mentions(): Mention[] {
    return [...this.#found.values()];
  }

  get keys(): string[] {
    return [...this.#found.keys()];
  }

  /** As if the calls that filled another collector were made again, `start` further on in a text. */
  replay({ keys, mentions }: Recording[number], start: number, lineAt: (offset: number) => number): void {
    for (let at = 0; at < keys.length; at++) {
      const mention = mentions[at]!;
      const known = this.#found.get(keys[at]!);
      if (known) known.usage |= mention.usage;
      else this.#found.set(keys[at]!, { text: mention.text, usage: mention.usage, line: lineAt(start + mention.line) });
    }
  }

  addAs(form: TextForm, text: string, usage: number, line: number): void {
    switch (form) {
      case 'name':
        return this.add(text, usage, line);
      case 'text':
        return this.addWords(text, usage, line);
      case 'loose':
        return this.addLooseText(text, usage, line);
      case 'list':
        return this.addNames(text, usage, line);
      case 'parts':
        return this.addParts(text, usage, line);
    }
  }

  add(name: string, usage: number, line: number): void {
    if (!name || name.length > LONGEST_NAME) return;
    const text = name.toLowerCase();
    const known = this.#found.get(text);
    if (known) known.usage |= usage;
    else if (this.mostNumbers < Infinity && ONLY_NUMBERS.test(text)) this.#addNumber(text, usage, line);
    else this.#addNew(text, usage, line);
  }

  #addNew(text: string, usage: number, line: number): void {
    const own = detached(text);
    this.#found.set(own, { text: own, usage, line });
  }

  #addNumber(text: string, usage: number, line: number): void {
    if (this.#numbers < this.mostNumbers) this.#addNew(text, usage, line);
    else if (this.#numbers === this.mostNumbers)
      for (const pattern of ANY_NUMBER) this.addPattern(pattern, CLASS_OR_ID, line);
    this.#numbers++;
  }

  /** The same text with and without `Usage.wholeValue` are two patterns. */
  addPattern(pattern: string, usage: number, line: number): void {
    const text = detached(pattern.toLowerCase());
    const key = `${usage & Usage.wholeValue} ${text}`;
    if (text.length > LONGEST_NAME) return;
    if (!this.#found.has(key)) this.#found.set(key, { text, usage: 0, line });
    this.#found.get(key)!.usage |= usage;
  }

  /** Adds `md:w-1/2` whole, and `md`, `w-1` and `2`; and `In Progress` as one word and as two. */
  addWords(text: string, usage: number, line: number): void {
    const whole = usage && usage | Usage.wholeValue;
    if (PLAIN_WORD.test(text)) return this.add(text, whole, line);
    const trimmed = text.replace(WILDCARDS, ' ').trim();
    const tokens = trimmed.split(/\s+/);
    if (trimmed && trimmed.length <= LONGEST_PHRASE) this.add(tokens.join('-'), whole, line);
    for (const token of tokens) {
      if (PLAIN_WORD.test(token)) this.add(token, usage, line);
      else if (token) this.#addToken(token, usage, line);
    }
    for (const phrase of tokens.length > 1 ? (trimmed.match(PHRASE) ?? []) : [])
      if (phrase.length <= LONGEST_PHRASE) this.add(phrase.replace(/ +/g, '-'), usage, line);
  }

  /** For code and templates that are not traced: also adds `btn-*` for `'btn-'` and for `btn-{0}`. */
  addLooseText(text: string, usage: number, line: number): void {
    this.addWords(text, usage, line);
    if (!/[-_\0]/.test(text)) return;
    const marked = withPlaceholders(text, WILDCARD).replace(OPEN_END, WILDCARD);
    for (const word of hasWildcard(marked) ? marked.match(WORD_WITH_WILDCARDS)! : [])
      if (/[a-z]/i.test(word)) this.#addNarrowed(word, usage, line, false);
  }

  /** For a list that surely becomes names. */
  addNames(text: string, usage: number, line: number): void {
    this.addWords(text, usage, line);
    for (const token of text.split(/\s+/)) this.#addNarrowed(token, usage, line, true);
  }

  /** For an id, a URL or an attribute's value, which scripts take apart. */
  addParts(text: string, usage: number, line: number): void {
    for (const word of text.match(WORD) ?? []) for (const part of partsOf(word)) this.add(part, usage, line);
  }

  /** A class runs to the next white space whatever it holds, but any kind of quote or separator may stand around it. */
  #addToken(token: string, usage: number, line: number): void {
    this.add(token, usage, line);
    // A file of minified data is one token, so its words are not gathered in a list.
    let words = 0;
    WORD.lastIndex = 0;
    for (let word; (word = WORD.exec(token)); words++) this.add(word[0], usage, line);
    if (words < 2) return;
    for (const separators of [/"/, /'/, /["'`<>,]/, /[|;]/]) {
      if (!separators.test(token)) continue;
      for (const piece of token.split(separators)) if (/\w\W+\w/.test(piece)) this.add(piece, usage, line);
    }
  }

  #addNarrowed(word: string, usage: number, line: number, isName: boolean): void {
    if (hasWildcard(word) && word.replace(WILDCARDS, ''))
      this.addPattern(narrowed(word, isName), usage | Usage.wholeValue, line);
  }
}

/** What a script can take from its page's own address. `name` is the page's path from the root. */
export function addressWords(name: string): Mention[] {
  const words = new MentionCollector();
  words.addWords(name.replace(/\.\w+$/, ''), CLASS_OR_ID, 1);
  words.addParts(name, CLASS_OR_ID, 1);
  return words.mentions;
}

/** One collector for each source. */
export class SourcedCollector {
  readonly #collectors = new Map<Source, MentionCollector>();

  get mentions(): Mentions {
    const lists = [...this.#collectors].map(([source, { mentions }]) => [source, mentions] as const);
    return Object.fromEntries(lists.filter(([, { length }]) => length));
  }

  get recording(): Recording {
    return [...this.#collectors].map(([source, { keys, mentions }]) => ({ source, keys, mentions }));
  }

  from(source: Source): MentionCollector {
    let collector = this.#collectors.get(source);
    if (!collector) this.#collectors.set(source, (collector = new MentionCollector()));
    return collector;
  }
}
