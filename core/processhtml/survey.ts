// What the blocks of a page say, without applying any.
import { isStylesheetLink, readAssets } from '../html/assets.js';
import { TextError } from '../base/errors.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import type { BlockOptions } from '../types.js';
import { readBlocks, type BuildBlock } from './blocks.js';
import { BUILT_IN_TYPES, lacksValue } from './markers.js';
import { markerWord, selects, type RunOptions } from './options.js';
import { contextOf, linkedFile } from '../graph/linked-tags.js';
import { mentions } from './pages.js';

function blocksOf(page: string, text: string, options: BlockOptions): BuildBlock[] {
  try {
    return readBlocks(page, text, options);
  } catch (error) {
    // Applying the page's blocks reports this.
    if (error instanceof TextError) return [];
    throw error;
  }
}

/** The outermost blocks that will run and that replace their tags. */
function replacingBlocks(page: string, text: string, options: BlockOptions): BuildBlock[] {
  const visit = (block: BuildBlock): BuildBlock[] =>
    selects(options, block.targets) && ['css', 'js', 'remove'].includes(block.type) && !lacksValue(block)
      ? [block]
      : block.children.flatMap(visit);
  return blocksOf(page, text, options).flatMap(visit);
}

/** The blocks, at any depth, that run only for some targets. */
function targetedBlocks(site: Site, page: string, options: BlockOptions): BuildBlock[] {
  if (!mentions(site, page, `${markerWord(options)}:`)) return [];
  const mayRun = ({ type }: BuildBlock) => BUILT_IN_TYPES.has(type) || options.customBlockTypes !== undefined;
  const visit = (block: BuildBlock): BuildBlock[] => [
    ...(block.targets && mayRun(block) ? [block] : []),
    ...block.children.flatMap(visit),
  ];
  return blocksOf(page, site.text(page), options).flatMap(visit);
}

/**
 * The options for a whole site for which no target was chosen. Blocks that share a target all run, as for that target.
 * Blocks for different targets would together give a page that is meant for none, so they stay.
 */
export function withoutChosenTarget(site: Site, pages: readonly string[], options: BlockOptions): RunOptions {
  const blocks = pages.flatMap((page) =>
    targetedBlocks(site, page, options).map(({ targets, offset }) => ({ page, targets: targets!, offset })),
  );
  const [first] = blocks;
  if (!first) return options;
  const all = [...new Set(blocks.flatMap(({ targets }) => targets))];
  const shared = all.find((target) => blocks.every(({ targets }) => targets.includes(target)));
  const message = shared
    ? `no target was chosen, so the blocks for "${shared}" ran; choose one with --env ${shared}, or the option "env"`
    : `blocks are meant for different targets (${all.join(', ')}), so they were left as they are; choose one with --env NAME, or the option "env"`;
  site.warn('no-target', message, site.place(first.page, first.offset));
  return { ...options, keepsTargeted: !shared };
}

/** The path that the `css` block around a page's links names. Of several blocks, the one with the most links counts. */
export function bundleTargetOf(site: Site, page: string, options: BlockOptions = {}): string | undefined {
  if (!mentions(site, page, `${markerWord(options)}:css`)) return undefined;
  const text = site.text(page);
  const { base } = contextOf(site, page, text);
  const candidates = replacingBlocks(page, text, options).flatMap(({ type, value, body }) => {
    const target = type === 'css' && value && localPath(site, value, base);
    const { assets } = readAssets(text.slice(body.start, body.end));
    const links = assets.filter(({ tag }) => isStylesheetLink(tag)).length;
    return target && links ? [{ target, links }] : [];
  });
  return candidates.sort((a, b) => b.links - a.links)[0]?.target;
}

/** The files that pages load through tags which no block replaces. */
export function filesLinkedOutsideBlocks(site: Site, pages: readonly string[], options: BlockOptions): Set<string> {
  const files = new Set<string>();
  for (const page of pages) {
    const text = site.text(page);
    const context = contextOf(site, page, text);
    const blocks = replacingBlocks(page, text, options);
    let next = 0;
    for (const { tag } of readAssets(text).assets) {
      while (next < blocks.length && blocks[next]!.end <= tag.start) next++;
      const file = next < blocks.length && blocks[next]!.start <= tag.start ? undefined : linkedFile(context, tag);
      if (file) files.add(file);
    }
  }
  return files;
}
