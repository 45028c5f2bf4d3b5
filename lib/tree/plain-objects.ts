// The tokens and locations of a CST. They are plain objects, but come from constructors: V8 may decide to put
// all objects of one literal into the old generation, which halves the speed for a small CST.
import type { CstNodeLocation, IToken, TokenType } from "chevrotain";

type Constructor<F extends (...args: never[]) => void> = new (
  ...args: Parameters<F>
) => ThisParameterType<F>;

function plain<F extends (...args: never[]) => void>(fill: F): Constructor<F> {
  fill.prototype = Object.prototype;
  return fill as unknown as Constructor<F>;
}

export const PlainToken = plain(function (
  this: IToken,
  image: string,
  startOffset: number,
  endOffset: number,
  startLine: number,
  endLine: number,
  startColumn: number,
  endColumn: number,
  tokenType: TokenType,
) {
  this.image = image;
  this.startOffset = startOffset;
  this.endOffset = endOffset;
  this.startLine = startLine;
  this.endLine = endLine;
  this.startColumn = startColumn;
  this.endColumn = endColumn;
  this.tokenTypeIdx = tokenType.tokenTypeIdx ?? 0;
  this.tokenType = tokenType;
});

export const PlainLocation = plain(function (
  this: CstNodeLocation,
  startOffset: number,
  startLine: number,
  startColumn: number,
  endOffset: number,
  endLine: number,
  endColumn: number,
) {
  this.startOffset = startOffset;
  this.startLine = startLine;
  this.startColumn = startColumn;
  this.endOffset = endOffset;
  this.endLine = endLine;
  this.endColumn = endColumn;
});
