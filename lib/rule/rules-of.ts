import { DefinitionError } from "../diagnostics/errors.js";
import {
  basesOf,
  grammarName,
  isCombination,
  rootClassOf,
  type GrammarLike,
} from "./grammar-like.js";
import { RuleObject, type RuleMethod } from "./rule.js";

type Rules = Readonly<Record<string, RuleObject>>;

const known = new WeakMap<GrammarLike, Rules>();

export function ruleObjectsOf(grammar: GrammarLike): Rules {
  let rules = known.get(grammar);
  if (rules === undefined) known.set(grammar, (rules = collect(grammar)));
  return rules;
}

const parserFields = new WeakMap<GrammarLike, readonly string[]>();

/** Whether `Grammar` itself, or Chevrotain's parser under it, has a method or a field of this name. */
export function isParserMember(grammar: GrammarLike, name: string): boolean {
  const Root = rootClassOf(grammar) ?? grammar;
  if (!parserFields.has(Root)) parserFields.set(Root, Object.keys(new Root()));
  return (
    (name in Root.prototype && !(name in Object.prototype)) ||
    parserFields.get(Root)?.includes(name) === true
  );
}

function collect(grammar: GrammarLike): Rules {
  const inherited = basesOf(grammar).map(ruleObjectsOf);
  const rules = Object.create(null) as Record<string, RuleObject>;
  /** The rules of one name in the bases, without those that another of them overrides. */
  const latest = (name: string): RuleObject[] => {
    const all = [...new Set(inherited.flatMap((each) => each[name] ?? []))];
    return all.filter((rule) => !all.some((other) => other.lineage.indexOf(rule) > 0));
  };
  for (const name of inherited.flatMap(Object.keys)) [rules[name]] = latest(name);
  for (const name of Object.getOwnPropertyNames(grammar.prototype)) {
    const value: unknown = Object.getOwnPropertyDescriptor(grammar.prototype, name)?.value;
    if (name === "constructor") continue;
    if (isParserMember(grammar, name)) {
      throw new DefinitionError(
        `${grammarName(grammar)}.${name} has a name that the parser itself needs. Rename it, ` +
          `and keep the name for its field with { LABEL: "${name}" }.`,
      );
    }
    if (typeof value !== "function" || name.startsWith("_")) continue;
    // A combination holds copies of its dialects' methods, and those rules keep their identity.
    if (isCombination(grammar) && rules[name]?.method === value) continue;
    const method = value as RuleMethod;
    rules[name] = new RuleObject(name, { grammar, method, overrides: latest(name) });
  }
  return Object.freeze(rules);
}
