import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asNode, TreeNode } from "../tree/node.js";
import type { Node } from "../tree/types.js";
import { visit } from "./actions.js";
import { coreOf } from "./core.js";
import { Pass } from "./pass.js";
import { StepTable } from "./table.js";
import type { Declarations, ResultOf, VisitorTable } from "./types.js";

/**
 * Choose a Visitor when a handler must decide whether, when and in what context its children are
 * visited, as in an interpreter. It recurses, so for trees of any depth choose a `Reducer`.
 */
export class Visitor<
  Result = unknown,
  Context = void,
  Results extends Declarations = never,
> extends Pass {
  readonly #core = coreOf(this, "Visitor");

  constructor() {
    super("Visitor");
  }

  /** The table. A subclass returns `super.handlers()` with its own entries added. */
  protected handlers(): VisitorTable<Result, Context, Results> {
    return new StepTable(false) as unknown as VisitorTable<Result, Context, Results>;
  }

  override run<N extends Node>(node: N, context: Context): ResultOf<N, Result, Results>;
  override run<N extends Node>(
    this: Visitor<Result, Context extends void ? Context : never, Results>,
    node: N,
  ): ResultOf<N, Result, Results>;
  override run(node: Node, context?: Context): unknown {
    return this.#core.run(node, (root) => visit(this.#core, root, context));
  }

  visit<N extends Node>(node: N, context: Context): ResultOf<N, Result, Results> {
    const checked = node instanceof TreeNode ? node : asNode(node, "visit");
    return visit(this.#core.driver, checked, context) as ResultOf<N, Result, Results>;
  }

  visitAll<N extends Node>(nodes: readonly N[], context: Context): ResultOf<N, Result, Results>[] {
    if (!Array.isArray(nodes)) {
      const got =
        nodes instanceof TreeNode
          ? "one node. Use visit"
          : `${describeValue(nodes)}. Check the field's name`;
      throw new DefinitionError(`visitAll needs an array of nodes, but got ${got}.`);
    }
    const results: ResultOf<N, Result, Results>[] = nodes.slice();
    for (let at = 0; at < nodes.length; at++) results[at] = this.visit<N>(nodes[at], context);
    return results;
  }
}
