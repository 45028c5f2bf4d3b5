import { analysisOf, type Engine } from "../parse/analysis.js";
import { asGrammar } from "../rule/grammar-like.js";
import type { GrammarClass } from "./grammar.js";

/** Says which rules of a grammar are generated, which run on Chevrotain's engine, and why. */
export function engineOf(grammar: GrammarClass): Engine {
  return analysisOf(asGrammar(grammar, "engineOf")).engine;
}
