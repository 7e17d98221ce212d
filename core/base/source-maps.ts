import path from 'node:path';
import { locator } from './lines.js';
import { onDemand } from './on-demand.js';
import { isAbsoluteUrl } from './urls.js';
import type { SourceMap } from '../types.js';

export type { SourceMap } from '../types.js';

/** Carries `map` further back through the maps that its sources have of their own. */
export function composeMaps(map: SourceMap, mapOfSource: (source: string) => SourceMap | undefined): SourceMap {
  if (!map.sources.some(mapOfSource)) return map;
  const composed = onDemand.remapping()(map, (source, { depth }) => (depth === 1 ? mapOfSource(source) : undefined));
  const { sources, sourcesContent, names, mappings } = composed;
  return { version: 3, sources: sources as string[], sourcesContent, names, mappings: mappings as string };
}

/** The map with the paths of its sources changed. Sources that are URLs stay. */
export function withSources(map: SourceMap, change: (source: string) => string): SourceMap {
  const isUrl = (source: string) => isAbsoluteUrl(source) && !path.isAbsolute(source);
  return { ...map, sources: map.sources.map((source) => (isUrl(source) ? source : change(source))) };
}

/** A text that output is made from. */
export interface Origin {
  file: string;
  text: string;
}

/** Says that the output at offset `at` comes from `offset` in `origin`. */
export interface SourceMark {
  at: number;
  origin: Origin;
  offset: number;
}

/** The source map of `output`. The marks are in its order. */
export function mapOfMarks(output: string, marks: readonly SourceMark[]): SourceMap {
  const { GenMapping, addSegment, setSourceContent, toEncodedMap } = onDemand.genMapping();
  const map = new GenMapping();
  const inOutput = locator(output);
  const locators = new Map<Origin, typeof inOutput>();
  for (const { at, origin, offset } of marks) {
    if (!locators.has(origin)) {
      locators.set(origin, locator(origin.text));
      setSourceContent(map, origin.file, origin.text);
    }
    const to = inOutput(at);
    const from = locators.get(origin)!(offset);
    addSegment(map, to.line - 1, to.column - 1, origin.file, from.line - 1, from.column - 1);
  }
  const { sources, sourcesContent, mappings } = toEncodedMap(map);
  return { version: 3, sources: sources as string[], sourcesContent: sourcesContent?.slice(), names: [], mappings };
}
