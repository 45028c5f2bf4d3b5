import type { Node } from "../tree/types.js";
import { coreOf } from "./core.js";
import { Pass } from "./pass.js";
import { reduce } from "./reduce.js";
import { StepTable } from "./table.js";
import type { Declarations, ReducerTable, ResultOf } from "./types.js";

/**
 * Choose a Reducer when a node's result follows from those of its children, as with yacc actions.
 * Handlers run from the bottom up in source order. Nothing recurses, so any depth is fine.
 */
export class Reducer<Result = unknown, Results extends Declarations = never> extends Pass {
  constructor() {
    super("Reducer");
  }

  /** The table. A subclass returns `super.handlers()` with its own entries added. */
  protected handlers(): ReducerTable<Result, Results> {
    return new StepTable(false) as unknown as ReducerTable<Result, Results>;
  }

  override run<N extends Node>(node: N): ResultOf<N, Result, Results> {
    const core = coreOf(this, "run");
    const result = core.run(node, (root) => reduce(core, root, undefined, core.actionFor(root)));
    return result as ResultOf<N, Result, Results>;
  }
}
