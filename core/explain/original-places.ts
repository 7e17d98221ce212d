// Leads from a place in a sheet or script back to the file that people edit. With this in `site.css`:
//
//   .card{top:0}.note{top:1px}
//   /*# sourceMappingURL=site.css.map */
//
// offset 12 may give `scss/_notes.scss`, line 3. Maps are read only when a place is asked for.
import path from 'node:path';
import { memoised } from '../base/collections.js';
import { locator, type Position } from '../base/lines.js';
import { onDemand } from '../base/on-demand.js';
import type { SourceMap } from '../base/source-maps.js';
import { isAbsoluteUrl } from '../base/urls.js';
import { originalText, readNamedMap } from '../css/map-comments.js';
import type { OriginalPlace } from '../types.js';
import type { Site } from '../site/site.js';
import { partFinder } from './joined-parts.js';

type OriginalFinder<From> = (from: From) => OriginalPlace | undefined;

export class OriginalPlaces {
  readonly #scripts = memoised((file: string) => this.#readScript(file));

  /** `site` is as the purger read it. */
  constructor(readonly site: Site) {}

  /** Finds the original of an offset in `text`, the sheet as the purger read it. Undefined if there is none to find. */
  inSheet(file: string, text: string): OriginalFinder<number> | undefined {
    if (this.#attachedMap(file) || !this.#isJoined(file)) return this.#throughMap(file, text);
    const partAt = partFinder(this.site, text, this.site.joinedFrom.get(file)!);
    const finderOf = memoised(({ file, text }: { file: string; text: string }): OriginalFinder<number> => {
      const locate = locator(text);
      return this.#throughMap(file, text) ?? ((offset) => ({ file: this.site.name(file), line: locate(offset).line }));
    });
    return (offset) => {
      const found = partAt(offset);
      return found && finderOf(found.part)(found.offset);
    };
  }

  /** A reason has no column, and a minified line comes from many. `columnIn` looks for the evidence in the line. */
  inScript(file: string, line: number, columnIn: (line: string) => number | undefined): OriginalPlace | undefined {
    const script = this.#scripts(file);
    if (!script) return undefined;
    const { lines, segments, find } = script;
    const column = columnIn(lines[line - 1] ?? '');
    if (column !== undefined) return find({ line, column });
    const [first, ...others] = (segments[line - 1] ?? []).filter((segment) => segment.length > 1);
    const isOneLine = first && others.every(([, source, line]) => source === first[1] && line === first[2]);
    return isOneLine ? find({ line, column: first[0] + 1 }) : undefined;
  }

  #isJoined(file: string): boolean {
    return this.site.changed.has(file) && this.site.joinedFrom.has(file);
  }

  /** A map that came with the file, or that an earlier task made. */
  #attachedMap(file: string): SourceMap | undefined {
    return this.site.sourceMaps ? this.site.sourceMap(file) : undefined;
  }

  #readScript(file: string) {
    const { site } = this;
    if (!site.isHeld(file) || site.kind(file) !== 'script') return undefined;
    const text = originalText(site, file) ?? '';
    // Reasons name the parts of a bundle, and the map of the bundle does not fit the part whose name it took.
    const map = (this.#isJoined(file) ? undefined : this.#attachedMap(file)) ?? readNamedMap(site, file, text);
    const tracer = map && this.#tracerOf(map);
    return tracer && { ...tracer, lines: text.split('\n') };
  }

  #throughMap(file: string, text: string): OriginalFinder<number> | undefined {
    const map = this.#attachedMap(file) ?? readNamedMap(this.site, file, text);
    const tracer = map && this.#tracerOf(map);
    const locate = locator(text);
    return tracer && ((offset) => tracer.find(locate(offset)));
  }

  #tracerOf({ sources, mappings }: SourceMap) {
    const { TraceMap, decodedMappings, traceSegment } = onDemand.traceMapping();
    const map = new TraceMap({ version: 3, sources, names: [], mappings });
    const segments = decodedMappings(map);
    const names = sources.map((source) => this.#nameOf(source));
    const find: OriginalFinder<Position> = ({ line, column }) => {
      const [, source, originalLine = -1] = traceSegment(map, line - 1, column - 1) ?? [];
      const file = source === undefined ? undefined : names[source];
      return file && originalLine >= 0 ? { file, line: originalLine + 1 } : undefined;
    };
    return { segments, find };
  }

  /** Sass names what it read from standard input by a data URL of the whole text. */
  #nameOf(source: string): string | undefined {
    if (path.isAbsolute(source) || !isAbsoluteUrl(source)) return this.site.name(source);
    return source.startsWith('data:') ? undefined : source;
  }
}
