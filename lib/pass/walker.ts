import { DefinitionError } from "../diagnostics/errors.js";
import type { Node } from "../tree/types.js";
import { coreOf } from "./core.js";
import { Pass } from "./pass.js";
import { StepTable } from "./table.js";
import type { WalkerTable } from "./types.js";
import { skipChildren, walkAll } from "./walk.js";

/**
 * Choose a Walker to look at some kinds of node and leave the descent to the toolkit, as in
 * analysis and lint. It enters and exits each node in source order, at any depth.
 */
export class Walker<Result = void> extends Pass {
  constructor() {
    super("Walker");
  }

  /** Takes several walkers through one walk, and returns their results in order. */
  static runAll<const W extends readonly Walker<unknown>[]>(
    walkers: W,
    node: Node,
  ): { -readonly [Index in keyof W]: ReturnType<W[Index]["run"]> };
  static runAll(walkers: readonly Walker<unknown>[], node: Node): unknown[] {
    const cores = walkers.map((walker) => coreOf(walker, "Walker.runAll"));
    const other = cores.find(({ walks }) => !walks);
    if (other)
      throw new DefinitionError(`${other.name} is a ${other.kind}, and cannot share a walk.`);
    return walkAll(cores, node);
  }

  /** The table. A subclass returns `super.handlers()` with its own entries added. */
  protected handlers(): WalkerTable {
    return new StepTable(true) as unknown as WalkerTable;
  }

  override run(node: Node): Result {
    return walkAll([coreOf(this, "run")], node)[0] as Result;
  }

  /** Called when the walk is over, also for an included pass. `run` returns what it gives. */
  protected afterRun(_root: Node): Result {
    return undefined as Result;
  }

  /** In an enter handler: leaves out what is below this node. Its exit handler still runs. */
  protected skipChildren(): void {
    skipChildren(coreOf(this, "skipChildren"));
  }
}
