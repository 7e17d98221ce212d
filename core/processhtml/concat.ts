// The `concat` option: joins the sheets that pages link, with no block to say so. Only neighbouring links are joined,
// since anything that adds styles between them must keep its place in the cascade.
//
//   <link a> <link b> <style>…</style> <link c>    gives    <link all.css> <style>…</style> <link all-2.css>
import path from 'node:path';
import { joinSheets, writeJoined, type JoinPart } from '../join/index.js';
import { readAssets, urlOf } from '../html/assets.js';
import { attributeOf, type StartTag } from '../html/scan.js';
import { listIn } from '../base/collections.js';
import type { Edit, Range } from '../base/edits.js';
import { UsageError } from '../base/errors.js';
import type { Site } from '../site/site.js';
import { relativeUrl } from '../base/urls.js';
import { breakBefore } from './blocks.js';
import { FreeNames, problemWithTarget } from './names.js';
import { OutsideFiles } from './outside-files.js';
import { contextOf, linkedFile, type PageContext } from '../graph/linked-tags.js';
import { isTemplatePage } from './pages.js';
import { inheritEncoding, noteJoinedSheets, sheetParts } from './runs.js';
import { obstacleOf, readItems, type MarkupItem } from './items.js';
import { linkingTag, sharedLoading, type PrintedAttribute } from './loading.js';

type JoinableLink = Range & { tag: StartTag; file: string };

/** One stretch of links in one page. */
interface ListUse {
  page: string;
  /** The link that gives way to the joined one. */
  first: Range;
  /** The edits that delete the others. */
  removals: Edit[];
  attributes: PrintedAttribute[];
  /** The folder that its URL starts from; undefined for a URL from the web root. */
  folder: string | undefined;
}

/** The sheets of one joined file, and the places that link them. */
interface SheetList {
  parts: JoinPart[];
  uses: ListUse[];
}

/** Words by which a script may add a sheet. */
const ADDS_STYLES = /document\s*\.\s*write|stylesheet|<style|createElement\(\s*["'`](style|link)/i;
const mayAddStyles = (code: string) => ADDS_STYLES.test(code);

/** These also find sheets in `<noscript>` and conditional comments, and a preload that turns into one. */
const MENTIONS_STYLES = /<style|stylesheet/i;

/**
 * Replaces each stretch of links to local sheets by one link. Equal stretches share a file. The one that saves the
 * most requests is called `name`, which is relative to the root; the others are numbered.
 */
export function concatSheets(site: Site, pages: readonly string[], name: string): void {
  const target = path.join(site.root, path.isAbsolute(name) && site.allows(name) ? site.name(name) : name);
  const problem = problemWithTarget(site, name, target, 'sheet');
  if (problem) throw new UsageError(`concat: "${name}" ${problem}`);

  const { lists, stillLinked } = findLists(site, pages);
  const names = new FreeNames(site);
  const edits = new Map<string, Edit[]>();
  const weight = ({ parts, uses }: SheetList) => parts.length * uses.length;
  const outputs = lists
    .sort((a, b) => weight(b) - weight(a))
    .map(({ parts, uses }, index) => {
      const { file } = names.take(target, index > 0 || stillLinked.has(target));
      for (const { page, removals, first, attributes, folder } of uses) {
        const url = folder === undefined ? `/${relativeUrl(site.webRoot, file)}` : relativeUrl(folder, file);
        const link = { ...first, text: linkingTag('sheet', url.replaceAll('&', '&amp;'), attributes) };
        for (const edit of [link, ...removals]) listIn(edits, page).push(edit);
      }
      return { file, parts };
    });
  const joined = outputs.flatMap(({ file, parts }) => joinSheets(site, parts, file, { rebaseTo: path.dirname(file) }));
  for (const { file, parts } of outputs) noteJoinedSheets(site, file, parts);
  const outside = new OutsideFiles(site);
  for (const file of writeJoined(site, joined)) outside.copyForSheet(file);
  for (const [page, pageEdits] of edits) site.edit(page, pageEdits);

  if (!outputs.length) site.warn('not-bundled', `${name} was not made: no page links a local sheet that can be joined`);
  if (outputs.length > 1) {
    const reason = 'the pages link different sheets, or other styles stand between their links';
    site.warn('numbered-bundle', `${name} is written as ${outputs.length} numbered files: ${reason}`);
  } else if (outputs[0] && outputs[0].file !== target) {
    site.warn(
      'numbered-bundle',
      `${name} is written as ${site.name(outputs[0].file)}: a page still needs that file as it is`,
    );
  }
}

function findLists(site: Site, pages: readonly string[]): { lists: SheetList[]; stillLinked: Set<string> } {
  const lists = new Map<string, SheetList>();
  const stillLinked = new Set<string>();
  for (const page of [...new Set(pages)].sort()) {
    const text = site.text(page);
    const context = contextOf(site, page, text);
    const stretches = stretchesOf(context, text);
    const joined = new Set(stretches.flat().map(({ start }) => start));
    for (const { tag, kind } of readAssets(text).assets) {
      const file = kind === 'sheet' && !joined.has(tag.start) && linkedFile(context, tag);
      if (file) stillLinked.add(file);
    }
    for (const links of stretches) {
      const attributes = sharedLoading(links.map(({ tag }) => tag));
      const parts = sheetParts(
        context,
        links.map(({ file, tag }) => ({ source: { file }, tag })),
      );
      const key = JSON.stringify(parts);
      if (!lists.has(key)) lists.set(key, { parts, uses: [] });
      const [first, ...others] = links;
      lists.get(key)!.uses.push({
        page,
        first: { start: first!.start, end: first!.end },
        removals: others.map((link) => removalOf(text, link)),
        attributes,
        // Such a page may be served at any depth, as an error page or a partial is.
        folder: links.every(({ tag }) => urlOf(tag)!.trim().startsWith('/')) ? undefined : path.dirname(context.base),
      });
    }
  }
  return { lists: [...lists.values()], stillLinked };
}

/** Links can be joined when nothing that takes part in the cascade stands between them. */
function stretchesOf(context: PageContext, text: string): JoinableLink[][] {
  const stretches: JoinableLink[][] = [[]];
  const nonceOf = (tag: StartTag) => attributeOf(tag, 'nonce')?.value;
  for (const item of readItems(text, isTemplatePage(context.page, text))) {
    const { tag, start, end } = item;
    const file = item.asset === 'sheet' && !obstacleOf(item) ? linkedFile(context, tag!) : undefined;
    const previous = stretches.at(-1)!.at(-1);
    if (previous && (file ? nonceOf(previous.tag) !== nonceOf(tag!) : separates(context, text, item)))
      stretches.push([]);
    if (!file) continue;
    inheritEncoding(context, file, 'sheet', tag);
    stretches.at(-1)!.push({ start, end, tag: tag!, file });
  }
  return stretches.filter((links) => links.length);
}

/** Whether the links before and after the item must stay apart. */
function separates(context: PageContext, text: string, item: MarkupItem): boolean {
  const { tag, asset, isTemplated, isDirective } = item;
  const source = text.slice(item.start, item.end);
  if (asset === 'script') {
    if (urlOf(tag!) === undefined) return isTemplated || mayAddStyles(source);
    // It runs when the links are in place, and cannot write between them.
    if (['defer', 'async'].some((name) => attributeOf(tag!, name))) return false;
    const file = linkedFile(context, tag!);
    return !file || context.site.memoize(file, mayAddStyles);
  }
  return isTemplated || isDirective || asset === 'sheet' || MENTIONS_STYLES.test(source);
}

/** Takes the link's line along when nothing else stands before it there. */
function removalOf(text: string, { start, end }: Range): Edit {
  let at = start;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  const lineBreak = breakBefore(text, at);
  return { start: lineBreak ? at - lineBreak : start, end, text: '' };
}
