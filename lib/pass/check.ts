import type { GrammarClass } from "../grammar/grammar.js";
import { adoptedGrammars, declaredRulesOf } from "../model/adopted.js";
import type { Definition, Model } from "../model/model.js";
import { leavesOf, type Body } from "../model/production.js";
import { recordAsDeclared } from "../model/shapes.js";
import { analysisOf } from "../parse/analysis.js";
import { asGrammar } from "../rule/grammar-like.js";
import { errorRuleObject, type RuleObject } from "../rule/rule.js";
import type { Shape } from "../rule/shape.js";
import type { Rule } from "../tree/types.js";
import { stateOf, type Pass } from "./pass.js";
import { spell, type Plan } from "./plan.js";
import { layersOf, resolve, restatedFields } from "./resolve.js";
import { phasesOf, walks, type Phase } from "./table.js";

export interface PassProblem {
  /**
   * `lost`: a handler would not run, as where the rule overrides the handler's with other fields.
   * `foreign`: the pass has an entry for a rule that the grammar lacks. `unhandled`: the pass is
   * exhaustive and has no handler for the rule, or its table is empty.
   */
  readonly kind: "lost" | "foreign" | "unhandled";
  readonly rule: Rule;
  readonly message: string;
}

/** Lists what would go wrong if a pass ran over a grammar's trees, without running it. */
export function checkPass(pass: Pass, grammar: GrammarClass): PassProblem[];
/** The same for the result of `adopt(parser)`. */
export function checkPass(pass: Pass, adopted: { rule(name: string): Rule }): PassProblem[];
export function checkPass(pass: Pass, grammar: object): PassProblem[] {
  const { plan } = stateOf(pass, "checkPass").table;
  const subject = subjectOf(grammar);
  const found = [
    ...emptyTables(plan, subject),
    ...phasesOf(plan.kind).flatMap((phase) => [
      ...subject.shapes.flatMap((shape) => refusals(plan, shape, phase)),
      ...subject.definitions.flatMap((definition) => skippedByChoice(plan, definition, phase)),
    ]),
    ...idleWrappers(plan, subject),
    ...foreignEntries(plan, subject),
  ];
  const isFirst = ({ kind, rule }: PassProblem, at: number): boolean =>
    found.findIndex((other) => other.kind === kind && other.rule === rule) === at;
  return found.filter(isFirst);
}

/** What a pass is checked against. An adopted parser has no definitions, as it overrides nothing. */
type Subject = Pick<Model, "name" | "has" | "shapes" | "definitions">;

function subjectOf(grammar: object): Subject {
  const adopted = adoptedGrammars.get(grammar);
  if (adopted === undefined) return analysisOf(asGrammar(grammar, "checkPass")).model;
  const shapes = declaredRulesOf(adopted, "checkPass").map(({ shape }) => shape);
  return { name: adopted.name, has: (rule) => adopted.has(rule), shapes, definitions: [] };
}

function emptyTables(plan: Plan, subject: Subject): PassProblem[] {
  if (plan.entries.length > 0) return plan.included.flatMap((each) => emptyTables(each, subject));
  const message = `${plan.name} has an empty table, so it handles nothing. Check how handlers() is spelt`;
  const all = [...subject.definitions, ...subject.shapes];
  const { rule } = all.find((each) => each.rule.name === "root") ?? all[0];
  return [{ kind: "unhandled", rule, message }];
}

/** What a run would stop at, also under a wrapper. */
function refusals(plan: Plan, shape: Shape, phase: Phase): PassProblem[] {
  return layersOf(resolve(plan, shape, phase)).flatMap((layer) =>
    "message" in layer ? [{ ...layer, rule: shape.rule }] : [],
  );
}

/** A choice that overrides a rule without calling it makes no node for that rule's handler. */
function skippedByChoice(plan: Plan, definition: Definition, phase: Phase): PassProblem[] {
  const { rule, shapes } = definition;
  const [shape] = shapes;
  if (!shape.signature.isChoice || plan.claimTo(rule, phase)) return [];
  if (!shape.isUnion && plan.otherwiseFor(rule)) return [];
  const handled = shape.lineage.filter((each) => plan.claimTo(each.rule, phase));
  const base = handled.find(
    (each) =>
      !each.isUnion &&
      !handled.some((other) => other.rule.lineage.indexOf(each.rule) > 0) &&
      !leadsTo(definition, each.rule) &&
      !keepsAlternatives(plan, definition, each, phase),
  );
  if (base === undefined) return [];
  const message =
    `${String(rule)} overrides ${String(base.rule)} with a choice that does not call it, so ` +
    `${plan.name}'s handler would be skipped. Make super.${rule.name} an alternative, or register ` +
    `a handler: .${walks(plan.kind) ? phase : "on"}(${spell(rule)}, ...)`;
  return [{ kind: "lost", rule, message }];
}

/** Whether one of a choice's alternatives is `base`, or another override of it. */
function leadsTo({ body }: Definition, base: RuleObject): boolean {
  const isHeir = (rule: RuleObject): boolean => rule.lineage.includes(base.owner ?? base);
  return leavesOf(body).some((leaf) => leaf.kind === "call" && isHeir(leaf.target.rule));
}

/** Whether the handler of `base` still gets each of its alternatives that a choice writes out. */
function keepsAlternatives(plan: Plan, definition: Definition, base: Shape, phase: Phase): boolean {
  const [shape] = definition.shapes;
  const resolution = shape.isUnion ? undefined : resolve(plan, shape, phase);
  if (resolution?.kind !== "handler" || resolution.writtenFor !== base.rule) return false;
  if (resolution.only === undefined) return true;
  const callsIn = (body: Body): { field: string; name: string }[] =>
    leavesOf(body).flatMap((leaf) =>
      leaf.kind === "call" ? [{ field: leaf.field, name: leaf.target.rule.name }] : [],
    );
  const declared = callsIn(recordAsDeclared(base.rule, definition.scope.grammar).body);
  const kept = restatedFields(shape, base);
  return callsIn(definition.body).every(
    ({ field, name }) => kept.includes(field) || !declared.some((call) => call.name === name),
  );
}

/** A wrapper for a `ONE_OF` rule is only for the alternatives that have no entry of their own. */
function idleWrappers(plan: Plan, { shapes, definitions }: Subject): PassProblem[] {
  const isUsed = (rule: RuleObject): boolean =>
    shapes
      .flatMap((shape) => layersOf(resolve(plan, shape, "enter")))
      .some((layer) => layer.kind === "handler" && layer.writtenFor === rule);
  return definitions
    .filter(({ isUnion, rule }) => isUnion && plan.claimTo(rule, "enter")?.entry.kind === "around")
    .filter(({ rule }) => !isUsed(rule))
    .map(({ rule }) => ({
      kind: "lost",
      rule,
      message:
        `${plan.name}'s wrapper for ${String(rule)} would never run, since each alternative has ` +
        "an entry of its own. Wrap the alternatives: .around([first, second], ...)",
    }));
}

function foreignEntries(plan: Plan, subject: Subject): PassProblem[] {
  return plan
    .namedRules()
    .filter((rule) => plan.handles(rule) || plan.inherits(rule))
    .filter((rule) => rule !== errorRuleObject && !subject.has(rule))
    .map((rule) => ({
      kind: "foreign",
      rule,
      message: `${plan.name} has an entry for ${String(rule)}, which ${subject.name} does not have`,
    }));
}
