import type { Edit } from '../base/edits.js';
import { mapOfMarks, type Origin, type SourceMark } from '../base/source-maps.js';
import { UTF8 } from '../site/encoding.js';
import { WinnowError } from '../base/errors.js';
import { FILE_LIMIT, LIMITS } from '../base/limits.js';
import type { Site } from '../site/site.js';
import { isRemoteUrl } from '../base/urls.js';
import type { Segment, KeptImport, SourceSegment } from './segments.js';
import type { ImportCondition, SourceSheet } from './sources.js';
import { parseCss } from '../css/parse.js';
import { isComment, splitTokens, trimSpace } from '../css/tokens.js';
import { escapeUrl } from '../css/urls.js';

/** A file that joining has made, as the arguments of `Site.write`. */
export interface JoinedFile {
  file: string;
  text: string;
  options: Parameters<Site['write']>[2];
}

const NOT_ASCII = /[^\0-\x7f]/;
/** Where a selector, a declaration, a value or a line may start. The source map has an entry for each. */
const MAPPED_POSITION = /(?<=^|[{};:,/\n])[ \t\r\f]*(?=\S)/g;

/** A `media` attribute may hold anything; a value that would break out of the at-rule becomes one that matches nothing. */
function mediaList(media: string): string {
  const { nodes, closing } = parseCss(`@media ${media}{}`);
  const isWhole = !closing && nodes.length === 1 && !splitTokens(media).some((token) => /^[{};]$/.test(token));
  return isWhole ? trimSpace(media) : 'not all';
}

function blocksOf({ media, supports, layer }: ImportCondition): string[] {
  return [
    ...(media === undefined ? [] : [`@media ${mediaList(media)} {\n`]),
    ...(supports === undefined ? [] : [`@supports (${supports}) {\n`]),
    ...(layer === undefined ? [] : [`@layer ${layer && `${layer} `}{\n`]),
  ];
}

/** One statement holds any number of layers and feature tests, but only one media list. */
function importStatement({ url, conditions }: KeptImport): string {
  const all = (key: keyof ImportCondition) => conditions.flatMap((condition) => condition[key] ?? []);
  const [layers, tests, [media]] = [all('layer'), all('supports'), all('media')];
  const test = tests.length > 1 ? tests.map((each) => `(${each})`).join(' and ') : tests[0];
  const words = [
    `@import url("${escapeUrl(url, '"')}")`,
    layers.length && `layer(${layers.join('.')})`,
    test && `supports(${test})`,
    media && mediaList(media),
  ];
  return `${words.filter(Boolean).join(' ')};`;
}

/** How many of the sorted edits start before `offset`. */
function countBefore(edits: readonly Edit[], offset: number): number {
  let low = 0;
  for (let high = edits.length; low < high;) {
    const middle = (low + high) >> 1;
    if (edits[middle]!.start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Prints segments that are already in a valid order as the text of one file. */
export class SheetWriter {
  #text = '';
  /** The conditions whose blocks are open at the end of the text. */
  #open: ImportCondition[] = [];
  #charset: string | undefined;
  #dependsOnEncoding = false;
  readonly #marks: SourceMark[] = [];
  readonly #origins = new Map<SourceSheet, Origin>();

  constructor(
    readonly site: Site,
    readonly file: string,
    readonly edits: ReadonlyMap<SourceSheet, readonly Edit[]>,
    readonly banner?: (file: string) => string,
  ) {}

  print(segments: readonly Segment[]): JoinedFile {
    const { site, file } = this;
    for (const segment of segments) {
      if (segment.source) this.#addSource(segment);
      else this.#addImport(segment);
      if (this.#text.length > LIMITS.fileBytes) {
        throw new WinnowError(`would be larger than the limit of ${FILE_LIMIT}`, {
          file: site.name(file),
        });
      }
    }
    this.#enter([]);
    const charset = this.#charset ?? (this.#dependsOnEncoding ? 'UTF-8' : undefined);
    const head = charset ? `@charset "${charset}";\n` : '';
    const text = head + this.#text;
    const marks = this.#marks.map((mark) => ({ ...mark, at: mark.at + head.length }));
    site.loadAs(file, 'sheet');
    // Without front matter, a site generator would not fill the sheet in.
    const frontMatter = segments
      .map(({ source }) => (source?.isFile ? site.frontMatter(source.from) : ''))
      .find(Boolean);
    const map = site.sourceMaps ? mapOfMarks(text, marks) : undefined;
    return { file, text, options: { encoding: UTF8, frontMatter, map } };
  }

  #addImport(kept: KeptImport): void {
    const statement = kept.written ?? importStatement(kept);
    this.#dependsOnEncoding ||= NOT_ASCII.test(statement);
    this.#text += `${statement}\n`;
  }

  #addSource({ source, start, end, conditions, holds, isBody }: SourceSegment): void {
    // Comments open no block, as an import may yet follow them.
    this.#enter(holds === 'comments' ? conditions.slice(0, this.#sharedDepth(conditions)) : conditions);
    if (isBody) this.#noteEncoding(source);
    const banner = isBody && source.isFile && this.banner?.(source.from).trimEnd();
    if (banner) this.#text += `${banner}\n`;
    let at = start;
    const edits = this.edits.get(source)!;
    for (const edit of edits.slice(countBefore(edits, start), countBefore(edits, end))) {
      this.#copy(source, at, edit.start);
      this.#text += edit.text;
      this.#dependsOnEncoding ||= NOT_ASCII.test(edit.text);
      at = edit.end;
    }
    this.#copy(source, at, end);
    if (end > start && source.outline.text[end - 1] !== '\n') this.#text += '\n';
  }

  #sharedDepth(conditions: ImportCondition[]): number {
    const depth = conditions.findIndex((condition, index) => condition !== this.#open[index]);
    return depth === -1 ? conditions.length : depth;
  }

  /** Closes and opens blocks so that exactly these conditions hold. Shared ones stay open, as an anonymous layer must. */
  #enter(conditions: ImportCondition[]): void {
    const shared = this.#sharedDepth(conditions);
    this.#text += '}\n'.repeat(this.#open.slice(shared).flatMap(blocksOf).length);
    this.#text += conditions.slice(shared).flatMap(blocksOf).join('');
    this.#open = conditions;
  }

  #copy(source: SourceSheet, start: number, end: number): void {
    const { text } = source.outline;
    const copied = text.slice(start, end);
    if (this.site.sourceMaps && source.isFile) {
      const origin = this.#origins.get(source) ?? { file: source.from, text: this.site.text(source.from) };
      this.#origins.set(source, origin);
      for (const { index, 0: space } of copied.matchAll(MAPPED_POSITION)) {
        this.#marks.push({
          at: this.#text.length + index + space.length,
          origin,
          offset: start + index + space.length,
        });
      }
    }
    this.#text += copied;
  }

  /** Undeclared UTF-8 is copied byte for byte and reads as it did. Any other text needs the result to say what it is. */
  #noteEncoding({ outline: { text, nodes }, isFile, from }: SourceSheet): void {
    const statement = nodes.find((node) => node.type === 'at-rule' && node.name === 'charset');
    if (statement) this.#charset ??= /"(utf-8)"/i.exec(text.slice(statement.start, statement.end))?.[1] ?? 'UTF-8';
    const encoding = isFile && !isRemoteUrl(from) ? this.site.encoding(from) : undefined;
    if (this.#dependsOnEncoding || (encoding?.name === 'utf-8' && !encoding.declared) || !NOT_ASCII.test(text)) return;
    this.#dependsOnEncoding = splitTokens(text).some((token) => !isComment(token) && NOT_ASCII.test(token));
  }
}

/** Joining itself changes nothing in the site. This writes its results, and returns their paths in the order given. */
export function writeJoined(site: Site, joined: readonly JoinedFile[]): string[] {
  // A file that replaces another comes last, so that the source maps of the rest still lead through the one replaced.
  const replaces = ({ file }: JoinedFile) => Number(site.exists(file));
  for (const { file, text, options } of joined.toSorted((a, b) => replaces(a) - replaces(b)))
    site.write(file, text, options);
  return joined.map(({ file }) => file);
}
