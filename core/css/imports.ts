// Reads a sheet's `@import` statements.
import valueParser from 'postcss-value-parser';
import type { Range } from '../base/edits.js';
import { unescapeCss } from './escapes.js';
import { KEEP_COMMENT, keptBy, KeptRanges } from './keep-comments.js';
import { parseCss, preludeOf, type AtRule, type CssNode, type Outline } from './parse.js';

/** One `@import` statement. */
export interface CssImport extends Range {
  url: string;
  /** The layer's name; empty for an anonymous layer. */
  layer?: string;
  /** What stands inside `supports(…)`. */
  supports?: string;
  media?: string;
  /** False after another rule, where browsers ignore it. */
  effective: boolean;
}

/** Whether an `@import` may still follow this node. */
export function mayPrecedeImport(node: CssNode): boolean {
  if (node.type === 'at-rule') return !node.children && node.name !== 'namespace';
  return node.type !== 'rule';
}

export function readImports({ text, nodes }: Outline): CssImport[] {
  const imports: CssImport[] = [];
  let effective = true;
  for (const node of nodes) {
    // An `@layer` statement may precede the imports, but ends them if it stands between.
    effective &&= mayPrecedeImport(node) && !(imports.length && node.type === 'at-rule' && node.name === 'layer');
    const found = node.type === 'at-rule' && node.name === 'import' && !node.children && readImport(text, node);
    if (found) imports.push({ ...found, start: node.start, end: node.end, effective });
  }
  return imports;
}

/** The URLs of the imports that a comment keeps, and with them the whole of their sheets. */
export function keptImportsIn(css: string): string[] {
  if (!KEEP_COMMENT.test(css)) return [];
  const ranges = new KeptRanges();
  const urls: string[] = [];
  let keepsNext = false;
  for (const node of parseCss(css).nodes) {
    if (node.type === 'comment') {
      const kept = keptBy(css.slice(node.start, node.end));
      if (kept === 'start' || kept === 'end') ranges.pass(kept);
      else keepsNext ||= kept !== undefined;
      continue;
    }
    const found =
      (keepsNext || ranges.isInside) && node.type === 'at-rule' && node.name === 'import' && readImport(css, node);
    if (found) urls.push(found.url);
    keepsNext = false;
  }
  return urls;
}

type Conditions = Pick<CssImport, 'url' | 'layer' | 'supports' | 'media'>;

function readImport(text: string, node: AtRule): Conditions | undefined {
  const prelude = preludeOf(text, node);
  const [address, ...rest] = valueParser(prelude).nodes.filter(({ type }) => type !== 'space' && type !== 'comment');
  const isNamed = (part: valueParser.Node | undefined, name: string) =>
    part?.type !== 'string' && part?.value.toLowerCase() === name;
  const inside = (part: valueParser.Node) => (part.type === 'function' ? valueParser.stringify(part.nodes).trim() : '');

  const url =
    address?.type === 'function' && isNamed(address, 'url') ? address.nodes[0] : address?.type === 'string' && address;
  if (!url) return undefined;
  const found: Conditions = { url: unescapeCss(url.value) };
  if (isNamed(rest[0], 'layer')) found.layer = inside(rest.shift()!);
  if (isNamed(rest[0], 'supports')) found.supports = inside(rest.shift()!);
  if (rest[0]) found.media = prelude.slice(rest[0].sourceIndex).trim();
  return found;
}
