import type { CstNodeLocation } from "chevrotain";
import { linesOf, type SourceText } from "../diagnostics/lines.js";
import { PlainLocation } from "./plain-objects.js";

/** A block has `2 ** BLOCK_BITS` offsets. */
const BLOCK_BITS = 4;

/** Gives lines and columns in constant time, for a task that needs those of every token of a file. */
export class Locator {
  /** The offset at which each line starts, by its number, and then one that no offset reaches. */
  private readonly starts: number[] = [0];
  /** The line on which each block starts. */
  private readonly blocks: Int32Array;
  /** Whether a character takes two offsets, so that columns have to be counted. */
  private readonly hasPairs: boolean;

  constructor(readonly file: SourceText) {
    const { text } = file;
    const { starts } = this;
    starts.push(0);
    // Searching is much faster than reading each character.
    const ends = text.includes("\r") ? text.replace(/\r(?!\n)/g, "\n") : text;
    for (let at = ends.indexOf("\n"); at >= 0; at = ends.indexOf("\n", at + 1)) starts.push(at + 1);
    starts.push(text.length + 1);
    this.blocks = new Int32Array((text.length >> BLOCK_BITS) + 1);
    for (let block = 0, line = 1; block < this.blocks.length; block++) {
      while (starts[line + 1] <= block << BLOCK_BITS) line++;
      this.blocks[block] = line;
    }
    this.hasPairs = /[\ud800-\udbff]/.test(text);
  }

  lineAt(offset: number): number {
    let line = this.blocks[offset >> BLOCK_BITS];
    while (this.starts[line + 1] <= offset) line++;
    return line;
  }

  columnAt(offset: number, line: number): number {
    return this.hasPairs
      ? linesOf(this.file).position(offset).column
      : offset - this.starts[line] + 1;
  }

  /** A location in Chevrotain's form, with a `file` too if that has a name. */
  locate(startOffset: number, length: number): CstNodeLocation {
    const endOffset = startOffset + length - 1;
    const startLine = this.lineAt(startOffset);
    const startColumn = this.columnAt(startOffset, startLine);
    const endLine = length === 0 ? startLine : this.lineAt(endOffset);
    const endColumn = length === 0 ? startColumn - 1 : this.columnAt(endOffset, endLine);
    const file = this.file.name;
    if (file === undefined)
      return new PlainLocation(startOffset, startLine, startColumn, endOffset, endLine, endColumn);
    const named = { file, startOffset, startLine, startColumn, endOffset, endLine, endColumn };
    return named;
  }
}

const locators = new WeakMap<SourceText, Locator>();

export function locatorOf(file: SourceText): Locator {
  let locator = locators.get(file);
  if (locator === undefined) locators.set(file, (locator = new Locator(file)));
  return locator;
}
