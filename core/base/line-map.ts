/** Each line's index, or -1 for one that is there more than once. */
function indexOf(lines: readonly string[]): Map<string, number> {
  const indexes = new Map<string, number>();
  lines.forEach((line, at) => indexes.set(line, indexes.has(line) ? -1 : at));
  return indexes;
}

/**
 * Leads from a line of an edited text to that line in the original, by the nearest lines that each has just once.
 * A new line leads to the start of what it replaced. Lines count from 1.
 */
export function lineMap(original: string, edited: string): (line: number) => number {
  const [before, after] = [original, edited].map((text) => text.split('\n').map((line) => line.trim())) as [
    string[],
    string[],
  ];
  const [inBefore, inAfter] = [indexOf(before), indexOf(after)];
  const anchorOf = (at: number) => {
    if (at < 0 || at >= after.length) return at < 0 ? -1 : before.length;
    const found = inAfter.get(after[at]!) === at ? inBefore.get(after[at]!) : undefined;
    return found === -1 ? undefined : found;
  };
  return (line) => {
    const wanted = Math.min(line, after.length) - 1;
    let [above, below] = [wanted, wanted];
    while (anchorOf(above) === undefined) above--;
    while (anchorOf(below) === undefined) below++;
    let [from, to] = [anchorOf(above)!, anchorOf(below)!];
    while (above < wanted && before[from + 1] === after[above + 1]) [above, from] = [above + 1, from + 1];
    if (above === wanted) return from + 1;
    while (below > wanted && before[to - 1] === after[below - 1]) [below, to] = [below - 1, to - 1];
    if (below === wanted) return to + 1;
    // Between two edits, with no line nearby that is there just once.
    const equalLines = before.flatMap((text, at) => (at > from && at < to && text === after[wanted] ? at : []));
    const nth = after.slice(above + 1, wanted).filter((text) => text === after[wanted]).length;
    return Math.min(equalLines[nth] ?? from + 1, before.length - 1) + 1;
  };
}
