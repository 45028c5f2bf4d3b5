import type { GrammarClass } from "../grammar/grammar.js";
import { analysisOf } from "../parse/analysis.js";
import { asGrammar } from "../rule/grammar-like.js";
import { errorRuleObject } from "../rule/rule.js";
import type { Rule } from "../tree/types.js";
import { coreOf } from "./core.js";
import type { Pass } from "./pass.js";

export interface PassProblem {
  /**
   * `lost`: the rule overrides one that the pass handles, with other fields. `foreign`: the pass
   * has an entry for a rule that the grammar lacks. `unhandled`: the pass is exhaustive, and has
   * no handler for the rule.
   */
  readonly kind: "lost" | "foreign" | "unhandled";
  readonly rule: Rule;
  readonly message: string;
}

/** Lists what would go wrong if a pass ran over a grammar's trees, without running it. */
export function checkPass(pass: Pass, grammar: GrammarClass): PassProblem[] {
  const { resolver, name, walks } = coreOf(pass, "checkPass");
  const { model } = analysisOf(asGrammar(grammar, "checkPass"));
  const problems = new Map<Rule, PassProblem>();
  for (const shape of model.shapes) {
    for (const phase of walks ? (["exit", "enter"] as const) : (["enter"] as const)) {
      const resolution = resolver.resolve(shape, phase);
      if ("message" in resolution) problems.set(shape.rule, { ...resolution, rule: shape.rule });
    }
  }
  for (const rule of resolver.rules) {
    if (rule === errorRuleObject || model.has(rule)) continue;
    const message = `${name} has an entry for ${String(rule)}, which ${model.name} does not have`;
    problems.set(rule, { kind: "foreign", rule, message });
  }
  return [...problems.values()];
}
