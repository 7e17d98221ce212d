/** A sheet that a page links: a site file or a URL. */
export interface Linked {
  source: string;
  media?: string;
}

/** Joins lists that each show some sheets in order. A sheet stands once, before the next one that is already placed. */
export function mergeInOrder(lists: readonly (readonly Linked[])[]): Linked[] {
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
