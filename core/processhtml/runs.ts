// Splits the tags of a `css` or `js` block into runs: neighbours that one file can replace with no change in what the
// browser does, or when.
//
//   <script src="a.js">  <script src="b.js">      a run
//   <script src="c.js" defer>                     another, since it runs later
//   <script src="d.js" id="d">                    stays as it is, since other code may look for the tag
import path from 'node:path';
import { urlOf, type AssetKind } from '../html/assets.js';
import { attributeOf, type StartTag } from '../html/scan.js';
import type { JoinPart } from '../join/index.js';
import { handedDown } from '../site/encoding.js';
import type { Target } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { factsOf, SharedScope } from './join-scripts.js';
import type { PageContext } from '../graph/linked-tags.js';
import type { LazyPlace, PageState } from './pages.js';
import type { SearchFolders } from './search-folders.js';
import { isInert, obstacleOf, type MarkupItem } from './items.js';
import { isModule, loadingOf, mediaOf, printAttributes } from './loading.js';

/** `servedAs` is the path that the page knows the file by, when it was read from another folder. */
export type TagSource = { file: string; servedAs?: string } | { code: string } | { url: string };
export type Located = Target & { servedAs?: string };

/** Neighbouring tags that work as one. */
export type TagRun = { tag: StartTag; source: TagSource }[];

/** The body of a `css` or `js` block. */
export interface AssetBlock extends PageState {
  kind: AssetKind;
  body: string;
  items: MarkupItem[];
  /** Whether the runs go into the page rather than into files. */
  inline: boolean;
  place: LazyPlace;
  folders: SearchFolders;
  /** Finds a tag's file, and reports it when there is none. */
  locate: (url: string) => Located;
}

/** Lets a file that declares no encoding be read in the one that the tag or the page gives it. */
export function inheritEncoding({ site, page }: PageContext, file: string, kind: AssetKind, tag?: StartTag): void {
  site.loadAs(file, kind, (tag && attributeOf(tag, 'charset')?.value) ?? handedDown(site.encoding(page)));
}

/** What a block's body becomes, in order: runs, and the markup that stays as it is. */
export function splitIntoRuns(block: AssetBlock): (TagRun | string)[] {
  const pieces: (TagRun | MarkupItem)[] = [];
  let run: TagRun = [];
  let scope = new SharedScope();
  const seekers = block.kind === 'script' ? seekersIn(block) : [];
  const endRun = () => {
    if (run.length) pieces.push(run);
    run = [];
    scope = new SharedScope();
  };
  for (const item of block.items) {
    const source = item.asset === block.kind ? sourceOf(block, item, seekers) : undefined;
    if (!source) {
      // Inert markup, such as a script template, moves ahead of the run, where every script of the run finds it.
      if (!isInert(item)) endRun();
      pieces.push(item);
      continue;
    }
    const tag = item.tag!;
    const facts = block.kind === 'script' && !isModule(tag) && !('url' in source) && factsOf(block.site, source);
    if (run[0] && (!loadAlike(block, run[0].tag, tag) || (facts && !scope.admits(facts)))) endRun();
    if (facts) scope.add(facts);
    run.push({ tag, source });
  }
  endRun();
  return withMarkup(block, pieces);
}

/** Items that followed each other in the body keep what stood between them. */
function withMarkup({ body, items }: AssetBlock, pieces: readonly (TagRun | MarkupItem)[]): (TagRun | string)[] {
  const before = new Map(items.map((item, index) => [item, items[index - 1]]));
  const result: (TagRun | string)[] = [];
  pieces.forEach((piece, index) => {
    if (Array.isArray(piece)) return void result.push(piece);
    const previous = before.get(piece);
    const continues = previous && previous === pieces[index - 1];
    result.push(
      continues ? (result.pop() as string) + body.slice(previous.end, piece.end) : body.slice(piece.start, piece.end),
    );
  });
  return result;
}

function loadAlike({ inline }: AssetBlock, first: StartTag, second: StartTag): boolean {
  // Each module has a scope of its own, which only a file of imports preserves.
  if (inline && isModule(second)) return false;
  // Differing media become `@media` blocks, and inline code is never deferred.
  const irrelevant = inline ? ['media', 'defer', 'async'] : ['media'];
  const loading = (tag: StartTag) => printAttributes(loadingOf(tag).filter(({ name }) => !irrelevant.includes(name)));
  return loading(first) === loading(second);
}

/** What a tag adds to a run, or undefined if the tag must stay. */
function sourceOf(block: AssetBlock, item: MarkupItem, seekers: readonly string[]): TagSource | undefined {
  const tag = item.tag!;
  const url = urlOf(tag);
  const stays = (reason: string) => {
    const subject = url === undefined ? `an inline <${tag.name}>` : `"${url}"`;
    block.site.warn('not-joined', `${subject} keeps its own tag: ${reason}`, block.place());
    return undefined;
  };
  const obstacle = obstacleOf(item);
  if (obstacle) return stays(obstacle);
  const source = ownSource(block, tag);
  if (!source || block.kind === 'sheet' || 'url' in source) return source;
  if (!isModule(tag)) {
    const { looksAtScripts, hasImports } = factsOf(block.site, source);
    if (looksAtScripts || hasImports) return stays('it depends on its own tag or URL');
    return 'file' in source && isSoughtIn(seekers, source.file) ? stays('another script may look for it') : source;
  }
  if ('code' in source) return undefined;
  const imports = block.inline && /\bimport\b|\bfrom\s*["']/.test(block.site.text(source.file));
  return imports ? stays('it imports other modules') : source;
}

/** The texts of the block's scripts that look at script elements. */
function seekersIn(block: AssetBlock): string[] {
  return block.items.flatMap((item) => {
    if (item.asset !== 'script' || obstacleOf(item)) return [];
    const source = ownSource(block, item.tag!);
    if (!source || 'url' in source || !factsOf(block.site, source).looksAtScripts) return [];
    return 'file' in source ? block.site.text(source.file) : source.code;
  });
}

/** Whether one of the texts spells the file's name, perhaps in a regular expression. */
const isSoughtIn = (seekers: readonly string[], file: string): boolean =>
  seekers.some((text) => text.replaceAll('\\', '').includes(path.basename(file)));

function ownSource(block: AssetBlock, tag: StartTag): TagSource | undefined {
  const url = urlOf(tag);
  if (url !== undefined) return linkedSource(block, tag, url);
  return tag.content && { code: block.body.slice(tag.content.start, tag.content.end) };
}

function linkedSource(block: AssetBlock, tag: StartTag, url: string): TagSource | undefined {
  const target = block.locate(url);
  if (target.type === 'file') {
    inheritEncoding(block, target.file, block.kind, tag);
    return { file: target.file, servedAs: target.servedAs };
  }
  // An `@import` has no room for these attributes.
  const needsTag = ['integrity', 'crossorigin', 'referrerpolicy'].some((name) => attributeOf(tag, name));
  const isImportable = target.type === 'remote' && block.kind === 'sheet' && !block.inline && !needsTag;
  return isImportable && /^(https?:)?\/\//i.test(url.trim()) ? { url: url.trim() } : undefined;
}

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
