// Decides for one page which links of the head can be deferred, and where in the body they go: before the first
// script or link that needs the full sheets, or else to the end. In case of doubt the page stays as it is.
//
//   <head> <link a> <script>measure()</script> <link b> </head>  <body> <p>Hi</p> <script src="app.js"> </body>
//
// If the script in the head reads a size, `a` must go on blocking. Only `b` is deferred, to just before app.js.
import { markupFacts } from '../../graph/readers.js';
import { attributeOf } from '../../html/scan.js';
import { ExactMatcher } from '../../match/exact-match.js';
import { PageIndex } from '../../match/page-index.js';
import { withImports, type CriticalContext, type PageSheet } from './cascade.js';
import { firstPaintCss } from './first-paint.js';
import { pointAtEnd, pointBefore } from './insertion-point.js';
import type { Layout, PageElement } from './layout.js';
import type { Rewrite } from './edits.js';
import { allowsInline } from './policy.js';
import { blocksParser, effectsOf, effectsOfScript, type PaintEffects } from './scripts.js';
import { disturbedBy } from './siblings.js';

/** Below these, what the page gains is less than what its cached sheets would save on the next one. */
const FEWEST_BYTES_SAVED = 1000;
const LARGEST_SHARE = 0.9;

/** Browsers resolve such a URL against the sheet that uses the property, so inlining that sheet would change it. */
const RELATIVE_URL_IN_CUSTOM_PROPERTY = /--[\w-]+\s*:[^;{}<>]{0,200}?url\(\s*(?:["']|&quot;)?(?![a-z]+:|[/#"'&])/i;

/** By these a script may find a link, or hear from it. */
const IDENTIFYING_ATTRIBUTE = /^(id$|class$|title$|data-|on)/;

export const bytesOf = (sheets: readonly PageSheet[]): number =>
  sheets.flatMap(({ loaded }) => withImports(loaded)).reduce((sum, { bytes }) => sum + bytes, 0);

export const inlinedBytes = (deferred: Rewrite['deferred']): number =>
  [...deferred.values()].flat().reduce((sum, css) => sum + Buffer.byteLength(css), 0);

export class PagePlan {
  readonly #effects = new Map<PageElement, PaintEffects>();

  constructor(
    readonly page: CriticalContext,
    readonly layout: Layout,
    readonly sheets: PageSheet[],
    readonly policies: readonly string[],
  ) {}

  /** The changes to make, or the reason to make none. */
  decide(): Rewrite | string {
    const { page, layout, sheets } = this;
    if (!sheets.some(({ canDefer }) => canDefer)) return 'no sheet in the head can be inlined';
    if (layout.hasNonce || !allowsInline(this.policies, 'style'))
      return 'a Content-Security-Policy forbids inline styles';
    if (RELATIVE_URL_IN_CUSTOM_PROPERTY.test(page.text)) return 'a custom property in the page holds a relative URL';

    const after = this.#lastMeasuringScript()?.start ?? 0;
    const isDeferred = ({ canDefer, element }: PageSheet) => canDefer && element.start > after;
    if (!sheets.some(isDeferred)) return 'a script in the head may measure the page or use its sheets';
    const next = this.#firstToNeedSheets();
    const offset = next?.start ?? layout.bodyEnd;
    if (layout.hasFrameset || offset <= layout.contentStart)
      return 'nothing is shown before the first script or sheet in the body';
    if (next?.wrapper) return 'the first script in the body is conditional';

    // Every sheet from the first deferred one on is repeated in the body, so that the cascade keeps its order.
    const repeated = sheets.slice(sheets.findIndex(isDeferred)).filter(({ element }) => element.start < offset);
    const obstacle = this.#obstacleIn(repeated);
    if (obstacle) return `a sheet holds ${obstacle}`;

    const facts = markupFacts(page.site, page.file, 'page');
    const matcher = new ExactMatcher(new PageIndex(facts.tree));
    const point = next ? pointBefore(matcher.page, next) : pointAtEnd(matcher.page, page.text.slice(0, offset));
    if (!point) return 'no link can stand before the first script, or at the end of the body';
    const tests = sheets
      .flatMap(({ loaded }) => withImports(loaded))
      .flatMap(({ parsed }) => parsed?.siblingTests() ?? []);
    const disturbed = disturbedBy(point, tests, matcher);
    if (disturbed) return `links in the body would change what "${disturbed}" matches`;

    const early = layout.scripts.filter((script) => script.start < offset && this.#runsAtOnce(script));
    const restores = this.#mayBeNoticed(early, repeated, tests.length > 0);
    if (restores && !allowsInline(this.policies, 'script'))
      return 'scripts may notice links in the body, and a Content-Security-Policy forbids the script that removes them';

    const rootWords = early
      .map((script) => this.#effectsOf(script).rootWords())
      .filter((words) => words === 'any' || words.size);
    const [chosen, others] = [sheets.filter(isDeferred), sheets.filter((sheet) => !isDeferred(sheet))];
    const deferred = firstPaintCss(page, chosen, others, matcher, rootWords);
    const [full, inlined] = [bytesOf(chosen), inlinedBytes(deferred)];
    if (inlined > full * LARGEST_SHARE) return 'the first paint needs nearly all of the CSS';
    if (full - inlined < FEWEST_BYTES_SAVED) return 'the CSS is too small to be worth it';
    return { deferred, repeated, offset, restores };
  }

  #effectsOf(script: PageElement): PaintEffects {
    const { site, text, base } = this.page;
    if (!this.#effects.has(script)) this.#effects.set(script, effectsOfScript(site, text, base, script));
    return this.#effects.get(script)!;
  }

  #runsAtOnce(script: PageElement): boolean {
    return blocksParser(script) || attributeOf(script.tag, 'async') !== undefined;
  }

  /** The links before it must go on blocking. A script may call what any earlier one has defined. */
  #lastMeasuringScript(): PageElement | undefined {
    const inHead = this.layout.scripts.filter((script) => script.isInHead && this.#runsAfterSheets(script));
    return inHead.some((script) => this.#effectsOf(script).needsSheets) ? inHead.findLast(blocksParser) : undefined;
  }

  /** Whether it finds the sheets before it loaded. An async script waits for none, but starts after a script that does. */
  #runsAfterSheets(script: PageElement): boolean {
    const blocksEarlier = (other: PageElement) => other.start <= script.start && blocksParser(other);
    return this.#runsAtOnce(script) && this.layout.scripts.some(blocksEarlier);
  }

  /** The script or link in the body before which the full sheets must stand. */
  #firstToNeedSheets(): PageElement | undefined {
    const { scripts, sheets, bodyEnd } = this.layout;
    const link = sheets.find(({ tag, isInHead, wrapper }) => tag.name === 'link' && !isInHead && !wrapper);
    let needsSheets = false;
    for (const script of scripts) {
      if (link && script.start > link.start) break;
      const isLast = !script.isInHead && !this.page.text.slice(script.end, bodyEnd).trim();
      if (isLast) return script;
      if (!this.#runsAfterSheets(script)) continue;
      // A snippet that only starts a download, as for counting visits, need not hold up what follows it.
      const isSnippet = !script.isInHead && script.url === undefined;
      needsSheets ||= (!script.isInHead && !isSnippet) || this.#effectsOf(script).changesPage;
      if (needsSheets && !script.isInHead) return script;
    }
    return link;
  }

  /** Names what keeps one of the sheets from standing in the page twice. */
  #obstacleIn(repeated: PageSheet[]): string | undefined {
    for (const { element, loaded } of repeated) {
      // In SVG the text of a <style> is markup.
      const isMarkup = !element.isInHead && element.tag.content && /[<&]/.test(loaded.parsed!.sheet.outline.text);
      if (isMarkup) return 'markup, and stands in the body';
      for (const { parsed } of withImports(loaded)) if (parsed?.obstacle) return parsed.obstacle;
    }
    return undefined;
  }

  /** Whether a script could tell, or be affected, if the links stayed in the body. */
  #mayBeNoticed(early: PageElement[], repeated: PageSheet[], countsSiblings: boolean): boolean {
    const { scripts, handlers, hasConditionalScripts } = this.layout;
    // Respond.js and its like look for links in the head.
    if (hasConditionalScripts) return true;
    if (!scripts.length && !handlers.length) return false;
    const isNamed = ({ element }: PageSheet) =>
      element.tag.attributes.some(({ name }) => IDENTIFYING_ATTRIBUTE.test(name));
    return (
      // In Firefox only a script after the links keeps DOMContentLoaded waiting for them.
      early.length > 0 ||
      countsSiblings ||
      repeated.some(isNamed) ||
      effectsOf(handlers.join(' ')).seesElements ||
      scripts.some((script) => this.#effectsOf(script).seesElements)
    );
  }
}
