import type { Node, Token } from "../../lib/index.js";

/**
 * Lays out a file of one statement a line. A comment stays at the end of its statement's line or
 * on a line of its own, and blank lines go. `texts` are those of `statements`.
 */
export function layOutLines(
  root: Node,
  statements: readonly Node[],
  texts: readonly string[],
): string {
  const lines = statements.map((statement, index) => {
    const [comment]: readonly (Token | undefined)[] = statement.commentsAfter;
    const text = comment ? `${texts[index]}  ${comment.image.trimEnd()}` : texts[index];
    const { startOffset, endOffset } = statement.location;
    return { start: startOffset, end: comment?.endOffset ?? endOffset, text };
  });
  const comments = root.source.comments.map(({ startOffset, endOffset, image }) => {
    return { start: startOffset, end: endOffset, text: image.trimEnd() };
  });
  let output = "";
  let reached = -1;
  for (const { start, end, text } of [...lines, ...comments].sort((a, b) => a.start - b.start)) {
    if (start < reached) continue;
    output += `${text}\n`;
    reached = end + 1;
  }
  return output;
}
