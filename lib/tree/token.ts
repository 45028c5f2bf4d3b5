import type { TokenType } from "chevrotain";
import { INSPECT } from "../rule/rule.js";
import type { TokenKind, TreeSource } from "./source.js";
import type { Location, Token } from "./types.js";

/** Two stored members; the rest is computed. `declare` keeps field initialisers out. */
export class TreeToken implements Token {
  declare kind: TokenKind;
  declare readonly start: number;
  declare payload?: unknown;

  constructor(kind: TokenKind, start: number, end: number) {
    this.kind = kind.withLength(end - start);
    this.start = start;
  }

  get end(): number {
    return this.start + this.kind.length;
  }

  get image(): string {
    return this.kind.source.lexed.slice(this.start, this.end);
  }

  get tokenType(): TokenType {
    return this.kind.type;
  }

  get tokenTypeIdx(): number {
    return this.kind.index;
  }

  get source(): TreeSource {
    return this.kind.source;
  }

  get text(): string {
    return this.source.textOf(this.start, this.end);
  }

  get location(): Location {
    return this.source.locate(this.start, this.end);
  }

  get startOffset(): number {
    return this.source.span(this.start, this.end).offset;
  }

  get endOffset(): number {
    const { offset, length } = this.source.span(this.start, this.end);
    return offset + length - 1;
  }

  get startLine(): number {
    return this.location.startLine;
  }

  get startColumn(): number {
    return this.location.startColumn;
  }

  get endLine(): number {
    return this.location.endLine;
  }

  get endColumn(): number {
    return this.location.endColumn;
  }

  get commentsBefore(): readonly Token[] {
    return this.source.commentsBefore(this.start);
  }

  get commentsAfter(): readonly Token[] {
    return this.source.commentsAfter(this.end);
  }

  /** For a token that stands for several types, once a rule has consumed it as one of them. */
  retag(type: TokenType): void {
    this.kind = this.source.kindOf(type).withLength(this.kind.length);
  }

  toJSON(): object {
    return { token: this.tokenType.name, image: this.image, startOffset: this.startOffset };
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}
