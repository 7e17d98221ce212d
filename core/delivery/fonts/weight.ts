// What a first visit downloads to style each page: its sheets, compressed, and the fonts that those declare.
//
// Every build works this out, so it opens no font and matches no selector. Which faces a browser will ask for is then
// unknown, and all count.
import { memoised } from '../../base/collections.js';
import { isRemoteUrl } from '../../base/urls.js';
import type { Site } from '../../site/site.js';
import type { LargeIconFonts, SheetSizes, Visit } from '../../types.js';
import { spellsPrivateUse } from './characters.js';
import { isDataUrl, localSource, readFaces } from './faces.js';

/** What one font costs a visit, before and after subsetting. */
export interface FontWeight {
  before: number;
  after: number;
}

/** By page, and then by font file. */
export type SubsetWeights = Map<string, Map<string, FontWeight>>;

interface DeclaredFace {
  /** In the order in which a browser tries them. */
  urls: string[];
  /** For a `data:` URL, which is left out of `urls`: the size of its font. */
  inlineBytes?: number;
  /** It is not yet cut into ranges, and no rule gives its family a fallback, as that of a text font has. */
  mayHoldIcons: boolean;
}

/** A smaller font is not worth a line of the summary. */
const LARGE_FONT_BYTES = 15_000;
const BYTES_PER_BASE64_DIGIT = 0.75;
/** A face whose ranges start later is for a script that the page may not have, or for icons that it may not show. */
const STARTS_WITH_LATIN = /(^|,)\s*u\+0*([01]?[\da-f]|20|\?+)\s*(-|,|$)/i;

function declaredFaces(css: string): DeclaredFace[] {
  const faces = readFaces(css).filter(({ unicodeRange }) => !unicodeRange || STARTS_WITH_LATIN.test(unicodeRange));
  return faces.map(({ family, sources, unicodeRange }) => {
    const urls = sources.map(({ url }) => url);
    const mayHoldIcons = !unicodeRange && ![`${family},`, `${family}",`, `${family}',`].some((s) => css.includes(s));
    if (!isDataUrl(urls[0] ?? '')) return { urls: urls.filter((url) => !isDataUrl(url)), mayHoldIcons };
    return { urls: [], inlineBytes: Math.round(urls[0]!.length * BYTES_PER_BASE64_DIGIT), mayHoldIcons };
  });
}

interface DeclaredFont {
  /** Undefined for a `data:` URL, whose bytes are among the sheet's. */
  file?: string;
  bytes: number;
  mayHoldIcons: boolean;
}

export class VisitLog {
  readonly #sheetsByPage = new Map<string, ReadonlySet<string>>();
  readonly #fontsBySheet = new Map<string, DeclaredFont[]>();
  subsetWeights: SubsetWeights = new Map();

  constructor(readonly site: Site) {}

  readonly notePage = (page: string, sheets: ReadonlySet<string>): void => {
    if (this.site.files.has(page)) this.#sheetsByPage.set(page, sheets);
  };

  /** Call it when the sheets have been purged, and before their faces or names change. */
  findFonts(sheets: readonly string[]): void {
    const { site } = this;
    const sizeOf = memoised((file: string) =>
      site.isHeld(file) || isRemoteUrl(file) ? site.bytes(file).length : site.reader.sizeOf(file),
    );
    for (const sheet of sheets) {
      const faces = site.bytes(sheet).includes('@font-face') ? site.facts(sheet, 'faces', declaredFaces) : [];
      const fonts = faces.flatMap(({ urls, inlineBytes, mayHoldIcons }): DeclaredFont[] => {
        if (inlineBytes) return [{ bytes: inlineBytes, mayHoldIcons }];
        const sources = urls.map((url) => ({ url }));
        const file = localSource(site, sources, sheet)?.file;
        return file ? [{ file, bytes: sizeOf(file), mayHoldIcons }] : [];
      });
      this.#fontsBySheet.set(sheet, fonts);
    }
  }

  /** The fonts that subsetting is likely to shrink, judging by the sheets alone. */
  largeIconFonts(): LargeIconFonts | undefined {
    const { site } = this;
    const sizes = new Map<string, number>();
    for (const [sheet, fonts] of this.#fontsBySheet)
      for (const { file = sheet, bytes, mayHoldIcons } of fonts)
        if (mayHoldIcons && bytes >= LARGE_FONT_BYTES) sizes.set(site.name(file), bytes);
    const spellsIcons = (sheet: string) => spellsPrivateUse(site.text(sheet));
    // The icons mostly stand beside their face.
    const sheets = [...this.#fontsBySheet].sort(([, a], [, b]) => b.length - a.length).map(([sheet]) => sheet);
    if (!sizes.size || !sheets.some(spellsIcons)) return undefined;
    return { files: [...sizes.keys()], bytes: [...sizes.values()].reduce((sum, bytes) => sum + bytes) };
  }

  visits(sizes: readonly SheetSizes[]): Visit[] {
    const stepsByName = new Map(sizes.map(({ file, steps }) => [file, steps]));
    const stepsOf = memoised((sheet: string) => stepsByName.get(this.site.name(sheet)));
    return [...this.#sheetsByPage].map(([page, sheets]) => {
      const before = { sheets: 0, fonts: 0 };
      const after = { sheets: 0, fonts: 0 };
      const fonts = new Map<string, FontWeight>();
      for (const sheet of sheets) {
        before.sheets += stepsOf(sheet)?.[0]!.gzip ?? 0;
        after.sheets += stepsOf(sheet)?.at(-1)!.gzip ?? 0;
        for (const { file, bytes } of this.#fontsBySheet.get(sheet) ?? [])
          if (file) fonts.set(file, { before: bytes, after: bytes });
      }
      for (const [font, weight] of this.subsetWeights.get(page) ?? []) fonts.set(font, weight);
      for (const weight of fonts.values()) {
        before.fonts += weight.before;
        after.fonts += weight.after;
      }
      return { page: this.site.name(page), before, after };
    });
  }
}
