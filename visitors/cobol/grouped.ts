/** Like `Map.groupBy`, which Node 20 lacks. */
export function grouped<Item, Key>(
  items: readonly Item[],
  keyFor: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyFor(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}
