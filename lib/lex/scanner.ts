import { createToken, EOF, Lexer, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import { HookedLexer, lexerCopy } from "../parse/internals.js";
import type { TreeSource } from "../tree/source.js";
import { TreeToken } from "../tree/token.js";
import type { Lexeme } from "./extend-tokens.js";
import { MAIN_MODE, type Modes } from "./modes.js";
import { isLexable, patternFor } from "./patterns.js";
import { isPattern, mayStartAlike } from "./sharing.js";

/**
 * Takes what no other token does, so that the parser meets bad characters in source order and can
 * say what it expected there. A bad string is one such token, not one for each word in it.
 */
export const Invalid: TokenType = createToken({
  name: "Invalid",
  // oxlint-disable-next-line no-control-regex
  pattern: /"[^"\r\n]*"?|'[^'\r\n]*'?|\w+|[\ud800-\udbff][\udc00-\udfff]|[\u0000-\uffff]/,
});

/** The tokens of a text. After the first `count`, some EOF tokens let lookahead run past the end. */
export interface Scan {
  readonly tokens: readonly TreeToken[];
  readonly count: number;
  /** Why the lexer gave up at the last token, which holds the rest of the text. */
  readonly stopped?: "invalid" | "count" | "length";
}

export class Scanner {
  private readonly lexer: HookedLexer;

  constructor(
    grammar: string,
    modes: Modes,
    private readonly padding: number,
  ) {
    const types: TokenType[] = [];
    const lists = [...modes.lists].map(([name, list]) => [name, entriesOf(list, types)] as const);
    try {
      this.lexer = new HookedLexer(Object.fromEntries(lists), MAIN_MODE, types, Invalid);
    } catch (cause) {
      throw new DefinitionError(`In ${grammar}.tokens: ${messageOf(cause)}`, { cause });
    }
  }

  /** `maxInvalid` bounds the work on bad input, where each unclosed quote scans on in vain. */
  scan(source: TreeSource, maxTokens: number, maxInvalid: number): Scan {
    const { tokens, comments, stopped, reached } = this.lexer.run(source, maxTokens, maxInvalid);
    if (stopped)
      tokens.push(new TreeToken(source.kindOf(Invalid), source.lexed.slice(reached), reached));
    // The engine keeps the subject of the last successful match alive. Give it another.
    /(?:)/.test("");
    source.setComments(comments, tokens);
    const count = tokens.length;
    const end = new TreeToken(source.kindOf(EOF), "", tokens.at(-1)?.end ?? 0);
    for (let added = 0; added <= this.padding; added++) tokens.push(end);
    return { tokens, count, stopped };
  }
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
  return [...entries, entry(Invalid, Invalid)];
}
