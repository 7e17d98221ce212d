// Where a page's sheets, scripts and first content stand.
import { isLive, readAssets, typeOf, type Asset, type Enclosure, type TokenListener } from '../../html/assets.js';
import { isVisible } from '../../html/page-tree.js';
import { attributeOf, type Attribute, type HtmlToken, type StartTag } from '../../html/scan.js';

/** A sheet or script of the page. */
export interface PageElement extends Asset {
  isInHead: boolean;
  /** The markup that a copy needs around it, if it applies only in some browsers or with scripts off. */
  wrapper?: { open: string; close: string };
  /** How many elements of its name the page's tree has before it. */
  ordinal: number;
}

/** What the markup around the sheets and scripts says. */
interface PageOutline {
  /** Where the body starts, whether or not the page has a tag for it. */
  headEnd: number;
  /** Where the first text, image or control stands. */
  contentStart: number;
  /** Where the body's last child ends. */
  bodyEnd: number;
  hasFrameset: boolean;
  /** The `content` of each `<meta>` that holds a Content-Security-Policy. */
  policies: Attribute[];
}

export interface Layout extends PageOutline {
  sheets: PageElement[];
  scripts: PageElement[];
  base?: string;
  /** The nonce for each kind of element: that of the first of its kind, or else of the other kind. */
  nonces: Record<'style' | 'script', Attribute | undefined>;
}

/** Any other start tag ends the head. */
const HEAD_TAGS = /^(html|head|base|basefont|bgsound|link|meta|title|noscript|noframes|style|script|template)$/;
/** These show something without any text. */
const SHOWN_TAGS = /^(img|svg|video|input|button|select|textarea|hr)$/;

export function readLayout(text: string): Layout {
  const reader = new OutlineReader(text);
  const { assets, base } = readAssets(text, reader);
  const nonceOf = (kind: Asset['kind']) =>
    assets.flatMap((asset) => (isLive(asset) && asset.kind === kind && attributeOf(asset.tag, 'nonce')) || [])[0];
  const layout: Layout = {
    ...reader.outline,
    sheets: [],
    scripts: [],
    base,
    nonces: { style: nonceOf('sheet') ?? nonceOf('script'), script: nonceOf('script') ?? nonceOf('sheet') },
  };
  const countByName = new Map<string, number>();
  for (const asset of assets) {
    const { tag, kind, url } = asset;
    const ordinal = countByName.get(tag.name) ?? 0;
    const element = { ...asset, isInHead: asset.start < layout.headEnd, wrapper: wrapperOf(asset), ordinal };
    if (kind === 'sheet' && !asset.inTemplate && (tag.name === 'style' || url?.trim())) layout.sheets.push(element);
    if (!isLive(asset)) continue;
    if (kind === 'script') layout.scripts.push(element);
    countByName.set(tag.name, ordinal + 1);
  }
  return layout;
}

export const isAsync = ({ tag }: PageElement): boolean => attributeOf(tag, 'async') !== undefined;

/** Whether the parser stops for the script, which in turn waits for the sheets before it. */
export const blocksParser = (script: PageElement): boolean =>
  typeOf(script.tag) !== 'module' &&
  (script.url === undefined || !(isAsync(script) || attributeOf(script.tag, 'defer')));

function wrapperOf({ condition, inNoscript }: Enclosure): PageElement['wrapper'] {
  if (condition?.isHidden) return { open: `<!--[${condition.test}]>`, close: '<![endif]-->' };
  if (inNoscript) return { open: '<noscript>', close: '</noscript>' };
  return condition && { open: `<!--[${condition.test}]><!-->`, close: '<!--<![endif]-->' };
}

class OutlineReader implements TokenListener {
  readonly outline: PageOutline;

  constructor(readonly text: string) {
    const end = text.length;
    this.outline = { headEnd: end, contentStart: end, bodyEnd: end, hasFrameset: false, policies: [] };
  }

  /** Between the first content and the end of the body, plain markup changes nothing. */
  maySkip(): boolean {
    return this.outline.contentStart < this.text.length && this.outline.bodyEnd === this.text.length;
  }

  visit(token: HtmlToken, enclosure: Enclosure): void {
    const { outline, text } = this;
    if (enclosure.condition?.isHidden) return;
    if (token.type === 'start') {
      // Browsers put what follows `</body>` into the body too.
      outline.bodyEnd = text.length;
      if (isLive(enclosure)) this.#readElement(token);
    } else if (token.type === 'end') {
      if (token.name === 'body' || token.name === 'html') outline.bodyEnd = Math.min(outline.bodyEnd, token.start);
    } else if (token.type === 'text' && isLive(enclosure) && isVisible(text.slice(token.start, token.end))) {
      outline.headEnd = Math.min(outline.headEnd, token.start);
      outline.contentStart = Math.min(outline.contentStart, token.start);
      outline.bodyEnd = text.length;
    }
  }

  #readElement(tag: StartTag): void {
    const { outline } = this;
    const { name, start } = tag;
    if (start < outline.headEnd && !HEAD_TAGS.test(name)) outline.headEnd = start;
    if (start < outline.contentStart && SHOWN_TAGS.test(name)) outline.contentStart = start;
    if (name === 'frameset') outline.hasFrameset = true;
    const header = name === 'meta' ? attributeOf(tag, 'http-equiv')?.value.trim().toLowerCase() : undefined;
    const policy = header === 'content-security-policy' && attributeOf(tag, 'content');
    if (policy) outline.policies.push(policy);
  }
}
