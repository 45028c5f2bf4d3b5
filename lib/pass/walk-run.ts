import type { Shape } from "../rule/shape.js";
import type { TreeNode } from "../tree/node.js";
import { ByShape } from "./by-shape.js";
import { callOf, refusalOf, type Call } from "./calls.js";
import { Edits } from "./edits.js";
import type { Plan } from "./plan.js";
import { resolve, type Resolution } from "./resolve.js";
import { Run, type PassState } from "./run.js";
import { unwanted } from "./start.js";
import type { Phase } from "./table.js";

/** What a Walker does at the nodes of one shape. */
export type WalkAction = Readonly<Record<Phase, Call<WalkRun> | undefined>>;

export function walkActionsFor(plan: Plan): ByShape<WalkAction> {
  return new ByShape((shape: Shape) => ({
    enter: walkerCall(resolve(plan, shape, "enter")),
    exit: walkerCall(resolve(plan, shape, "exit")),
  }));
}

function nothing(): void {}

function walkerCall(resolution: Resolution): Call<WalkRun> | undefined {
  if (resolution.kind === "default") return undefined;
  if (resolution.kind !== "handler") return refusalOf(resolution);
  const { inner } = resolution;
  const call = callOf(resolution, inner && (walkerCall(inner) ?? nothing), nothing);
  return (run, node, input) => {
    const result = call(run, node, input);
    if (result instanceof Promise) throw unwanted(result, run, "The handler");
    return result;
  };
}

/** A run of a Walker or of a Rewriter. Several can share one walk. */
export class WalkRun extends Run {
  /** A Rewriter's edits, which the Rewriters that it includes add to. */
  readonly edits: Edits | undefined;
  /** The node whose handler is running, and in which phase. */
  node: TreeNode | undefined = undefined;
  phase: Phase = "enter";
  /** The node whose children this walker is skipping. */
  skipping: TreeNode | undefined = undefined;

  constructor(
    state: PassState,
    root: TreeNode,
    readonly actions: ByShape<WalkAction>,
  ) {
    super(state, root);
    this.edits = state.kind === "Rewriter" ? new Edits(root) : undefined;
  }

  /** Returns whether this walker wants the node's children. */
  enter(node: TreeNode, shape: Shape): boolean {
    if (this.skipping !== undefined) return false;
    const { enter } = this.actions.of(shape);
    if (enter !== undefined) this.call(enter, node, "enter");
    return this.skipping === undefined;
  }

  exit(node: TreeNode, shape: Shape): void {
    if (this.skipping !== undefined && this.skipping !== node) return;
    this.skipping = undefined;
    const { exit } = this.actions.of(shape);
    if (exit !== undefined) this.call(exit, node, "exit");
  }

  private call(call: Call<WalkRun>, node: TreeNode, phase: Phase): void {
    this.node = node;
    this.phase = phase;
    try {
      call(this, node, undefined);
    } catch (error) {
      throw this.blame(error, node, phase);
    }
    this.node = undefined;
  }
}
