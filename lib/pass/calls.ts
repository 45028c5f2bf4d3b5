// How a handler is called: with which view of its node, and for an `around`, with which `next`.
import { errorShape, partsOf, type TreeNode } from "../tree/node.js";
import { errorAt } from "./blame.js";
import { slotOf } from "./plan.js";
import type { Handled, Problem } from "./resolve.js";
import type { Run } from "./run.js";

const VIEWED = Symbol("viewed");

/** Calls a handler. `input` is a Visitor's context or a Reducer's values. */
export type Call<R extends Run> = (run: R, node: TreeNode, input: unknown) => unknown;

/** `next` is what an `around` wraps, and `other` takes the nodes that the handler is not for. */
export function callOf<R extends Run>(
  { claim, arrays, only }: Handled,
  next: Call<R> | undefined,
  other: Call<R>,
): Call<R> {
  const slot = slotOf(claim);
  const shown = (node: TreeNode): TreeNode => (arrays.length > 0 ? widened(node, arrays) : node);
  const call: Call<R> = next
    ? (run, node, input) => {
        // A wrapper may call this after an await.
        const inner = (given = input): unknown => run.resume(() => next(run, node, given));
        return run.handlers[slot].call(run.receivers[slot], shown(node), inner, input);
      }
    : (run, node, input) => run.handlers[slot].call(run.receivers[slot], shown(node), input);
  return only ? (run, node, input) => (only(node) ? call : other)(run, node, input) : call;
}

/** The slot of a handler that can simply be called with the node and the input. */
export function plainSlot({ claim, arrays, only, inner }: Handled): number | undefined {
  return arrays.length === 0 && !only && !inner ? slotOf(claim) : undefined;
}

/** Stops the run at a node that has no handler and needs one. */
export function refusalOf({ message }: Problem): (run: Run, node: TreeNode) => never {
  return ({ table: { plan } }, node) => {
    const broken = `${plan.name} cannot go on at a syntax error. Register a handler: .on(errorRule, ...)`;
    throw errorAt(plan, node, node.shape === errorShape ? broken : message);
  };
}

/** A node as an inherited handler expects it, where an override has one part in place of many. */
function widened(node: TreeNode, arrays: readonly string[]): TreeNode {
  const fields = { ...node.fields };
  for (const name of arrays) fields[name] = partsOf(node.fields[name]);
  return Object.create(node, { fields: { value: fields }, [VIEWED]: { value: node } }) as TreeNode;
}

/** The node of the tree itself, where a handler may have been given a widened view of it. */
export function behindView(node: TreeNode & { [VIEWED]?: TreeNode }): TreeNode {
  return node[VIEWED] ?? node;
}
