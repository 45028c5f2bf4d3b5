import type { IToken, TokenType } from "chevrotain";
import { asTokenType, bracketsIn, layoutTokens, literalOf } from "../model/token-types.js";
import { outlineOf } from "./outline.js";
import type { TokenSource } from "./scanner.js";
import type { SourceToken } from "./token-objects.js";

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
  return (text, lex, report) => {
    const lexed = lex();
    const lines = new LineStarts(text, lexed.comments);
    const tokens: SourceToken[] = [];
    const add = (tokenType: TokenType, startOffset: number): unknown =>
      tokens.push({ tokenType, startOffset, image: "" });
    const open: Depth[] = [[0, 0]];
    const partners = partnersOf(lexed);
    /** The index of the token that closes the outermost open bracket. */
    let closer = -1;
    let end = 0;
    for (const [index, token] of lexed.entries()) {
      const { startOffset } = token;
      const lineStart =
        index <= closer
          ? undefined
          : (lines.between(end, startOffset) ?? (tokens.length === 0 ? 0 : undefined));
      if (lineStart !== undefined) {
        if (tokens.length > 0) add(newline, end);
        const [wide, narrow] = depthAt(text, lineStart);
        const isDeeper = wide > open[open.length - 1][0];
        // A line between two open levels is kept in the inner block, so that it is one error.
        for (; open.length > 1 && wide <= open[open.length - 2][0]; open.pop()) add(dedent, end);
        const [levelWide, levelNarrow] = open[open.length - 1];
        if (wide < levelWide) {
          report(startOffset, "This line is indented to no level that is open");
          open[open.length - 1] = [wide, narrow];
        } else if (Math.sign(wide - levelWide) !== Math.sign(narrow - levelNarrow)) {
          report(
            startOffset,
            "This line mixes tabs and spaces in another way than the block that it is in",
          );
        }
        if (isDeeper) {
          open.push([wide, narrow]);
          add(indent, startOffset);
        }
      }
      tokens.push(token);
      closer = Math.max(closer, partners.get(index) ?? -1);
      end = startOffset + token.image.length;
    }
    if (tokens.length > 0) add(newline, end);
    for (; open.length > 1; open.pop()) add(dedent, end);
    return tokens;
  };
}

/** For each opening bracket that is closed, the index of its closer. One that is not hides no line end. */
function partnersOf(tokens: readonly IToken[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  for (const [index, token] of tokens.entries()) {
    const count = bracketsOf(token);
    for (let opened = 0; opened < count; opened++) open.push(index);
    for (let closed = 0; closed > count && open.length > 0; closed--)
      partners.set(open.pop() ?? 0, index);
  }
  return partners;
}

/** Only fixed text and tokens of one character are brackets. The text of a string is not. */
function bracketsOf({ tokenType, image }: IToken): number {
  const count = image.length > 3 ? 0 : bracketsIn(image);
  return count !== 0 && (literalOf(tokenType) !== undefined || outlineOf(tokenType).run === 0n)
    ? count
    : 0;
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
    private readonly comments: readonly IToken[],
  ) {}

  /** The start of the last line that begins in a gap, leaving out line ends in comments and continued lines. */
  between(from: number, to: number): number | undefined {
    const { text, comments } = this;
    let start: number | undefined;
    /** What the gap has held since the last line end or comment, apart from blanks. */
    let seen: "nothing" | "backslash" | "more" = "nothing";
    for (let at = from; at < to; at++) {
      while (comments[this.nextComment]?.startOffset < at) this.nextComment++;
      const comment: IToken | undefined = comments[this.nextComment];
      const character = text[at];
      if (comment?.startOffset === at) {
        // A line comment may take its line end with it.
        at += Math.max(0, comment.image.replace(/[\r\n]+$/, "").length - 1);
      } else if (character === "\n" || (character === "\r" && text[at + 1] !== "\n")) {
        if (seen !== "backslash") start = at + 1;
        seen = "nothing";
      } else if (!" \t\r\f".includes(character)) {
        seen = seen === "nothing" && character === "\\" ? "backslash" : "more";
      }
    }
    return start;
  }
}
