// Turns places in what the purger read, where build blocks are applied and scripts joined, into places in the user's
// files. If a build block took three lines out above it, line 10 of the purger's page is line 13 of the user's.
import path from 'node:path';
import { memoised } from '../base/collections.js';
import { lineMap } from '../base/line-map.js';
import { unescapeCss } from '../css/escapes.js';
import { SOURCES } from '../evidence/sources.js';
import { isMarkup } from '../site/kinds.js';
import { fold } from '../names/mentions.js';
import type { Site } from '../site/site.js';
import type { OriginalPlace, Place, Reason } from '../types.js';
import { OriginalPlaces } from './original-places.js';

/** How many lines below the start of its string or text a word is looked for. */
const LONGEST_SPAN = 500;
/** A longer one is minified, and too slow to search for every word. */
const LONGEST_LINE = 5000;

/** Whether a line has a word, in whatever case and with whatever separators. */
function finderOf(word: string): (line: string) => boolean {
  const letters = fold(word.toLowerCase()).replace(/[^\p{L}\p{N}]/gu, '');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_-])${[...letters].join('[^\\p{L}\\p{N}]*')}(?![\\p{L}\\p{N}_-])`, 'iu');
  return (line) => pattern.test(line.replace(/\\[nrt]|(?<=[\s<])data-/g, ' '));
}

export class SourcePlaces {
  readonly originals: OriginalPlaces;
  /** The reason with the place that a user would look at. Many decisions share one reason. */
  readonly ofReason = memoised((reason: Reason) => this.#withOriginal(this.#withUsersLine(reason)));
  /** The pages that an earlier task has changed. */
  readonly #edited: Set<string>;
  readonly #finders = memoised(finderOf);
  readonly #lines = memoised((file: string) => this.#original(file).split('\n'));
  readonly #lineMaps = memoised((file: string) => lineMap(this.#original(file), this.site.bytes(file).toString()));

  /** `site` is as the purger read it. */
  constructor(readonly site: Site) {
    this.originals = new OriginalPlaces(site);
    this.#edited = new Set(
      [...site.changed].filter((file) => isMarkup(file) && site.isHeld(file) && site.versions(file).original),
    );
  }

  #withOriginal(reason: Reason): Reason {
    const { file, line, subject = '' } = reason;
    if (file === undefined || line === undefined) return reason;
    const original = this.originals.inScript(this.#pathOf(file), line, (text) => columnOf(text, subject));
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
    for (const page of this.#edited) {
      const text = this.#original(page);
      const at = text.indexOf(code);
      if (at !== -1) return { file: this.site.name(page), line: text.slice(0, at).split('\n').length + line - 1 };
    }
    return undefined;
  }

  #withUsersLine(reason: Reason): Reason {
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

export const isElsewhere = (original: OriginalPlace | undefined, { file, line }: Place) =>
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
