import { TreeNode } from "./node.js";
import { TreeToken } from "./token.js";
import type { Node, Token } from "./types.js";

/** The members of the union `T` that are a `Part`, or if it has none, such as `unknown`, a `Part`. */
type Narrowed<T, Part> = [Extract<T, Part>] extends [never] ? T & Part : Extract<T, Part>;

/** Whether a value is a node of a tree, such as one of a node's `children`. */
export function isNode<T>(value: T): value is Narrowed<T, Node> {
  return value instanceof TreeNode;
}

/** Whether a value is a token of a tree. */
export function isToken<T>(value: T): value is Narrowed<T, Token> {
  return value instanceof TreeToken;
}
