import { DefinitionError } from "../diagnostics/errors.js";
import type { Node } from "../tree/types.js";
import { Pass, stateOf } from "./pass.js";
import { runOf } from "./run.js";
import { TableBuilder, walks } from "./table.js";
import type { WalkerTable } from "./types.js";
import { WalkRun } from "./walk-run.js";
import { walkAll } from "./walk.js";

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
    const states = walkers.map((walker) => stateOf(walker, "Walker.runAll"));
    const other = states.find(({ kind }) => !walks(kind));
    if (other)
      throw new DefinitionError(`${other.name} is a ${other.kind}, and cannot share a walk.`);
    return walkAll(states, node);
  }

  /** The table. A subclass returns `super.handlers()` with its own entries added. */
  protected handlers(): WalkerTable {
    return new TableBuilder("Walker") as unknown as WalkerTable;
  }

  override run(node: Node): Result {
    return walkAll([stateOf(this, "run")], node)[0] as Result;
  }

  /** Called when the walk is over, also for an included pass. `run` returns what it gives. */
  protected afterRun(_root: Node): Result {
    return undefined as Result;
  }

  /** In an enter handler: leaves out what is below this node. Its exit handler still runs. */
  protected skipChildren(): void {
    const run = runOf(stateOf(this, "skipChildren"));
    if (!(run instanceof WalkRun) || run.node === undefined || run.phase !== "enter")
      throw new DefinitionError("skipChildren is for enter handlers.");
    run.skipping = run.node;
  }
}
