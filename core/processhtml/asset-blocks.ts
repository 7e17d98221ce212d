// Applies a `css` or `js` block. Its tags give way to a tag for the file that the marker names, or with `inline` to an
// element that holds the code. If bundles are made, the tags are split into runs, and each run gets a file.
import path from 'node:path';
import { WinnowError } from '../base/errors.js';
import { followLink, localPath, resolveUrl } from '../site/resolve.js';
import { readAssets } from '../html/assets.js';
import type { StartTag } from '../html/scan.js';
import { commonFolder, isAbsoluteUrl, urlPath } from '../base/urls.js';
import type { BuildBlock } from './blocks.js';
import type { Bundles } from './bundles.js';
import { inlineElement } from './inline.js';
import type { LazyPlace, PageState } from './pages.js';
import { inheritEncoding, splitIntoRuns, type AssetBlock, type Located, type TagRun } from './runs.js';
import { allowAdvice, SearchFolders } from './search-folders.js';
import { needsCompiler, readItems } from './items.js';
import { linkingTag, sharedLoading, type PrintedAttribute } from './loading.js';

interface BlockContext {
  /** With the blocks within it applied. */
  body: string;
  /** The page or the included file that holds the block. */
  holder: string;
  includeBase: string | undefined;
  place: LazyPlace;
  bundles: Bundles | undefined;
}

const tagsOf = (run: TagRun) => run.map(({ tag }) => tag);

/** The marker's attributes, and those that the tags share and it does not name. */
function attributesFor({ attributes }: BuildBlock, tags: readonly StartTag[]): PrintedAttribute[] {
  const named = new Set(attributes.map(({ name }) => name));
  return [...sharedLoading(tags).filter(({ name }) => !named.has(name)), ...attributes];
}

/** What takes the place of a `css` or `js` block. */
export function renderAssets(page: PageState, block: BuildBlock, context: BlockContext): string {
  const { site } = page;
  const { body, place, bundles } = context;
  const { value = '', inline } = block;
  const kind = block.type === 'css' ? 'sheet' : 'script';
  const items = readItems(body, page.isTemplate);
  const tags = items.flatMap(({ asset, tag }) => (asset === kind ? [tag!] : []));
  const folders = new SearchFolders(site, path.dirname(page.base), block.searchPath);
  const find = finderFor(page, block, context, folders);
  const assets: AssetBlock = { ...page, kind, body, items, inline, place, locate, folders };

  function problemWith(target: { type: 'missing' | 'outside'; file: string }): string | undefined {
    if (target.type === 'outside')
      return `lies outside the site; to have it read, ${allowAdvice(commonFolder([page.page, target.file]))}`;
    const advice = folders.adviceFor(target.file);
    return advice && `was not found in the site; to search the folders beside it, ${advice}`;
  }

  function locate(url: string): Located {
    const target = find(url);
    if (target.type === 'file' && target.servedAs && kind === 'sheet')
      bundles?.outside.provideImports(target.file, target.servedAs, folders);
    if (target.type !== 'missing' && target.type !== 'outside')
      return !inline && target.type === 'file' && target.wrongCase ? followLink(site, url, page.base, place()) : target;
    const problem = problemWith(target);
    if (inline) throw new WinnowError(`"${url}" cannot be inlined: it ${problem ?? 'was not found'}`, place());
    if (!problem) return followLink(site, url, page.base, place());
    site.warn(target.type === 'missing' ? 'missing-file' : 'outside-root', `"${url}" ${problem}`, place());
    return target;
  }

  /** Markup that stays still needs its files, also those that only a search folder has. */
  function keepMarkup(markup: string): string {
    for (const url of bundles ? readAssets(markup).assets.flatMap(({ url }) => url ?? []) : []) {
      const target = find(url);
      if (target.type === 'file' && target.servedAs)
        bundles!.addToPage(page.page, bundles!.outside.copyWhole(target.file, target.servedAs, folders));
    }
    return markup;
  }

  function withCopies(style: string): string {
    if (!bundles) return style;
    const { css, copies } = bundles.outside.copyForStyle(style, page.base, folders);
    bundles.addToPage(page.page, copies);
    return css;
  }

  /** The whole body gives way to one element. Other elements that this loses are worth a word. */
  function replacedBy(markup: string): string {
    const lost = items.find(({ tag, asset }) => tag && asset !== kind)?.tag;
    if (lost) site.warn('dropped-markup', `the <${lost.name}> in this ${block.type} block is dropped with it`, place());
    return markup;
  }

  /** One piece on each line, at the block's indentation. */
  const lineUp = (pieces: (TagRun | string)[], render: (run: TagRun) => string) =>
    pieces
      .map((piece) => (typeof piece === 'string' ? keepMarkup(piece) : render(piece)))
      .join(page.linefeed + block.indent);
  const inlined = (run: TagRun) => inlineElement(assets, block, run, tagsOf(run), withCopies);

  if (inline) {
    const isMadeFromTags = !value || (bundles && tags.length > 0 && find(value).type === 'missing');
    if (isMadeFromTags) return lineUp(splitIntoRuns(assets), inlined);
    const target = locate(value);
    if (target.type !== 'file') throw new WinnowError(`"${value}" cannot be inlined: it is not a local file`, place());
    inheritEncoding(page, target.file, kind);
    return replacedBy(inlineElement(assets, block, [{ source: target }], tags, withCopies));
  }

  // Sources that need a compiler cannot be joined, but their bundle may have been built already.
  const isCompiled = items.some(({ tag }) => tag && needsCompiler(tag)) && tags.every(needsCompiler);
  if (!bundles || !items.length || isAbsoluteUrl(value) || (isCompiled && find(value).type === 'file')) {
    return replacedBy(linkingTag(kind, value, attributesFor(block, tags)));
  }
  const pieces = splitIntoRuns(assets);
  const urls = bundles.claim(assets, value, pieces);
  return urls
    ? lineUp(pieces, (run) => linkingTag(kind, urls.get(run)!, attributesFor(block, tagsOf(run))))
    : keepMarkup(body.trim());
}

/** Returns a function that finds the file of a URL in the block, and reports nothing. */
function finderFor(
  { site, page, base }: PageState,
  block: BuildBlock,
  { holder, includeBase }: BlockContext,
  folders: SearchFolders,
) {
  /** Folders that stand in for the page's own, as a folder of compiled files does. */
  const mirrors = [...(block.inline && includeBase ? [includeBase] : []), ...folders.named];
  return (url: string): Located => {
    const target = resolveUrl(site, url, base);
    if (isAbsoluteUrl(url)) return target;
    const servedAs = localPath(site, url, base);
    const mirrored = mirrors.map((folder) => path.join(folder, urlPath(url))).find((file) => site.exists(file));
    if (mirrored) return { type: 'file', file: mirrored, servedAs };
    // Inlining reads paths from the folder of the file that holds the block, as includes do.
    const beside = path.join(path.dirname(holder), urlPath(url));
    const looksBeside = block.inline && (holder !== page || target.type !== 'file');
    if (looksBeside && site.exists(beside)) return { type: 'file', file: beside };
    const standIn = target.type === 'missing' && folders.standInFor(target.file);
    return standIn ? { type: 'file', file: standIn, servedAs } : target;
  };
}
