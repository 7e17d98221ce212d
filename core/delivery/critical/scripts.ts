// What a script may do that bears on the first paint, judged by the words in its text.
// A false match is safe: it only costs a page its faster paint.
import { lazily } from '../../base/collections.js';
import { loadsModules, recogniseRelease, recogniseUrl } from '../../libraries/index.js';
import { attributeOf } from '../../html/scan.js';
import { typeOf } from '../../html/assets.js';
import { resolveUrl } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import type { PageElement } from './layout.js';

/** The words that a script may give `<html>` or `<body>` as a class or attribute; `any` if it was not read. */
export type RootWords = ReadonlySet<string> | 'any';

export interface PaintEffects {
  /** It may measure the page, or read or change its sheets. */
  needsSheets: boolean;
  /** It may change what is shown, or leave work for later that does. */
  changesPage: boolean;
  /** It may add a sheet to the head, or come across an element that was added to the page. */
  seesElements: boolean;
  rootWords: () => RootWords;
}

const MEASURES =
  /(?:offset|client|scroll)(?:Width|Height|Top|Left|Parent)|ComputedStyle|computedStyle|currentStyle|ClientRect|getBBox|FromPoint|innerText|checkVisibility|scroll(?:To|By|IntoView)|\bfonts\b|(?:Resize|Intersection)Observer|\.(?:(?:inner|outer)(?:Width|Height)|width|height|css|offset|position|focus)\s*\(|:(?:visible|hidden)/;
const USES_SHEETS =
  /stylesheet|cssRules|\.sheet\b|\.css\b|["'`<](?:head[ >]+)?(?:link|style)\b|\.(?:disabled|media)\s*=|\.href\s*=|["']href["']\s*,/i;
const RUNS_UNSEEN_CODE = /\beval\b|\bFunction\s*\(|<\\?\/?scr|\bimport\b|\brequire(?:js)?\s*\(|getScript/;
const CREATES_SCRIPT = /["'`]script["'`]/i;
const NAMES_HOST = /\/\/[\w.-]+\.[a-z]+\/|\.com\//i;
const CHANGES_PAGE = /class|style|html|write|attr|dataset|hidden|append|remove|replace|text|\$|jquery/i;
const WALKS_TREE = /\bhead\b|child|sibling|html|parent|["'`]\*|\*["'`]|createElement|write|\$|jquery/i;
const REACHES_ROOT = /documentElement|\bbody\b|["'`](?:html|:root)\b/i;

const UNREAD: PaintEffects = { needsSheets: true, changesPage: true, seesElements: true, rootWords: () => 'any' };
/** In the head a known library has no page to work on yet, and only defines itself. */
const KNOWN_LIBRARY: PaintEffects = { ...UNREAD, needsSheets: false };

/** A script that is loaded from another host is taken for a service, which has its own styles. */
const startsOwnScript = (code: string) => CREATES_SCRIPT.test(code) && !NAMES_HOST.test(code);

const ofLibraries = (ids: string[] | undefined) => ids && (ids.some(loadsModules) ? UNREAD : KNOWN_LIBRARY);
const effectsOfFile = (code: string) => ofLibraries(recogniseRelease(code)) ?? effectsOf(code);

export function effectsOf(code: string): PaintEffects {
  const needsSheets =
    [USES_SHEETS, MEASURES, RUNS_UNSEEN_CODE].some((pattern) => pattern.test(code)) || startsOwnScript(code);
  const rootCode = REACHES_ROOT.test(code) ? code : '';
  return {
    needsSheets,
    changesPage: needsSheets || CHANGES_PAGE.test(code),
    seesElements: [USES_SHEETS, WALKS_TREE, RUNS_UNSEEN_CODE].some((pattern) => pattern.test(code)),
    rootWords: lazily(() => new Set(rootCode.toLowerCase().match(/[\w-]+/g))),
  };
}

export function effectsOfScript(site: Site, text: string, base: string, { tag, url }: PageElement): PaintEffects {
  if (url === undefined) return effectsOf(text.slice(tag.content!.start, tag.content!.end));
  const target = resolveUrl(site, url, base);
  if (target.type === 'file') return site.memoize(target.file, effectsOfFile);
  return (target.type === 'remote' && ofLibraries(recogniseUrl(target.url))) || UNREAD;
}

/** Whether the parser stops for the script, which in turn waits for the sheets before it. */
export const blocksParser = ({ tag, url }: PageElement): boolean =>
  typeOf(tag) !== 'module' && !(url !== undefined && (attributeOf(tag, 'async') ?? attributeOf(tag, 'defer')));
