// What every kind of pass does when `run` is called, before its handlers get to work.
import { DefinitionError } from "../diagnostics/errors.js";
import { listOf } from "../diagnostics/wording.js";
import { grammarName } from "../rule/grammar-like.js";
import { errorRuleObject } from "../rule/rule.js";
import { asNode, TreeNode } from "../tree/node.js";
import type { Origin } from "../tree/source.js";
import type { Hook } from "./blame.js";
import { behindView } from "./calls.js";
import type { Plan } from "./plan.js";
import { silence } from "./promises.js";
import type { PassState, Run } from "./run.js";

/** Forgets the last run, so that nothing of it is left if this one fails before it starts. */
export function forgetLastRun(state: PassState): void {
  if (state.runs.some(({ stage }) => stage !== "over")) return;
  state.diagnostics = undefined;
  state.rewritten = undefined;
}

export function rootOf(state: PassState, given: unknown): TreeNode {
  forgetLastRun(state);
  return behindView(given instanceof TreeNode ? given : asNode(given, `${state.name}.run`));
}

/** Refuses a tree in which the pass would find nothing, because it is for another grammar. */
export function checkGrammar(plan: Plan, origin: Origin): void {
  const rules = plan.rules.filter((rule) => rule !== errorRuleObject);
  if (rules.length === 0 || plan.has("otherwise") || rules.some((rule) => origin.has(rule))) return;
  const names = rules.map(({ grammar }) => (grammar ? grammarName(grammar) : "an adopted grammar"));
  throw new DefinitionError(
    `${plan.name} handles rules of ${listOf([...new Set(names)], "and")}, but this tree is from ` +
      `${origin.name}, which has none of them. Parse with the grammar that the pass is for.`,
  );
}

/** The error for a promise that the run has no way to wait for. */
export function unwanted(promise: Promise<unknown>, run: Run, from: string): DefinitionError {
  silence(promise);
  return new DefinitionError(
    `${from} returned a promise, but a ${run.state.kind} does not wait. ` +
      "Use a Visitor, whose handlers may be async.",
  );
}

/** Calls a hook whose result is not used. */
export function callHook(run: Run, pass: PassState, hook: Hook): void {
  const result = run.hook(pass, hook);
  if (result instanceof Promise)
    throw run.blame(unwanted(result, run, `${pass.name}.${hook}`), run.root, hook);
}

/** Keeps what is worked out from a plan for the trees of one grammar, as long as both are in use. */
export function perGrammar<T>(
  make: (plan: Plan, origin: Origin) => T,
): (plan: Plan, origin: Origin) => T {
  const byPlan = new WeakMap<Plan, WeakMap<Origin, T>>();
  return (plan, origin) => {
    let byOrigin = byPlan.get(plan);
    if (byOrigin === undefined) byPlan.set(plan, (byOrigin = new WeakMap()));
    let made = byOrigin.get(origin);
    if (made === undefined) byOrigin.set(origin, (made = make(plan, origin)));
    return made;
  };
}
