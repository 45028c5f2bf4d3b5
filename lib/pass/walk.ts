// Starts the runs of Walkers and Rewriters.
import type { TreeNode } from "../tree/node.js";
import { Route } from "./route.js";
import type { PassState } from "./run.js";
import { callHook, checkGrammar, forgetLastRun, perGrammar, rootOf } from "./start.js";
import { walkActionsFor, WalkRun } from "./walk-run.js";

const preparedFor = perGrammar((plan, origin) => {
  checkGrammar(plan, origin);
  const actions = walkActionsFor(plan);
  return { actions, route: new Route([actions], origin) };
});

/**
 * Runs some walkers, and returns what each one's `afterRun` gives. They share one walk, except that
 * an instance takes part in a walk only once, since its fields can hold the state of just one run.
 */
export function walkAll(walkers: readonly PassState[], given: unknown): unknown[] {
  for (const walker of walkers) forgetLastRun(walker);
  const results: unknown[] = [];
  while (results.length < walkers.length) {
    const party = apart(walkers.slice(results.length));
    results.push(...walkTogether(party, rootOf(party[0], given), []));
  }
  return results;
}

/** The walkers up to the first that shares an instance with an earlier one. */
function apart(walkers: readonly PassState[]): readonly PassState[] {
  if (walkers.length === 1) return walkers;
  const taken = new Set<PassState>();
  const end = walkers.findIndex(({ table: { passes } }) => {
    if (passes.some((pass) => taken.has(pass))) return true;
    for (const pass of passes) taken.add(pass);
    return false;
  });
  return end < 0 ? walkers : walkers.slice(0, end);
}

/** Each run starts inside the one before it, and the last one does the walk for them all. */
function walkTogether(
  walkers: readonly PassState[],
  root: TreeNode,
  runs: WalkRun[],
  routeSoFar?: Route,
): unknown[] {
  const state = walkers[runs.length];
  const { actions, route: own } = preparedFor(state.table.plan, root.source.origin);
  const route = routeSoFar?.with(actions) ?? own;
  const run = new WalkRun(state, root, actions);
  const isLast = runs.push(run) === walkers.length;
  let later: unknown[] = [];
  const result = run.perform(() => {
    if (run.isFresh) for (const pass of run.table.passes) callHook(run, pass, "beforeRun");
    if (isLast) route.follow(runs, root);
    else later = walkTogether(walkers, root, runs, route);
    return finish(run);
  });
  return [result, ...later];
}

/** The running pass's own `afterRun` may give a promise, for that goes to the caller. */
function finish(run: WalkRun): unknown {
  const { state, table, root } = run;
  for (const pass of table.passes) if (pass !== state) callHook(run, pass, "afterRun");
  const result = run.hook(state, "afterRun");
  if (result instanceof Promise) return run.watch(result, root, "afterRun");
  try {
    run.edits?.checkApplied();
  } catch (error) {
    throw run.blame(error, root, "afterRun");
  }
  return result;
}
