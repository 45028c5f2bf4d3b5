// Tokens as the objects that custom patterns and a `tokenSource` work with, and their way onto a scan.
import { Lexer, type IToken, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, quote } from "../diagnostics/wording.js";
import type { TreeSource } from "../tree/source.js";
import type { Scan } from "./scan.js";

/** What a `tokenSource` gives for each token. */
export interface SourceToken {
  readonly tokenType: TokenType;
  readonly startOffset: number;
  /** The text at `startOffset`, or empty for a token that is not written, such as an indent. */
  readonly image: string;
  readonly payload?: unknown;
}

/** What `lex()` gives a `tokenSource`: the lexer's tokens, with the comments beside them. */
export type LexedTokens = IToken[] & { readonly comments: readonly IToken[] };

/** Stands between lexer and parser. `report` tells of an error in the input, at an offset of `text`. */
export type TokenSource = (
  text: string,
  lex: () => LexedTokens,
  report: (offset: number, message: string) => void,
) => Iterable<SourceToken>;

/** A token as Chevrotain's lexer gives it. It can be spread, apart from its lines and columns. */
export class LexedToken implements IToken {
  declare image: string;
  declare startOffset: number;
  declare endOffset: number;
  declare tokenType: TokenType;
  declare tokenTypeIdx: number;
  declare payload?: unknown;
  readonly #source: TreeSource;

  constructor(source: TreeSource, type: TokenType, start: number, end: number, payload: unknown) {
    this.#source = source;
    this.image = source.lexed.slice(start, end);
    this.startOffset = start;
    this.endOffset = end - 1;
    this.tokenType = type;
    this.tokenTypeIdx = type.tokenTypeIdx ?? 0;
    if (payload !== undefined) this.payload = payload;
  }

  get startLine(): number {
    return this.#source.lineOf(this.startOffset, this.endOffset + 1, "startLine");
  }

  get startColumn(): number {
    return this.#location.startColumn;
  }

  get endLine(): number {
    return this.#source.lineOf(this.startOffset, this.endOffset + 1, "endLine");
  }

  get endColumn(): number {
    return this.#location.endColumn;
  }

  get #location(): ReturnType<TreeSource["locate"]> {
    return this.#source.locate(this.startOffset, this.endOffset + 1);
  }
}

/**
 * Writes token objects onto a scan, and stops after `most`. `giver` names where they come from. An empty
 * token that has no place of its own, or one out of order, stands next to the token before it.
 */
export function addTokens(
  scan: Scan,
  tokens: Iterable<SourceToken>,
  ids: ReadonlyMap<TokenType, number>,
  giver: string,
  most: number,
): void {
  const text = scan.source.lexed;
  let reached = 0;
  let lastWritten = -1;
  const refuse = (problem: string): never => {
    throw new DefinitionError(`${giver} gave ${problem}`);
  };
  for (const token of tokens) {
    const { tokenType, startOffset, image, payload } = (token as SourceToken | undefined) ?? {};
    if (typeof image !== "string" || typeof tokenType?.name !== "string") {
      return refuse(`${describeValue(token)}, where { tokenType, startOffset, image } belongs.`);
    }
    const { name, GROUP } = tokenType;
    if (GROUP === Lexer.SKIPPED) continue;
    const id =
      ids.get(tokenType) ??
      refuse(`a token of type ${name}, which the grammar's tokens do not list.`);
    const offset = startOffset ?? NaN;
    if (image === "") {
      const start = offset > reached ? Math.min(offset, text.length) : reached;
      scan.add(id, start, start, payload);
    } else if (!Number.isInteger(offset) || offset < 0 || !text.startsWith(image, offset)) {
      refuse(
        `${name} ${quote(image)} at offset ${offset}, but the text there differs. A token that is not written has an empty image, and may have a payload.`,
      );
    } else if (GROUP !== undefined) {
      scan.addComment(id, offset, offset + image.length, payload);
    } else if (offset < reached) {
      refuse(
        `${name} ${quote(image)} at offset ${offset}, which is before the end of the token before it.`,
      );
    } else {
      keepInOrder(scan, lastWritten + 1, offset);
      lastWritten = scan.count;
      scan.add(id, offset, (reached = offset + image.length), payload);
    }
    if (scan.count <= most) continue;
    scan.stopped = "count";
    break;
  }
  keepInOrder(scan, lastWritten + 1, text.length);
}

/** Moves the empty tokens from index `from` on, so that none stands after a later one or after `limit`. */
function keepInOrder({ tape, count }: Scan, from: number, limit: number): void {
  for (let index = count - 1, next = limit; index >= from; index--) {
    next = tape[3 * index + 1] = tape[3 * index + 2] = Math.min(tape[3 * index + 1], next);
  }
}
