import type { JoinPart } from '../join/index.js';
import type { StartTag } from '../html/scan.js';
import type { Site } from '../site/site.js';
import type { PageContext } from '../graph/linked-tags.js';
import type { TagSource } from './runs.js';
import { mediaOf } from './loading.js';

/** The parts to join for some tags. A `media` that all the tags share is left out, since it goes on the tag that replaces them. */
export function sheetParts(
  { site, base }: PageContext,
  run: readonly { source: TagSource; tag?: StartTag }[],
): JoinPart[] {
  const medias = run.map(({ tag }) => tag && mediaOf(tag));
  const isShared = new Set(medias).size === 1;
  return run.map(({ source }, index) => {
    const media = isShared ? undefined : medias[index];
    if ('url' in source) return { url: source.url, media };
    if ('code' in source) return { css: source.code, from: base, media };
    const { file, servedAs = file } = source;
    return servedAs === file ? { file, media } : { css: site.text(file), from: servedAs, media };
  });
}

/** Records what a sheet is joined from, so that a report can name each rule's own file. Call it before the write. */
export function noteJoinedSheets(site: Site, file: string, parts: readonly JoinPart[]): void {
  const files = parts.flatMap((part) => ('file' in part ? [{ file: part.file, text: site.text(part.file) }] : []));
  site.joinedFrom.set(file, files);
}
