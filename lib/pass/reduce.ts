import type { TreeNode } from "../tree/node.js";
import { traverse } from "../tree/traverse.js";
import type { Action } from "./actions.js";
import type { Core } from "./core.js";

/** Recursion is the faster way, and is used for this many levels. A loop takes what is deeper. */
const LEVELS = 100;

/** The handler of an included Visitor deals with its own children. */
function needsChildren({ handler, values }: Action): boolean {
  return handler === undefined || values !== undefined;
}

/** Works out a node's result from the bottom up, at any depth. `first` is the action for `root`. */
export function reduce(core: Core, root: TreeNode, context: unknown, first: Action): unknown {
  let depth = 0;

  function apply(node: TreeNode, action: Action, resultOf: (child: TreeNode) => unknown): unknown {
    const { handler, values, chosen } = action;
    try {
      if (handler !== undefined)
        return handler(node, values === undefined ? context : values(node, resultOf));
      if (chosen !== undefined) return resultOf(chosen(node));
      const results = node.childNodes.map((child) => resultOf(child));
      return results.length === 1 ? results[0] : undefined;
    } catch (error) {
      throw core.blame(error, node);
    }
  }

  function recursively(node: TreeNode, action = core.actionFor(node)): unknown {
    if (depth === LEVELS) return iteratively(node, action);
    depth++;
    const inOrder = action.values === undefined || node.shape.isOrdered;
    const result = apply(node, action, inOrder ? recursively : resultsOf(node));
    depth--;
    return result;
  }

  /** For a node whose fields interleave, the children go first, in source order. */
  function resultsOf({ childNodes }: TreeNode): (child: TreeNode) => unknown {
    const results = new Map(childNodes.map((child) => [child, recursively(child)]));
    return (child) => results.get(child);
  }

  function iteratively(top: TreeNode, topAction: Action): unknown {
    const results = new Map<TreeNode, unknown>();
    const actionFor = (node: TreeNode): Action => (node === top ? topAction : core.actionFor(node));
    const take = (node: TreeNode): unknown => {
      const result = results.get(node);
      results.delete(node);
      return result;
    };
    traverse(
      top,
      (node) => needsChildren(actionFor(node)),
      (node) => results.set(node, apply(node, actionFor(node), take)),
    );
    return take(top);
  }

  return recursively(root, first);
}
