import type { Diagnostic, TextEdit } from "../diagnostics/diagnostic.js";
import type { SourceText } from "../diagnostics/lines.js";

/**
 * A file's text with the best fix of each diagnostic applied. A fix is left out whole if it is also
 * about another file, or if it touches one that came before it.
 */
export function withFixes({ name, text }: SourceText, diagnostics: readonly Diagnostic[]): string {
  const isTaken = new Uint8Array(text.length + 1);
  const chosen: TextEdit[] = [];
  const isFree = ({ file = name, offset, length }: TextEdit): boolean =>
    file === name && !isTaken.subarray(offset, offset + length + 1).includes(1);
  for (const { fixes = [] } of diagnostics) {
    const edits = inOrder(fixes.at(0)?.edits ?? []);
    const areApart = edits.every((edit, at) => at === 0 || endOf(edits[at - 1]) <= edit.offset);
    if (!areApart || !edits.every(isFree)) continue;
    for (const edit of edits) {
      isTaken.fill(1, edit.offset, endOf(edit) + 1);
      chosen.push(edit);
    }
  }
  let [fixed, reached] = ["", 0];
  for (const edit of inOrder(chosen)) {
    fixed += text.slice(reached, edit.offset) + edit.text;
    reached = endOf(edit);
  }
  return fixed + text.slice(reached);
}

function inOrder(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.offset - b.offset || a.length - b.length);
}

function endOf({ offset, length }: TextEdit): number {
  return offset + length;
}
