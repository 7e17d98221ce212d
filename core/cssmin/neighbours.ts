import type { BlockItem, Item, PropertyItem } from './tree.js';

type FlatRule = BlockItem & { kind: 'rule' };
type Condition = BlockItem & { kind: 'group' };

const isFlatRule = (item: Item | undefined): item is FlatRule =>
  item?.type === 'block' && item.kind === 'rule' && item.children.every(({ type }) => type === 'property');

const isCondition = (item: Item | undefined): item is Condition =>
  item?.type === 'block' &&
  /^@(media|supports)\b/i.test(item.head) &&
  item.children.every(({ type }) => type === 'block');

/** Joins rules that follow each other under the same selector or condition, as purging leaves many. Nothing moves. */
export function withNeighboursJoined(items: readonly Item[]): Item[] {
  const joined: Item[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    const areAlike = (isFlatRule(item) && isFlatRule(last)) || (isCondition(item) && isCondition(last));
    if (areAlike && item.head === last.head) for (const child of item.children) last.children.push(child);
    else joined.push(item);
  }
  for (const item of joined) {
    if (isCondition(item)) item.children = withNeighboursJoined(item.children);
    else if (isFlatRule(item) && item.children.length > 1)
      item.children = withoutRepeats(item.children as PropertyItem[]);
  }
  return joined;
}

/** A declaration does nothing if the same one follows in its rule. */
function withoutRepeats(properties: PropertyItem[]): PropertyItem[] {
  const lastValues = new Map<string, PropertyItem>();
  for (const each of properties) lastValues.set(each.name, each);
  if (lastValues.size === properties.length) return properties;
  return properties.filter(
    (each) => lastValues.get(each.name) === each || lastValues.get(each.name)!.value !== each.value,
  );
}
