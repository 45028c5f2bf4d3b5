import { CstParser, type CstNode, type ICstVisitor } from "chevrotain";
import { analysisOf } from "../parse/analysis.js";
import type { GrammarLike } from "../rule/grammar-like.js";
import { toCst } from "../tree/cst.js";
import { TreeNode } from "../tree/node.js";

class Names extends CstParser {
  constructor(names: Iterable<string>) {
    super({});
    const productions = Object.fromEntries([...names].map((name) => [name, undefined]));
    Object.assign(this.getGAstProductions(), productions);
  }
}

/** Chevrotain's base visitor for the names of a grammar's rules, taking nodes as well as CSTs. */
export function visitorBaseFor<In, Out>(
  grammar: GrammarLike,
  withDefaults: boolean,
): new () => ICstVisitor<In, Out> {
  const withNodes = analysisOf(grammar).model.definitions.filter(({ isUnion }) => !isUnion);
  const parser = new Names(withNodes.map(({ rule }) => rule.name));
  const Base = withDefaults
    ? parser.getBaseCstVisitorConstructorWithDefaults<In, Out>()
    : parser.getBaseCstVisitorConstructor<In, Out>();
  return class extends Base {
    override visit(node: CstNode | CstNode[], parameter?: In): Out {
      return super.visit(node instanceof TreeNode ? toCst(node) : node, parameter);
    }
  };
}
