// The `sourceMappingURL` comments of sheets and scripts: reading the maps that they name, and writing new ones.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Range } from '../base/edits.js';
import { decode, UTF8 } from '../site/encoding.js';
import { messageOf } from '../base/errors.js';
import { onDemand } from '../base/on-demand.js';
import { isRecord } from '../base/options.js';
import { resolveUrl } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { withSources, type SourceMap } from '../base/source-maps.js';
import { isRemoteUrl, relativeUrl, toPosix, urlPath } from '../base/urls.js';
import { parseCss, walkCss } from './parse.js';

const MAP_COMMENT = /^\/[*/]\s*[#@]\s*sourceMappingURL=/;

export const isMapComment = (comment: string): boolean => MAP_COMMENT.test(comment);

function commentsInSheet(text: string): Range[] {
  const comments: Range[] = [];
  walkCss(parseCss(text).nodes, (node) => {
    if (node.type === 'comment' && isMapComment(text.slice(node.start, node.end))) comments.push(node);
  });
  return comments;
}

/** Only a comment that ends the script counts; the same words further up may stand in a string. */
function commentsInScript(text: string): Range[] {
  const start = text.lastIndexOf('/', text.lastIndexOf('sourceMappingURL='));
  const tail = /^(?:\/\/[#@] ?sourceMappingURL=[^\s'"`]*|\/\*[#@] ?sourceMappingURL=[^\s*]* ?\*\/)(?=\s*$)/;
  const at = text[start - 1] === '/' && text[start + 1] !== '*' ? start - 1 : start;
  const comment = tail.exec(text.slice(at))?.[0];
  return comment ? [{ start: at, end: at + comment.length }] : [];
}

function commentsIn(site: Site, file: string, text: string): Range[] {
  const read = site.kind(file) === 'script' ? commentsInScript : commentsInSheet;
  return text.includes('sourceMappingURL=') ? read(text) : [];
}

const mapComments = (site: Site, file: string): Range[] => site.reading(file, (text) => commentsIn(site, file, text));

const urlIn = (text: string, { start, end }: Range): string =>
  text.slice(start, end).replace(MAP_COMMENT, '').replace(/\*\/$/, '').trim();

/** The file's text before any task ran. Undefined for a file that a task created. */
export function originalText(site: Site, file: string): string | undefined {
  const { contents, original } = site.versions(file);
  return contents === original ? site.text(file) : original && decode(original.bytes, site.encoding(file));
}

/** Gives the site the file's contents and map as they are now, whenever the returned function is called. */
export function snapshot(site: Site, file: string, map = site.sourceMap(file)): () => void {
  // What came as a string stays decoded, whatever it declares.
  const contents = site.encoding(file) === UTF8 ? site.wholeText(file) : site.bytes(file);
  return () => site.provide(file, contents, map);
}

function readMap(site: Site, url: string, from: string): SourceMap {
  const inline = /^data:[^,]*?(;base64)?,/i.exec(url);
  if (inline) {
    const data = url.slice(inline[0].length);
    return parseMap(inline[1] ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data), from);
  }
  const target = resolveUrl(site, url, from);
  if (target.type !== 'file')
    throw new Error(`"${url}" ${target.type === 'missing' ? 'was not found' : 'is not in the site'}`);
  return parseMap(originalText(site, target.file) ?? '', target.file);
}

function parseMap(json: string, location: string): SourceMap {
  const parsed: unknown = JSON.parse(json.replace(/^\)\]\}'.*/, ''));
  const isFlat = isRecord(parsed) && typeof parsed.mappings === 'string' && Array.isArray(parsed.sources);
  if (!isRecord(parsed) || parsed.version !== 3 || !(isFlat || Array.isArray(parsed.sections))) {
    throw new Error('it is not a version 3 source map');
  }
  const { AnyMap, decodedMappings, encodedMappings } = onDemand.traceMapping();
  const map = new AnyMap(json.slice(json.indexOf('{')));
  const isSound = (segment: number[]) =>
    segment.length === 1 || (segment[1]! in map.sources && segment.every((field) => field >= 0));
  if (!decodedMappings(map).every((line) => line.every(isSound))) throw new Error('its mappings are damaged');
  const sources = map.resolvedSources.map((source) => (source.startsWith('file:') ? fileURLToPath(source) : source));
  const { names, sourcesContent } = map;
  return withSources({ version: 3, sources, sourcesContent, names, mappings: encodedMappings(map) }, (source) =>
    isRemoteUrl(location) ? new URL(source, location).href : path.resolve(path.dirname(location), urlPath(source)),
  );
}

/** The map that a comment in `text`, the file's original text, names. One that is missing or damaged is as good as none. */
export function readNamedMap(site: Site, file: string, text: string): SourceMap | undefined {
  try {
    const comment = commentsIn(site, file, text).at(-1);
    return comment && readMap(site, urlIn(text, comment), file);
  } catch {
    return undefined;
  }
}

/** Attaches the map that the file's `sourceMappingURL` comment names. Does nothing once the file has a map or has changed. */
export function loadSourceMap(site: Site, file: string): void {
  if (!site.sourceMaps || site.sourceMap(file) || site.changed.has(file)) return;
  const comment = mapComments(site, file).at(-1);
  if (!comment) return;
  try {
    snapshot(site, file, readMap(site, urlIn(site.text(file), comment), file))();
  } catch (error) {
    site.warn('source-map', `the source map was not used: ${messageOf(error)}`, site.place(file, comment.start));
  }
}

export interface SettleOptions {
  /** Where a site file will be written. Default: where it is. */
  destination?: (file: string) => string;
  /** Whether maps hold the text of their sources. Default: true. */
  inlineSources?: boolean;
  /** Whether to write `FILE.map` and name it in a comment. Default: `site.sourceMaps`. False where the caller takes the maps. */
  writeMaps?: boolean;
  /** Default: all that have changed. */
  files?: string[];
}

/** Ends a job: no changed sheet or script names a stale map, and each names its new one if maps are wanted. */
export function settleSourceMaps(site: Site, options: SettleOptions = {}): void {
  const { destination = (file) => file, inlineSources = true, writeMaps = site.sourceMaps } = options;
  for (const file of options.files ?? [...site.changed]) {
    const kind = site.kind(file);
    if (kind !== 'sheet' && kind !== 'script') continue;
    const edits = mapComments(site, file).map(({ start, end }) => ({ start, end, text: '' }));
    const isMapped = writeMaps && site.sourceMap(file) !== undefined;
    if (isMapped) {
      const text = site.text(file);
      const name = `sourceMappingURL=${relativeUrl(path.dirname(file), `${file}.map`)}`;
      const comment = kind === 'sheet' ? `${parseCss(text).closing}\n/*# ${name} */` : `\n//# ${name}`;
      edits.push({ start: text.length, end: text.length, text: comment });
    }
    site.edit(file, edits);
    if (!isMapped) continue;
    const folder = path.dirname(destination(file));
    const { sourcesContent, ...map } = withSources(site.sourceMap(file)!, (source) =>
      toPosix(path.relative(folder, source)).replace(/[%?#]/g, encodeURIComponent),
    );
    const json = JSON.stringify({ ...map, file: path.basename(file), ...(inlineSources && { sourcesContent }) });
    site.write(`${file}.map`, json, { encoding: UTF8 });
  }
}
