import { mergeInOrder, type OrderedSheet } from '../css/sheet-order.js';
import { splitList } from '../html/scan.js';
import { isRemoteUrl } from '../base/urls.js';
import type { SeenSheet, Observation } from './page/recorder.js';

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
  sheets: OrderedSheet[];
  scripts: string[];
}

const withUnixLineEnds = (text: string) => text.replace(/\r\n?/g, '\n');

/** Sums up a page's observations. `markup` is the text of its documents: a `<style>` found there was made by no script. */
export function summarise(
  observations: readonly Observation[],
  markup: string,
  sourceOf: (url: string) => string,
): Omit<RenderedPage, 'target' | 'document' | 'scripts'> {
  const written = withUnixLineEnds(markup);
  const isScriptMade = (text: string) => !written.includes(text);
  const [tags, classes, ids, styles] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  const attributes = new Map<string, [string, string]>();
  const sheetLists: SeenSheet[][] = [];
  for (const observation of observations) {
    if (observation[0] === 'tag') tags.add(observation[1]);
    else if (observation[0] === 'sheets') {
      sheetLists.push(
        observation[1].filter(({ url, importer }) => isRemoteUrl(url) && (!importer || isScriptMade(importer))),
      );
    } else if (observation[0] === 'attribute') {
      const [, name, value] = observation;
      attributes.set(`${name} ${value}`, [name, value]);
      if (name === 'class') for (const className of splitList(value)) classes.add(className);
      if (name === 'id' && value) ids.add(value);
      if (name === 'style' && value) styles.add(value);
    } else if (observation[0] === 'style' || isScriptMade(observation[1])) styles.add(observation[1]);
  }
  return {
    tags: [...tags].sort(),
    classes: [...classes].sort(),
    ids: [...ids].sort(),
    attributes: [...attributes.keys()].sort().map((key) => attributes.get(key)!),
    styles: [...styles],
    sheets: mergeInOrder(sheetLists.map((list) => list.map(({ url, media }) => ({ source: sourceOf(url), media })))),
  };
}
