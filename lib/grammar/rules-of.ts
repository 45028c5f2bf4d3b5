import { asGrammar } from "../rule/grammar-like.js";
import { errorRuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import type { Node, Rule, UntypedRule } from "../tree/types.js";
import type { Grammar, GrammarClass } from "./grammar.js";

/**
 * The rules of a grammar by name. An inherited rule is the very object that the base has.
 * `Typed` is for generated modules, which give each rule its node type.
 */
export function rulesOf<G extends GrammarClass, Typed = UntypedRules<InstanceType<G>>>(
  grammar: G,
): NoInfer<Typed> {
  return ruleObjectsOf(asGrammar(grammar, "rulesOf")) as Typed;
}

/** The rule of the nodes that stand for broken input after a parse with `recover`. */
export const errorRule: Rule<Node<Record<never, never>, "error", never>> = errorRuleObject;

type RuleName<G, Key extends keyof G> = Key extends keyof Grammar | `_${string}`
  ? never
  : G[Key] extends (...args: never[]) => void
    ? Key
    : never;

/** A grammar's rules by name. */
export type UntypedRules<G> = { readonly [Key in keyof G as RuleName<G, Key>]: UntypedRule };
