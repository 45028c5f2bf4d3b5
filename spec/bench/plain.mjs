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

/**
 * The contenders that a CST parser and its visitor make. `build(hasGate)` gives those two, their
 * `tokens`, and `prepare` if the text must be changed for the lexer.
 */
export function contendersFor(build) {
  const contender = (hasGate, frontOf) => async () => {
    const { tokens, parser, visitor, prepare } = build(hasGate);
    const parse = await frontOf(tokens, parser);
    return {
      parse: prepare ? (text) => parse(prepare(text)) : parse,
      pass: (cst) => visitor.visit(cst),
    };
  };
  return {
    cst: contender(false, parserFor),
    gated: contender(true, parserFor),
    ported: contender(false, async (...parts) => (await import("./port.mjs")).portOf(...parts)),
  };
}
