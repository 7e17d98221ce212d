import path from 'node:path';
import { listIn, memoised } from '../base/collections.js';
import type { Place } from '../base/errors.js';
import { lineMap } from '../base/line-map.js';
import { lineFinder } from '../base/lines.js';
import { unescapeCss } from '../css/escapes.js';
import { SOURCES } from '../evidence/sources.js';
import type { Contents } from '../site/contents.js';
import { isMarkup } from '../site/kinds.js';
import { fold } from '../names/mentions.js';
import type { Site } from '../site/site.js';
import type { OriginalPlace, Reason } from '../match/reason.js';
import type { Decision } from './decision.js';
import { OriginalPlaces } from './original-places.js';
import type { SheetPurge } from './sheet-purge.js';

const LONGEST_SPAN = 500;
/** A longer one is minified, and too slow to search for every word. */
const LONGEST_LINE = 5000;

/** Whether a line has a word, in whatever case and with whatever separators. */
function finderOf(word: string): (line: string) => boolean {
  const letters = fold(word.toLowerCase()).replace(/[^\p{L}\p{N}]/gu, '');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_-])${[...letters].join('[^\\p{L}\\p{N}]*')}(?![\\p{L}\\p{N}_-])`, 'iu');
  return (line) => pattern.test(line.replace(/\\[nrt]|(?<=[\s<])data-/g, ' '));
}

/**
 * Turns places in what the purger read, where build blocks are applied and scripts joined, into places in the user's
 * files. Make it before the purge edits anything; the work is done when it is asked.
 */
export class SourcePlaces {
  /** The pages that an earlier task has changed, as the purger read them. */
  readonly #edited = new Map<string, Contents>();
  readonly #reasons = memoised((reason: Reason) => this.#withOriginal(this.#ofReason(reason)));
  readonly #originals: OriginalPlaces;
  readonly #finders = memoised(finderOf);
  readonly #lines = memoised((file: string) => this.#original(file).split('\n'));
  readonly #lineMaps = memoised((file: string) =>
    lineMap(this.#original(file), this.#edited.get(file)!.bytes.toString()),
  );

  constructor(
    readonly site: Site,
    readonly sheets: readonly SheetPurge[],
  ) {
    this.#originals = new OriginalPlaces(site);
    for (const file of site.changed)
      if (isMarkup(file) && site.isHeld(file) && site.versions(file).original)
        this.#edited.set(file, site.versions(file).contents);
  }

  ofDecisions(decisions: readonly Decision[]): Decision[] {
    const sheets = new Map(this.sheets.map((sheet) => [this.site.name(sheet.source.file), sheet]));
    const originalsIn = memoised((name: string) =>
      sheets.has(name) ? this.#originalsIn(sheets.get(name)!) : undefined,
    );
    return decisions.map((decision) => {
      const { line } = this.#edited.size ? this.of(decision) : decision;
      const original = originalsIn(decision.file)?.get(keyOf(decision))?.shift();
      const placed = { ...decision, line: line!, reason: this.#reasons(decision.reason) };
      return isElsewhere(original, placed) ? { ...placed, original } : placed;
    });
  }

  /** By `keyOf`. A line of a minified sheet may have the same selector many times, so each key has a list in order. */
  #originalsIn({ source, uses, links }: SheetPurge): Map<string, (OriginalPlace | undefined)[]> | undefined {
    const { outline, rules } = uses.sheet;
    const find = this.#originals.inSheet(source.file, outline.text);
    if (!find) return undefined;
    const lineAt = lineFinder(outline.text);
    const originals = new Map<string, (OriginalPlace | undefined)[]>();
    const add = (type: Decision['type'], text: string, start: number, ruleStart = start) =>
      listIn(originals, keyOf({ type, text, line: lineAt(start) })).push(find(start) ?? find(ruleStart));
    for (const { node, selectors } of rules.values())
      for (const { start, candidate } of selectors) add('selector', candidate.text, start, node.start);
    for (const { type, name, start } of links.definitions) add(type, name, start);
    return originals;
  }

  #withOriginal(reason: Reason): Reason {
    const { file, line, subject = '' } = reason;
    if (file === undefined || line === undefined) return reason;
    const original = this.#originals.inScript(this.#pathOf(file), line, (text) => columnOf(text, subject));
    return isElsewhere(original, reason) ? { ...reason, original } : reason;
  }

  /** `holds` tells the line that is meant from the same line of other inline scripts in a bundle. */
  of({ file: name, line }: Place, holds?: (line: string) => boolean): Place {
    if (name === undefined || line === undefined) return name === undefined ? {} : { file: name };
    const file = this.#pathOf(name);
    if (this.#edited.has(file)) return { file: name, line: this.#lineMaps(file)(line) };
    const inline = this.site.joinedFrom.get(file)?.filter((piece) => piece.file === file) ?? [];
    const piece = inline.find(({ text }) => holds?.(text.split('\n')[line - 1] ?? '')) ?? inline[0];
    return (piece && this.placeOfCode(piece.text, line)) ?? { file: name, line };
  }

  /** Where a line of an inline script stood before a build block took it out of its page. */
  placeOfCode(code: string, line: number): Place | undefined {
    for (const page of this.#edited.keys()) {
      const text = this.#original(page);
      const at = text.indexOf(code);
      if (at !== -1) return { file: this.site.name(page), line: text.slice(0, at).split('\n').length + line - 1 };
    }
    return undefined;
  }

  #ofReason(reason: Reason): Reason {
    const { kind, subject, source } = reason;
    if (reason.line === undefined) return reason;
    const word = subject && unescapeCss(subject.replace(/^\[data-/, ''));
    const holds = word && kind !== 'pattern' && source && SOURCES[source].spansLines ? this.#finders(word) : undefined;
    const isBundle = this.site.joinedFrom.has(this.#pathOf(reason.file ?? ''));
    const { file, line } = this.of(reason, isBundle && word ? (text) => hasPieces(text, word) : undefined);
    const lines = holds && file ? this.#lines(this.#pathOf(file)) : [];
    const isMinified = (lines[line! - 1]?.length ?? Infinity) > LONGEST_LINE;
    const further = isMinified ? 0 : lines.slice(line! - 1, line! + LONGEST_SPAN).findIndex(holds!);
    return { ...reason, file, line: line! + Math.max(further, 0) };
  }

  #pathOf(name: string): string {
    return path.resolve(this.site.root, name);
  }

  #original(file: string): string {
    return (this.site.isHeld(file) && this.site.originalBytes(file)?.toString()) || '';
  }
}

const keyOf = ({ type, line, text }: Pick<Decision, 'type' | 'line' | 'text'>) => `${type} ${line} ${text}`;

const isElsewhere = (original: OriginalPlace | undefined, { file, line }: Place) =>
  original !== undefined && (original.file !== file || original.line !== line);

/** Where a line spells a name, or the longest piece of a pattern: by itself in quotes, or else beside a quote, or at all. */
function columnOf(line: string, subject: string): number | undefined {
  const pieces = unescapeCss(subject.replace(/^[.#[]|\]$/g, '')).split('*');
  const word = pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest));
  const quotesAt = (at: number) => [line[at - 1], line[at + word.length]].filter((each) => /["'`]/.test(each ?? ''));
  let best: number | undefined;
  for (let at = word ? line.indexOf(word) : -1; at !== -1; at = line.indexOf(word, at + 1)) {
    const isInLongerName = /[\w-]/.test((line[at - 1] ?? '') + (line[at + word.length] ?? ''));
    if (pieces.length === 1 && isInLongerName) continue;
    if (best === undefined || quotesAt(at).length > quotesAt(best).length) best = at;
  }
  return best === undefined ? undefined : best + 1;
}

const hasPieces = (text: string, name: string) =>
  name.split('*').every((piece) => fold(text.toLowerCase()).includes(fold(piece.toLowerCase())));
