import { analysisOf, type Engine } from "../parse/analysis.js";
import { asGrammar } from "../rule/grammar-like.js";
import type { GrammarClass } from "./grammar.js";

/** Says which engine parses a grammar, and why. Errors always come from Chevrotain's. */
export function engineOf(grammar: GrammarClass): Engine {
  return analysisOf(asGrammar(grammar, "engineOf")).engine;
}
