// Splits markup into the items that joining must tell apart: sheets, scripts, and whatever stands between them.
//
//   <link rel="stylesheet" href="a.css">      a sheet
//   <!-- a note -->                           no item
//   <noscript><link …></noscript>             one item, which is no asset
//   <script src="a.js"></script>              a script
import type { Range } from '../base/edits.js';
import {
  conditionalMarkup,
  hasCssType,
  isCodeScript,
  isLive,
  relOf,
  typeOf,
  walkMarkup,
  type AssetKind,
} from '../html/assets.js';
import type { HtmlToken, StartTag } from '../html/scan.js';
import { MASK, maskTemplateCode } from '../html/templates.js';

/** A whole element that loads or holds code, or a piece of the markup between such. The range has no outer white space. */
export interface MarkupItem extends Range {
  /** Set for a `<link>` to a sheet, a `<style>` and a script with code. */
  asset?: AssetKind;
  /** The tag that it starts with. */
  tag?: StartTag;
  /** It holds template code, so its final text is not known yet. */
  isTemplated: boolean;
  /** It may govern the items after it: a server-side include, or one half of a condition such as `<!--[if !IE]><!-->`. */
  isDirective: boolean;
}

/** Comments that a browser, a server or Knockout acts on. */
const ACTIVE_COMMENT = /^(?!<!--)|^<!--(\[|#|<!\[|>|\s*\/?ko\b)/;

/** Attributes that lose nothing when tags are joined; those that still matter are carried by `loadingOf`. */
const JOINABLE_ATTRIBUTES = new Set([
  ...['src', 'href', 'rel', 'type', 'media', 'defer', 'async', 'nomodule', 'nonce', 'charset', 'language'],
  ...['integrity', 'crossorigin', 'referrerpolicy', 'fetchpriority'],
]);

/** Wider than what a browser applies: the `media` of a `stylesheet/less` link belongs to the sheet that replaces it. */
function assetKindOf(tag: StartTag): AssetKind | undefined {
  if (isCodeScript(tag)) return 'script';
  const isLink = tag.name === 'link' && relOf(tag).some((rel) => rel.startsWith('stylesheet'));
  return isLink || tag.name === 'style' ? 'sheet' : undefined;
}

/** An element that is one item with all its contents, since a browser does not simply load what they name. */
const isOpaque = ({ name, content }: StartTag) =>
  content !== undefined || ['noscript', 'template', 'svg'].includes(name);

/** White space and plain comments belong to no item. */
export function readItems(markup: string, isTemplate: boolean): MarkupItem[] {
  const text = isTemplate ? maskTemplateCode(markup) : markup;
  return outermostTokens(text).flatMap(({ token, end }): MarkupItem[] => {
    const source = text.slice(token.start, end);
    if (!source.trim() || (token.type === 'comment' && !ACTIVE_COMMENT.test(source))) return [];
    const tag = token.type === 'start' ? token : undefined;
    const item = {
      start: end - source.trimStart().length,
      end: token.start + source.trimEnd().length,
      asset: tag && assetKindOf(tag),
      tag,
      isTemplated: source.includes(MASK),
      isDirective: source.startsWith('<!') && !conditionalMarkup(text, token),
    };
    return [item];
  });
}

/** The tokens outside of opaque elements. For the start tag of one, `end` is that of the whole element. */
function outermostTokens(text: string): { token: HtmlToken; end: number }[] {
  const found: { token: HtmlToken; end: number }[] = [];
  let openDrawings = 0;
  walkMarkup(text, (token, enclosure) => {
    if (enclosure.condition?.isHidden) return;
    const last = found.at(-1);
    const opener = last?.token.type === 'start' && isOpaque(last.token) ? last.token : undefined;
    const closesLast = token.type === 'end' && token.name === opener?.name;
    const end = (token.type === 'start' && token.content?.end) || token.end;
    if (last && (closesLast || openDrawings || !isLive(enclosure))) last.end = end;
    else found.push({ token, end });
    if (!isLive(enclosure)) return;
    if (token.type === 'start' && token.name === 'svg' && !token.selfClosing) openDrawings++;
    if (token.type === 'end' && token.name === 'svg' && openDrawings) openDrawings--;
  });
  return found;
}

/** Whether the item neither shows nor runs anything, so that tags on its two sides may still be joined. */
export function isInert({ tag, asset }: MarkupItem): boolean {
  if (!tag || asset) return false;
  return ['meta', 'title', 'link', 'template', 'script'].includes(tag.name) && typeOf(tag) !== 'importmap';
}

/** Why the tag of a sheet or script must stay in the page, and cannot be joined. */
export function obstacleOf({ tag, isTemplated }: MarkupItem): string | undefined {
  if (isTemplated) return 'it holds template code';
  const special = tag!.attributes.find(({ name }) => !JOINABLE_ATTRIBUTES.has(name));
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
