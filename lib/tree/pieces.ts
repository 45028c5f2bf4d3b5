import type { Span } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { countWhile, type SourceText } from "../diagnostics/lines.js";
import { describeValue } from "../diagnostics/wording.js";

/**
 * Text for the lexer, and the span that it stands for. If both have one length, they correspond
 * character by character. Otherwise each character of the text stands for the whole span.
 */
export interface Piece extends Span {
  readonly text: string;
}

/** A typed array takes half the room, but making one takes as long as lexing a short text. */
function packed(numbers: number[]): ArrayLike<number> {
  return numbers.length > 1000 ? new Int32Array(numbers) : numbers;
}

/** Maps offsets in the joined text of some pieces back. It keeps numbers, and not the pieces. */
export class PieceMap {
  private readonly files: SourceText[];
  /** Where each piece ends in the joined text. */
  private readonly ends: ArrayLike<number>;
  private readonly offsets: ArrayLike<number>;
  private readonly lengths: ArrayLike<number>;

  constructor(
    pieces: readonly Piece[],
    private readonly main: SourceText,
  ) {
    let end = 0;
    this.files = pieces.map(({ file }) => file);
    this.ends = packed(pieces.map(({ text }) => (end += text.length)));
    this.offsets = packed(pieces.map(({ offset }) => offset | 0));
    this.lengths = packed(pieces.map(({ length }) => length | 0));
  }

  /** Where a stretch was written, if that is one stretch of one file. */
  wholeSpan(start: number, end: number): Span | undefined {
    if (start === end) {
      const { file, offset, length } = this.character(Math.max(0, start - 1));
      return { file, offset: start === 0 ? offset : offset + length, length: 0 };
    }
    const { file, offset } = this.character(start);
    const last = this.character(end - 1);
    if (last.file !== file || last.offset < offset) return undefined;
    return { file, offset, length: last.offset + last.length - offset };
  }

  character(at: number): Span {
    const { ends, files } = this;
    const startOf = (index: number): number => (index === 0 ? 0 : ends[index - 1]);
    const index = countWhile(files.length, (each) => startOf(each) <= at) - 1;
    if (index < 0) return { file: this.main, offset: 0, length: 0 };
    const [file, offset, length] = [files[index], this.offsets[index], this.lengths[index]];
    const isExact = length === ends[index] - startOf(index);
    return isExact
      ? { file, offset: offset + at - startOf(index), length: 1 }
      : { file, offset, length };
  }
}

/** Checks what `giver` has returned. Without pieces, the lexer gets the file as it is. */
export function checkPieces(pieces: readonly Piece[] | undefined, giver: string): void {
  const fits = (piece: Piece | undefined): boolean =>
    typeof piece?.text === "string" &&
    typeof piece.file?.text === "string" &&
    piece.offset >= 0 &&
    piece.length >= 0;
  if (pieces === undefined || (Array.isArray(pieces) && pieces.every(fits))) return;
  const which = Array.isArray(pieces)
    ? `piece ${pieces.findIndex((piece: Piece) => !fits(piece))} is not one`
    : `it gave ${describeValue(pieces)}`;
  throw new DefinitionError(
    `${giver} must return an array of { text, file, offset, length }, but ${which}.`,
  );
}
