import type {
  CstChildrenDictionary,
  CstElement,
  CstNode,
  CstNodeLocation,
  IToken,
} from "chevrotain";
import { asNode, errorShape, partsOf, TreeNode, type Part } from "./node.js";
import type { TreeToken } from "./token.js";
import type { Node } from "./types.js";

/** With own properties, as Chevrotain's tokens have, so that a visitor can copy or change it. */
function plainToken(token: TreeToken): IToken {
  const { image, startOffset, endOffset, tokenType, tokenTypeIdx, payload } = token;
  const { startLine, endLine, startColumn, endColumn } = token.location;
  const place = { startOffset, endOffset, startLine, endLine, startColumn, endColumn };
  return { image, ...place, tokenTypeIdx, tokenType, ...(payload !== undefined && { payload }) };
}

/** A node as Chevrotain would have built it. Its children are converted when they are asked for. */
export class CstView implements CstNode {
  readonly #node: TreeNode;
  #children?: CstChildrenDictionary;

  constructor(node: TreeNode) {
    this.#node = node;
  }

  get name(): string {
    const { rule } = this.#node;
    return (rule.owner ?? rule).name;
  }

  get children(): CstChildrenDictionary {
    if (this.#children === undefined) {
      const convert = (part: Part): CstElement =>
        part instanceof TreeNode ? new CstView(part) : plainToken(part);
      this.#children = Object.create(null) as CstChildrenDictionary;
      for (const [name, field] of Object.entries(this.#node.fields)) {
        const parts = partsOf(field);
        if (parts.length > 0) this.#children[name] = parts.map(convert);
      }
    }
    return this.#children;
  }

  get location(): CstNodeLocation {
    return this.#node.location;
  }

  get recoveredNode(): boolean {
    return this.#node.shape === errorShape;
  }

  toJSON(): object {
    return { name: this.name, children: this.children };
  }
}

/** Shows a node as a Chevrotain CST, so that a name-keyed visitor can run over it unchanged. */
export function toCst(node: Node): CstNode {
  return new CstView(asNode(node, "toCst"));
}
