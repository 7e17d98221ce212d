import { splitList } from '../html/scan.js';
import { isRemoteUrl } from '../site/urls.js';
import type { SeenSheet, Sighting } from './page/recorder.js';

/** All that ever appeared in one target. Sources are absolute paths for local files, else URLs without a fragment. */
export interface RenderedPage {
  target: string;
  document: string;
  tags: string[];
  classes: string[];
  ids: string[];
  /** `class`, `id` and `style` included. */
  attributes: [name: string, value: string][];
  /** The texts of style attributes, and the CSS that scripts made. */
  styles: string[];
  /** Each once, in cascade order. */
  sheets: { source: string; media?: string }[];
  scripts: string[];
}

const withUnixLineEnds = (text: string) => text.replace(/\r\n?/g, '\n');

/** Joins lists that each show some sheets in order: a new sheet goes before the next one that is already placed. */
function mergeSheets(lists: SeenSheet[][], sourceOf: (url: string) => string): RenderedPage['sheets'] {
  const order: string[] = [];
  const media = new Map<string, Set<string>>();
  for (const list of lists) {
    let unplaced: string[] = [];
    for (const sheet of list) {
      const source = sourceOf(sheet.url);
      if (!media.has(source)) {
        media.set(source, new Set());
        unplaced.push(source);
      } else if (unplaced.length && order.includes(source)) {
        order.splice(order.indexOf(source), 0, ...unplaced);
        unplaced = [];
      }
      media.get(source)!.add(sheet.media.trim() || 'all');
    }
    order.push(...unplaced);
  }
  return order.map((source) => {
    const queries = media.get(source)!;
    return queries.has('all') ? { source } : { source, media: [...queries].join(', ') };
  });
}

/** Sums up a page's sightings. `markup` is the text of its documents: a `<style>` found there was made by no script. */
export function summarise(
  sightings: readonly Sighting[],
  markup: string,
  sourceOf: (url: string) => string,
): Omit<RenderedPage, 'target' | 'document' | 'scripts'> {
  const written = withUnixLineEnds(markup);
  const isScriptMade = (text: string) => !written.includes(text);
  const [tags, classes, ids, styles] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  const attributes = new Map<string, [string, string]>();
  const sheetLists: SeenSheet[][] = [];
  for (const sighting of sightings) {
    if (sighting[0] === 'tag') tags.add(sighting[1]);
    else if (sighting[0] === 'sheets') {
      sheetLists.push(
        sighting[1].filter(({ url, importer }) => isRemoteUrl(url) && (!importer || isScriptMade(importer))),
      );
    } else if (sighting[0] === 'attribute') {
      const [, name, value] = sighting;
      attributes.set(`${name} ${value}`, [name, value]);
      if (name === 'class') for (const className of splitList(value)) classes.add(className);
      if (name === 'id' && value) ids.add(value);
      if (name === 'style' && value) styles.add(value);
    } else if (sighting[0] === 'style' || isScriptMade(sighting[1])) styles.add(sighting[1]);
  }
  return {
    tags: [...tags].sort(),
    classes: [...classes].sort(),
    ids: [...ids].sort(),
    attributes: [...attributes.keys()].sort().map((key) => attributes.get(key)!),
    styles: [...styles],
    sheets: mergeSheets(sheetLists, sourceOf),
  };
}
