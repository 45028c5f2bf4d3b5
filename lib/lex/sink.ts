import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import type { Candidate } from "./contest.js";
import { INVALID_ID, type Scan } from "./scan.js";
import { LexedToken } from "./token-objects.js";

function badString(quote: string): string {
  const plain = String.raw`[^${quote}\\\r\n]*`;
  return String.raw`${quote}${plain}(?:\\.${plain})*${quote}?`;
}

/**
 * Takes what no other token does, so that the parser meets bad characters in source order and can
 * say what it expected there. What looks like one string, comment or word is one such token. That
 * makes it one error, and the lexer does not search again for its end from each character in it.
 */
export const Invalid: TokenType = createToken({ name: "Invalid", pattern: Lexer.NA });

const INVALID_TEXT = new RegExp(
  [
    badString('"'),
    badString("'"),
    String.raw`\/\*[^]*?(?:\*\/|(?![^]))|\/\/.*|\w+|[\ud800-\udbff][\udc00-\udfff]|[\u0000-\uffff]`,
  ].join("|"),
  "y",
);

/** Thrown to end the lexing when a limit is reached. */
export const STOP = new Error("The lexer has reached a limit.");

/** More empty matches than this at one place mean that a pattern would go on for ever. */
const MOST_EMPTY_MATCHES = 10_000;

export interface ScanLimits {
  readonly maxTokens: number;
  /** Bounds the work on bad input, where each unclosed quote scans on in vain. */
  readonly maxInvalid: number;
}

/** Takes what either lexer matches, and keeps to the limits. */
export class Sink {
  /** The tokens so far, if a custom pattern may read or change them. They go onto the scan at the end. */
  tokens: IToken[] | undefined = undefined;
  groups: Record<string, IToken[]> | undefined = undefined;
  private invalidCount = 0;
  private emptyAt = -1;
  private emptyCount = 0;

  constructor(
    readonly scan: Scan,
    readonly limits: ScanLimits,
    /** The type id of each candidate. */
    private readonly ids: readonly number[],
    /** Whether the rules refuse by themselves a token that would pop the last lexer mode. */
    private readonly isBalanced: boolean,
  ) {}

  /** The end of the last token. */
  get reached(): number {
    const { scan, tokens } = this;
    const last = tokens?.findLast(({ startOffset }) => startOffset >= 0);
    if (last) return last.startOffset + last.image.length;
    return scan.count > 0 ? scan.endOf(scan.count - 1) : 0;
  }

  add({ index, type, lexAs }: Candidate, start: number, end: number, payload: unknown): void {
    const { scan, groups } = this;
    const { GROUP } = lexAs;
    if (GROUP === undefined) return this.addToken(this.ids[index], type, start, end, payload);
    if (GROUP === Lexer.SKIPPED) return;
    scan.addComment(this.ids[index], start, end, payload);
    groups?.[GROUP].push(new LexedToken(scan.source, type, start, end, payload));
  }

  /** Adds the invalid text at `start`, and returns its end. */
  addInvalid(start: number, given?: number): number {
    if (this.invalidCount++ === this.limits.maxInvalid) this.stop("invalid", start);
    INVALID_TEXT.lastIndex = start;
    const end =
      given ?? (INVALID_TEXT.test(this.scan.source.lexed) ? INVALID_TEXT.lastIndex : start + 1);
    this.addToken(INVALID_ID, Invalid, start, end, undefined);
    return end;
  }

  /** Adds a token that would pop the last lexer mode, which is an error. */
  addUnopened(candidate: Candidate, start: number, end: number, payload: unknown): void {
    if (this.isBalanced) this.add(candidate, start, end, payload);
    else this.addInvalid(start, end);
  }

  /** Hears of a match that takes no text. */
  matchedNothing({ lexAs }: Candidate, offset: number): void {
    this.emptyCount = offset === this.emptyAt ? this.emptyCount + 1 : 0;
    this.emptyAt = offset;
    if (this.emptyCount < MOST_EMPTY_MATCHES) return;
    throw new DefinitionError(
      `The pattern of ${lexAs.name} matches no text at offset ${offset}, again and again. Make it take at least one character.`,
    );
  }

  /** Makes one invalid token of the text from `start` on. */
  giveUp(why: NonNullable<Scan["stopped"]>, start: number): void {
    this.scan.stopped = why;
    this.push(INVALID_ID, Invalid, start, this.scan.source.lexed.length, undefined);
  }

  private stop(why: "invalid" | "count", start: number): never {
    this.giveUp(why, start);
    throw STOP;
  }

  private addToken(
    id: number,
    type: TokenType,
    start: number,
    end: number,
    payload: unknown,
  ): void {
    if ((this.tokens?.length ?? this.scan.count) >= this.limits.maxTokens)
      this.stop("count", start);
    this.push(id, type, start, end, payload);
  }

  private push(id: number, type: TokenType, start: number, end: number, payload: unknown): void {
    const { scan, tokens } = this;
    if (tokens) tokens.push(new LexedToken(scan.source, type, start, end, payload));
    else scan.add(id, start, end, payload);
  }
}

/** The candidates of each lexer mode, by its name. */
export type CandidatesByMode = ReadonlyMap<string, readonly Candidate[]>;

/** Lexes a text into a sink, starting in the mode with this index. */
export type Lex = (text: string, mode: number, sink: Sink) => void;
