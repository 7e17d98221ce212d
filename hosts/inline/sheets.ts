// Sheets are minified once, when they are collected. Purging only takes text out, so its result needs no minifier.
import path from 'node:path';
import { applyEdits, type Edit, type Range } from '../../core/base/edits.js';
import { checkOptions, is, toList, type OptionRules } from '../../core/base/options.js';
import { withSources } from '../../core/base/source-maps.js';
import { KEEP_COMMENT } from '../../core/css/keep-comments.js';
import { parseCss, walkCss } from '../../core/css/parse.js';
import { minifyInto } from '../../core/cssmin/files.js';
import { inlineRules, inlineTest } from '../../core/cssmin/imports.js';
import { cssminRules, minifyCss } from '../../core/cssmin/index.js';
import { escapeForStyle } from '../../core/html/raw-text.js';
import { joinSheets, writeJoined } from '../../core/join/index.js';
import { openSite } from '../../core/site/open.js';
import type { CssminOptions, Warning } from '../../core/types.js';
import { mapAnnotation, type CollectedItem, type ItemReader } from './collection.js';
import type { SheetOptions } from './types.js';

export interface SheetEntry extends CollectedItem {
  /** Minified, but with the comments that speak to the purger. */
  purgeable: string;
}

const sheetRules: OptionRules<SheetOptions> = {
  ...cssminRules,
  ...inlineRules,
  rebase: is.boolean,
  rebaseTo: is.string,
  allow: is.listOf(is.string),
  sourceMap: is.boolean,
};

const PROTECTED_DIRECTIVE = /\/\*!winnowcss [a-z: ]+\*\//g;

/** The text with its keep comments in the form that minifying leaves. */
function protectDirectives(css: string): string {
  const edits: Edit[] = [];
  walkCss(KEEP_COMMENT.test(css) ? parseCss(css).nodes : [], ({ type, start, end }, parent) => {
    const directive = type === 'comment' && KEEP_COMMENT.exec(css.slice(start, end))?.[0];
    if (!directive) return;
    // After a rule's last declaration, which loses its `;`, the comment would become part of the value.
    const at = parent && directive.endsWith('current') ? parent.preludeEnd + 1 : start;
    edits.push({ start: at, end: at, text: `/*!winnowcss ${directive}*/` }, { start, end, text: '' });
  });
  return applyEdits(css, edits);
}

/** An element's text has the page's encoding, whatever it declares. */
const declarationEdits = (css: string): Edit[] => {
  const end = /^\ufeff?(@charset "[^"]*";)?/.exec(css)![0].length;
  return end ? [{ start: 0, end, text: '' }] : [];
};

const withoutDeclaration = (css: string) => applyEdits(css, declarationEdits(css));

async function readSheet(root: string, name: string, options: SheetOptions, warn: (warning: Warning) => void) {
  checkOptions('inline.css', options, sheetRules);
  const allow = [path.dirname(name), ...toList(options.allow)].map((folder) => path.resolve(root, folder));
  const site = openSite({ root, allow, sourceMap: options.sourceMap });
  const file = site.add(name);
  site.loadAs(file, 'sheet');
  const rebaseTo = path.resolve(root, options.rebaseTo ?? '.');
  const [result, joined] = [`${file}.result.css`, `${file}.joined.css`];
  await minifyInto(site, [file], result, { ...options, rebaseTo, singleFile: true });
  site.edit(result, declarationEdits(site.text(result)));
  const [css, map] = [site.text(result), site.sourceMap(result)];
  site.warnings.forEach(warn);

  writeJoined(
    site,
    joinSheets(site, [{ file }], joined, {
      rebaseTo: options.rebase === false ? undefined : rebaseTo,
      inlineImports: inlineTest(site, options),
      singleFile: true,
    }),
  );
  const source = site.text(joined);
  // Merging at level 2 could part a rule from the comment that keeps it.
  const { compatibility, roundingPrecision, plugins } = options;
  const safeOptions: CssminOptions = { compatibility, roundingPrecision, plugins };
  return {
    raw: escapeForStyle(css),
    map: map ? `/*${mapAnnotation(withSources(map, (each) => site.name(each)))} */` : null,
    purgeable: KEEP_COMMENT.test(source) ? minifyCss(protectDirectives(source), safeOptions) : css,
  };
}

export const sheetReader = (root: string, warn: (warning: Warning) => void): ItemReader<SheetEntry> => ({
  fromText: (css) => ({ raw: escapeForStyle(css), purgeable: minifyCss(protectDirectives(withoutDeclaration(css))) }),
  fromFile: (file, options) => readSheet(root, file, options, warn),
});

/** One text that does what the sheets do in their order. */
export function joinForPurging(sheets: readonly SheetEntry[], root: string, warn: (warning: Warning) => void): string {
  const site = openSite({ root }, { disk: false });
  const target = path.join(root, 'inline.css');
  const parts = sheets.map(({ purgeable }) => ({ css: purgeable, from: target }));
  const [joined] = joinSheets(site, parts, target, { inlineImports: false, singleFile: true, rebaseTo: root });
  site.warnings.forEach(warn);
  return withoutDeclaration(minifyCss(joined.text, { level: 0 }));
}

/** The text without the ranges, which are in order, and without the `;` that a last declaration leaves before it. */
export function withoutRanges(css: string, removals: readonly Range[]): string {
  const kept: string[] = [];
  let at = 0;
  for (const { start, end } of [...removals, { start: css.length, end: css.length }]) {
    if (start > at) {
      if (css[at] === '}' && kept.at(-1)?.endsWith(';')) kept.push(kept.pop()!.slice(0, -1));
      kept.push(css.slice(at, start));
    }
    at = end;
  }
  return kept.join('');
}

export const finishSheet = (css: string): string => escapeForStyle(css.replace(PROTECTED_DIRECTIVE, ''));
