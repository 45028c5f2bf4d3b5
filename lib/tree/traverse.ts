import { NONE } from "./comments.js";
import { asPart, TreeNode, type Part } from "./node.js";
import type { Node, Token } from "./types.js";

/** Walks the nodes under `root` in source order. If `enter` returns false, its children are left out. */
export function traverse(
  root: TreeNode,
  enter: (node: TreeNode) => boolean,
  exit: (node: TreeNode) => void,
): void {
  const open: { node: TreeNode; children: readonly TreeNode[]; done: number }[] = [];
  const begin = (node: TreeNode): void => {
    const children = enter(node) ? node.childNodes : NONE;
    if (children.length === 0) exit(node);
    else open.push({ node, children, done: 0 });
  };
  begin(root);
  while (open.length > 0) {
    const frame = open[open.length - 1];
    if (frame.done < frame.children.length) {
      begin(frame.children[frame.done++]);
    } else {
      open.pop();
      exit(frame.node);
    }
  }
}

/** Every part from `root` down in source order, with its depth. */
export function* descend(root: Part): Generator<[part: Part, depth: number]> {
  const pending: [Part, number][] = [[root, 0]];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    yield item;
    const [part, depth] = item;
    if (!(part instanceof TreeNode)) continue;
    for (const child of part.children.toReversed()) pending.push([child, depth + 1]);
  }
}

/** The tokens under a node, in source order. */
export function tokensOf(node: Node): Token[] {
  const tokens: Token[] = [];
  for (const [part] of descend(asPart(node, "tokensOf"))) {
    if (!(part instanceof TreeNode)) tokens.push(part);
  }
  return tokens;
}

/** The root of the tree that a node is in. */
export function rootAbove(node: Node): TreeNode {
  let root = node as TreeNode;
  // Reading `parent` links the whole tree, which whoever asks at the root need not pay for.
  if (root === root.source.unlinkedRoot) return root;
  while (root.parent !== undefined) root = root.parent;
  return root;
}
