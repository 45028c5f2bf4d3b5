import type { Node } from "../tree/types.js";
import { evaluateTree } from "./evaluate.js";
import { Pass, stateOf } from "./pass.js";
import { TableBuilder } from "./table.js";
import type { Declarations, ReducerTable, ResultOf, Typed, typing } from "./types.js";

/**
 * Choose a Reducer when a node's result follows from those of its children, as with yacc actions.
 * Handlers run from the bottom up in source order. A tree of any depth is fine.
 */
export class Reducer<Result = unknown, Results extends Declarations = never> extends Pass {
  /** Exists in types only. */
  declare readonly [typing]?: Typed<Result, void, Results>[typeof typing];

  constructor() {
    super("Reducer");
  }

  /** The table. A subclass returns `super.handlers()` with its own entries added. */
  protected handlers(): ReducerTable<Result, Results> {
    return new TableBuilder("Reducer") as unknown as ReducerTable<Result, Results>;
  }

  override run<N extends Node>(node: N): ResultOf<N, Result, Results> {
    return evaluateTree(stateOf(this, "run"), node, undefined) as ResultOf<N, Result, Results>;
  }
}
