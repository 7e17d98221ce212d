// Decides for one page which links of the head can be deferred, and where in the body they go: before the first
// script or link that follows any content, or else to the end. In case of doubt the page stays as it is.
//
//   <head> <link a> <script>pickTheme()</script> <link b> </head>  <body> <p>Hi</p> <script src="app.js"> </body>
//
// The script in the head runs before the paint, so the rules for all that it may write are inlined. If it may find `a`,
// that link must go on blocking. Only `b` is then deferred, to just before app.js.
import { ExactMatcher } from '../../match/exact-match.js';
import { PageIndex } from '../../match/page-index.js';
import { resolveUrl } from '../../site/resolve.js';
import { withImports, type CriticalContext, type PageSheet } from './cascade.js';
import type { Rewrite } from './edits.js';
import type { FirstPaint, PaintEvidence } from './evidence.js';
import { firstPaintCss } from './first-paint.js';
import { pointAtEnd, pointBefore } from './insertion-point.js';
import { blocksParser, isAsync, type Layout, type PageElement } from './layout.js';
import { disturbedBy } from './siblings.js';

/** Below these, what the page gains is less than what its cached sheets would save on the next one. */
const FEWEST_BYTES_SAVED = 1000;
const LARGEST_SHARE = 0.9;
/** A longer `data:` URL belongs in a sheet, which is fetched once for all pages. */
const LONGEST_URL = 4000;

/** Browsers resolve such a URL against the sheet that uses the property, so inlining that sheet would change it. */
const RELATIVE_URL_IN_CUSTOM_PROPERTY = /--[\w-]+\s*:[^;{}<>]{0,200}?url\(\s*(?:["']|&quot;)?(?![a-z]+:|[/#"'&])/i;

/** By these a script may find one link without looking at all of them. */
const IDENTIFYING_ATTRIBUTE = /^(id$|class$|name$|title$|data-)/;

export const bytesOf = (sheets: readonly PageSheet[]): number =>
  sheets.flatMap(({ loaded }) => withImports(loaded)).reduce((sum, { bytes }) => sum + bytes, 0);

export const inlinedBytes = (deferred: Rewrite['deferred']): number =>
  [...deferred.values()].flat().reduce((sum, css) => sum + Buffer.byteLength(css), 0);

export class PagePlan {
  constructor(
    readonly page: CriticalContext,
    readonly layout: Layout,
    readonly sheets: PageSheet[],
    readonly evidence: PaintEvidence,
  ) {}

  /** The changes to make, or the reason to make none. */
  decide(): Rewrite | string {
    const { page, layout, sheets, evidence } = this;
    if (!sheets.some(({ canDefer }) => canDefer)) return 'no sheet in the head can be inlined';
    if (RELATIVE_URL_IN_CUSTOM_PROPERTY.test(page.text)) return 'a custom property in the page holds a relative URL';

    const next = this.#firstToNeedSheets();
    const offset = next?.start ?? layout.bodyEnd;
    if (layout.hasFrameset || offset <= layout.contentStart)
      return 'nothing is shown before the first link in the body';
    if (next?.wrapper) return 'the first script in the body is conditional';

    const early = layout.scripts.filter((script) => script.start < offset && (blocksParser(script) || isAsync(script)));
    if (early.some((script) => blocksParser(script) && this.#isUnread(script)))
      return 'a script that runs before the first paint is unknown';
    const paint = evidence.firstPaintOf(page.file, early, offset);
    const lastFound = sheets.findLastIndex((sheet) => mayBeFound(sheet, early, paint));
    const deferrable = sheets.filter(({ canDefer }, at) => canDefer && at > lastFound);
    if (!deferrable.length) return 'a script that runs before the first paint may use its links';
    const deferred = this.#firstPaintCss(deferrable, paint);
    if (!deferred.size) return 'the first paint needs a large data: URL';

    // Every sheet from the first deferred one on is repeated in the body, so that the cascade keeps its order.
    const first = sheets.findIndex((sheet) => deferred.has(sheet));
    const repeated = sheets.slice(first).filter(({ element }) => element.start < offset);
    const obstacle = this.#obstacleIn(repeated) ?? this.#obstacleAt(next, offset);
    if (obstacle) return obstacle;

    const [full, inlined] = [bytesOf([...deferred.keys()]), inlinedBytes(deferred)];
    if (inlined > full * LARGEST_SHARE) return 'the first paint needs nearly all of the CSS';
    if (full - inlined < FEWEST_BYTES_SAVED) return 'the CSS is too small to be worth it';
    // Any script may come across what was added. In Firefox, too, only a script keeps DOMContentLoaded waiting for links.
    const { scripts, code } = evidence.graph.factsOf(page.file);
    return { deferred, repeated, offset, restores: scripts.length + code.length > 0 };
  }

  /** The script or link in the body before which the full sheets must stand. */
  #firstToNeedSheets(): PageElement | undefined {
    const { scripts, sheets, contentStart } = this.layout;
    const link = sheets.find(({ tag, isInHead, wrapper }) => tag.name === 'link' && !isInHead && !wrapper);
    const script = scripts.find(({ start }) => start > contentStart);
    return link && (!script || link.start < script.start) ? link : script;
  }

  #isUnread({ url }: PageElement): boolean {
    if (url === undefined) return false;
    const target = resolveUrl(this.page.site, url, this.page.base);
    return target.type === 'remote' ? !this.evidence.graph.recogniseUrl(target.url) : target.type !== 'file';
  }

  /** Leaves out a link whose first paint would bring a large picture or font into the page. */
  #firstPaintCss(chosen: PageSheet[], paint: FirstPaint): Rewrite['deferred'] {
    const { page, sheets } = this;
    const others = sheets.filter((sheet) => !chosen.includes(sheet));
    const deferred = firstPaintCss(page, chosen, others, paint);
    const isHeavy = (css: string) => /data:/i.test(css) && page.urlsIn(css).some(({ url }) => url.length > LONGEST_URL);
    const light = chosen.filter((sheet) => !deferred.get(sheet)!.some(isHeavy));
    return light.length < chosen.length ? this.#firstPaintCss(light, paint) : deferred;
  }

  /** Names what keeps one of the sheets from standing in the page twice. */
  #obstacleIn(repeated: PageSheet[]): string | undefined {
    for (const { element, loaded } of repeated) {
      // In SVG the text of a <style> is markup.
      const isMarkup = !element.isInHead && element.tag.content && /[<&]/.test(loaded.parsed!.sheet.outline.text);
      if (isMarkup) return 'a sheet holds markup, and stands in the body';
      for (const { parsed } of withImports(loaded)) if (parsed?.obstacle) return `a sheet holds ${parsed.obstacle}`;
    }
    return undefined;
  }

  /** Names what keeps links from standing before `next`, or at the end of the body. */
  #obstacleAt(next: PageElement | undefined, offset: number): string | undefined {
    const { page, sheets, evidence } = this;
    const index = new PageIndex(evidence.graph.factsOf(page.file).tree);
    const point = next ? pointBefore(index, next) : pointAtEnd(index, page.text.slice(0, offset));
    if (!point) return 'no link can stand before the first script, or at the end of the body';
    const tests = sheets
      .flatMap(({ loaded }) => withImports(loaded))
      .flatMap(({ parsed }) => parsed?.siblingTests() ?? []);
    const disturbed = disturbedBy(point, tests, new ExactMatcher(index));
    return disturbed && `links in the body would change what "${disturbed}" matches`;
  }
}

/** Whether a script may get at the sheet before the first paint, as one that switches themes does. */
function mayBeFound({ element }: PageSheet, early: PageElement[], paint: FirstPaint): boolean {
  if (!early.some(({ start }) => start > element.start)) return false;
  const isNamed = element.tag.attributes.some(({ name }) => IDENTIFYING_ATTRIBUTE.test(name));
  return paint.reachesSheets || (isNamed && paint.hasOwnScript);
}
