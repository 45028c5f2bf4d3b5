import { countWhile } from "../diagnostics/lines.js";

/** Holds for the items up to some place in a list, and for none after it. */
export type Bound<Item> = (item: Item) => boolean;

/** A stretch of a list: what is past the bound `from`, and within the bound `to`. */
export interface Window<Item> {
  readonly from: Bound<Item>;
  readonly to: Bound<Item>;
}

const BLOCK = 128;

/**
 * A list that its caller keeps in order. It is stored in blocks, because in one array each change near
 * the start would move all the rest, and the edits of a deep tree come in just that order.
 */
export class SortedList<Item> {
  /** None of them is empty. */
  private blocks: Item[][] = [];

  all(): Item[] {
    return this.blocks.flat();
  }

  within({ from, to }: Window<Item>): Item[] {
    const [first, start] = this.placeOf(from);
    const [last, end] = this.placeOf(to);
    if (first === last) return this.blocks[first]?.slice(start, end) ?? [];
    const middle = this.blocks.slice(first + 1, last).flat();
    return this.blocks[first].slice(start).concat(middle, this.blocks[last].slice(0, end));
  }

  /** Puts `items` in the place of those in a window, which may be empty. */
  replace({ from, to }: Window<Item>, items: readonly Item[]): void {
    const { blocks } = this;
    const [first, start] = this.placeOf(from);
    const [last, end] = from === to ? [first, start] : this.placeOf(to);
    const block = blocks[first] ?? [];
    const size = block.length - (end - start) + items.length;
    if (first === last && block.length > 0 && size > 0 && size < 2 * BLOCK) {
      block.splice(start, end - start, ...items);
      return;
    }
    const merged = block.slice(0, start).concat(items, blocks[last]?.slice(end) ?? []);
    const parts = Array.from({ length: Math.ceil(merged.length / BLOCK) }, (_, at) =>
      merged.slice(at * BLOCK, (at + 1) * BLOCK),
    );
    this.blocks = blocks.slice(0, first).concat(parts, blocks.slice(last + 1));
  }

  /** The block and the index of the first item past a bound, or else those of the list's end. */
  private placeOf(bound: Bound<Item>): [block: number, index: number] {
    const { blocks } = this;
    if (blocks.length === 0) return [0, 0];
    const at = countWhile(blocks.length - 1, (it) => bound(blocks[it][blocks[it].length - 1]));
    return [at, countWhile(blocks[at].length, (it) => bound(blocks[at][it]))];
  }
}
