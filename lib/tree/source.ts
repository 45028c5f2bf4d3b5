import type { TokenType } from "chevrotain";
import type { Diagnostic, Span } from "../diagnostics/diagnostic.js";
import { linesOf, type SourceText } from "../diagnostics/lines.js";
import type { TreeNode } from "./node.js";
import { PieceMap, type Piece } from "./pieces.js";
import type { TreeToken } from "./token.js";
import type { Location, Rule, Source } from "./types.js";

/** What made a tree, as far as passes need to know. */
export interface Origin {
  readonly name: string;
  /** Whether nodes of the rule, or of overrides of it, can stand in the tree. */
  has(rule: Rule): boolean;
}

/** What the tokens of one type and length in one tree share, which keeps each token small. */
export class TokenKind {
  readonly index: number;

  constructor(
    readonly type: TokenType,
    readonly source: TreeSource,
    readonly length = 0,
    /** The kinds of this type, by length. */
    private readonly family: (TokenKind | undefined)[] = [],
  ) {
    this.index = type.tokenTypeIdx ?? 0;
  }

  withLength(length: number): TokenKind {
    const { type, source, family } = this;
    return (family[length] ??= new TokenKind(type, source, length, family));
  }
}

interface Stretches {
  readonly count: number;
  startOf(index: number): number;
  endOf(index: number): number;
}

export const NONE: readonly never[] = Object.freeze([]);

/** The input of one tree. Offsets inside the toolkit index `lexed`, and are mapped on the way out. */
export class TreeSource implements Source {
  readonly lexed: string;
  comments: readonly TreeToken[] = NONE;
  diagnostics: readonly Diagnostic[] = NONE;
  /** The root of the finished tree, until its nodes have been told their parents. */
  unlinkedRoot: TreeNode | undefined = undefined;
  readonly #kinds = new Map<TokenType, TokenKind>();
  readonly #map: PieceMap | undefined;
  readonly #commentsBefore = new Map<number, TreeToken[]>();
  readonly #commentsAfter = new Map<number, TreeToken[]>();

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

  kindOf(type: TokenType): TokenKind {
    let kind = this.#kinds.get(type);
    if (kind === undefined) {
      kind = new TokenKind(type, this);
      this.#kinds.set(type, kind);
    }
    return kind;
  }

  /** Files each comment under the tokens on either side of it. Both lists are in source order. */
  setComments(comments: readonly TreeToken[], tokens: Stretches): void {
    this.comments = comments;
    let next = 0;
    let run: TreeToken[] | undefined;
    for (const comment of comments) {
      for (; next < tokens.count && tokens.startOf(next) < comment.start; next++) run = undefined;
      if (run === undefined) {
        run = [];
        if (next < tokens.count) this.#commentsBefore.set(tokens.startOf(next), run);
        if (next > 0) this.#commentsAfter.set(tokens.endOf(next - 1), run);
      }
      run.push(comment);
    }
  }

  commentsBefore(start: number): readonly TreeToken[] {
    return this.#commentsBefore.get(start) ?? NONE;
  }

  commentsAfter(end: number): readonly TreeToken[] {
    return this.#commentsAfter.get(end) ?? NONE;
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
