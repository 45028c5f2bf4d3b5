import type { Node, Token } from "../../lib/index.js";

/** The comments between two items, by where they go. */
export interface Gap {
  /** For the end of the line before, each with a space ahead of it. */
  readonly trailing: string;
  readonly lines: readonly string[];
  /** For the start of the next item's line, each with a space behind it. */
  readonly leading: string;
}

const EMPTY: Gap = { trailing: "", lines: [], leading: "" };

export function withPlainLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function textOf(comment: Token): string {
  return withPlainLineEnds(comment.image)
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
}

export function endsLine(comment: Token): boolean {
  return !comment.image.endsWith("*/") || comment.image.startsWith("//");
}

/** Each comment stays with what shared its line: the next item first, else the one before. */
export function gapOf(
  comments: readonly Token[],
  previous: Node | Token | undefined,
  next: Node | undefined,
): Gap {
  if (comments.length === 0) return EMPTY;
  let end = comments.length;
  let line = next?.location.startLine;
  while (end > 0 && comments[end - 1].endLine === line && !endsLine(comments[end - 1])) {
    line = comments[--end].startLine;
  }
  let start = 0;
  line = previous?.location.endLine;
  while (start < end && comments[start].startLine === line) {
    line = endsLine(comments[start]) ? undefined : comments[start].endLine;
    start++;
  }
  return {
    trailing: comments
      .slice(0, start)
      .map((comment) => ` ${textOf(comment)}`)
      .join(""),
    lines: comments.slice(start, end).map(textOf),
    leading: comments
      .slice(end)
      .map((comment) => `${textOf(comment)} `)
      .join(""),
  };
}
