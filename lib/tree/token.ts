import type { TokenType } from "chevrotain";
import { INSPECT } from "../rule/rule.js";
import { NONE } from "./comments.js";
import { TokenKind, type TreeSource } from "./source.js";
import type { Location, Token } from "./types.js";

/** Two stored members; the rest is computed. `declare` keeps field initialisers out. */
export class TreeToken implements Token {
  /** It changes if the token stands for several types, once a rule consumes it as one of them. */
  declare _kind: TokenKind;
  declare readonly start: number;
  declare payload?: unknown;

  constructor(kind: TokenKind, start: number) {
    this._kind = kind;
    this.start = start;
  }

  /** Orders the tokens that start at one offset. The one that has text is the last. */
  get order(): number {
    return Infinity;
  }

  get end(): number {
    return this.start + this._kind.length;
  }

  get image(): string {
    return this._kind.source.lexed.slice(this.start, this.end);
  }

  get tokenType(): TokenType {
    return this._kind.type;
  }

  get tokenTypeIdx(): number {
    return this._kind.type.tokenTypeIdx ?? 0;
  }

  get source(): TreeSource {
    return this._kind.source;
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
    return this.source.lineOf(this.start, this.end, "startLine");
  }

  get startColumn(): number {
    return this.location.startColumn;
  }

  get endLine(): number {
    return this.source.lineOf(this.start, this.end, "endLine");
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

  toJSON(): object {
    return { token: this.tokenType.name, image: this.image, startOffset: this.startOffset };
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}

/** A token without text: an indent, the end of the input, or the place of a node that matched nothing. */
export class EmptyToken extends TreeToken {
  declare readonly isInsertedInRecovery?: boolean;
  readonly #order: number;

  constructor(kind: TokenKind, start: number, order: number, isMadeUp = false) {
    super(kind, start);
    if (isMadeUp) this.isInsertedInRecovery = true;
    this.#order = order;
  }

  override get order(): number {
    return this.#order;
  }

  /** The written tokens around it have the comments, so that each is found once from either side. */
  override get commentsBefore(): readonly Token[] {
    return NONE;
  }

  override get commentsAfter(): readonly Token[] {
    return NONE;
  }
}

/** A token of any type and length, whose kind is its own. */
export function tokenOver(
  source: TreeSource,
  type: TokenType,
  start: number,
  end: number,
  order = 0,
): TreeToken {
  const kind = new TokenKind(type, source, end - start);
  return start === end ? new EmptyToken(kind, start, order) : new TreeToken(kind, start);
}
