// Decides on the subsets of one font, and makes them.
import { DAMAGED, isBlank, type FontFile, type IconFontFacts } from './font-file.js';
import { partition, type Demand } from './partition.js';
import { unicodeRanges } from './ranges.js';
import type { Split } from './rewrite.js';
import type { SiteFace } from './site-faces.js';
import type { PageUsage, SiteUsage } from './usage.js';

export interface FontPlan extends Split {
  /** Of each subset. */
  iconCounts: number[];
  /** For each page that loads one of the font's faces: what it fetches of the font on arrival. */
  downloads: Map<string, Download>;
}

export interface Download {
  /** Their indexes. */
  subsets: number[];
  needsFull: boolean;
}

/** How likely a visit is to need the icons that a script may add, or those of a rule that no page asks for. */
const WEIGHTS = { shown: 1, possible: 0.25, unclaimed: 0.1 };
/** The new faces take up about as much of the sheet. */
const LEAST_SAVING = 500;

/** A page that may get more has a pattern such as `'fa-' + name`, and needs few of them. */
const MOST_ADDED_BY_NAME = 50;

const BY_LIGATURES = 'its icons are written as ligatures, so any word may be one';

const isAscii = (codePoint: number) => codePoint < 0x80;

/** Gives the reason instead, if the font is better left as it is. */
export async function planSubsets(
  font: FontFile,
  facts: IconFontFacts,
  faces: readonly SiteFace[],
  usage: SiteUsage,
): Promise<FontPlan | string> {
  const drawn = new Set(facts.codePoints.filter((codePoint) => !isBlank(codePoint)));
  const ofFont = (codePoints: Iterable<number>) => new Set([...codePoints].filter((each) => drawn.has(each)));
  const letters = [...drawn].filter(isAscii);
  // In a font with ligatures, an element's text is an icon's name, unless the page writes icons by code point.
  const drawsLetters = ({ familiesWithText, written }: PageUsage) =>
    faces.some(({ face }) => familiesWithText.has(face.family)) && !(facts.joined.length && ofFont(written).size);
  const withText = (page: PageUsage, codePoints: Set<number>) =>
    ofFont(drawsLetters(page) ? [...codePoints, ...letters] : codePoints);

  const pages = usage.pages.filter(({ cssFiles }) => faces.some(({ holder }) => cssFiles.has(holder)));
  const shown = new Map(pages.map((page) => [page.file, withText(page, page.shown)]));
  const demands: Demand[] = [
    ...pages.map((page) => ({ codePoints: shown.get(page.file)!, weight: WEIGHTS.shown })),
    ...pages.map((page) => ({ codePoints: withText(page, page.possible), weight: WEIGHTS.possible })),
    { codePoints: ofFont(usage.unclaimed(pages)), weight: Math.max(1, pages.length * WEIGHTS.unclaimed) },
  ].filter(({ codePoints }) => codePoints.size);
  if (!demands.length) return facts.joined.length ? BY_LIGATURES : 'the site uses none of its icons';

  const unmovable = new Set(facts.joined);
  const onCanvas = [...ofFont(pages.flatMap((page) => page.onCanvas))].filter((each) => !unmovable.has(each));
  // Where the markup has the font loaded, a script may add an icon and measure it at once, as DataTables does.
  const addedByScripts = pages.flatMap((page) => {
    const added = [...ofFont(page.possible)].filter((each) => !page.shown.has(each) && !unmovable.has(each));
    return shown.get(page.file)!.size && added.length <= MOST_ADDED_BY_NAME ? added : [];
  });
  const first = new Set([...facts.codePoints.filter(isBlank), ...onCanvas, ...addedByScripts]);
  const lists = partition({ codePoints: facts.codePoints, fontBytes: font.size, demands, first, unmovable });
  const iconCounts = lists.map((list) => ofFont(list).size);
  const tooFewSaved = demands.every(({ codePoints }) => facts.joined.some((each) => codePoints.has(each)))
    ? BY_LIGATURES
    : 'the pages need most of it, or it is small already';
  if (!iconCounts.some(Boolean) || lists.flat().length === facts.codePoints.length) return tooFewSaved;

  const subsets: Buffer[] = [];
  for (const list of lists) {
    const subset = await font.subset(list);
    if (!subset) return DAMAGED.reason;
    subsets.push(subset);
  }

  const subsetOf = new Map(lists.flatMap((list, at) => list.map((codePoint) => [codePoint, at] as const)));
  const downloadOf = (codePoints: ReadonlySet<number>): Download => {
    const needed = new Set([...(codePoints.size ? [0] : []), ...[...codePoints].map((each) => subsetOf.get(each))]);
    return { subsets: [...needed].filter((at) => at !== undefined), needsFull: needed.has(undefined) };
  };
  const savingOf = ({ codePoints, weight }: Demand) =>
    weight * (font.size - bytesOf(downloadOf(codePoints), subsets, font.size) - LEAST_SAVING);
  if (demands.reduce((sum, demand) => sum + savingOf(demand), 0) <= 0) return tooFewSaved;

  return {
    subsets,
    ranges: unicodeRanges(facts.codePoints, lists, usage.spelled),
    iconCounts,
    downloads: new Map([...shown].map(([page, codePoints]) => [page, downloadOf(codePoints)])),
  };
}

export const bytesOf = ({ subsets, needsFull }: Download, files: readonly Buffer[], fullBytes: number): number =>
  subsets.reduce((sum, at) => sum + files[at]!.length, needsFull ? fullBytes : 0);
