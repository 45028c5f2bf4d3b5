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

/** Many tokens stand between most comments, so the search passes this many at a time. */
const STRIDE = 8;

/** The comments of a text, by the gaps between written tokens that they stand in. */
export class CommentGaps<Comment extends Placed> {
  /** For each gap that has comments: its start, its end, and the index of its first comment. */
  private readonly gaps: number[] = [];
  private readonly lists: (readonly Comment[] | undefined)[] = [];

  constructor(
    private readonly comments: readonly Comment[],
    tokens: Stretches,
  ) {
    const { count } = tokens;
    const isEmpty = (index: number): boolean => tokens.startOf(index) === tokens.endOf(index);
    let next = 0;
    let from = 0;
    for (let index = 0; index < comments.length; index++) {
      const { start } = comments[index];
      const passed = next;
      while (next + STRIDE < count && tokens.startOf(next + STRIDE) < start) next += STRIDE;
      while (next < count && (tokens.startOf(next) < start || isEmpty(next))) next++;
      let last = next - 1;
      while (last >= passed && isEmpty(last)) last--;
      if (last >= passed) from = tokens.endOf(last);
      if (index === 0 || this.gaps[this.gaps.length - 3] !== from)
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
