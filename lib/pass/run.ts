import { DiagnosticList } from "../diagnostics/diagnostic.js";
import { DefinitionError, isStackOverflow } from "../diagnostics/errors.js";
import { listOf } from "../diagnostics/wording.js";
import type { Part, TreeNode } from "../tree/node.js";
import { located, outOfStack, type Hook } from "./blame.js";
import type { Plan } from "./plan.js";
import { Promises, type Watched } from "./promises.js";
import type { Rewritten } from "./source-map.js";
import type { Handler, PassKind, Phase } from "./table.js";

/** What the toolkit keeps for one pass. It is not on the pass, whose members can have any names. */
export interface PassState {
  readonly pass: object;
  readonly name: string;
  kind: PassKind;
  /** Read from `handlers()` when it is first needed. */
  readonly table: Table;
  /** The unfinished runs that it takes part in, its own and those of passes that include it. */
  readonly runs: Run[];
  /** What the last run reported. */
  diagnostics: DiagnosticList | undefined;
  /** What the last run of a Rewriter wrote. */
  rewritten: Rewritten | undefined;
  /**
   * By the source of a tree: the pass that includes this one, if its run gave a result that visits
   * later, such as a generator. Those visits still go through that pass's table.
   */
  hosts?: WeakMap<object, PassState>;
}

/** The table of one pass, with those of the passes that it includes. */
export interface Table {
  readonly plan: Plan;
  /** The pass of each of its own `include` entries. */
  readonly included: readonly PassState[];
  /** The passes that it includes at any remove, each once, and then itself. */
  readonly passes: readonly PassState[];
  /** The handlers of all those passes. A plan knows each by its slot, which is its index here. */
  readonly handlers: Handler[];
  /** For each handler, the pass that is its `this`. */
  readonly receivers: readonly object[];
}

/** The innermost run on the call stack. Handlers reach their run through it. */
export let current: Run | undefined;

/**
 * One run of a pass over a tree, with all that belongs to it. It lasts until its handlers have
 * returned and their promises have settled.
 */
export class Run {
  declare readonly state: PassState;
  declare readonly root: TreeNode;
  declare readonly table: Table;
  declare readonly handlers: readonly Handler[];
  declare readonly receivers: readonly object[];
  declare readonly diagnostics: DiagnosticList;
  /** Whether it starts afresh, rather than add to a run that is under way or to the last one. */
  declare readonly isFresh: boolean;
  /** A run that is `over` has given its result or failed, but may have handlers still at work. */
  declare stage: "running" | "waiting" | "over";
  declare private promises: Promises | undefined;
  /** The node at which the stack ran out. */
  declare private deepest: TreeNode | undefined;

  /**
   * With `continued`, the run adds to those diagnostics and calls no `beforeRun`. That is the
   * default for a run that starts inside a handler of its own pass.
   */
  constructor(state: PassState, root: TreeNode, continued = enclosingRun(state)?.diagnostics) {
    this.state = state;
    this.root = root;
    this.table = state.table;
    this.handlers = this.table.handlers;
    this.receivers = this.table.receivers;
    this.diagnostics = continued ?? new DiagnosticList(root.source.maxDiagnostics);
    this.isFresh = continued === undefined;
    this.stage = "running";
    this.promises = undefined;
    this.deepest = undefined;
  }

  /** Does the whole run, of which `work` is the part that differs between the kinds of pass. */
  perform(work: () => unknown): unknown {
    const outer = current;
    for (const pass of this.table.passes) {
      pass.runs.push(this);
      pass.diagnostics = this.diagnostics;
      pass.rewritten = undefined;
    }
    // oxlint-disable-next-line no-this-alias
    current = this;
    try {
      return this.deliver(work());
    } catch (error) {
      this.promises?.fail();
      this.end(true);
      throw isStackOverflow(error) ? this.locate(error, this.root, "enter") : error;
    } finally {
      current = outer;
      if (!this.promises?.pending) this.leave();
    }
  }

  /** Calls `work` as a part of this run, from outside it, as after an `await`. */
  resume<T>(work: () => T): T {
    const outer = current;
    // oxlint-disable-next-line no-this-alias
    current = this;
    try {
      return work();
    } finally {
      current = outer;
    }
  }

  /** Calls `beforeRun` or `afterRun` on one of the passes. */
  hook({ pass }: PassState, hook: Hook): unknown {
    try {
      return (pass as Record<Hook, (root: TreeNode) => unknown>)[hook](this.root);
    } catch (error) {
      throw this.blame(error, this.root, hook);
    }
  }

  /** What to throw for an error that came out of a handler of `node`. */
  blame(error: unknown, node: TreeNode, during: Phase | Hook = "enter"): unknown {
    if (!isStackOverflow(error)) return located(this.table.plan, error, node, during);
    // There is no room on the stack here to build a message. That is done at the top.
    this.deepest ??= node;
    return error;
  }

  /** Takes in a promise from a handler of `node`, and gives the one to hand on in its place. */
  watch(promise: Promise<unknown>, node: TreeNode, during: Phase | Hook = "enter"): Watched {
    this.promises ??= new Promises(() => this.leave());
    return this.promises.watch(promise, (error) => this.locate(error, node, during));
  }

  /** Goes on with the work for `node` once a promise is fulfilled. */
  after(promise: Promise<unknown>, node: TreeNode, next: (value: unknown) => unknown): Watched {
    const continued = promise.then((value) => this.resume(() => next(value)));
    return this.watch(continued, node);
  }

  private locate(error: unknown, node: TreeNode, during: Phase | Hook): unknown {
    const { plan } = this.table;
    if (isStackOverflow(error)) return outOfStack(plan, error, this.deepest ?? node);
    return located(plan, error, node, during);
  }

  private deliver(result: unknown): unknown {
    const { promises } = this;
    if (promises === undefined) return result;
    this.stage = "waiting";
    const needsPromise = result instanceof Promise || (result === undefined && promises.hasUnheard);
    return needsPromise ? promises.conclude(result, (hasFailed) => this.end(hasFailed)) : result;
  }

  private end(hasFailed: boolean): void {
    if (hasFailed) this.state.rewritten = undefined;
    if (hasFailed || !this.promises?.hasUnheard) this.close();
  }

  private close(): void {
    if (this.stage === "over") return;
    this.stage = "over";
    for (const pass of this.table.passes) pass.diagnostics = this.diagnostics;
  }

  private leave(): void {
    this.close();
    for (const { runs } of this.table.passes) {
      const at = runs.lastIndexOf(this);
      if (at === runs.length - 1) runs.pop();
      else runs.splice(at, 1);
    }
  }
}

/** The run of a pass that the present call is inside of, with no `await` in between. */
export function enclosingRun(state: PassState): Run | undefined {
  if (state.runs.length === 0) return undefined;
  if (current?.table.passes.includes(state)) return current;
  return state.runs.findLast(({ stage }) => stage === "running");
}

/**
 * The run that a handler's call about `part` belongs to. After an `await` only the tree of `part`
 * tells overlapping runs apart. If that leaves several with different tables, the call is refused.
 */
export function runOf(state: PassState, part?: Part): Run | undefined {
  const enclosing = enclosingRun(state);
  if (enclosing !== undefined || state.runs.length < 2) return enclosing ?? state.runs.at(0);
  const possible = runsAt(state, part);
  if (possible.some(({ table }) => table !== possible[0].table)) refuseOverlap(state, possible);
  return possible.at(-1);
}

/** The unfinished runs over the tree of `part`. Failing that, all that may have gone into it. */
function runsAt({ runs }: PassState, part: Part | undefined): Run[] {
  const overTree = runs.filter(({ root }) => root.source === part?.source);
  return overTree.length > 0 ? overTree : runs.filter(({ stage }) => stage !== "over");
}

/** The list that a pass's report about `part` goes into. */
export function diagnosticsFor(state: PassState, part: Part): DiagnosticList {
  const run = runOf(state, part);
  if (!run) return (state.diagnostics ??= new DiagnosticList(part.source.maxDiagnostics));
  // Once a run has waited, `runOf` may have taken another run of the same pass for it.
  const possible = run.stage === "running" ? [] : runsAt(run.state, part);
  if (possible.some((other) => other.state === run.state && other.diagnostics !== run.diagnostics))
    refuseOverlap(run.state, possible);
  return run.diagnostics;
}

function refuseOverlap({ name }: PassState, runs: readonly Run[]): never {
  const others = [...new Set(runs.map(({ state }) => state.name))].filter((each) => each !== name);
  const included = others.length > 0 ? `, which is included in ${listOf(others, "and")}` : "";
  throw new DefinitionError(
    `Runs overlap in one instance of ${name}${included}. After an await it cannot tell which one ` +
      "it is working for. Await one run before the next, or give each its own instance.",
  );
}
