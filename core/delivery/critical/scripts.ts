// What a script may do, by the words in it. A word too many only costs a page its faster paint.
import { loadsModules, recogniseRelease, recogniseUrl } from '../../libraries/index.js';
import { attributeOf } from '../../html/scan.js';
import { typeOf } from '../../html/assets.js';
import { resolveUrl } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import type { PageElement } from './layout.js';

export interface PaintEffects {
  /** It may measure the page, or read or change its sheets. */
  needsSheets: boolean;
  /** It may change what is shown, or leave work for later that does. */
  changesPage: boolean;
  /** It may add a sheet to the head, or come across an element that was added to the page. */
  seesElements: boolean;
  /** The words that it may give `<html>` or `<body>` as a class or attribute; `any` if it was not read. */
  rootWords: () => ReadonlySet<string> | 'any';
}

const MEASURES =
  /(?:offset|client|scroll)(?:Width|Height|Top|Left|Parent)|ComputedStyle|computedStyle|currentStyle|ClientRect|getBBox|FromPoint|innerText|checkVisibility|scroll(?:To|By|IntoView)|\bfonts\b|(?:Resize|Intersection)Observer|\.(?:(?:inner|outer)(?:Width|Height)|width|height|css|offset|position|focus)\s*\(|:(?:visible|hidden)/;
const USES_SHEETS =
  /stylesheet|cssRules|\.sheet\b|\.css\b|["'`<](?:head[ >]+)?(?:link|style)\b|\.(?:disabled|media)\s*=|\.href\s*=|["']href["']\s*,/i;
const RUNS_UNSEEN_CODE = /\beval\b|\bFunction\s*\(|<\\?\/?scr|\bimport\b|\brequire(?:js)?\s*\(|getScript/;
/** One that is loaded from another host is taken for a service, which has its own styles. */
const startsOwnScript = (code: string) =>
  /["'`]script["'`]/i.test(code) && !/\/\/[\w.-]+\.[a-z]+\/|\.com\//i.test(code);
const CHANGES_PAGE = /class|style|html|write|attr|dataset|hidden|append|remove|replace|text|\$|jquery/i;
const WALKS_TREE = /\bhead\b|child|sibling|html|parent|["'`]\*|\*["'`]|createElement|write|\$|jquery/i;
const REACHES_ROOT = /documentElement|\bbody\b|["'`](?:html|:root)\b/i;

const NO_WORDS: ReadonlySet<string> = new Set();
const UNREAD: PaintEffects = { needsSheets: true, changesPage: true, seesElements: true, rootWords: () => 'any' };
/** In the head a known library has no page to work on yet, and only defines itself. */
const KNOWN_LIBRARY: PaintEffects = { ...UNREAD, needsSheets: false };

const ofLibraries = (ids: string[] | undefined) => ids && (ids.some(loadsModules) ? UNREAD : KNOWN_LIBRARY);
const effectsOfFile = (code: string) => ofLibraries(recogniseRelease(code)) ?? effectsOf(code);

export function effectsOf(code: string): PaintEffects {
  const needsSheets =
    [USES_SHEETS, MEASURES, RUNS_UNSEEN_CODE].some((pattern) => pattern.test(code)) || startsOwnScript(code);
  const words = REACHES_ROOT.test(code) ? code : '';
  let known: ReadonlySet<string> | undefined;
  return {
    needsSheets,
    changesPage: needsSheets || CHANGES_PAGE.test(code),
    seesElements: [USES_SHEETS, WALKS_TREE, RUNS_UNSEEN_CODE].some((pattern) => pattern.test(code)),
    rootWords: () => (known ??= words ? new Set(words.toLowerCase().match(/[\w-]+/g)) : NO_WORDS),
  };
}

export function effectsOfScript(site: Site, text: string, base: string, { tag }: PageElement): PaintEffects {
  const url = attributeOf(tag, 'src')?.value;
  if (url === undefined) return effectsOf(text.slice(tag.content!.start, tag.content!.end));
  const target = resolveUrl(site, url, base);
  if (target.type === 'file') return site.memoize(target.file, effectsOfFile);
  return (target.type === 'remote' && ofLibraries(recogniseUrl(target.url))) || UNREAD;
}

/** Whether the parser stops for the script, which in turn waits for the sheets before it. */
export const blocksParser = ({ tag }: PageElement): boolean =>
  typeOf(tag) !== 'module' && !(attributeOf(tag, 'src') && (attributeOf(tag, 'async') ?? attributeOf(tag, 'defer')));
