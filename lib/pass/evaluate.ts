// Starts the runs of Visitors and Reducers.
import { DiagnosticList } from "../diagnostics/diagnostic.js";
import type { TreeNode } from "../tree/node.js";
import { actionsFor } from "./actions.js";
import { Evaluation } from "./evaluation.js";
import { runOf, type PassState } from "./run.js";
import { callHook, checkGrammar, perGrammar, rootOf } from "./start.js";

const actionsOf = perGrammar(actionsFor);

const checkedActionsOf = perGrammar((plan, origin) => {
  checkGrammar(plan, origin);
  return actionsOf(plan, origin);
});

/** What `run` does. */
export function evaluateTree(state: PassState, given: unknown, context: unknown): unknown {
  const root = rootOf(state, given);
  const actions = checkedActionsOf(state.table.plan, root.source.origin);
  const run = new Evaluation(state, root, actions);
  if (run.isFresh) state.hosts?.delete(root.source);
  const result = run.perform(() =>
    startAt(run, run.isFresh ? 0 : run.table.passes.length, context),
  );
  if (run.table.passes.length > 1 && isDeferred(result)) {
    for (const included of run.table.passes.slice(0, -1))
      (included.hosts ??= new WeakMap()).set(root.source, state);
  }
  return result;
}

/** Whether a result does its work later, at a time that the run cannot wait for. */
function isDeferred(result: unknown): boolean {
  if (typeof result === "function") return true;
  if (typeof result !== "object" || result === null || result instanceof Promise) return false;
  const hasMethod = (name: string): boolean =>
    name in result && typeof Reflect.get(result, name) === "function";
  return hasMethod("next") || hasMethod("then");
}

/** Calls `beforeRun` on the passes from the one at `first` on, and then visits the root. */
function startAt(run: Evaluation, first: number, context: unknown): unknown {
  const { root, state, table } = run;
  for (let at = first; at < table.passes.length; at++) {
    const pass = table.passes[at];
    if (state.kind === "Reducer" && pass.kind === "Reducer") {
      callHook(run, pass, "beforeRun");
      continue;
    }
    const result = run.hook(pass, "beforeRun");
    if (result instanceof Promise) {
      const ready = run.watch(result, root, "beforeRun");
      return run.after(ready, root, () => startAt(run, at + 1, context));
    }
  }
  return run.visit(root, context);
}

/**
 * Does some visits for a Visitor whose run is not the innermost on the call stack, as after an
 * `await`. If it has none, they get a run that goes on from where the last one ended.
 */
export function withinRun<T>(state: PassState, node: TreeNode, work: (run: Evaluation) => T): T {
  const open = runOf(state, node);
  if (open instanceof Evaluation) return open.resume(() => work(open));
  const { origin, maxDiagnostics } = node.source;
  const host = state.hosts?.get(node.source) ?? state;
  const diagnostics = host.diagnostics ?? new DiagnosticList(maxDiagnostics);
  const run = new Evaluation(host, node, actionsOf(host.table.plan, origin), diagnostics);
  return run.perform(() => work(run)) as T;
}

/** This is not inside `visit`, because a closure there would make every visit allocate. */
export function visitFromOutside(state: PassState, node: TreeNode, context: unknown): unknown {
  return withinRun(state, node, (run) => run.visit(node, context));
}
