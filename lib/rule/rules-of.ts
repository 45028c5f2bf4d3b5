import { CstParser } from "chevrotain";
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

/** The names under which Chevrotain keeps its state. They stay free, since its next release may read any. */
let parserState: string[] | undefined;

const known = new WeakMap<GrammarLike, Rules>();

export function ruleObjectsOf(grammar: GrammarLike): Rules {
  let rules = known.get(grammar);
  if (rules === undefined) known.set(grammar, (rules = collect(grammar)));
  return rules;
}

/** Whether `Grammar` itself, or Chevrotain's parser under it, has a member of this name. */
export function isParserMember(grammar: GrammarLike, name: string): boolean {
  return name in (rootClassOf(grammar) ?? grammar).prototype && !(name in Object.prototype);
}

/**
 * The rules of one name that a grammar has, or with `inherited` that its bases have, without those that
 * another of them overrides. There are several only where combined dialects clash.
 */
export function latestRules(grammar: GrammarLike, name: string, inherited = false): RuleObject[] {
  const own: RuleObject | undefined = inherited ? undefined : ruleObjectsOf(grammar)[name];
  if (own?.grammar === grammar) return [own];
  const all = [...new Set(basesOf(grammar).flatMap((base) => latestRules(base, name)))];
  return all.filter((rule) => !all.some((other) => other.lineage.indexOf(rule) > 0));
}

function collect(grammar: GrammarLike): Rules {
  const inherited = basesOf(grammar).map(ruleObjectsOf);
  const rules = Object.create(null) as Record<string, RuleObject>;
  const latest = (name: string): RuleObject[] =>
    name in rules || inherited.length > 1 ? latestRules(grammar, name, true) : [];
  if (inherited.length === 1) Object.assign(rules, inherited[0]);
  else for (const name of inherited.flatMap(Object.keys)) [rules[name]] = latest(name);
  for (const name of Object.getOwnPropertyNames(grammar.prototype)) {
    const value: unknown = Object.getOwnPropertyDescriptor(grammar.prototype, name)?.value;
    if (name === "constructor") continue;
    if (
      isParserMember(grammar, name) ||
      (parserState ??= Object.keys(new CstParser({}))).includes(name)
    ) {
      const advice = /^[A-Z_]+\d?$/.test(name)
        ? "The DSL cannot be overridden. Call it from a helper, or give the grammar a tokenSource"
        : `Rename it, and keep the name for its field with { LABEL: "${name}" }`;
      throw new DefinitionError(
        `${grammarName(grammar)}.${name} has a name that the parser itself needs. ${advice}.`,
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
