import type { TreeNode } from "../tree/node.js";
import type { Action } from "./actions.js";
import type { Core } from "./core.js";

/**
 * Works out a node's result from the bottom up, without recursion. The handler of an included
 * Visitor deals with its own children, so the loop does not go below it.
 */
export function reduce(core: Core, root: TreeNode, context: unknown, first: Action): unknown {
  const results: unknown[] = [];
  /** For each open node, where the results of its children start. */
  const bases: number[] = [];
  let depth = 0;
  let top = 0;
  let node = root;
  let action = first;
  try {
    for (;;) {
      while (
        node.firstChild !== undefined &&
        (action.values !== undefined || action.handler === undefined)
      ) {
        bases[depth++] = top;
        node = node.firstChild;
        action = core.actionFor(node);
      }
      for (let base = top; ;) {
        const { handler, values } = action;
        let result: unknown;
        if (handler === undefined) result = top - base === 1 ? results[base] : undefined;
        else result = handler(node, values === undefined ? context : values(node, results, base));
        if (depth === 0) return result;
        results[base] = result;
        top = base + 1;
        if (node.nextSibling !== undefined) break;
        base = bases[--depth];
        node = node.parent as TreeNode;
        action = depth === 0 ? first : core.actionFor(node);
      }
      node = node.nextSibling;
      action = core.actionFor(node);
    }
  } catch (error) {
    throw core.blame(error, node);
  }
}
