import path from 'node:path';
import { joinSheets, type JoinPart } from '../join/index.js';
import { isMapComment } from '../css/map-comments.js';
import { parseCss } from '../css/parse.js';
import { findUrls, rebaseEdits } from '../css/urls.js';
import { editsForScript, escapeForStyle } from '../html/raw-text.js';
import type { StartTag } from '../html/scan.js';
import { applyEdits } from '../base/edits.js';
import { escapeUnencodable } from '../site/encoding.js';
import type { BuildBlock } from './blocks.js';
import { joinScripts, type ScriptPart } from './join-scripts.js';
import { sheetParts, type AssetBlock, type TagSource } from './runs.js';
import { isModule, printAttributes, sharedLoading } from './loading.js';

/** The `<style>` or `<script>` that holds the sources. It takes the attributes on which `tags` agree. */
export function inlineElement(
  assets: AssetBlock,
  { indent, scoped }: BuildBlock,
  sources: readonly { source: TagSource; tag?: StartTag }[],
  tags: readonly StartTag[],
  finishCss: (css: string) => string,
): string {
  const { site, page, kind, linefeed } = assets;
  const loading = sharedLoading(tags);
  const attributes = loading.filter(({ name }) => name !== 'defer' && name !== 'async');
  if (loading.some(({ name }) => name === 'defer') && !tags.every(isModule)) {
    site.warn('inlined-early', 'these scripts were deferred; inlined, they run where they stand', assets.place());
  }
  const code =
    kind === 'sheet'
      ? escapeForStyle(finishCss(inlineCss(assets, sheetParts(assets, sources))))
      : inlineScript(assets, sources);
  const text = escapeUnencodable(
    linefeed === '\n' ? code : code.replace(/\r\n|\r|\n/g, linefeed),
    site.encoding(page),
    kind,
  );
  const name = kind === 'sheet' ? 'style' : 'script';
  return `<${name}${scoped && kind === 'sheet' ? ' scoped' : ''}${printAttributes(attributes)}>${linefeed}${text}${indent}</${name}>`;
}

function inlineScript({ site }: AssetBlock, sources: readonly { source: TagSource }[]): string {
  const parts = sources.map(({ source }) => source as ScriptPart);
  const { code } = joinScripts(site, parts);
  return applyEdits(code, editsForScript(code, code.includes('<!--')));
}

/** Where plain concatenation keeps their meaning, the sheets stay as written but for their URLs. Else they are joined. */
function inlineCss({ site, page, base }: AssetBlock, parts: readonly JoinPart[]): string {
  const folder = path.dirname(base);
  const texts = parts.map((part, index) => {
    if ('url' in part || part.media) return undefined;
    const [text, from] = 'file' in part ? [site.text(part.file), part.file] : [part.css, part.from];
    const outline = 'file' in part ? site.reading(from, parseCss) : parseCss(text);
    const has = (name: string) => outline.nodes.some((node) => node.type === 'at-rule' && node.name === name);
    if (parts.length > 1 && (outline.closing || has('namespace') || (index > 0 && has('import')))) return undefined;
    const comments = outline.nodes.filter(
      ({ type, start, end }) => type === 'comment' && isMapComment(text.slice(start, end)),
    );
    const removals = comments.map(({ start, end }) => ({ start, end, text: '' }));
    return applyEdits(text, [...removals, ...findUrls(outline).flatMap((url) => rebaseEdits(url, from, folder))]);
  });
  if (!texts.includes(undefined)) return texts.join('\n');
  const [joined] = joinSheets(site, parts, `${page}.css`, { rebaseTo: folder, singleFile: true });
  return joined.text;
}
