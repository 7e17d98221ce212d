// The `unicode-range` of each face. No two overlap, and together they cover every code point, so the family answers for
// all that it did. The first subset gets what no other face has, and with that the space, whose face gives a line its
// metrics.
//
// For a font with E001, E005, E009 and E00A, and a subset of E009, the full font gets `U+e001-e005,U+e00a`, and the
// subset `U+0-e000,U+e006-e009,U+e00b-10ffff`.

type Run = [first: number, last: number];

const LAST_CODE_POINT = 0x10ffff;
/** A run takes in no Latin character that the font lacks, since any text might then fetch the full font. */
const END_OF_LATIN = 0x24f;
/** The same goes for these: the en space, the zero-width space, the ideographic space and the selector of emoji. */
const COMMON_IN_TEXT = [0x2002, 0x200b, 0x3000, 0xfe0f];

const spell = (runs: Run[]) =>
  runs.map(([first, last]) => `U+${first.toString(16)}${last > first ? `-${last.toString(16)}` : ''}`).join();

function complementOf(runs: Run[]): Run[] {
  const gaps: Run[] = [];
  let next = 0;
  for (const [first, last] of runs.toSorted(([a], [b]) => a - b)) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  return next <= LAST_CODE_POINT ? [...gaps, [next, LAST_CODE_POINT]] : gaps;
}

/**
 * `codePoints` are all of the font's, in ascending order. To be short, a run spans those that the font lacks, but none
 * that the site has `spelled`: a browser would fetch the face only to find that character missing.
 */
export function unicodeRanges(
  codePoints: readonly number[],
  subsets: readonly number[][],
  spelled: ReadonlySet<number>,
): { full: string; subsets: string[] } {
  const inFont = new Set(codePoints);
  const barriers = [...spelled, ...COMMON_IN_TEXT].filter((each) => !inFont.has(each));
  const full: Run[] = [];
  const ofSubsets = subsets.map((): Run[] => []);
  const runsOf = new Map<number, Run[] | undefined>([
    ...codePoints.map((each) => [each, full] as const),
    ...subsets.flatMap((subset, at) => subset.map((each) => [each, ofSubsets[at]] as const)),
    ...barriers.map((each) => [each, undefined] as const),
  ]);

  let previous = -1;
  for (const [codePoint, runs] of [...runsOf].sort(([a], [b]) => a - b)) {
    const run = runs?.at(-1);
    const goesOn = run?.[1] === previous && (codePoint === previous + 1 || previous >= END_OF_LATIN);
    if (goesOn) run[1] = codePoint;
    else runs?.push([codePoint, codePoint]);
    previous = codePoint;
  }
  const further = ofSubsets.slice(1);
  return { full: spell(full), subsets: [complementOf([full, ...further].flat()), ...further].map(spell) };
}
