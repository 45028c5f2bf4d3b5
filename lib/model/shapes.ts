import { DefinitionError } from "../diagnostics/errors.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { asRule, type RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import { misfit, narrowed, Shape } from "../rule/shape.js";
import { GuestRule, Virtual } from "./macros.js";
import { POSITIONS } from "./precedence.js";
import type { Callee } from "./production.js";
import { Recorder, type Recording } from "./recorder.js";
import { operationSignature, signatureOf } from "./signature.js";

const asDeclared = new WeakMap<RuleObject, Recording<Callee>>();
const recorders = new WeakMap<GrammarLike, Recorder<Callee>>();

/** Records one rule by itself, without following its calls. */
function recordAlone(rule: RuleObject, grammar: GrammarLike): Recording<Callee> {
  let recorder = recorders.get(grammar);
  if (recorder === undefined) {
    const rules = [grammar, ...grammar.imports]
      .flatMap(ancestryOf)
      .flatMap((each) => Object.values(ruleObjectsOf(each)));
    recorder = new Recorder(grammar, (to) => {
      if (to instanceof GuestRule) return to;
      const reference = to instanceof Virtual ? to.reference : to;
      return {
        rule: asRule(rules.find(({ method }) => method === reference) ?? reference, "SUBRULE"),
      };
    });
    recorders.set(grammar, recorder);
  }
  return recorder.record(rule);
}

/** The rule as its own class wrote it, and so as its handlers and its generated type know it. */
export function recordAsDeclared(rule: RuleObject, dialect: GrammarLike): Recording<Callee> {
  try {
    const recording = asDeclared.get(rule) ?? recordAlone(rule, rule.grammar ?? dialect);
    if (rule.grammar) asDeclared.set(rule, recording);
    return recording;
  } catch {
    // An abstract base can call rules that only its dialects define.
    return recordAlone(rule, dialect);
  }
}

/** The shapes of a rule's nodes in `grammar`, each linked to the shapes that it overrides. */
export function shapesOf(
  rule: RuleObject,
  { body, operators, isUnion }: Recording<Callee>,
  grammar: GrammarLike,
): Shape[] {
  const inherited = rule.overrides.map((base) =>
    shapesOf(base, recordAsDeclared(base, grammar), grammar),
  );
  const bases = inherited.map(([first]) => first);
  if (operators) {
    return POSITIONS.map((position, at) => {
      const overridden = inherited.map((shapes) => shapes[at] ?? shapes[0]);
      return new Shape(rule[position], operationSignature(position, body), { bases: overridden });
    });
  }
  const signature = signatureOf(body);
  if (rule.grammar !== grammar && !isUnion) {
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
  return [new Shape(rule, signature, { bases, isUnion })];
}
