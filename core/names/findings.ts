// What the readers find in a text, and how one reader hands a part of its text to another.
//
// A reader calls a `Report` with each finding, at offsets in the text that it was given. To pass on a part, it wraps its
// own report. For `<a data-target="#menu">`, the reader of markup gives `#menu` to the reader of selectors along with
// `shifted(report, 16)`. That reader reports the id `menu` from 1 to 5, and it arrives as 17 to 21. Likewise `decoded`
// makes up for escapes, and `frozen` turns what could be rewritten into words, which cannot.
import { detached } from '../base/collections.js';
import type { Range } from '../base/edits.js';
import { Usage, CLASS_OR_ID, WILDCARD, type Mentions, type Source } from './mentions.js';
import { collapseWildcards } from './patterns.js';
import { compoundsIn, SourcedCollector, type Recording, type TextForm } from './words.js';

export type NameType = 'class' | 'id';

/** Bit flags for what an occurrence does with its name. */
export const NameRole = {
  /** A sheet has a rule for it: `.menu {}`. */
  styled: 1,
  /** An element gets it: `class="menu"`. */
  applied: 2,
  /** It is looked up: `for="menu"`, `$('.menu')`. */
  referenced: 4,
  /** A visitor can be sent to it: `href="#menu"`. */
  linked: 8,
} as const;

/** A mention that is understood, and can be rewritten. */
export interface Occurrence extends Range {
  is: 'occurrence';
  type: NameType;
  name: string;
  /** A bit mask of `NameRole`. */
  role: number;
  /** The language whose escapes work here. */
  language?: 'page' | 'sheet' | 'script';
  /** It is an unquoted key of an object. */
  isKey?: boolean;
  /** The file that the id is looked up in. */
  url?: string;
}

/** Text that may stand for names, and cannot be rewritten. */
export interface WordsFinding extends Range {
  is: 'words';
  form: TextForm;
  text: string;
  /** A bit mask of `Usage`. */
  usage: number;
  source: Source;
}

/** A script within markup. A directive is a framework's attribute, and `classes` one that gives the element's classes. */
export interface Code extends Range {
  is: 'code';
  kind: 'script' | 'handler' | 'directive' | 'classes';
  text: string;
  /** A selector for the element that `this` is. */
  owner?: string;
  /** The text with its entities, if it has any. */
  written?: string;
  /** Why it cannot be edited, if it cannot. */
  fixed?: Source;
}

export type Finding = Occurrence | WordsFinding | Code;
export type Reporter = (finding: Finding) => void;

/** A copy of the finding, `offset` further on. It lists the fields so that all copies of a kind have one shape. */
function movedBy(finding: Finding, offset: number): Finding {
  const start = finding.start + offset;
  const end = finding.end + offset;
  if (finding.is === 'code') return { ...finding, start, end };
  if (finding.is !== 'occurrence')
    return {
      is: 'words',
      form: finding.form,
      text: finding.text,
      usage: finding.usage,
      source: finding.source,
      start,
      end,
    };
  const { type, name, role, language, isKey, url } = finding;
  return { is: 'occurrence', type, name, role, start, end, language, isKey, url };
}

/** For a piece of text that starts at `offset` in the text that `report` is about. */
export const shifted = (report: Reporter, offset: number): Reporter =>
  offset ? (finding) => report(movedBy(finding, offset)) : report;

export const asWord = ({ type, name, start, end }: Occurrence, source: Source): WordsFinding => ({
  is: 'words',
  form: 'name',
  text: name,
  usage: Usage[type],
  source,
  start,
  end,
});

/** For text that must stay as it is. */
export const frozen =
  (report: Reporter, source: Source): Reporter =>
  (finding) =>
    report(
      finding.is === 'occurrence'
        ? asWord(finding, source)
        : finding.is === 'code'
          ? { ...finding, fixed: source }
          : finding,
    );

export function reportWords(
  text: string,
  report: Reporter,
  source: Source,
  usage: number = CLASS_OR_ID,
  form: TextForm = 'loose',
): void {
  report({ is: 'words', form, text, usage, source, start: 0, end: text.length });
}

/** A script may cut a name out of a word such as `tab-overview`. */
export function reportPartsOfCompounds(text: string, report: Reporter, source: Source): void {
  const compounds = compoundsIn(text);
  if (compounds) report({ is: 'words', form: 'parts', text: compounds, usage: CLASS_OR_ID, source, start: 0, end: 0 });
}

/** Reports one name, or the pattern that it is if it has wildcards. */
export function reportName(
  type: NameType,
  name: string,
  role: number,
  { start, end }: Range,
  report: Reporter,
  language?: Occurrence['language'],
): void {
  if (name.includes(WILDCARD))
    report({ is: 'words', form: 'list', text: name, usage: Usage[type], source: 'template', start, end });
  else if (name) report({ is: 'occurrence', type, name, role, start, end, language, isKey: undefined, url: undefined });
}

/** Reports the names of a list with white space between. */
export function reportList(
  type: NameType,
  list: string,
  role: number,
  report: Reporter,
  language?: Occurrence['language'],
): void {
  let end = 0;
  for (const name of list.match(/[^ \t\n\r\f]+/g) ?? []) {
    const start = list.indexOf(name, end);
    end = start + name.length;
    reportName(type, name, role, { start, end }, report, language);
  }
}

/** In text that is not about names, only `.x` and `#x` could be one. */
export function reportSigned(text: string, report: Reporter, source: Source): void {
  for (const { 1: sign, 2: name, index } of text.matchAll(/([.#])((?:[\w\0\x80-\uffff-]|\\.)+)/g))
    reportWords(name!, shifted(report, index + 1), source, sign === '.' ? Usage.class : Usage.id);
}

/** How a language escapes characters: what an escape looks like, and how many code units it stands for. */
export interface Escapes {
  language: NonNullable<Occurrence['language']>;
  pattern: RegExp;
  lengthOf: (escape: string) => number;
}

/** For the decoded `value` of the text `written`: findings get the positions that they have in `written`. */
export function decoded(report: Reporter, written: string, value: string, escapes: Escapes): Reporter {
  const { language } = escapes;
  if (written === value) {
    return (finding) => {
      const copy = finding.is === 'occurrence' ? movedBy(finding, 0) : finding;
      if (copy.is === 'occurrence') copy.language = language;
      report(copy);
    };
  }
  // For each code unit of `value`, and for its end, the offset in `written`.
  const offsets: number[] = [];
  let at = 0;
  for (const { 0: escape, index } of written.matchAll(escapes.pattern)) {
    while (at < index) offsets.push(at++);
    const length = escapes.lengthOf(escape);
    if (length === escape.length) continue;
    for (let unit = 0; unit < length; unit++) offsets.push(index);
    at += escape.length;
  }
  while (at <= written.length) offsets.push(at++);
  // The escapes do not account for the value, so no position within it can be trusted.
  if (offsets.length !== value.length + 1)
    return frozen((finding) => report({ ...finding, start: 0, end: written.length }), 'unclear');
  return (finding) => {
    const moved = { ...finding, start: offsets[finding.start]!, end: offsets[finding.end]! };
    if (moved.is === 'occurrence') moved.language = language;
    if (moved.is === 'code' && moved.written) moved.fixed = 'unclear';
    else if (moved.is === 'code') moved.written = written.slice(moved.start, moved.end);
    report(moved);
  };
}

/** The rewritable mentions of one name that are alike. `offsets` holds the start and end of each in turn. */
export interface OccurrenceGroup extends Omit<Occurrence, 'is' | 'start' | 'end'> {
  line: number;
  offsets: number[];
}

export type CodeAt = Omit<Code, 'is' | 'end'> & { line: number };

/** A file's findings as plain data. */
export interface NameFacts {
  occurrences: OccurrenceGroup[];
  words: Mentions;
  code: CodeAt[];
}

/** Gathers what is reported about one file. */
export class FindingCollector {
  readonly #words = new SourcedCollector();
  readonly #occurrences: OccurrenceGroup[] = [];
  /** The first group of each name. Most names have no other. */
  readonly #firstGroups = new Map<string, OccurrenceGroup>();
  readonly #otherGroups = new Map<string, OccurrenceGroup>();
  readonly #code: CodeAt[] = [];

  constructor(readonly lineAt: (offset: number) => number) {}

  get facts(): NameFacts {
    // A substring keeps its whole text alive, and these outlive the text.
    const code = this.#code.length ? structuredClone(this.#code) : [];
    return { occurrences: this.#occurrences, code, words: this.#words.mentions };
  }

  /** The words that `read` reports from `start` on, ready for `replay`. Undefined if it reports code. Occurrences are left out. */
  static record(start: number, read: (report: Reporter) => void): Recording | undefined {
    const collector = new FindingCollector((offset) => offset - start);
    read((finding) => finding.is === 'occurrence' || collector.report(finding));
    return collector.#code.length ? undefined : collector.#words.recording;
  }

  replay(recording: Recording, start: number): void {
    for (const recorded of recording) this.#words.from(recorded.source).replay(recorded, start, this.lineAt);
  }

  readonly report: Reporter = (finding) => {
    if (finding.is === 'occurrence') return this.#addOccurrence(finding);
    const line = this.lineAt(finding.start);
    if (finding.is === 'code') {
      const { is, end, ...code } = finding;
      this.#code.push({ ...code, line });
    } else {
      const text = collapseWildcards(finding.text);
      this.#words.from(finding.source).addAs(finding.form, text, finding.usage, line);
    }
  };

  #addOccurrence(found: Occurrence): void {
    const { type, name, role, language, isKey, url, start, end } = found;
    const first = this.#firstGroups.get(name);
    const key = first && !areAlike(first, found) ? `${type} ${role} ${language} ${isKey} ${url} ${name}` : undefined;
    const known = key ? this.#otherGroups.get(key) : first;
    if (known) return void known.offsets.push(start, end);
    const group = {
      type,
      name: detached(name),
      role,
      language,
      isKey,
      url: url && detached(url),
      line: this.lineAt(start),
      offsets: [start, end],
    };
    (key ? this.#otherGroups : this.#firstGroups).set(key ?? name, group);
    this.#occurrences.push(group);
  }
}

const areAlike = (group: OccurrenceGroup, { type, role, language, isKey, url }: Occurrence): boolean =>
  group.type === type &&
  group.role === role &&
  group.language === language &&
  group.isKey === isKey &&
  group.url === url;
