// Where a token source gives lines and indentation a meaning, a syntax error may lie in the white
// space itself. Recovery has only guessed at the blocks there, and laying them out would make the
// guess come true without a word.
import { countWhile } from "../diagnostics/lines.js";
import type { Piece } from "./compose.js";
import type { Item, Script } from "./script.js";

/** Puts the source's own lines in the place of each outermost statement that has a syntax error. */
export function withBrokenLinesKept(pieces: Piece[], script: Script): Piece[] {
  const faults = script.hasEmptyTokens ? faultsIn(script) : [];
  if (faults.length === 0) return pieces;
  const items = script.items.filter(({ kind }) => kind !== "missing");
  const countBefore = (offset: number): number =>
    countWhile(items.length, (at) => items[at].start < offset);
  // A handler that moves tokens may have taken them out of a broken statement, or into one.
  const hasMoved = pieces.some(({ first, isWhole }) => isWhole && first === undefined);
  const cuts = hasMoved ? [] : pieces.flatMap((piece, at) => (startsAfresh(piece) ? at : []));
  const kept: Piece[] = [];
  let [from, start] = [0, 0];
  for (const to of [...cuts, pieces.length]) {
    const end = pieces.at(to)?.first?.start ?? Infinity;
    // An error at the first token of a line may be about the line before it.
    const next = faults.at(countWhile(faults.length, (at) => faults[at] < start));
    const isBroken = next !== undefined && next <= end;
    const part = isBroken
      ? items.slice(countBefore(start), countBefore(end)).map(asWritten)
      : pieces.slice(from, to);
    if (part.length > 0 && from > 0) part[0].space = pieces[from].space;
    for (const piece of part) kept.push(piece);
    [from, start] = [to, end];
  }
  if (kept.length > 0) kept[0].space = kept[0].space.replace(/^\s*[\r\n]/, "");
  return kept;
}

/** The offsets of the syntax errors, in order. */
function faultsIn({ root, items }: Script): number[] {
  const { startOffset, endOffset } = root.location;
  const reported = root.source.diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ offset }) => offset)
    .filter((offset) => !root.parent || (startOffset <= offset && offset <= endOffset));
  const shown = items.filter(({ kind }) => kind === "error" || kind === "missing");
  return [...reported, ...shown.map(({ start }) => start)].sort((a, b) => a - b);
}

/** Whether a piece starts a line that is in no block, in the source and in the output alike. */
function startsAfresh({ first, space }: Piece): boolean {
  return first !== undefined && first.startsLine && first.margin === 0 && space.endsWith("\n");
}

function asWritten(item: Item): Piece {
  return { text: item.text, space: item.space, first: item, last: item, isWhole: true };
}
