import { printable } from "../diagnostics/wording.js";
import { partsOf, TreeNode, type Part } from "../tree/node.js";
import { descend } from "../tree/traverse.js";
import type { Input } from "./input.js";
import { DEEPEST_INDENT } from "./json.js";

/** The `tree` command: a line for each node and token, with its field and its place. */
export async function tree(input: Input, path: string): Promise<void> {
  const labels = new Map<Part, string>();
  let count = 0;
  for (const [part, depth] of descend(await input.recover(path))) {
    const label = labels.get(part);
    labels.delete(part);
    const isNode = part instanceof TreeNode;
    for (const [name, field] of Object.entries(isNode ? part.fields : {})) {
      for (const child of partsOf(field)) labels.set(child, name);
    }
    const { startLine, startColumn } = part.location;
    const indent =
      "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `[${depth}] ` : "");
    const isNamed = label !== undefined && label !== (isNode ? part.rule : part.tokenType).name;
    const what = isNode
      ? String(part.rule)
      : `${part.tokenType.name} ${JSON.stringify(part.image)}`;
    input.terminal.line(
      printable(`${indent}${isNamed ? `${label}: ` : ""}${what} @${startLine}:${startColumn}`),
    );
    if (++count % 4096 === 0) await input.terminal.write("");
  }
}
