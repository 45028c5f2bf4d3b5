import { Lexer, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { grammarName } from "../grammar/rule.js";
import type { GrammarClass } from "../grammar/types.js";
import { lexemeOf, type Lexeme } from "./extend-tokens.js";
import { matcherOf } from "./patterns.js";

function takes(type: TokenType, text: string): boolean {
  const isPlain = typeof type.PATTERN === "string" || type.PATTERN instanceof RegExp;
  return isPlain && matcherOf(type)(text, 0, [], {})?.[0] === text;
}

/** One mode's tokens, and after them the grammar's whitespace. */
export function withWhitespace(list: Lexeme[], grammar: GrammarClass): Lexeme[] {
  const { whitespace } = grammar;
  if (whitespace === undefined) return list;
  if (!(whitespace instanceof RegExp)) {
    throw new DefinitionError(
      `${grammarName(grammar)}.whitespace needs a regular expression such as /[ \\t]+/, but got ${describeValue(whitespace)}.`,
    );
  }
  const space = { name: "whitespace", PATTERN: whitespace, GROUP: Lexer.SKIPPED };
  const hasLineEnd = ({ lexAs }: Lexeme): boolean => takes(lexAs, "\n") || takes(lexAs, "\r\n");
  if (takes(space, " \n") && list.some(hasLineEnd)) {
    // Blanks go by themselves, so that the line end after them is left to its token.
    const blanks = [" +", ...["\t", "\r"].filter((blank) => takes(space, blank))];
    space.PATTERN = new RegExp([...blanks, whitespace.source].join("|"), whitespace.flags);
  }
  return [...list, lexemeOf(space)];
}
