// What must change in a sheet's text when it moves into a joined one: some statements go, and URLs are rebased.
import path from 'node:path';
import { listIn } from '../base/collections.js';
import type { Edit } from '../base/edits.js';
import type { Site } from '../site/site.js';
import { isRemoteUrl } from '../base/urls.js';
import type { SourceSheet } from './sources.js';
import { isMapComment } from '../css/map-comments.js';
import { preludeOf, valueOf, walkCss, type CssNode } from '../css/parse.js';
import { CssScanner } from '../css/scanner.js';
import { findUrls, isRelativeUrl, rebaseEdits } from '../css/urls.js';

/** Whether a top-level node does nothing where it stands, but could do harm further down a file or inside a block. */
export function isLeftOut(text: string, node: CssNode): boolean {
  if (node.type === 'comment') return isMapComment(text.slice(node.start, node.end));
  if (node.type !== 'rule' && node.type !== 'at-rule') return true;
  if (node.type === 'at-rule' && ['charset', 'import'].includes(node.name)) return true;
  const prelude = preludeOf(text, node);
  return /[};]/.test(prelude) && new CssScanner(prelude).findDelimiter(0, '};') < prelude.length;
}

/**
 * A URL in a custom property is resolved by the sheet that puts it to use, unless the property is registered.
 * Returns a function from a property and the file that sets it to the file that its URLs are relative to.
 */
function baseFinder(sources: readonly SourceSheet[]): (property: string, from: string) => string {
  const readers = new Map<string, { property: string; from: string }[]>();
  const registered = new Set<string>();
  for (const { outline, from } of sources) {
    if (!/var\(|@property/i.test(outline.text)) continue;
    walkCss(outline.nodes, (node, parent) => {
      if (node.type !== 'declaration') return;
      const value = valueOf(outline.text, node);
      if (parent?.type === 'at-rule' && parent.name === 'property' && /<(url|image)>/.test(value)) {
        registered.add(preludeOf(outline.text, parent).trim());
      }
      for (const [, name] of value.matchAll(/var\(\s*(--[^\s,()]+)/gi)) {
        listIn(readers, name!).push({ property: node.name, from });
      }
    });
  }
  return (property, from) => {
    const names = new Set(registered.has(property) ? [] : [property]);
    const users = new Set<string>();
    for (const name of names) {
      for (const reader of readers.get(name) ?? []) {
        if (reader.property.startsWith('--') && !registered.has(reader.property)) names.add(reader.property);
        else users.add(reader.from);
      }
    }
    return users.has(from) ? from : ([...users][0] ?? from);
  };
}

/** For each source, in order of position, the edits that let its rules stand in a sheet served from `rebaseTo`. */
export function editsForJoining(
  site: Site,
  sources: readonly SourceSheet[],
  target: string,
  rebaseTo: string | undefined,
) {
  const edits = new Map<SourceSheet, Edit[]>();
  const folders = new Set<string>();
  let baseOf: ReturnType<typeof baseFinder> | undefined;
  for (const source of sources) {
    const { text, nodes } = source.outline;
    const removals = nodes.filter((node) => isLeftOut(text, node)).map(({ start, end }) => ({ start, end, text: '' }));
    const kept = { ...source.outline, nodes: nodes.filter((node) => !isLeftOut(text, node)) };
    const rebased = findUrls(kept).flatMap((found) => {
      const isRelative = isRelativeUrl(found.url);
      const isVariable = isRelative && found.property.startsWith('--');
      const base = isVariable ? (baseOf ??= baseFinder(sources))(found.property, source.from) : source.from;
      if (isRelative && !isRemoteUrl(base)) folders.add(path.dirname(base));
      return rebaseEdits(found, base, rebaseTo);
    });
    edits.set(
      source,
      [...removals, ...rebased].sort((a, b) => a.start - b.start),
    );
    for (const { url, start, effective } of source.imports) {
      if (effective) continue;
      site.warn(
        'late-import',
        `browsers ignore the @import of "${url}" after other rules; it was left out`,
        source.place(start),
      );
    }
  }
  if (rebaseTo === undefined && folders.size > 1) {
    const names = [...folders].map((folder) => site.name(folder) || '.').sort();
    site.warn(
      'urls-not-rebased',
      `relative URLs from different folders (${names.join(', ')}) were left as written; set "rebaseTo" to the folder that the sheet is served from`,
      { file: site.name(target) },
    );
  }
  return edits;
}
