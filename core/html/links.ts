// Sorts the files that a page's tags name by how they reach the page: as a sheet, a script, a frame and so on.
// assets.ts says which tags a browser applies; this adds what a script or a library may load, and errs toward more.
import { WILDCARD } from '../names/mentions.js';
import { isRecord } from '../base/options.js';
import { kindOf } from '../site/kinds.js';
import { namedFiles } from '../site/references.js';
import { isCodeScript, isStylesheetLink, relOf, typeOf, urlOf } from './assets.js';
import { attributeOf, type StartTag } from './scan.js';
import { MASK, withWildcards } from './templates.js';

/** A URL as written; in a template it may have wildcards. */
export interface Link {
  url: string;
  line: number;
}

export interface SheetLink extends Link {
  media?: string;
  /** It applies only in some browsers or after some action: a conditional comment, `<noscript>`, an alternate or a preload. */
  optional?: true;
}

export interface EmbeddedStyle {
  text: string;
  line: number;
}

export interface Links {
  base?: string;
  sheets: SheetLink[];
  scripts: Link[];
  styles: EmbeddedStyle[];
  frames: string[];
  /** Partials, images, data and sheets that attributes or template code name. */
  files: string[];
  /** The files that plain links lead to, which a script may fetch instead. */
  linked: string[];
  /** SVG images, which a script may fetch and put into the page. */
  images: string[];
  /** Sprites, which inherit from the page, and SVG documents that it embeds or leads to, which may link its sheets. */
  drawings: string[];
  /** The entry points that script tags hand to a module loader. */
  mains: Link[];
  importMap: { specifier: string; url: string }[];
  /** An attribute or a remote script has a library load linked pages into this one. */
  fetchesLinks?: true;
}

export const noLinks = (): Links => ({
  sheets: [],
  scripts: [],
  styles: [],
  frames: [],
  files: [],
  linked: [],
  images: [],
  drawings: [],
  mains: [],
  importMap: [],
});

/** Attributes that hold no file name, or whose file is noted by `addAddress`. */
const NAMES_NO_FILE =
  /^(class|id|href|xlink:href|src|srcset|alt|title|placeholder|style|action|content|d|points|aria-.*|on[a-z]+)$/;
/** Attributes of htmx, Unpoly, Turbo and the like, which load a linked page into the current one. */
const FETCHES_LINKS = /^(data-)?(hx-boost|up-follow|up-target|pjax|turbo(links)?(-track)?|barba|swup)$/;
/** The address of such a library on another host, where it is not read. */
const REMOTE_LINK_FETCHER = /\/\/[^\s"'`]{0,200}\b(turbo(links)?|pjax|swup|barba|instantclick|unpoly)\b/i;
/** Attributes with which Bootstrap and others load the target of one link into the page. */
const FETCHES_OWN_LINK = /^data-(bs-)?(toggle|remote|fancybox|pjax)$/;
const DRAWING_TAGS = /^(use|object|embed|iframe|a)$/;
const ADDRESS_ATTRIBUTES = /^(data|src|(xlink:)?href)$/;
/** Anything longer is data. */
const LONGEST_VALUE = 10_000;
const LONGEST_URL = 1000;

/** `content` is the text that the tag opens. A hidden tag is no element of the page, as within `<template>`. */
export function addLinks(links: Links, tag: StartTag, content: string, line: number, isHidden: boolean): void {
  for (const { name, value } of tag.attributes) {
    if (FETCHES_LINKS.test(name)) links.fetchesLinks = true;
    if (value.includes('.') && value.length < LONGEST_VALUE && !NAMES_NO_FILE.test(name))
      links.files.push(...namedFiles(withWildcards(value)));
    if (/\.svg/i.test(value) && DRAWING_TAGS.test(tag.name) && ADDRESS_ATTRIBUTES.test(name))
      links.drawings.push(...namedFiles(withWildcards(value)).filter((file) => kindOf(file) === 'svg'));
    if (name === 'data-main' && tag.name === 'script') links.mains.push({ url: withWildcards(value), line });
  }
  if (tag.name === 'script' && REMOTE_LINK_FETCHER.test(urlOf(tag) ?? content)) links.fetchesLinks = true;
  if (content && tag.name === 'style')
    links.styles.push({ text: withoutCdata(content.includes(MASK) ? withWildcards(content) : content), line });
  else if (content && typeOf(tag) === 'importmap') links.importMap.push(...importsMappedIn(content));
  else if (content && tag.name === 'script' && !isCodeScript(tag) && !/<[a-z]/i.test(content))
    for (const file of typeOf(tag) === 'application/ld+json' ? [] : namedFiles(content)) links.files.push(file);

  const address = attributeOf(tag, 'src') ?? attributeOf(tag, 'href') ?? attributeOf(tag, 'xlink:href');
  if (address?.value.trim()) addAddress(links, tag, { url: withWildcards(address.value), line }, isHidden);
}

const withoutCdata = (css: string) => (css.includes('<![CDATA[') ? css.replace(/<!\[CDATA\[|\]\]>/g, '') : css);

/** The sheets that an XML document links before its root element. */
export function addXmlSheets(links: Links, source: string, lineAt: (offset: number) => number): void {
  if (!/^\s*<(\?xml|!--|!DOCTYPE (svg|html PUBLIC))/.test(source)) return;
  const prolog = source.slice(0, Math.max(source.search(/<[a-z]/i), 0));
  for (const { 0: instruction, index } of prolog.matchAll(/<\?xml-stylesheet\s[^<>]*>/g)) {
    const url = /\shref\s*=\s*(["'])(.*?)\1/.exec(instruction)?.[2];
    if (url && !/\stype\s*=\s*["'][^"']*x[sm]l/.test(instruction)) links.sheets.push({ url, line: lineAt(index) });
  }
}

function sheetLinkOf(tag: StartTag, link: Link, isHidden: boolean): SheetLink {
  const onload = attributeOf(tag, 'onload');
  // A preload with a handler turns itself into a sheet.
  const isApplied = isStylesheetLink(tag) || onload;
  const isOptional = isHidden || !isApplied || relOf(tag).includes('alternate') || attributeOf(tag, 'disabled');
  // `media="print" onload="this.media='all'"` only defers loading.
  const media = /\bmedia\s*=/.test(onload?.value ?? '') ? undefined : attributeOf(tag, 'media')?.value;
  return { ...link, media, ...(isOptional && { optional: true }) };
}

/** Notes the URL in a tag's `src` or `href`. */
function addAddress(links: Links, tag: StartTag, { url, line }: Link, isHidden: boolean): void {
  const rel = tag.name === 'link' ? relOf(tag) : undefined;
  const preloads = rel && (rel.includes('modulepreload') ? 'script' : attributeOf(tag, 'as')?.value);
  if (isStylesheetLink(tag) || preloads === 'style') links.sheets.push(sheetLinkOf(tag, { url, line }, isHidden));
  else if (isCodeScript(tag) || preloads === 'script') links.scripts.push({ url, line });
  else if (tag.name === 'base') {
    if (!isHidden) links.base ??= url.includes(WILDCARD) ? '' : url;
  } else if (tag.name === 'iframe' || tag.name === 'frame') links.frames.push(url);
  else if ((!rel || rel.includes('import') || preloads === 'fetch') && url.length < LONGEST_URL) {
    // A plain link goes to another page, but one with a toggle is loaded into this one.
    const navigates =
      tag.name === 'a' && !/\.css\b/i.test(url) && !tag.attributes.some(({ name }) => FETCHES_OWN_LINK.test(name));
    (navigates ? links.linked : tag.name === 'img' ? links.images : links.files).push(...namedFiles(url));
  }
}

function importsMappedIn(json: string): Links['importMap'] {
  try {
    const { imports, scopes } = JSON.parse(json) as Record<string, unknown>;
    return [imports, ...Object.values(isRecord(scopes) ? scopes : {})]
      .flatMap((map) => Object.entries(isRecord(map) ? map : {}))
      .flatMap(([specifier, url]) => (typeof url === 'string' ? [{ specifier, url }] : []));
  } catch {
    // The browser ignores it too, unless a template completes it. A bare import then counts as unknown.
    return [];
  }
}
