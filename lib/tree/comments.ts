import { countWhile } from "../diagnostics/lines.js";

/** Where the tokens of a text stand, in source order. */
export interface Stretches {
  readonly count: number;
  startOf(index: number): number;
  endOf(index: number): number;
}

export interface Placed {
  readonly start: number;
}

export const NONE: readonly never[] = Object.freeze([]);

/** The comments of a text, by the gaps between written tokens that they stand in. */
export class CommentGaps<Comment extends Placed> {
  /** For each gap that has comments: its start, its end, and the index of its first comment. */
  private readonly gaps: number[] = [];
  private readonly lists: (readonly Comment[] | undefined)[] = [];

  constructor(
    private readonly comments: readonly Comment[],
    tokens: Stretches,
  ) {
    let [next, from] = [0, 0];
    const isEmpty = (): boolean => tokens.startOf(next) === tokens.endOf(next);
    for (let index = 0; index < comments.length; index++) {
      for (
        ;
        next < tokens.count && (isEmpty() || tokens.startOf(next) < comments[index].start);
        next++
      ) {
        if (!isEmpty()) from = tokens.endOf(next);
      }
      if (this.gaps.at(-3) !== from)
        this.gaps.push(from, next < tokens.count ? tokens.startOf(next) : 2 ** 30, index);
    }
  }

  /** The comments on one side of an offset, as far as the next written token on that side. */
  beside(offset: number, side: "before" | "after"): readonly Comment[] {
    const { gaps, comments } = this;
    const gap = countWhile(gaps.length / 3, (at) => gaps[3 * at] <= offset) - 1;
    if (gap < 0 || offset > gaps[3 * gap + 1]) return NONE;
    const list = (this.lists[gap] ??= comments.slice(gaps[3 * gap + 2], gaps[3 * gap + 5]));
    const before = countWhile(list.length, (at) => list[at].start < offset);
    if (before === 0 || before === list.length)
      return (before === 0) === (side === "after") ? list : NONE;
    return side === "before" ? list.slice(0, before) : list.slice(before);
  }
}
