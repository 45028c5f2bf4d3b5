import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { arrayOf } from "../tree/array-of.js";
import { asNode, TreeNode } from "../tree/node.js";
import type { Node } from "../tree/types.js";
import { evaluateTree, visitFromOutside, withinRun } from "./evaluate.js";
import type { Evaluation } from "./evaluation.js";
import { Pass, stateOf } from "./pass.js";
import { current } from "./run.js";
import { TableBuilder } from "./table.js";
import type { Declarations, ResultOf, Typed, typing, VisitorTable } from "./types.js";

/**
 * Choose a Visitor when a handler must decide whether, when and in what context its children are
 * visited, as in an interpreter. Its handlers may be async. It recurses, so for trees of any depth
 * choose a `Reducer`.
 */
export class Visitor<
  Result = unknown,
  Context = void,
  Results extends Declarations = never,
> extends Pass {
  /** Exists in types only. */
  declare readonly [typing]?: Typed<Result, Context, Results>[typeof typing];
  readonly #state = stateOf(this, "Visitor");

  constructor() {
    super("Visitor");
  }

  /** The table. A subclass returns `super.handlers()` with its own entries added. */
  protected handlers(): VisitorTable<Result, Context, Results> {
    return new TableBuilder("Visitor") as unknown as VisitorTable<Result, Context, Results>;
  }

  override run<N extends Node>(node: N, context: Context): ResultOf<N, Result, Results>;
  override run<N extends Node>(
    this: Visitor<Result, Context extends void ? Context : never, Results>,
    node: N,
  ): ResultOf<N, Result, Results>;
  override run(node: Node, context?: Context): unknown {
    return evaluateTree(this.#state, node, context);
  }

  visit<N extends Node>(node: N, context: Context): ResultOf<N, Result, Results> {
    const checked = node instanceof TreeNode ? node : asNode(node, "visit");
    const state = this.#state;
    const result =
      current !== undefined && (current.state === state || current.table.passes.includes(state))
        ? (current as Evaluation).visit(checked, context)
        : visitFromOutside(state, checked, context);
    return result as ResultOf<N, Result, Results>;
  }

  /** Visits the nodes in order. It awaits nothing, so async handlers give an array of promises. */
  visitAll<N extends Node>(nodes: readonly N[], context: Context): ResultOf<N, Result, Results>[] {
    if (!Array.isArray(nodes)) {
      const got =
        nodes instanceof TreeNode
          ? "one node. Use visit"
          : `${describeValue(nodes)}. Check the field's name`;
      throw new DefinitionError(`visitAll needs an array of nodes, but got ${got}.`);
    }
    if (current === undefined && nodes[0] instanceof TreeNode)
      return this.#visitFromOutside<N>(nodes, nodes[0], context);
    return this.#visitEach<N>(nodes, context);
  }

  /** This is not inside `visitAll`, because a closure there would make every call allocate. */
  #visitFromOutside<N extends Node>(
    nodes: readonly N[],
    first: TreeNode,
    context: Context,
  ): ResultOf<N, Result, Results>[] {
    return withinRun(this.#state, first, () => this.#visitEach<N>(nodes, context));
  }

  #visitEach<N extends Node>(
    nodes: readonly N[],
    context: Context,
  ): ResultOf<N, Result, Results>[] {
    // Most lists are short, and for those `slice` takes longer than the visits.
    if (nodes.length === 0) return [];
    if (nodes.length === 1) return arrayOf(this.visit<N>(nodes[0], context));
    const results = nodes.slice() as unknown as ResultOf<N, Result, Results>[];
    for (let at = 0; at < nodes.length; at++) results[at] = this.visit<N>(nodes[at], context);
    return results;
  }
}
