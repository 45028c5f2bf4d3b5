import type { TokenType } from "chevrotain";
import { asTokenType, layoutTokens } from "../model/token-types.js";
import { closersIn, UNCLOSED } from "./brackets.js";
import { sourceOf, type Extent } from "./inserter.js";
import type { TokenSource } from "./token-objects.js";

/** Three token types with no pattern of their own. */
export interface IndentationTokens {
  /** Ends each logical line. */
  readonly newline: TokenType;
  /** Opens a block that is indented more than the line before it. */
  readonly indent: TokenType;
  /** Closes such a block. */
  readonly dedent: TokenType;
}

/** How far a line is indented if tabs stop at every eighth column, and if each counts as one. */
type Depth = readonly [wide: number, narrow: number];

/**
 * A `tokenSource` for the off-side rule. Line ends must be among the grammar's `whitespace`. Blank lines,
 * lines with only a comment, line ends inside brackets and those after a skipped backslash do not
 * count, and the end of the input closes every open block. The three kinds of token are empty.
 */
export function indentation(types: IndentationTokens): TokenSource {
  const [newline, indent, dedent] = (["newline", "indent", "dedent"] as const).map((name) =>
    asTokenType(types?.[name], `The option ${name} of indentation`),
  );
  layoutTokens.set(newline, 0).set(indent, 1).set(dedent, -1);
  return sourceOf({
    types: [newline, indent, dedent],
    insert(text, tokens, comments, add, report, guests) {
      const lines = new LineStarts(text, comments);
      const closers = closersIn(text, tokens, guests);
      const open: Depth[] = [[0, 0]];
      /** The index of the token that closes the outermost open bracket. */
      let closer = -1;
      /** After a bracket that is never closed: how many lines have been taken to be inside it. */
      let carried: number | undefined;
      /** The depth of the line before, if that was at no open level. */
      let stray: number | undefined;
      let end = 0;
      for (let index = 0; index < tokens.count; index++) {
        const start = tokens.startOf(index);
        const lineStart =
          index <= closer ? undefined : (lines.between(end, start) ?? (index > 0 ? undefined : 0));
        if (lineStart !== undefined && carried !== undefined) {
          const isDeeper = depthAt(text, lineStart)[0] > open[open.length - 1][0];
          carried = seemsInside(text[end - 1], text[start], isDeeper, carried > 0)
            ? carried + 1
            : undefined;
        }
        if (lineStart !== undefined && carried === undefined) {
          if (index > 0) add(index, newline, end);
          const depth = depthAt(text, lineStart);
          const [wide, narrow] = depth;
          const isDeeper = wide > open[open.length - 1][0];
          // A line between two open levels is kept in the inner block, so that it is one error.
          for (; open.length > 1 && wide <= open[open.length - 2][0]; open.pop())
            add(index, dedent, end);
          const [levelWide, levelNarrow] = open[open.length - 1];
          if (wide < levelWide) {
            if (wide !== stray) report(start, "This line is indented to no level that is open");
          } else if (Math.sign(wide - levelWide) !== Math.sign(narrow - levelNarrow)) {
            report(
              start,
              "This line mixes tabs and spaces in another way than the block that it is in",
            );
          }
          stray = wide < levelWide ? wide : undefined;
          if (isDeeper) {
            open.push(depth);
            add(index, indent, start);
          }
        }
        closer = Math.max(closer, closers[index]);
        if (closers[index] === UNCLOSED) carried ??= 0;
        end = tokens.endOf(index);
      }
      if (tokens.count > 0) add(tokens.count, newline, end);
      for (; open.length > 1; open.pop()) add(tokens.count, dedent, end);
    },
  });
}

/**
 * Whether a line goes on inside a bracket that is never closed, as its layout suggests. That makes the missing
 * closer one error, in the right place. `before` and `after` are the characters around the line end.
 */
function seemsInside(
  before: string,
  after: string,
  isDeeper: boolean,
  isHanging: boolean,
): boolean {
  if (")]}".includes(after)) return true;
  return isDeeper && before !== ":" && (isHanging || !/[\p{L}\w)\]}"']/u.test(before));
}

function depthAt(text: string, lineStart: number): Depth {
  let [wide, narrow] = [0, 0];
  for (let at = lineStart; ; at++) {
    if (text[at] === " ") wide++;
    else if (text[at] === "\t") wide += 8 - (wide % 8);
    else if (text[at] === "\f") [wide, narrow] = [0, -1];
    else return [wide, narrow];
    narrow++;
  }
}

/** Finds the line ends between tokens. It must be asked in source order. */
class LineStarts {
  private nextComment = 0;

  constructor(
    private readonly text: string,
    private readonly comments: readonly Extent[],
  ) {}

  /** The start of the last line that begins in a gap, leaving out line ends in comments and continued lines. */
  between(from: number, to: number): number | undefined {
    const { text, comments } = this;
    let start: number | undefined;
    /** What the gap has held since the last line end or comment, apart from blanks. */
    let seen: "nothing" | "backslash" | "more" = "nothing";
    for (let at = from; at < to; at++) {
      while (this.nextComment < comments.length && comments[this.nextComment].start < at)
        this.nextComment++;
      const comment = this.nextComment < comments.length ? comments[this.nextComment] : undefined;
      const character = text[at];
      if (comment?.start === at) {
        // A line comment may take its line end with it.
        at = Math.max(at, comment.end - 1);
        while (at > comment.start && "\r\n".includes(text[at])) at--;
      } else if (character === "\n" || (character === "\r" && text[at + 1] !== "\n")) {
        if (seen !== "backslash") start = at + 1;
        seen = "nothing";
      } else if (character !== " " && !"\t\r\f".includes(character)) {
        seen = seen === "nothing" && character === "\\" ? "backslash" : "more";
      }
    }
    return start;
  }
}
