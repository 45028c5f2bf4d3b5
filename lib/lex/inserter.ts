// A token source that only adds empty tokens needs no token objects, which take longer to make than
// the whole parse. It is written once, and runs on a scan or, inside another token source, on objects.
import type { IToken, TokenType } from "chevrotain";
import type { Delimiters, TokenRow } from "./brackets.js";
import { Scan } from "./scan.js";
import type { SourceToken, TokenSource } from "./token-objects.js";

export interface Extent {
  readonly start: number;
  readonly end: number;
}

type Report = Parameters<TokenSource>[2];

export interface Inserter {
  /** The types of the tokens that it may add. */
  readonly types: readonly TokenType[];
  /** Calls `add` for each empty token, in order. `before` is the index of the token that follows it. */
  insert(
    text: string,
    tokens: TokenRow,
    comments: readonly Extent[],
    add: (before: number, type: TokenType, offset: number) => void,
    report: Report,
    guests: Delimiters,
  ): void;
}

/** The delimiters of the guests in each result of `lex()`. */
export const guestsAmong = new WeakMap<readonly IToken[], Delimiters>();

const inserters = new WeakMap<object, Inserter>();

/** The inserter that a token source was made from, if any. */
export function inserterOf(source: unknown): Inserter | undefined {
  return inserters.get(source as object);
}

export function sourceOf(inserter: Inserter): TokenSource {
  const endOf = ({ startOffset, image }: IToken): number => startOffset + image.length;
  const source: TokenSource = (text, lex, report) => {
    const lexed = lex();
    const row: TokenRow = {
      count: lexed.length,
      typeOf: (index) => lexed[index].tokenType,
      startOf: (index) => lexed[index].startOffset,
      endOf: (index) => endOf(lexed[index]),
    };
    const comments = lexed.comments.map((each) => ({ start: each.startOffset, end: endOf(each) }));
    const tokens: SourceToken[] = [];
    let copied = 0;
    const add = (before: number, tokenType: TokenType, startOffset: number): void => {
      while (copied < before) tokens.push(lexed[copied++]);
      tokens.push({ tokenType, startOffset, image: "" });
    };
    inserter.insert(text, row, comments, add, report, guestsAmong.get(lexed) ?? new Map());
    return tokens.concat(lexed.slice(copied));
  };
  inserters.set(source, inserter);
  return source;
}

/** The tokens of a scan with those that an inserter adds. `ids` has all its types. */
export function withInsertions(
  lexed: Scan,
  inserter: Inserter,
  ids: ReadonlyMap<TokenType, number>,
  report: Report,
  guests: Delimiters,
): Scan {
  const scan = new Scan(lexed.source, lexed.types);
  scan.comments = lexed.comments;
  scan.stopped = lexed.stopped;
  let copied = 0;
  const copyUpTo = (index: number): void => {
    for (; copied < index; copied++) {
      const payload = lexed.payloads?.get(copied);
      scan.add(lexed.idOf(copied), lexed.startOf(copied), lexed.endOf(copied), payload);
    }
  };
  const add = (before: number, type: TokenType, offset: number): void => {
    copyUpTo(before);
    scan.add(ids.get(type) as number, offset, offset);
  };
  inserter.insert(lexed.source.lexed, lexed, lexed.comments ?? [], add, report, guests);
  copyUpTo(lexed.count);
  return scan;
}
