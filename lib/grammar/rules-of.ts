import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { HookedParser, isParserMember } from "../internals/parser.js";
import { grammarName, RuleObject, type RuleMethod } from "./rule.js";
import type { GrammarClass, UntypedRules } from "./types.js";

type Rules = Readonly<Record<string, RuleObject>>;

const known = new WeakMap<GrammarClass, Rules>();

export function isGrammar(value: unknown): value is GrammarClass {
  return typeof value === "function" && baseOf(value).prototype instanceof HookedParser;
}

export function baseOf(grammar: object): GrammarClass {
  return Object.getPrototypeOf(grammar) as GrammarClass;
}

/** A grammar, then the grammars that it extends, nearest first. */
export function ancestryOf(grammar: GrammarClass): GrammarClass[] {
  return isGrammar(grammar) ? [grammar, ...ancestryOf(baseOf(grammar))] : [];
}

/** Checks a grammar that a caller handed to `method`. */
export function asGrammar(value: unknown, method: string): GrammarClass {
  if (isGrammar(value)) return value;
  throw new DefinitionError(
    `${method} needs a class that extends Grammar, but got ${describeValue(value)}.`,
  );
}

export function ruleObjectsOf(grammar: GrammarClass): Rules {
  let rules = known.get(grammar);
  if (rules === undefined) known.set(grammar, (rules = collect(grammar)));
  return rules;
}

function collect(grammar: GrammarClass): Rules {
  const base = baseOf(grammar);
  const rules = Object.create(null) as Record<string, RuleObject>;
  if (isGrammar(base)) Object.assign(rules, ruleObjectsOf(base));
  for (const name of Object.getOwnPropertyNames(grammar.prototype)) {
    const value: unknown = Object.getOwnPropertyDescriptor(grammar.prototype, name)?.value;
    if (name === "constructor") continue;
    if (isParserMember(name) || name === "OPERATORS" || name === "EMBED") {
      throw new DefinitionError(
        `${grammarName(grammar)}.${name} has a name that the parser itself needs. Rename it, ` +
          `and keep the name for its field with { LABEL: "${name}" }.`,
      );
    }
    if (typeof value !== "function" || name.startsWith("_")) continue;
    const method = value as RuleMethod;
    rules[name] = new RuleObject(name, { grammar, method, overrides: rules[name] });
  }
  return Object.freeze(rules);
}

/**
 * The rules of a grammar by name. An inherited rule is the very object that the base has.
 * `Typed` is for generated modules, which give each rule its node type.
 */
export function rulesOf<G extends GrammarClass, Typed = UntypedRules<InstanceType<G>>>(
  grammar: G,
): NoInfer<Typed> {
  return ruleObjectsOf(asGrammar(grammar, "rulesOf")) as Typed;
}
