import { createToken, EOF, Lexer, type TokenType } from "chevrotain";
import { DefinitionError, isStackOverflow } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import { HookedLexer, lexerCopy } from "./hooked-lexer.js";
import type { TreeSource } from "../tree/source.js";
import type { Lexeme } from "./extend-tokens.js";
import { MAIN_MODE, type Modes } from "./modes.js";
import { isLexable, patternFor } from "../model/token-types.js";
import { INVALID_SLOT, Scan, type Slots } from "./scan.js";
import { isPattern, mayStartAlike } from "./sharing.js";

function badString(quote: string): string {
  const plain = String.raw`[^${quote}\\\r\n]*`;
  return String.raw`${quote}${plain}(?:\\.${plain})*${quote}?`;
}

/**
 * Takes what no other token does, so that the parser meets bad characters in source order and can
 * say what it expected there. What looks like one string, comment or word is one such token. That
 * makes it one error, and the lexer does not search again for its end from each character in it.
 */
export const Invalid: TokenType = createToken({
  name: "Invalid",
  pattern: new RegExp(
    [
      badString('"'),
      badString("'"),
      String.raw`\/\*[^]*?(?:\*\/|(?![^]))|\/\/.*|\w+|[\ud800-\udbff][\udc00-\udfff]|[\u0000-\uffff]`,
    ].join("|"),
  ),
});

export class Scanner {
  private readonly lexer: HookedLexer;
  private readonly slots: Slots;

  constructor(
    grammar: string,
    modes: Modes,
    private readonly padding: number,
  ) {
    const types: TokenType[] = [EOF, Invalid];
    const lists = [...modes.lists].map(([name, list]) => [name, entriesOf(list, types)] as const);
    const entries = lists.flatMap(([, list]) => list);
    const isComment = new Uint8Array(types.length);
    for (const { GROUP, tokenTypeIdx = 0 } of entries)
      isComment[tokenTypeIdx] = Number(GROUP !== undefined);
    this.slots = { types, isComment, needsObjects: entries.some(looksBack) };
    try {
      this.lexer = new HookedLexer(Object.fromEntries(lists), MAIN_MODE);
    } catch (cause) {
      throw new DefinitionError(`In ${grammar}.tokens: ${messageOf(cause)}`, { cause });
    }
  }

  /** `maxInvalid` bounds the work on bad input, where each unclosed quote scans on in vain. */
  scan(source: TreeSource, maxTokens: number, maxInvalid: number): Scan {
    const scan = new Scan(source, this.slots, this.padding, maxTokens, maxInvalid);
    try {
      for (const offset of this.lexer.run(source.lexed, scan)) scan.invalidate(offset);
    } catch (error) {
      if (scan.stopped === undefined && !isStackOverflow(error)) throw error;
      scan.stopped ??= "length";
    }
    // The engine keeps the subject of the last successful match alive. Give it another.
    /(?:)/.test("");
    scan.finish();
    return scan;
  }
}

/** Whether a custom pattern may read the tokens before it, which are its third argument. */
function looksBack({ PATTERN }: TokenType): boolean {
  if (typeof PATTERN === "string" || PATTERN instanceof RegExp) return false;
  return (typeof PATTERN === "function" ? PATTERN : PATTERN?.exec)?.length !== 2;
}

/** One mode's token types for Chevrotain's lexer. Each stands for an element of `types`. */
function entriesOf(list: readonly Lexeme[], types: TokenType[]): TokenType[] {
  const lexemes = list.filter(({ lexAs }) => isLexable(lexAs));
  const entry = (lexAs: TokenType, type: TokenType): TokenType =>
    lexerCopy({ ...lexAs, PATTERN: patternFor(lexAs) }, types.push(type) - 1);
  const entries = lexemes.map(({ lexAs, types: [type] }) => entry(lexAs, type));
  for (const [index, lexeme] of lexemes.entries()) {
    const named = [lexeme.lexAs.LONGER_ALT ?? []].flat();
    const longer = lexemes.flatMap((other, at) => {
      const yields =
        lexeme.yieldsToLonger &&
        other.lexAs.GROUP !== Lexer.SKIPPED &&
        isPattern(other) &&
        mayStartAlike(lexeme, other);
      const rank = named.findIndex((type) => other.types.includes(type));
      return rank >= 0 || yields ? [{ at, rank: rank >= 0 ? rank : named.length }] : [];
    });
    longer.sort((a, b) => a.rank - b.rank);
    if (longer.length > 0) entries[index].LONGER_ALT = longer.map(({ at }) => entries[at]);
  }
  return [...entries, lexerCopy(Invalid, INVALID_SLOT)];
}
