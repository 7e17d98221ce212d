// The one walker of a page's links, styles and scripts. It knows what decides whether a browser acts on such a tag:
// `rel` and `type`, conditional comments, `<noscript>`, `<template>` and `<base>`.
//
//   <base href="/blog/">                                          base: "/blog/"
//   <link rel="stylesheet" href="a.css">                          a sheet with the URL "a.css"
//   <!--[if IE]><script src="ie.js"></script><![endif]-->         a script under the hidden condition "if IE"
//   <noscript><style>p { color: red }</style></noscript>          a sheet without a URL, `inNoscript`
//   <link rel="icon" href="a.ico">                                an asset of no kind
import type { Range } from '../base/edits.js';
import {
  attributeOf,
  hasNestedScriptEnds,
  RAW_TEXT_ELEMENTS,
  scanHtml,
  scanNext,
  splitList,
  type HtmlToken,
  type StartTag,
} from './scan.js';

export type AssetKind = 'sheet' | 'script';

/** The condition of one of Internet Explorer's conditional comments. */
export interface BrowserCondition {
  /** What stands between the brackets, such as `if lt IE 9`. */
  test: string;
  /**
   * True if the markup lies inside the comment, so that only Internet Explorer reads it. Otherwise it lies between
   * two comments, as after `<!--[if !IE]><!-->`, and all other browsers read it too.
   */
  isHidden: boolean;
}

/** What stands around a piece of markup and may keep a browser from acting on it. */
export interface Enclosure {
  readonly condition?: BrowserCondition;
  readonly inNoscript: boolean;
  readonly inTemplate: boolean;
}

/** A `<link>`, `<style>` or `<script>`. The range includes the end tag. */
export interface Asset extends Range, Enclosure {
  /** The text of a `<style>` or `<script>` is `tag.content`. */
  tag: StartTag;
  /** Undefined for one that is neither CSS nor code, such as an icon, a preload or a script that holds a template. */
  kind: AssetKind | undefined;
  /** The `href` of a link or the `src` of a script. */
  url: string | undefined;
}

export interface PageAssets {
  /** In the order of the text. */
  assets: Asset[];
  /** The `href` of the `<base>` that browsers obey. */
  base: string | undefined;
}

const SCRIPT_TYPE = /^(|module|(text|application)\/(x-)?(java|ecma|j|live)script[\d.]*(;.*)?|text\/(babel|jsx))$/s;
const CONDITION_START = /^<!(?:--)?\[(if[^\]]*)\]>/;

export const typeOf = (tag: StartTag): string => attributeOf(tag, 'type')?.value.trim().toLowerCase() ?? '';

export const relOf = (tag: StartTag): string[] => splitList(attributeOf(tag, 'rel')?.value.toLowerCase() ?? '');

export const hasCssType = (tag: StartTag): boolean => ['', 'text/css'].includes(typeOf(tag));

/** A `<script>` that holds or loads code, rather than a template or data. */
export const isCodeScript = (tag: StartTag): boolean => tag.name === 'script' && SCRIPT_TYPE.test(typeOf(tag));

export const isStylesheetLink = (tag: StartTag): boolean => tag.name === 'link' && relOf(tag).includes('stylesheet');

/** The URL that a `<link>` or `<script>` loads. */
export function urlOf(tag: StartTag): string | undefined {
  if (tag.name !== 'link' && tag.name !== 'script') return undefined;
  return attributeOf(tag, tag.name === 'link' ? 'href' : 'src')?.value;
}

function kindOfTag(tag: StartTag): AssetKind | undefined {
  if (isCodeScript(tag)) return 'script';
  return isStylesheetLink(tag) || (tag.name === 'style' && hasCssType(tag)) ? 'sheet' : undefined;
}

/** Whether a current browser with scripts on makes an element of the page from markup so enclosed. */
export const isLive = ({ condition, inNoscript, inTemplate }: Enclosure): boolean =>
  !condition?.isHidden && !inNoscript && !inTemplate;

/** The markup inside `<!--[if IE]> … <![endif]-->`. */
export function conditionalMarkup(text: string, comment: HtmlToken): Range | undefined {
  if (comment.type !== 'comment' || !text.startsWith('<!--[if', comment.start)) return undefined;
  const source = text.slice(comment.start, comment.end);
  const start = source.indexOf(']>') + 2;
  const end = source.lastIndexOf('<![endif');
  return start > 1 && end > start ? { start: comment.start + start, end: comment.start + end } : undefined;
}

const NOTABLE_TAGS = [
  ...RAW_TEXT_ELEMENTS,
  'link',
  'base',
  'noscript',
  'template',
  'meta',
  'body',
  'html',
  'frameset',
].join('|');
const PLAIN_VALUE = String.raw`"(?!\s*javascript:)[^"]*"|'(?!\s*javascript:)[^']*'`;
const PLAIN_ATTRIBUTES = String.raw`(?:[ \t\r\n]+(?!on)[\w:.-]+(?:=(?:${PLAIN_VALUE}))?){0,50}[ \t\r\n]*`;
/**
 * Text, and tags that hold no code, say nothing about the document, and whose end is beyond doubt. Most of a body is
 * such. Passing over it takes the walks of `--critical` on a 14-page theme from 90 to 58 ms of CPU, 2% of that build
 * (medians of five alternating runs).
 */
const PLAIN_MARKUP = new RegExp(
  String.raw`(?:[^<]+|<(?!${NOTABLE_TAGS})[a-z][\w-]*${PLAIN_ATTRIBUTES}/?>|</(?!${NOTABLE_TAGS})[a-z][\w-]*>){0,1000}`,
  'iy',
);

/** The tokens of `scanHtml`, without runs of plain markup that start while `maySkip` says so. */
function* scanSkipping(text: string, maySkip: () => boolean): Generator<HtmlToken> {
  for (let at = 0; at < text.length;) {
    if (maySkip()) {
      PLAIN_MARKUP.lastIndex = at;
      PLAIN_MARKUP.test(text);
      at = PLAIN_MARKUP.lastIndex;
    }
    const { tokens, end } = scanNext(text, at);
    yield* tokens;
    at = end;
  }
}

/** Follows the `<noscript>` and `<template>` elements of a text, for those who go through its tags in order. */
export class InertElements {
  inNoscript = false;
  #openTemplates = 0;

  get inTemplate(): boolean {
    return this.#openTemplates > 0;
  }

  enter(name: string): void {
    if (name === 'noscript') this.inNoscript = true;
    else if (name === 'template') this.#openTemplates++;
  }

  leave(name: string): void {
    if (name === 'noscript') this.inNoscript = false;
    else if (name === 'template' && this.#openTemplates) this.#openTemplates--;
  }
}

/**
 * Visits each token in order, with what encloses it. A conditional comment is followed by the tokens inside it.
 * The start and end tags of `<noscript>` and `<template>` lie outside of what they enclose.
 * While `maySkip` returns true, the caller has no use for `PLAIN_MARKUP`.
 */
export function walkMarkup(
  text: string,
  visit: (token: HtmlToken, enclosure: Enclosure) => void,
  maySkip?: () => boolean,
): void {
  const inert = new InertElements();
  let condition: BrowserCondition | undefined;
  const enclosure = (): Enclosure => ({ condition, inNoscript: inert.inNoscript, inTemplate: inert.inTemplate });

  function readComment(comment: HtmlToken): void {
    const source = text.slice(comment.start, comment.end);
    const hidden = conditionalMarkup(text, comment);
    if (hidden) {
      const test = text.slice(comment.start + '<!--['.length, hidden.start - ']>'.length);
      const inside = { ...enclosure(), condition: { test, isHidden: true } };
      for (const token of scanHtml(text.slice(hidden.start, hidden.end), hidden.start)) visit(token, inside);
    } else if (source.includes('[endif]')) {
      condition = undefined;
    } else {
      const test = CONDITION_START.exec(source)?.[1];
      if (test) condition = { test, isHidden: false };
    }
  }

  for (const token of maySkip && !hasNestedScriptEnds(text) ? scanSkipping(text, maySkip) : scanHtml(text)) {
    if (token.type === 'end') inert.leave(token.name);
    visit(token, enclosure());
    if (token.type === 'start') inert.enter(token.name);
    else if (token.type === 'comment' || token.type === 'doctype') readComment(token);
  }
}

/** For callers that need more of the markup from the same pass. The members are the arguments of `walkMarkup`. */
export interface TokenListener {
  visit(token: HtmlToken, enclosure: Enclosure): void;
  maySkip(): boolean;
}

/** Reads a page or any stretch of one. */
export function readAssets(text: string, listener?: TokenListener): PageAssets {
  const found: PageAssets = { assets: [], base: undefined };
  function visit(token: HtmlToken, enclosure: Enclosure): void {
    listener?.visit(token, enclosure);
    if (token.type !== 'start') return;
    const { name, start, content } = token;
    if (name === 'base' && isLive(enclosure)) found.base ??= attributeOf(token, 'href')?.value;
    if (name !== 'link' && name !== 'style' && name !== 'script') return;
    const end = content ? text.indexOf('>', content.end) + 1 || text.length : token.end;
    found.assets.push({ tag: token, kind: kindOfTag(token), url: urlOf(token), start, end, ...enclosure });
  }
  walkMarkup(text, visit, () => listener?.maySkip() ?? true);
  return found;
}
