import type { TokenType } from "chevrotain";
import { literalOf } from "../model/token-types.js";
import { outlineOf } from "./outline.js";

/** Tokens by their index, whether they are objects or numbers on a scan. */
export interface TokenRow {
  readonly count: number;
  typeOf(index: number): TokenType;
  startOf(index: number): number;
  endOf(index: number): number;
}

/** For the token that opens an embedded guest, the one that closes it. */
export type Delimiters = ReadonlyMap<TokenType, TokenType>;

export const UNCLOSED = -1;

/** A longer token is no bracket, whatever its text has in it. */
const LONGEST_BRACKET = 3;

/** By character code: a positive number for each kind of opening bracket, and its negative for the closer. */
const KINDS = new Int8Array(128);
for (const [at, pair] of ["()", "[]", "{}"].entries()) {
  KINDS[pair.charCodeAt(0)] = at + 1;
  KINDS[pair.charCodeAt(1)] = -(at + 1);
}

/**
 * By the index of a token: that of the token which closes it, or `UNCLOSED`, or 0 if it opens nothing.
 * Where a closer is of the wrong kind, the totals tell whether it is one too many or another is missing.
 * That keeps one slip from upsetting all the brackets around it.
 */
export function closersIn(text: string, tokens: TokenRow, guests: Delimiters): Int32Array {
  const { indexes, kinds } = bracketsAmong(text, tokens);
  const closers = new Int32Array(tokens.count);
  let missing = kinds.reduce((sum, kind) => sum + Math.sign(kind), 0);
  const open: number[] = [];
  for (let at = 0; at < kinds.length; at++) {
    const kind = kinds[at];
    if (kind > 0) {
      open.push(at);
      continue;
    }
    const fits = open.length > 0 && kinds[open[open.length - 1]] === -kind;
    if (!fits && (open.length === 0 || missing < 0)) {
      missing++;
      continue;
    }
    if (!fits && missing > 0 && kinds[open[open.length - 2]] === -kind) {
      missing--;
      open.pop();
    }
    closers[indexes[open.pop() ?? 0]] = indexes[at];
  }
  for (const at of open) closers[indexes[at]] = UNCLOSED;
  if (guests.size > 0) closeGuests(tokens, guests, closers);
  return closers;
}

/** The delimiters of a guest are brackets too, whatever their text. */
function closeGuests(tokens: TokenRow, guests: Delimiters, closers: Int32Array): void {
  const open: number[] = [];
  for (let index = 0; index < tokens.count; index++) {
    const type = tokens.typeOf(index);
    const opener = open.at(-1);
    if (opener !== undefined && guests.get(tokens.typeOf(opener)) === type)
      closers[open.pop() ?? 0] = index;
    else if (guests.has(type)) closers[open[open.push(index) - 1]] = UNCLOSED;
  }
}

/** The kind of each bracket, and the index of the token that it is in. */
function bracketsAmong(text: string, tokens: TokenRow): { indexes: number[]; kinds: number[] } {
  const indexes: number[] = [];
  const kinds: number[] = [];
  for (let index = 0; index < tokens.count; index++) {
    const start = tokens.startOf(index);
    const end = tokens.endOf(index);
    if (end - start > LONGEST_BRACKET) continue;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= KINDS.length || KINDS[code] === 0 || !isMark(tokens.typeOf(index))) continue;
      indexes.push(index);
      kinds.push(KINDS[code]);
    }
  }
  return { indexes, kinds };
}

const marks = new WeakMap<TokenType, boolean>();

/** Only fixed text and tokens of one character are brackets. The text of a string is not. */
function isMark(type: TokenType): boolean {
  let answer = marks.get(type);
  if (answer === undefined)
    marks.set(type, (answer = literalOf(type) !== undefined || outlineOf(type).run === 0n));
  return answer;
}
