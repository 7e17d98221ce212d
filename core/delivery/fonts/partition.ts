// Shares a font's icons out among a few subsets, so that the visits to all pages together download the least.
//
// Icons that the same pages use go together, those of the most visits first. Each such group goes where it costs least:
// into a subset that exists, into a new one, or nowhere, so that it stays in the full font. If nine pages show a menu of
// 12 icons, one of them 40 more and a tenth all 700, the subsets are the 12 and the 40, and the tenth loads the full font.
import { groupBy, listIn } from '../../base/collections.js';
import { byNumber } from './characters.js';

/** What some visits need of the font. */
export interface Demand {
  codePoints: ReadonlySet<number>;
  /** How many such visits there are, if each page gets one. */
  weight: number;
}

export interface PartitionInput {
  /** All of the font's, in ascending order. */
  codePoints: readonly number[];
  fontBytes: number;
  demands: readonly Demand[];
  /** These go into the first subset, which every visit needs. */
  first: ReadonlySet<number>;
  /** These stay in the full font. */
  unmovable: ReadonlySet<number>;
}

/** Estimates, after compression. */
const BYTES = {
  /** The tables that every subset repeats, and one more request. */
  file: 1500,
  /** One more `@font-face` in the sheet. */
  face: 60,
  /** One more run of code points, in the `unicode-range` of two faces. */
  run: 9,
};
const MOST_SUBSETS = 6;

interface Part {
  codePoints: number[];
  demands: Set<Demand>;
}

const weightOf = (demands: Iterable<Demand>) => [...demands].reduce((sum, { weight }) => sum + weight, 0);

/** The movable characters, grouped by who asks for them. */
function groupsOf({ codePoints, demands, first, unmovable }: PartitionInput): Part[] {
  const askedBy = new Map<number, number[]>();
  for (const [at, demand] of demands.entries()) for (const each of demand.codePoints) listIn(askedBy, each).push(at);
  const movable = codePoints.filter((each) => !first.has(each) && !unmovable.has(each));
  return [...groupBy(movable, (each) => askedBy.get(each)?.join()).values()]
    .map((group) => ({ codePoints: group, demands: new Set(askedBy.get(group[0]!)!.map((at) => demands[at]!)) }))
    .sort((a, b) => weightOf(b.demands) - weightOf(a.demands));
}

/** The code points of each subset, in ascending order. Some always remain for the full font, unless there is one subset. */
export function partition(input: PartitionInput): number[][] {
  const { codePoints, fontBytes, demands, first, unmovable } = input;
  const glyphBytes = fontBytes / codePoints.length;
  const allVisits = weightOf(demands);
  const previous = new Map(codePoints.map((codePoint, at) => [codePoint, codePoints[at - 1]]));
  const subsets: Part[] = [{ codePoints: [...first], demands: new Set(demands) }];
  const needsFull = ({ codePoints: needed }: Demand) => [...needed].some((each) => unmovable.has(each));
  const full: Part = { codePoints: [], demands: new Set(demands.filter(needsFull)) };

  for (const group of groupsOf(input)) {
    const members = new Set<number | undefined>(group.codePoints);
    const runs = group.codePoints.filter((each) => !members.has(previous.get(each))).length;
    const newcomersTo = (part: Part) => weightOf([...group.demands].filter((demand) => !part.demands.has(demand)));
    const costIn = (part: Part) =>
      newcomersTo(part) * (BYTES.file + part.codePoints.length * glyphBytes) +
      (weightOf(part.demands) + newcomersTo(part)) * group.codePoints.length * glyphBytes +
      allVisits * (runs * BYTES.run + (subsets.includes(part) ? 0 : BYTES.face));

    const fresh: Part[] = subsets.length < MOST_SUBSETS ? [{ codePoints: [], demands: new Set() }] : [];
    const choices = group.codePoints.length > codePoints.length / 2 ? [] : [...subsets, ...fresh];
    let best = { part: full, cost: newcomersTo(full) * fontBytes };
    for (const part of choices) if (costIn(part) < best.cost) best = { part, cost: costIn(part) };

    if (fresh.includes(best.part)) subsets.push(best.part);
    best.part.codePoints.push(...group.codePoints);
    for (const demand of group.demands) best.part.demands.add(demand);
  }

  const lists = subsets.map((subset) => subset.codePoints.sort(byNumber));
  // The original face needs a range, and takes that of the rarest subset if none is left.
  return lists.length > 1 && lists.flat().length === codePoints.length ? lists.slice(0, -1) : lists;
}
