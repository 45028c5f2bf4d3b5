import type { TokenType } from "chevrotain";
import { arrayOf } from "../tree/array-of.js";
import { agedKind, LARGE_TOKEN_COUNT, makeLasting } from "../tree/lasting.js";
import { TokenKind, type TreeSource } from "../tree/source.js";
import { EmptyToken, TreeToken } from "../tree/token.js";

/** The ids that every grammar's vocabulary gives to the end of the input and to invalid text. */
export const EOF_ID = 0;
export const INVALID_ID = 1;

/** Tokens up to this length share their kind with others of that type and length. */
const LONGEST_SHARED = 80;

/**
 * The tapes of the last parse, because making a typed array takes as long as parsing a short text. One
 * that recovers needs two.
 */
const spareTapes: Int32Array[] = [];

/**
 * The tokens of a text as numbers: the id of a type, a start and an end for each. The parser makes
 * their objects as it goes, because a long array of young objects is the garbage collector's worst
 * case. After the first `count`, some EOF tokens let lookahead run past the end.
 */
export class Scan {
  tape: Int32Array;
  count = 0;
  /** Why the lexer gave up at the last token, which then holds the rest of the text. */
  stopped: "invalid" | "count" | "length" | undefined = undefined;
  /** By the index of the token. */
  payloads: Map<number, unknown> | undefined = undefined;
  comments: TreeToken[] | undefined = undefined;
  /** The indexes of the tokens that recovery has made up. */
  madeUp: ReadonlySet<number> | undefined = undefined;
  /** By type id and length. */
  private readonly families: ((TokenKind | undefined)[] | undefined)[];

  #tokens?: readonly TreeToken[];

  constructor(
    readonly source: TreeSource,
    /** By id. */
    readonly types: readonly TokenType[],
  ) {
    this.tape = spareTapes.pop() ?? new Int32Array(3 * 1024);
    // oxlint-disable-next-line no-new-array
    this.families = new Array<(TokenKind | undefined)[]>(types.length);
  }

  /** Ends the use of this scan. */
  release(): void {
    const { tape } = this;
    if (tape.length <= 1 << 18 && spareTapes.length < 2 && !spareTapes.includes(tape))
      spareTapes.push(tape);
  }

  add(id: number, start: number, end: number, payload?: unknown): void {
    if (payload !== undefined) (this.payloads ??= new Map()).set(this.count, payload);
    this.write(this.count++, id, start, end);
  }

  /** Adds the tokens of another scan from the index `from` up to `to`. */
  addFrom(other: Scan, from: number, to: number): void {
    if (to <= from) return;
    const shift = this.count - from;
    if (3 * (to + shift) > this.tape.length)
      this.resize(Math.max(other.count, to + shift) * 1.125 + 64);
    this.tape.set(other.tape.subarray(3 * from, 3 * to), 3 * this.count);
    this.count += to - from;
    for (let at = from; other.payloads && at < to; at++)
      if (other.payloads.has(at))
        (this.payloads ??= new Map()).set(at + shift, other.payloads.get(at));
  }

  addComment(id: number, start: number, end: number, payload?: unknown): void {
    const comment = new TreeToken(this.kindOf(id, end - start), start);
    if (payload !== undefined) comment.payload = payload;
    (this.comments ??= arrayOf()).push(comment);
  }

  /** Adds `padding` EOF tokens and one more, and tells the source of its comments. */
  finish(padding: number, end = this.count > 0 ? this.endOf(this.count - 1) : 0): void {
    for (let added = 0; added <= padding; added++) this.write(this.count + added, EOF_ID, end, end);
    if (this.comments) this.source.setComments(this.comments, this);
  }

  idOf(index: number): number {
    return this.tape[3 * index];
  }

  typeOf(index: number): TokenType {
    return this.types[this.idOf(index)];
  }

  startOf(index: number): number {
    return this.tape[3 * index + 1];
  }

  endOf(index: number): number {
    return this.tape[3 * index + 2];
  }

  /** All the tokens, for a rule that reads the parser's `input`. */
  get tokens(): readonly TreeToken[] {
    return (this.#tokens ??= Array.from({ length: this.count }, (_, index) => this.tokenAt(index)));
  }

  /** A new object at each call. What is rare has a method of its own, so that V8 inlines the rest. */
  tokenAt(index: number): TreeToken {
    const { tape } = this;
    const start = tape[3 * index + 1];
    const length = tape[3 * index + 2] - start;
    const kind = this.kindOf(tape[3 * index], length);
    if (length > 0 && this.payloads === undefined) return new TreeToken(kind, start);
    return this.rareTokenAt(index, kind, start);
  }

  /** The same for a large tree. */
  lastingTokenAt(index: number): TreeToken {
    const { tape } = this;
    const start = tape[3 * index + 1];
    const length = tape[3 * index + 2] - start;
    const kind = this.kindOf(tape[3 * index], length);
    if (length === 0 || this.payloads !== undefined) return this.rareTokenAt(index, kind, start);
    const token = new TreeToken(kind, start);
    makeLasting(token, index);
    return token;
  }

  /** Whether the parts of the tree are to be made lasting. */
  get isLarge(): boolean {
    return this.count >= LARGE_TOKEN_COUNT;
  }

  kindOf(id: number, length: number): TokenKind {
    const family = this.families[id];
    const known = family !== undefined && length < family.length ? family[length] : undefined;
    return known ?? this.newKind(id, length);
  }

  /** Makes room on the guess that the text after `reached` has as many tokens for its length. */
  grow(reached: number): void {
    const count = this.tape.length / 3;
    const expected = Math.min(16 * count, (count * this.source.lexed.length) / (reached + 1));
    this.resize(1.25 * Math.max(count, expected));
  }

  private resize(count: number): void {
    const longer = new Int32Array(3 * Math.ceil(count));
    longer.set(this.tape);
    this.tape = longer;
  }

  private rareTokenAt(index: number, kind: TokenKind, start: number): TreeToken {
    const token =
      kind.length === 0
        ? new EmptyToken(kind, start, index, this.madeUp?.has(index))
        : new TreeToken(kind, start);
    if (this.payloads?.has(index)) token.payload = this.payloads.get(index);
    return token;
  }

  private newKind(id: number, length: number): TokenKind {
    const type = this.types[id];
    if (length > LONGEST_SHARED) return new TokenKind(type, this.source, length);
    const kind = this.isLarge
      ? agedKind(type, this.source, length)
      : new TokenKind(type, this.source, length);
    // oxlint-disable-next-line no-new-array
    const family = (this.families[id] ??= new Array<TokenKind | undefined>(length < 3 ? 4 : 24));
    return (family[length] = kind);
  }

  private write(index: number, id: number, start: number, end: number): void {
    if (3 * index >= this.tape.length) this.grow(end);
    const { tape } = this;
    tape[3 * index] = id;
    tape[3 * index + 1] = start;
    tape[3 * index + 2] = end;
  }
}
