import { Lexer } from "chevrotain";
import { groupBy } from "../group-by.mjs";

Object.groupBy ??= groupBy;

// Chevrotain as its performance guide advises: one lexer and one parser for all inputs, offsets
// only, and lexer optimisations enforced. The grammars also cache their arrays of alternatives.
export const CST_CONFIG = { nodeLocationTracking: "onlyOffset" };

export function parserFor(tokens, parser) {
  const lexer = new Lexer(tokens, { positionTracking: "onlyOffset", ensureOptimizations: true });
  return (text) => {
    const lexed = lexer.tokenize(text);
    parser.input = lexed.tokens;
    const result = parser.root();
    const [error] = [...lexed.errors, ...parser.errors];
    if (error) throw new Error(error.message);
    parser.input = [];
    return result;
  };
}
