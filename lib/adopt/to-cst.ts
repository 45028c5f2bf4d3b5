import {
  CstParser,
  type CstChildrenDictionary,
  type CstElement,
  type CstNode,
  type CstNodeLocation,
  type ICstVisitor,
  type IToken,
} from "chevrotain";
import type { GrammarClass } from "../grammar/types.js";
import { analysisOf } from "../parse/analysis.js";
import { asNode, errorShape, partsOf, TreeNode, type Part } from "../tree/node.js";
import type { TreeToken } from "../tree/token.js";
import type { Node } from "../tree/types.js";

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

class Names extends CstParser {
  constructor(names: Iterable<string>) {
    super({});
    const productions = Object.fromEntries([...names].map((name) => [name, undefined]));
    Object.assign(this.getGAstProductions(), productions);
  }
}

/** Chevrotain's base visitor for the names of a grammar's rules, taking nodes as well as CSTs. */
export function visitorBaseFor<In, Out>(
  grammar: GrammarClass,
  withDefaults: boolean,
): new () => ICstVisitor<In, Out> {
  const parser = new Names(analysisOf(grammar).model.definitions.map(({ rule }) => rule.name));
  const Base = withDefaults
    ? parser.getBaseCstVisitorConstructorWithDefaults<In, Out>()
    : parser.getBaseCstVisitorConstructor<In, Out>();
  return class extends Base {
    override visit(node: CstNode | CstNode[], parameter?: In): Out {
      return super.visit(node instanceof TreeNode ? toCst(node) : node, parameter);
    }
  };
}
