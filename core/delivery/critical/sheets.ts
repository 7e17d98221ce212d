// Sheets, each parsed once for all pages.
import { lazily } from '../../base/collections.js';
import { parseClosed } from '../../css/closed.js';
import { readImports, type CssImport } from '../../css/imports.js';
import { readIndexedSheet, type IndexedSheet } from '../../evidence/shortlist.js';
import type { Site } from '../../site/site.js';
import { linksOf, type SheetLinks } from '../../match/references.js';
import { indexRules, type RuleIndex } from './excerpt.js';
import { siblingTestsOf, type SiblingTest } from './siblings.js';

export interface ParsedSheet {
  sheet: IndexedSheet;
  imports: CssImport[];
  /** Names something in the sheet that would mean something else in a second copy, elsewhere in the page. */
  obstacle?: string;
  index: () => RuleIndex;
  /** What its rules define and refer to: keyframes, fonts, custom properties. */
  allLinks: () => SheetLinks;
  siblingTests: () => SiblingTest[];
}

const ANONYMOUS_LAYER = /@layer\s*(\{|\/\*)/i;
const SCOPE_OF_PARENT = /@scope\s*(\{|\/\*|to\b)/i;

function obstacleIn(text: string, imports: CssImport[]): string | undefined {
  if (ANONYMOUS_LAYER.test(text) || imports.some(({ layer }) => layer === '')) return 'a layer without a name';
  return SCOPE_OF_PARENT.test(text) ? '@scope without a root' : undefined;
}

export function parseSheet(text: string): ParsedSheet {
  const asWritten = readIndexedSheet(text);
  const sheet = asWritten.outline.closing ? readIndexedSheet(parseClosed(text).text) : asWritten;
  const imports = readImports(sheet.outline).filter(({ effective }) => effective);
  return {
    sheet,
    imports,
    obstacle: obstacleIn(text, imports),
    index: lazily(() => indexRules(sheet)),
    allLinks: lazily(() => linksOf(sheet, () => true)),
    siblingTests: lazily(() => siblingTestsOf(sheet.candidates)),
  };
}

/** Roughly the memory that a parsed and indexed sheet takes for each byte of its text. */
const PARSED_SHEET_BYTES = 30;

/** Gives a file's parsed sheet, the same one throughout a build. A watcher's next build finds it in the cache. */
export function sheetParser(site: Site): (file: string) => ParsedSheet {
  const used = new Map<string, ParsedSheet>();
  return (file) => {
    const key = site.key(file);
    if (!used.has(key)) {
      const bytes = site.bytes(file).length * PARSED_SHEET_BYTES;
      used.set(
        key,
        site.cache.memoize('critical', key, () => site.reading(file, parseSheet), bytes),
      );
    }
    return used.get(key)!;
  };
}
