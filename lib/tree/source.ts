import type { TokenType } from "chevrotain";
import type { Diagnostic, Span } from "../diagnostics/diagnostic.js";
import { linesOf, type Lines, type SourceText } from "../diagnostics/lines.js";
import { CommentGaps, NONE, type Placed, type Stretches } from "./comments.js";
import { PieceMap, type Piece } from "./pieces.js";
import type { Location, Node, Rule, Source, Token } from "./types.js";

/** What made a tree, as far as passes need to know. */
export interface Origin {
  readonly name: string;
  /** Whether nodes of the rule, or of overrides of it, can stand in the tree. */
  has(rule: Rule): boolean;
}

/** The input of one tree. Offsets inside the toolkit index `lexed`, and are mapped on the way out. */
export class TreeSource implements Source {
  readonly lexed: string;
  comments: readonly Token[] = NONE;
  diagnostics: readonly Diagnostic[] = NONE;
  /** What `parse` was given, for whoever reads a changed text in the same way. */
  options: object | undefined = undefined;
  /** The root of the finished tree, until its nodes have been told their parents. */
  unlinkedRoot: Node | undefined = undefined;
  /** How many tokens have been made to mark the place of a node that matched nothing. */
  placeCount = 0;
  readonly #map: PieceMap | undefined;
  #lines: Lines | undefined;
  #gaps: CommentGaps<Token & Placed> | undefined;
  #answers: WeakMap<object, unknown> | undefined;

  constructor(
    readonly written: SourceText,
    readonly origin: Origin,
    readonly maxDiagnostics: number,
    pieces?: readonly Piece[],
  ) {
    this.#map = pieces && new PieceMap(pieces, written);
    this.lexed = pieces?.map((piece) => piece.text).join("") ?? written.text;
  }

  get file(): string | undefined {
    return this.written.name;
  }

  get text(): string {
    return this.written.text;
  }

  /**
   * What `resultOf` has worked out for this tree, by pass. A `WeakMap` by tree would not do: V8's minor
   * collections keep all its values, and so every tree would reach the old generation.
   */
  get answers(): WeakMap<object, unknown> {
    return (this.#answers ??= new WeakMap());
  }

  /** Both lists are in source order. */
  setComments(comments: readonly (Token & Placed)[], tokens: Stretches): void {
    this.comments = comments;
    this.#gaps = new CommentGaps(comments, tokens);
  }

  commentsBefore(start: number): readonly Token[] {
    return this.#gaps?.beside(start, "before") ?? NONE;
  }

  commentsAfter(end: number): readonly Token[] {
    return this.#gaps?.beside(end, "after") ?? NONE;
  }

  /** Where a stretch was written. If it ends in another file, just its first character. */
  span(start: number, end: number): Span {
    return (
      this.#map?.wholeSpan(start, end) ?? this.#map?.character(start) ?? this.#asWritten(start, end)
    );
  }

  /** Where a stretch was written, if that is one stretch of one file. */
  wholeSpan(start: number, end: number): Span | undefined {
    return this.#map ? this.#map.wholeSpan(start, end) : this.#asWritten(start, end);
  }

  #asWritten(start: number, end: number): Span {
    return { file: this.written, offset: start, length: end - start };
  }

  textOf(start: number, end: number): string {
    const span = this.#map?.wholeSpan(start, end);
    if (span === undefined) return this.lexed.slice(start, end);
    return span.file.text.slice(span.offset, span.offset + span.length);
  }

  /** One line of a stretch's location, without the cost of the rest. */
  lineOf(start: number, end: number, side: "startLine" | "endLine"): number {
    if (this.#map) return this.locate(start, end)[side];
    const offset = side === "startLine" ? start : Math.max(start, end - 1);
    return (this.#lines ??= linesOf(this.written)).lineAt(offset);
  }

  locate(start: number, end: number): Location {
    const { file, offset, length } = this.span(start, end);
    const lines = linesOf(file);
    const first = lines.position(offset);
    const last = lines.position(offset + Math.max(0, length - 1));
    return {
      file: file.name,
      startOffset: offset,
      endOffset: offset + length - 1,
      startLine: first.line,
      startColumn: first.column,
      endLine: last.line,
      endColumn: length === 0 ? first.column - 1 : last.column,
    };
  }
}

/** What the tokens of one type and length in one tree share, which keeps each token small. */
export class TokenKind {
  declare readonly type: TokenType;
  declare readonly source: TreeSource;
  declare readonly length: number;

  constructor(type: TokenType, source: TreeSource, length: number) {
    this.type = type;
    this.source = source;
    this.length = length;
  }
}
