// The CSS that stands in for each deferred link: the rules that apply at first, with the keyframes, font faces and
// custom properties that they need. Imports are written out, and URLs are made relative to the page.
//
//   css/a.css:  p { background: url(i.png) }  table { animation: fade }  @keyframes fade { … }
//   for a page with a paragraph and no table:  p{ background: url(css/i.png) }
import path from 'node:path';
import { applyEdits } from '../../base/edits.js';
import type { CssImport } from '../../css/imports.js';
import { escapeUrl, isRelativeUrl, rebaseUrl } from '../../css/urls.js';
import { linksOf, References, type Definition } from '../../match/references.js';
import { isSwappingFont, withImports, type LoadedSheet, type CriticalContext, type PageSheet } from './cascade.js';
import { asStyleText } from './edits.js';
import type { FirstPaint } from './evidence.js';
import { Excerpt, isForPrint } from './excerpt.js';

interface PickedRules {
  excerpt: Excerpt;
  definitions: Definition[];
}

/** The excerpt of each deferred sheet, and which of its definitions anything on the page refers to. */
function pickRules(page: CriticalContext, deferred: PageSheet[], others: PageSheet[], paint: FirstPaint) {
  const references = new References();
  const picked = new Map<LoadedSheet, PickedRules>();
  let hasUnreadSheet = false;
  for (const sheet of [...deferred, ...others]) {
    for (const loaded of withImports(sheet.loaded)) {
      const { parsed } = loaded;
      if (!parsed) hasUnreadSheet ||= sheet.isBlocking && !page.holdsOnlyFonts(loaded.url);
      else if (!deferred.includes(sheet)) references.add(parsed.allLinks());
      else {
        const excerpt = new Excerpt(parsed.sheet, parsed.index(), paint.selectorsOf(parsed.sheet));
        picked.set(loaded, { excerpt, definitions: references.add(linksOf(parsed.sheet, excerpt.stays)) });
      }
    }
  }
  for (const { definitions } of picked.values())
    for (const definition of definitions) if (hasUnreadSheet || paint.names(definition)) references.keep(definition);
  references.resolve();
  return picked;
}

function rebased(css: string, { file, isRootRelative }: LoadedSheet, { site, base, urlsIn }: CriticalContext): string {
  if (!/(url|src|image|image-set)\(/i.test(css)) return css;
  const edits = urlsIn(css).flatMap(({ start, end, url, quote }) => {
    if (!isRelativeUrl(url)) return [];
    const moved = isRootRelative
      ? `/${rebaseUrl(url, file!, site.webRoot).replace(/^(\.\.?\/)+/, '')}`
      : rebaseUrl(url, file!, path.dirname(base));
    return moved === url ? [] : [{ start, end, text: escapeUrl(moved, quote) }];
  });
  return applyEdits(css, edits);
}

function withConditions(css: string, { media, supports, layer }: CssImport): string {
  if (layer !== undefined) css = `@layer ${layer}{${css}}`;
  if (css && supports !== undefined) css = `@supports (${supports}){${css}}`;
  return css && media !== undefined ? `@media ${media}{${css}}` : css;
}

/** For each deferred sheet, the texts of the `<style>` elements that take its place. */
export function firstPaintCss(
  page: CriticalContext,
  deferred: PageSheet[],
  others: PageSheet[],
  paint: FirstPaint,
): Map<PageSheet, string[]> {
  const picked = pickRules(page, deferred, others, paint);

  /** Appends a sheet's CSS to `texts`. An `@import` that stays must open its `<style>`, so it starts a new text. */
  function write(loaded: LoadedSheet, texts = ['']): string[] {
    if (!loaded.parsed) return [];
    const { excerpt, definitions } = picked.get(loaded)!;
    const { text, nodes } = excerpt.sheet.outline;
    const unused = new Set(definitions.flatMap(({ isKept, start }) => (isKept ? [] : [start])));
    const add = (css: string) => (texts[texts.length - 1] += css);
    let done = 0;
    const writeUpTo = (offset: number) => {
      for (; done < nodes.length && nodes[done]!.start < offset; done++) {
        const css = excerpt.write(nodes[done]!, unused);
        if (css) add(rebased(css, loaded, page));
      }
    };
    for (const { statement, loaded: imported } of loaded.imports) {
      writeUpTo(statement.start);
      const { media, supports, layer } = statement;
      if (layer === undefined && (isSwappingFont(statement.url) || isForPrint(media ?? ''))) continue;
      if (!imported.parsed) texts.push(text.slice(statement.start, statement.end));
      else if ((media ?? supports ?? layer) === undefined) write(imported, texts);
      else add(withConditions(write(imported).join(''), statement));
    }
    writeUpTo(Infinity);
    return texts;
  }
  return new Map(deferred.map((sheet) => [sheet, write(sheet.loaded).filter(Boolean).map(asStyleText)]));
}
