import { Lexer, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { matcherOf } from "../model/token-types.js";
import { grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { lexemeOf, type Lexeme } from "./extend-tokens.js";

function takes(type: TokenType, text: string): boolean {
  return matcherOf(type)(text, 0, [], {})?.[0] === text;
}

/** Only a pattern that spells out a line feed is tried, since compiling them all slows the start. */
function isLineEnd({ lexAs }: Lexeme): boolean {
  const { PATTERN } = lexAs;
  const isSpelt =
    PATTERN instanceof RegExp ? PATTERN.source.includes("\\n") : typeof PATTERN === "string";
  return isSpelt && (takes(lexAs, "\n") || takes(lexAs, "\r\n"));
}

/** One mode's tokens, and after them the grammar's whitespace. */
export function withWhitespace(list: Lexeme[], grammar: GrammarLike): Lexeme[] {
  const { whitespace } = grammar;
  if (whitespace === undefined) return list;
  if (!(whitespace instanceof RegExp)) {
    throw new DefinitionError(
      `${grammarName(grammar)}.whitespace needs a regular expression such as /[ \\t]+/, but got ${describeValue(whitespace)}.`,
    );
  }
  const space = { name: "whitespace", PATTERN: whitespace, GROUP: Lexer.SKIPPED };
  if (takes(space, " \n") && list.some(isLineEnd)) {
    // Blanks go by themselves, so that the line end after them is left to its token.
    const blanks = [" +", ...["\t", "\r"].filter((blank) => takes(space, blank))];
    space.PATTERN = new RegExp([...blanks, whitespace.source].join("|"), whitespace.flags);
  }
  return [...list, lexemeOf(space)];
}
