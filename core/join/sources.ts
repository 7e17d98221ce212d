// Reads the sheets to be joined, and all that they import, into a tree. A sheet that is loaded several times under the
// same conditions is needed only in its last place, which wins the cascade:
//
//   a.css and b.css both import reset.css    the result holds a, reset, b
import { handedDown } from '../site/encoding.js';
import { WinnowError, type Place } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { locator } from '../base/lines.js';
import { followLink, type Target } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { parseClosed } from '../css/closed.js';
import { readImports, type CssImport } from '../css/imports.js';
import { loadSourceMap } from '../css/map-comments.js';
import type { Outline } from '../css/parse.js';

/** A site file, inline text whose URLs are relative to the file `from`, or a sheet that was not read. */
export type JoinPart =
  { file: string; media?: string } | { css: string; from: string; media?: string } | { url: string; media?: string };

export type ImportCondition = Pick<CssImport, 'layer' | 'supports' | 'media'>;

/** A sheet that was read. */
export interface SourceSheet {
  /** The file that its URLs are relative to. */
  from: string;
  isFile: boolean;
  outline: Outline;
  imports: CssImport[];
  place: (offset: number) => Place;
}

/**
 * One place at which a sheet is loaded, under the conditions of the link and the imports that lead to it, outermost
 * first. Without a `source` the sheet was not read, and stays an import.
 */
export type ImportNode = { conditions: ImportCondition[] } & (
  | { source: SourceSheet; parent?: ImportNode; imported?: ImportNode[]; isNeeded?: boolean }
  | { source?: undefined; url: string; parent?: ImportNode; statement?: CssImport }
);

/** Imports under ever different conditions multiply, and no copy can stand for another. */
const MOST_IMPORTS = 50_000;

/** After a block or a comment, or with no text at all. */
const ENDS_AS_CSS = /(\}|\*\/|^)$/;

/** Adds a condition, unless it says nothing new. */
function under(outer: ImportCondition[], { layer, supports, media }: ImportCondition): ImportCondition[] {
  const isImplied = !media?.trim() || /^\s*all\s*$/i.test(media) || outer.some((other) => other.media === media);
  const condition = { layer, supports, media: isImplied ? undefined : media };
  return Object.values(condition).some((value) => value !== undefined) ? [...outer, condition] : outer;
}

/** Reads the parts and what they import, and works out in which of its places the cascade needs each sheet. */
export class ImportTree {
  readonly roots: ImportNode[];
  readonly sources: SourceSheet[] = [];
  /** The imports that lead to no file of the site. */
  readonly unread: { url: string; target: Target; place: Place }[] = [];
  readonly #files = new Map<string, SourceSheet>();
  #importCount = 0;

  constructor(
    readonly site: Site,
    parts: readonly JoinPart[],
    readonly inlines: (file: string) => boolean,
  ) {
    this.roots = parts.map((part) => {
      const conditions = under([], { media: part.media });
      if ('url' in part) return { conditions, url: part.url };
      if ('file' in part) return { conditions, source: this.#read(part.file) };
      return { conditions, source: this.#add(part.from, false, parseClosed(part.css)) };
    });
    // Of equal places the last wins the cascade. The first matters too where it sets the order of layers.
    this.#markNeeded(this.roots, true, new Map(), 0);
    const hasLayers = ({ outline, imports }: SourceSheet) =>
      /@layer/i.test(outline.text) || imports.some(({ layer }) => layer !== undefined);
    if (this.sources.some(hasLayers)) this.#markNeeded(this.roots, false, new Map(), 0);
  }

  /** Marks the first place, in the direction given, of each sheet under each set of conditions. */
  #markNeeded(nodes: ImportNode[], backwards: boolean, met: Map<SourceSheet, Set<string>>, depth: number): void {
    for (const node of backwards ? nodes.toReversed() : nodes) {
      if (!node.source || isCycle(node, node.source)) continue;
      const keys = met.get(node.source) ?? new Set();
      const key = JSON.stringify(node.conditions);
      if (keys.has(key)) continue;
      met.set(node.source, keys.add(key));
      if (depth > LIMITS.importDepth) {
        throw new WinnowError(
          `imports are nested deeper than the limit of ${LIMITS.importDepth}`,
          node.source.place(0),
        );
      }
      node.isNeeded = true;
      node.imported ??= node.source.imports
        .filter(({ effective }) => effective)
        .map((statement) => this.#follow(statement, node, node.source));
      this.#markNeeded(node.imported, backwards, met, depth + 1);
    }
  }

  #follow(statement: CssImport, parent: ImportNode, { from, place, isFile }: SourceSheet): ImportNode {
    const { site } = this;
    if (++this.#importCount > MOST_IMPORTS) {
      throw new WinnowError(
        `more than the limit of ${MOST_IMPORTS} imports lead into one sheet`,
        place(statement.start),
      );
    }
    const conditions = under(parent.conditions, statement);
    const target = followLink(site, statement.url, from, place(statement.start));
    if (target.type !== 'file') this.unread.push({ url: statement.url, target, place: place(statement.start) });
    if (target.type !== 'file' || !this.inlines(target.file))
      return { conditions, parent, statement, url: statement.url };
    const encoding = isFile || site.exists(from) ? site.encoding(from) : undefined;
    site.loadAs(target.file, 'sheet', encoding && handedDown(encoding));
    return { conditions, parent, source: this.#read(target.file) };
  }

  #read(file: string): SourceSheet {
    if (!this.#files.has(file)) {
      this.site.loadAs(file, 'sheet');
      loadSourceMap(this.site, file);
      const source = this.#add(file, true, this.site.reading(file, parseClosed));
      this.#files.set(file, source);
      this.#warnOfLostText(source);
    }
    return this.#files.get(file)!;
  }

  /** Joining leaves out the text that follows a sheet's last rule, which is all of a file that is not CSS. */
  #warnOfLostText({ from, outline, place }: SourceSheet): void {
    const { site } = this;
    // After a change the places would be wrong, and the task that made it has reported the right ones.
    if (site.changed.has(from) || ENDS_AS_CSS.test(site.text(from).trimEnd().slice(-2))) return;
    for (const { offset, message } of outline.problems) site.warn('css-syntax', message, place(offset));
  }

  #add(from: string, isFile: boolean, outline: Outline): SourceSheet {
    const locate = locator(outline.text);
    const place = (offset: number) => ({ file: this.site.name(from), ...(isFile && locate(offset)) });
    const source = { from, isFile, outline, imports: readImports(outline), place };
    this.sources.push(source);
    return source;
  }
}

/** Browsers skip an import of a sheet that is itself on the way to it. */
function isCycle(node: ImportNode, source: SourceSheet): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) if (outer.source === source) return true;
  return false;
}
