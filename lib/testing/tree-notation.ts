import { asNode, TreeNode } from "../tree/node.js";
import { descend } from "../tree/traverse.js";
import type { Node } from "../tree/types.js";

/**
 * A tree on one line: `sum(number(1) + number(2))`. A token is its text, in quotes if it has a
 * space, a parenthesis or a quote. Rules that are only a choice are left out. With `full` they are
 * shown, and each rule has its grammar's name.
 */
export function treeNotation(node: Node, options: { readonly full?: boolean } = {}): string {
  let text = "";
  const open: number[] = [];
  for (const [part, depth] of descend(asNode(node, "treeNotation"))) {
    for (; depth <= (open.at(-1) ?? -1); open.pop()) text += ")";
    const isNode = part instanceof TreeNode;
    if (isNode && part.shape.signature.isChoice && !options.full) continue;
    if (text !== "" && open.at(-1) !== undefined && !text.endsWith("(")) text += " ";
    if (isNode) {
      const { rule } = part;
      text += `${options.full ? String(rule) : (rule.owner ?? rule).name}(`;
      open.push(depth);
    } else {
      text += /^[^\s()"]+$/.test(part.image) ? part.image : JSON.stringify(part.image);
    }
  }
  return text + ")".repeat(open.length);
}
