/** A seeded source of whole numbers below a bound, so that every process builds the same input. */
export function seeded(state) {
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Joins what `item` makes until the text has about `size` characters. */
export function fill(size, separator, item) {
  const items = [];
  for (let length = 0; length < size; length += items.at(-1).length + separator.length) {
    items.push(item(items.length));
  }
  return items.join(separator);
}
