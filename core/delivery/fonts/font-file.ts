// What a font holds, and subsets of it. Both are cached by the font's bytes, so a rebuild loads no font library.
import { createRequire } from 'node:module';
import type { Face } from 'harfbuzzjs';
import { lazily } from '../../base/collections.js';
import { digest } from '../../base/hash.js';
import type { Cache } from '../../site/cache.js';
import { codePointsOf, SPACE } from './characters.js';
import { subsetOf } from './harfbuzz.js';

interface Fontverter {
  convert(font: Buffer, to: 'sfnt' | 'woff2'): Promise<Buffer>;
}

export interface IconFontFacts {
  kind: 'icons';
  /** All that it has a glyph for, in ascending order. */
  codePoints: number[];
  /** Those among them that form ligatures or are kerned. Such rules work only within one file. */
  joined: number[];
}

export type FontFacts = IconFontFacts | { kind: 'text' } | { kind: 'damaged' | 'unsuited'; reason: string };

export const DAMAGED = {
  kind: 'damaged',
  reason: 'it is damaged, or no WOFF2, WOFF, TrueType or OpenType font',
} as const satisfies FontFacts;

const ICON = /[\p{Co}\p{So}]/u;
const BLANK = /[\p{Z}\p{Cc}\p{Cf}]/u;
/** An icon font may also have letters, and give its icons the code points of emoji or spill over into other blocks. */
const LEAST_SHARE_OF_ICONS = 1 / 3;

const LAYOUT_TABLES = ['GSUB', 'GPOS'] as const;
/** The tables that a subset would lose, or whose effect is not worked out. */
const UNSUITED_TABLES: [tags: string[], reason: string][] = [
  [['fvar'], 'it is a variable font'],
  [['COLR', 'SVG ', 'sbix', 'CBDT'], 'it is a colour font'],
  [['kern', 'kerx', 'morx', 'mort'], 'it has kerning or ligatures in an old format'],
];

/** Of the field `fsType` in the table `OS/2`. */
const EMBEDDING = { offset: 8, usageMask: 0xe, restricted: 0x2, noSubsetting: 0x100, bitmapsOnly: 0x200 };

/** A browser measures these for the height of a line, and for the units `ch` and `ex`. */
const MEASURED = [SPACE, ...codePointsOf('0x')];
/** A subset keeps the variants of its characters only for the selectors that it is asked for. */
const VARIATION_SELECTORS = Array.from({ length: 16 }, (_, at) => 0xfe00 + at);

const LETTERS = codePointsOf('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz');
/** Signs before the arrows, such as ©, count as Latin text. */
const FIRST_ARROW = 0x2190;

const isIcon = (codePoint: number) => ICON.test(String.fromCodePoint(codePoint));

/** A space or a control character. For one that a file lacks, a browser makes up a width, and asks no other file. */
export const isBlank = (codePoint: number): boolean => BLANK.test(String.fromCodePoint(codePoint));

const isText = (codePoint: number) =>
  !isBlank(codePoint) && (codePoint < FIRST_ARROW || !/[\p{Co}\p{S}]/u.test(String.fromCodePoint(codePoint)));

let latestConversion: Promise<unknown> = Promise.resolve();

/** One at a time in the whole process: the WOFF2 codec hands out its own memory, which the next call writes over. */
function convert(font: Buffer, to: 'sfnt' | 'woff2'): Promise<Buffer> {
  const fontverter = createRequire(import.meta.url)('fontverter') as Fontverter;
  const converted = latestConversion.then(() => fontverter.convert(font, to));
  latestConversion = converted.catch(() => undefined);
  return converted;
}

async function openFace(sfnt: Uint8Array): Promise<Face> {
  const { Blob, Face } = await import('harfbuzzjs');
  return new Face(new Blob(sfnt));
}

function forbidsSubsetting(face: Face): boolean {
  const table = face.referenceTable('OS/2');
  const flags = table ? Buffer.from(table).readUInt16BE(EMBEDDING.offset) : 0;
  const isRestricted = (flags & EMBEDDING.usageMask) === EMBEDDING.restricted;
  return isRestricted || (flags & (EMBEDDING.noSubsetting | EMBEDDING.bitmapsOnly)) !== 0;
}

/** The layout rules that concern only these characters, as a text that is empty if there are none. */
async function rulesAmong(sfnt: Buffer, codePoints: number[]): Promise<string> {
  // The subsetter drops every other rule. While glyphs keep their numbers, the same rules are the same bytes.
  const face = await openFace(subsetOf(sfnt, codePoints, { retainsGlyphIds: true }));
  const hasRules = (table: 'GSUB' | 'GPOS') =>
    face.getTableFeatureTags(table).some((_, feature) => face.getFeatureLookups(table, feature).length > 0);
  return LAYOUT_TABLES.filter(hasRules)
    .map((table) => digest(Buffer.from(face.referenceTable(table)!)))
    .join();
}

async function factsOf(sfnt: Buffer): Promise<FontFacts> {
  const face = await openFace(sfnt);
  const codePoints = [...face.collectUnicodes()];
  if (!codePoints.length) return DAMAGED;
  if (codePoints.filter(isIcon).length < codePoints.length * LEAST_SHARE_OF_ICONS) return { kind: 'text' };
  if (forbidsSubsetting(face)) return { kind: 'unsuited', reason: 'its embedding flags forbid subsetting' };
  const unsuited = UNSUITED_TABLES.find(([tags]) => tags.some((tag) => face.referenceTable(tag)));
  if (unsuited) return { kind: 'unsuited', reason: unsuited[1] };

  const allRules = await rulesAmong(sfnt, codePoints);
  if (!allRules) return { kind: 'icons', codePoints, joined: [] };
  // Ligatures such as `home` go on working if all letters stay in one file, and no rule involves anything else.
  const isLetter = (codePoint: number) => !isIcon(codePoint) && !isBlank(codePoint);
  const [letters, others] = [codePoints.filter(isLetter), codePoints.filter((each) => !isLetter(each))];
  if ((await rulesAmong(sfnt, others)) || (await rulesAmong(sfnt, letters)) !== allRules)
    return { kind: 'unsuited', reason: 'it has ligatures or kerning between icons, as for duotone layers, or spaces' };
  return { kind: 'icons', codePoints, joined: letters };
}

/**
 * A font without hints is fitted to the pixel grid by FreeType, which treats a glyph as text if any of its code points
 * is such, and then takes its heights from the font's letters. So a subset needs both to be drawn as the font is.
 */
async function withHintingContext(sfnt: Buffer, codePoints: number[], hasLigatures: boolean): Promise<number[]> {
  const { Font } = await import('harfbuzzjs');
  const face = await openFace(sfnt);
  const [font, all] = [new Font(face), [...face.collectUnicodes()]];
  const glyphs = new Set(codePoints.map((each) => font.nominalGlyph(each)));
  const withAliases = all.filter((each) => glyphs.has(font.nominalGlyph(each)));
  // Letters would bring all their ligatures along.
  if (hasLigatures) return withAliases.filter((each) => isIcon(each) || isBlank(each));
  return withAliases.some(isText) ? [...withAliases, ...LETTERS] : withAliases;
}

/** Gives `outcome` for an error, unless a package is missing, for which no font is to blame. */
const onFault =
  <Outcome>(outcome: Outcome) =>
  (error: NodeJS.ErrnoException): Outcome => {
    if (error.code?.endsWith('MODULE_NOT_FOUND')) throw error;
    return outcome;
  };

export class FontFile {
  readonly key: string;
  readonly size: number;
  readonly #sfnt: () => Promise<Buffer>;

  constructor(
    bytes: Buffer,
    readonly cache: Cache,
  ) {
    this.key = digest(bytes);
    this.size = bytes.length;
    this.#sfnt = lazily(() => convert(bytes, 'sfnt'));
  }

  facts(): Promise<FontFacts> {
    return this.#cached<FontFacts>('font', this.key, () => this.#sfnt().then(factsOf).catch(onFault(DAMAGED)));
  }

  /** As WOFF2. Undefined if the subsetter fails, or loses one of the characters. */
  async subset(codePoints: number[]): Promise<Buffer | undefined> {
    const key = digest(this.key, codePoints.join());
    const base64 = await this.#cached('subset', key, () => this.#subsetAsBase64(codePoints).catch(onFault('')));
    return base64 ? Buffer.from(base64, 'base64') : undefined;
  }

  async #subsetAsBase64(codePoints: number[]): Promise<string> {
    const [sfnt, facts] = [await this.#sfnt(), await this.facts()];
    const hinted = await withHintingContext(sfnt, codePoints, facts.kind === 'icons' && facts.joined.length > 0);
    const subset = subsetOf(sfnt, [...hinted, ...MEASURED, ...VARIATION_SELECTORS]);
    const kept = new Set((await openFace(subset)).collectUnicodes());
    if (!codePoints.every((codePoint) => kept.has(codePoint))) return '';
    return (await convert(subset, 'woff2')).toString('base64');
  }

  async #cached<Value>(kind: string, key: string, compute: () => Promise<Value>): Promise<Value> {
    return this.cache.get<Value>(kind, key) ?? this.cache.set(kind, key, await compute());
  }
}
