import { DefinitionError } from "../diagnostics/errors.js";
import { misfit, narrowed, Shape } from "../tree/shape.js";
import { GuestRule } from "./macros.js";
import type { Callee } from "./production.js";
import { Recorder, type Recording } from "./recorder.js";
import { asRule, grammarName, type RuleObject } from "./rule.js";
import { ancestryOf, ruleObjectsOf } from "./rules-of.js";
import { operationSignature, signatureOf } from "./signature.js";
import type { GrammarClass } from "./types.js";

const recorders = new WeakMap<GrammarClass, Recorder<Callee>>();

/** Records one rule by itself, without following its calls. */
function recordAlone(rule: RuleObject, grammar: GrammarClass): Recording<Callee> {
  let recorder = recorders.get(grammar);
  if (recorder === undefined) {
    const rules = [grammar, ...grammar.imports]
      .flatMap(ancestryOf)
      .flatMap((each) => Object.values(ruleObjectsOf(each)));
    recorder = new Recorder(grammar, (to) => {
      if (to instanceof GuestRule) return to;
      return { rule: asRule(rules.find(({ method }) => method === to) ?? to, "SUBRULE") };
    });
    recorders.set(grammar, recorder);
  }
  return recorder.record(rule);
}

/** The rule as its own class wrote it, and so as its handlers and its generated type know it. */
export function recordAsDeclared(rule: RuleObject, dialect: GrammarClass): Recording<Callee> {
  try {
    return recordAlone(rule, rule.grammar ?? dialect);
  } catch {
    // An abstract base can call rules that only its dialects define.
    return recordAlone(rule, dialect);
  }
}

/** The shapes of a rule's nodes in `grammar`, each linked to the shapes that it overrides. */
export function shapesOf(
  rule: RuleObject,
  { body, operators }: Recording<Callee>,
  grammar: GrammarClass,
): Shape[] {
  const { overrides } = rule;
  const bases = overrides ? shapesOf(overrides, recordAsDeclared(overrides, grammar), grammar) : [];
  if (operators) {
    return [
      new Shape(rule.infix, operationSignature("infix", body), bases[0]),
      new Shape(rule.prefix, operationSignature("prefix", body), bases.at(-1)),
    ];
  }
  const signature = signatureOf(body);
  if (rule.grammar !== grammar) {
    const declared = signatureOf(recordAsDeclared(rule, grammar).body).fields;
    const changed = narrowed(signature.fields, declared).map((name) => `narrows: ${name}`);
    const difference = misfit(signature.fields, declared) || changed.join("; ");
    if (difference !== "") {
      throw new DefinitionError(
        `A helper of ${grammarName(grammar)} gives ${String(rule)} other fields (${difference}), ` +
          `so its handlers would not fit. Override the rule: ${rule.name}() { super.${rule.name}(); }`,
      );
    }
  }
  return [new Shape(rule, signature, bases[0])];
}
