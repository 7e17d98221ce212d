import path from 'node:path';
import type { JoinPart } from '../join/index.js';
import { rebase } from '../css/urls.js';
import type { StartTag } from '../html/scan.js';
import { digest } from '../site/cache.js';
import type { Site } from '../site/site.js';
import type { PageContext } from '../graph/linked-tags.js';
import type { TagSource } from './runs.js';
import { mediaOf } from './items.js';

/** A `media` that all the tags share is left out, since it goes on the tag that replaces them. */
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

/** Words for people, then after a NUL whatever else tells this part of `target` from another. */
export function identityOfSheet(site: Site, part: JoinPart, target: string): string {
  const condition = part.media ? ` for ${part.media}` : '';
  if ('css' in part)
    return `a <style>${condition}\0${digest(rebase(part.css, part.from, path.dirname(target)).trim())}`;
  return ('url' in part ? part.url : site.name(part.file)) + condition;
}

/** Records what a sheet is joined from, so that a report can name each rule's own file. Call it before the write. */
export function noteJoinedSheets(site: Site, file: string, parts: readonly JoinPart[]): void {
  const files = parts.flatMap((part) => ('file' in part ? [{ file: part.file, text: site.text(part.file) }] : []));
  site.joinedFrom.set(file, files);
}
