// Puts the comments and the blank lines of the source among the words that were laid out.
import { align, NONE, type Word } from "./align.js";
import { CLOSER, continues, gapsOf, OPENER, type Gap, type Note } from "./gaps.js";
import { breaksIn, type Item, type Script } from "./script.js";

/** A piece of the final text. */
export interface Piece {
  readonly text: string;
  /** The white space before it. */
  space: string;
  /** The items of the source that it starts and ends with. */
  readonly first: Item | undefined;
  readonly last: Item | undefined;
  readonly isWhole: boolean;
}

/** `step` is one step of indentation. */
export function compose(laidOut: readonly Word[], script: Script, step: string): Piece[] {
  const alignment = align(laidOut, script.items);
  const { words } = alignment;
  const writer = new Writer(script.items, step);
  let written = 0;
  for (const gap of gapsOf(alignment, script)) {
    while (written < gap.at) writer.word(words[written++]);
    writer.gap(gap, words[gap.at - 1], words[gap.at]);
  }
  while (written < words.length) writer.word(words[written++]);
  return writer.pieces;
}

class Writer {
  readonly pieces: Piece[] = [];
  /** That of the line that is being written. */
  private indentation = "";

  constructor(
    private readonly items: readonly Item[],
    private readonly step: string,
  ) {}

  word({ text, space, first, last, isWhole }: Word): void {
    const isEmptyBlock = CLOSER.test(text) && this.isAfterOpener && breaksIn(space) > 1;
    const kept = isEmptyBlock ? `\n${indentationIn(space)}` : space;
    const [from, to] = first === NONE ? [] : [this.items[first], this.items[last]];
    this.add({ text, space: kept, first: from, last: to, isWhole });
  }

  /** Writes the notes of a gap, and changes the space before the next word to suit them. */
  gap(gap: Gap, before: Word | undefined, next: Word | undefined): void {
    const { trailing, alone, leading, mustBreak } = gap;
    let space = next?.space ?? "";
    let wanted = breaksIn(space);
    const isFresh = before && next && wanted === 0 && continues(before, next);
    const indentation =
      wanted > 0 || !before || !next
        ? indentationIn(space)
        : this.indentation + (isFresh ? this.step : "");
    const inner = this.innerIndentation(indentation, before, next);
    const isTight = !mustBreak && before !== undefined && /^[([]$/.test(before.text);
    const isAfterOpener = this.isAfterOpener;
    // The handlers' blank lines go before the first of the lines, where they part what they should.
    const lineBreak = (breaks: number, isFirst: boolean): string => {
      const count = isFirst && isAfterOpener ? 1 : Math.max(1, wanted, Math.min(breaks, 2));
      wanted = 0;
      return "\n".repeat(count);
    };

    for (const [at, note] of trailing.entries()) this.note(note, at === 0 && isTight ? "" : " ");
    if (mustBreak || wanted > 0) {
      for (const [at, note] of alone.entries()) {
        const startsLine = at === 0 || note.breaks > 0;
        this.note(note, startsLine ? lineBreak(note.breaks, at === 0) + inner(note.item) : " ");
      }
      const isClosing = next !== undefined && CLOSER.test(next.text);
      space = lineBreak(isClosing ? 1 : gap.breaks, alone.length === 0) + indentation;
    } else if (space === "" && (leading.length > 0 ? !isTight : before?.text === "{")) {
      space = leading.length + trailing.length > 0 ? " " : "";
    }
    for (const note of leading) {
      this.note(note, space);
      space = " ";
    }
    if (next) next.space = space;
  }

  /** How to indent a comment on a line of its own. At the end of a block it stays in the block. */
  private innerIndentation(
    indentation: string,
    before: Word | undefined,
    next: Word | undefined,
  ): (comment: Item) => string {
    const inside = indentation + this.step;
    if (next && CLOSER.test(next.text)) return () => inside;
    const [above, below]: (Item | undefined)[] = [before?.last, next?.first].map(
      (index) => this.items[index ?? NONE],
    );
    const upper = this.indentation;
    const dedents = upper.length > indentation.length;
    return ({ margin }) => {
      if (margin <= (next ? (below?.margin ?? margin) : 0)) return indentation;
      if (dedents) return margin === above?.margin ? upper : inside;
      return below?.closes && upper === indentation ? inside : indentation;
    };
  }

  private get isAfterOpener(): boolean {
    return OPENER.test(this.pieces.at(-1)?.text ?? "");
  }

  private note({ item }: Note, space: string): void {
    this.add({ text: item.text, space, first: item, last: item, isWhole: true });
  }

  private add(piece: Piece): void {
    if (this.pieces.length === 0) piece.space = "";
    if (piece.space.includes("\n")) this.indentation = indentationIn(piece.space);
    this.pieces.push(piece);
  }
}

function indentationIn(space: string): string {
  return space.includes("\n") ? space.slice(space.lastIndexOf("\n") + 1) : "";
}
