/** Gathers items under their keys, and leaves out those that have none. */
export function groupBy<Key, Item>(entries: Iterable<[key: Key | undefined, item: Item]>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const [key, item] of entries) {
    if (key === undefined) continue;
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
