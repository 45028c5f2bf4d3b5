import type { TokenType } from "chevrotain";
import { countWhile } from "../diagnostics/lines.js";
import type { TokenSink } from "./hooked-lexer.js";
import type { TokenKind, TreeSource } from "../tree/source.js";
import { TreeToken } from "../tree/token.js";

const EOF_SLOT = 0;
export const INVALID_SLOT = 1;

/** A slot is a number for one token type in one lexer mode. */
export interface Slots {
  readonly types: readonly TokenType[];
  readonly isComment: Uint8Array;
  /** Whether a pattern may look at earlier tokens. */
  readonly needsObjects: boolean;
}

const STOP = new Error("The lexer has reached a limit.");

/**
 * The tokens of a text as numbers: a slot, a start and an end for each. The parser makes their
 * objects as it goes, because a long array of young objects is the garbage collector's worst case.
 * After the first `count`, some EOF tokens let lookahead run past the end.
 */
export class Scan implements TokenSink {
  /** By slot. */
  readonly kinds: readonly TokenKind[];
  tape: Int32Array;
  count = 0;
  /** Why the lexer gave up at the last token, which then holds the rest of the text. */
  stopped: "invalid" | "count" | "length" | undefined = undefined;
  payloads: Map<number, unknown> | undefined = undefined;
  private readonly comments: TreeToken[] = [];
  private latest: TreeToken | undefined = undefined;

  constructor(
    readonly source: TreeSource,
    private readonly slots: Slots,
    private readonly padding: number,
    private readonly maxTokens: number,
    private invalidLeft: number,
  ) {
    this.kinds = slots.types.map((type) => source.kindOf(type));
    this.tape = new Int32Array(3 * (16 + Math.min(source.lexed.length, 4096)));
  }

  add(slot: number, start: number, length: number): TreeToken | undefined {
    if (this.slots.isComment[slot] === 1) {
      this.comments.push((this.latest = new TreeToken(this.kinds[slot], start, start + length)));
      return this.latest;
    }
    if (this.count >= this.maxTokens || (slot === INVALID_SLOT && this.invalidLeft-- === 0)) {
      this.stopped = this.count >= this.maxTokens ? "count" : "invalid";
      this.write(this.count++, INVALID_SLOT, start, this.source.lexed.length);
      throw STOP;
    }
    this.write(this.count++, slot, start, start + length);
    return (this.latest = this.slots.needsObjects ? this.tokenAt(this.count - 1) : undefined);
  }

  setPayload(payload: unknown): void {
    if (this.latest) this.latest.payload = payload;
    if (this.latest === undefined || this.latest !== this.comments.at(-1)) {
      (this.payloads ??= new Map()).set(this.count - 1, payload);
    }
  }

  invalidate(offset: number): void {
    this.tape[3 * countWhile(this.count, (index) => this.startOf(index) < offset)] = INVALID_SLOT;
  }

  finish(): void {
    const reached = (): number => (this.count > 0 ? this.endOf(this.count - 1) : 0);
    if (this.stopped === "length") {
      this.write(this.count, INVALID_SLOT, reached(), this.source.lexed.length);
      this.count++;
    }
    for (let added = 0; added <= this.padding; added++)
      this.write(this.count + added, EOF_SLOT, reached(), reached());
    this.source.setComments(this.comments, this);
  }

  startOf(index: number): number {
    return this.tape[3 * index + 1];
  }

  endOf(index: number): number {
    return this.tape[3 * index + 2];
  }

  /** A new object at each call. */
  tokenAt(index: number): TreeToken {
    const token = new TreeToken(
      this.kinds[this.tape[3 * index]],
      this.startOf(index),
      this.endOf(index),
    );
    if (this.payloads?.has(index)) token.payload = this.payloads.get(index);
    return token;
  }

  /** New objects for all the tokens, the padding included. */
  tokens(): TreeToken[] {
    const tokens: TreeToken[] = [];
    for (let index = 0; index <= this.count + this.padding; index++)
      tokens.push(this.tokenAt(index));
    return tokens;
  }

  private write(index: number, slot: number, start: number, end: number): void {
    if (3 * index === this.tape.length) this.grow(index, end);
    const { tape } = this;
    tape[3 * index] = slot;
    tape[3 * index + 1] = start;
    tape[3 * index + 2] = end;
  }

  /** Makes room on the guess that the rest of the text has as many tokens for its length. */
  private grow(count: number, reached: number): void {
    const expected = Math.min(this.maxTokens, (count * this.source.lexed.length) / (reached + 1));
    const longer = new Int32Array(3 * Math.ceil(1.25 * Math.max(count, expected)));
    longer.set(this.tape);
    this.tape = longer;
  }
}
