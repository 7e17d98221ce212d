/** A sheet that a page links: a site file or a URL. */
export interface OrderedSheet {
  source: string;
  media?: string;
}

/**
 * Merges the lists of sheets of several pages into one order. A sheet stands once, before the next one of its list that
 * is already placed: `a c` and `b c d` give `a b c d`. It applies to all the media that any list gives it.
 */
export function mergeInOrder(lists: readonly (readonly OrderedSheet[])[]): OrderedSheet[] {
  const order: string[] = [];
  const media = new Map<string, Set<string>>();
  for (const list of lists) {
    let unplaced: string[] = [];
    for (const sheet of list) {
      if (!media.has(sheet.source)) {
        media.set(sheet.source, new Set());
        unplaced.push(sheet.source);
      } else if (unplaced.length && order.includes(sheet.source)) {
        order.splice(order.indexOf(sheet.source), 0, ...unplaced);
        unplaced = [];
      }
      media.get(sheet.source)!.add(sheet.media?.trim() || 'all');
    }
    order.push(...unplaced);
  }
  return order.map((source) => {
    const queries = media.get(source)!;
    return queries.has('all') ? { source } : { source, media: [...queries].join(', ') };
  });
}
