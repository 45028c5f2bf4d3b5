import type { Piece, Span } from "../../../lib/index.js";

/** A piece that knows whether REPLACING has put it in. */
export interface ReplacedPiece extends Piece {
  readonly isReplacement?: boolean;
}

/** New text for a stretch. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function textOfPieces(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join("");
}

/** Text that knows, for each of its characters, where it was written. */
export class MappedText {
  readonly text: string;
  private readonly starts: number[] = [];

  constructor(readonly pieces: readonly ReplacedPiece[]) {
    let length = 0;
    for (const piece of pieces) {
      this.starts.push(length);
      length += piece.text.length;
    }
    this.text = textOfPieces(pieces);
  }

  /** Appends the pieces of a stretch to `into`. */
  copy(start: number, end: number, into: Piece[]): void {
    for (let index = this.indexOf(start); start < end && this.starts[index] < end; index++) {
      const piece = this.pieces[index];
      const from = Math.max(0, start - this.starts[index]);
      const text = piece.text.slice(from, end - this.starts[index]);
      const isExact = piece.length === piece.text.length;
      into.push(
        isExact
          ? { ...piece, text, offset: piece.offset + from, length: text.length }
          : { ...piece, text },
      );
    }
  }

  /** The pieces with some stretches replaced. An edit inside an earlier one is left out. */
  edited(edits: readonly Edit[]): Piece[] {
    const output: Piece[] = [];
    let copied = 0;
    for (const { start, end, text } of edits.toSorted(
      (a, b) => a.start - b.start || a.end - b.end,
    )) {
      if (start < copied) continue;
      this.copy(copied, start, output);
      const { file, offset, length } = this.spanOf(start, Math.max(end, start + 1));
      output.push({ file, offset, length: start === end ? 0 : length, text });
      copied = end;
    }
    this.copy(copied, this.text.length, output);
    return output;
  }

  /** Whether all of a stretch has been put in by one replacement. */
  isReplacement(start: number, end: number): boolean {
    const index = this.indexOf(start);
    return this.pieces[index].isReplacement === true && index === this.indexOf(end - 1);
  }

  spanOf(start: number, end: number): Span {
    const pieces: Piece[] = [];
    this.copy(start, end, pieces);
    const { file, offset, length } = pieces[0];
    const last = pieces[pieces.length - 1];
    return {
      file,
      offset,
      length: last.file === file ? Math.max(length, last.offset + last.length - offset) : length,
    };
  }

  private indexOf(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
