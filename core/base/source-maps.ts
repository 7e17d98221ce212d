import path from 'node:path';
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
