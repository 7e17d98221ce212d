import { hasCssType, isCodeScript, relOf, typeOf, type AssetKind } from '../html/assets.js';
import { attributeOf, scanHtml, type HtmlToken, type StartTag } from '../html/scan.js';
import { hasServerSyntax, MASK, maskTemplateCode } from '../html/templates.js';
import type { Range } from '../base/edits.js';
import { kindOf } from '../site/kinds.js';
import { quotable } from './attribute.js';

/** A stretch of markup: a tag that loads or holds code, or whatever stands between such tags. */
export interface MarkupItem extends Range {
  /** Set for a `<link>` to a sheet, a `<style>` and a script with code. */
  asset?: AssetKind;
  /** The tag that it starts with. */
  tag?: StartTag;
  /** It holds template code, so its final text is not known yet. */
  isTemplated: boolean;
}

/** Their contents are not simply loaded, so each counts as one item. */
const WRAPPERS = new Set(['noscript', 'template', 'svg']);

/** Comments that a browser, a server or Knockout acts on. */
const ACTIVE_COMMENT = /^(?!<!--)|^<!--(\[|#|<!\[|>|\s*\/?ko\b)/;

/** Attributes that lose nothing when tags are joined; those that still matter are carried by `loadingOf`. */
const JOINABLE = new Set(
  'src href rel type media defer async nomodule nonce charset language integrity crossorigin referrerpolicy fetchpriority'.split(
    ' ',
  ),
);

export const isTemplatePage = (page: string, text: string): boolean =>
  kindOf(page) === 'template' || hasServerSyntax(text);

function assetKindOf(tag: StartTag): AssetKind | undefined {
  if (isCodeScript(tag)) return 'script';
  // `stylesheet/less` and the like count too: their `media` belongs to the sheet that replaces them.
  const isLink = tag.name === 'link' && relOf(tag).some((rel) => rel.startsWith('stylesheet'));
  return isLink || tag.name === 'style' ? 'sheet' : undefined;
}

/** Splits markup into items. White space and plain comments belong to none. */
export function readItems(markup: string, isTemplate: boolean): MarkupItem[] {
  const text = isTemplate ? maskTemplateCode(markup) : markup;
  const tokens = scanHtml(text);
  const items: MarkupItem[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    const tag = token.type === 'start' ? token : undefined;
    if (tag) at = lastTokenOf(tokens, at, tag);
    const { start } = token;
    const end = Math.max(tokens[at]!.end, tag?.content?.end ?? 0);
    const source = text.slice(start, end);
    const isTemplated = source.includes(MASK);
    if (token.type === 'comment' && !ACTIVE_COMMENT.test(source)) continue;
    const item = { start: end - source.trimStart().length, end: start + source.trimEnd().length };
    if (item.start < item.end) items.push({ ...item, asset: tag && assetKindOf(tag), tag, isTemplated });
  }
  return items;
}

function lastTokenOf(tokens: readonly HtmlToken[], first: number, tag: StartTag): number {
  if (tag.content) return tokens[first + 1]?.type === 'end' ? first + 1 : first;
  if (!WRAPPERS.has(tag.name) || tag.selfClosing) return first;
  for (let at = first, depth = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    if (token.type === 'start' && token.name === tag.name && !token.selfClosing) depth++;
    if (token.type === 'end' && token.name === tag.name && --depth === 0) return at;
  }
  return tokens.length - 1;
}

/** Whether the item neither shows nor runs anything, so that tags on its two sides may still be joined. */
export function isInert({ tag, asset }: MarkupItem): boolean {
  if (!tag || asset) return false;
  return ['meta', 'title', 'link', 'template', 'script'].includes(tag.name) && typeOf(tag) !== 'importmap';
}

/** Why the tag itself must stay in the page. */
export function obstacleOf({ tag, isTemplated }: MarkupItem): string | undefined {
  if (isTemplated) return 'it holds template code';
  const special = tag!.attributes.find(({ name }) => !JOINABLE.has(name));
  if (special) return `it has the attribute "${special.name}"`;
  const rel = relOf(tag!).join(' ');
  if (tag!.name === 'link' && rel !== 'stylesheet') return `it has rel="${rel}"`;
  const type = typeOf(tag!);
  const isPlain = tag!.name === 'script' ? !needsCompiler(tag!) : hasCssType(tag!);
  return isPlain ? undefined : `it has type="${type}"`;
}

/** Less, Sass, CoffeeScript or JSX that a script compiles in the browser during development. */
export const needsCompiler = (tag: StartTag): boolean =>
  relOf(tag).some((rel) => rel.startsWith('stylesheet/')) ||
  /\/(babel|jsx|coffeescript|typescript|less)$/.test(typeOf(tag));

export function mediaOf(tag: StartTag): string | undefined {
  const media = attributeOf(tag, 'media')?.value.trim();
  return media && media.toLowerCase() !== 'all' ? media : undefined;
}

export const isModule = (tag: StartTag): boolean => typeOf(tag) === 'module';

const valued = (name: string, value: string) => ` ${name}="${quotable(value)}"`;

/** The attributes, ready to write, that decide when and whether a tag applies. Those that spell a default are left out. */
export function loadingOf(tag: StartTag): string[] {
  const flags = tag.name !== 'script' ? [] : attributeOf(tag, 'src') ? ['nomodule', 'defer', 'async'] : ['nomodule'];
  const media = tag.name === 'script' ? undefined : mediaOf(tag);
  const nonce = attributeOf(tag, 'nonce')?.value;
  return [
    ...(isModule(tag) ? [valued('type', 'module')] : []),
    ...flags.filter((name) => attributeOf(tag, name)).map((name) => ` ${name}`),
    ...(media ? [valued('media', media)] : []),
    ...(nonce ? [valued('nonce', nonce)] : []),
  ];
}

/** The loading attributes on which all the tags agree. */
export function sharedLoading(tags: readonly StartTag[]): string[] {
  const [first = [], ...others] = tags.map(loadingOf);
  return first.filter((attribute) => others.every((list) => list.includes(attribute)));
}

/** `url` is as it may stand in markup. */
export function linkingTag(kind: AssetKind, url: string, attributes: readonly string[]): string {
  return kind === 'sheet'
    ? `<link rel="stylesheet"${valued('href', url)}${attributes.join('')}>`
    : `<script${valued('src', url)}${attributes.join('')}></script>`;
}
