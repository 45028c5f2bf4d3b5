// Plain Chevrotain 13 calls this, and Node 20 lacks it. Grammars of the toolkit need no such help.
export function groupBy(items, keyOf) {
  const groups = Object.create(null);
  for (const item of items) (groups[keyOf(item)] ??= []).push(item);
  return groups;
}
