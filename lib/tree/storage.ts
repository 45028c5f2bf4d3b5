// The ways to store a node. The time of a parse is mostly that of moving its tree through the
// garbage collector, so the common nodes hold only their parts, and make `fields` on each read.
import { EOF } from "chevrotain";
import type { Shape } from "../rule/shape.js";
import { boundsOf, errorShape, TreeNode, type Part, type PartFields } from "./node.js";
import type { TreeToken } from "./token.js";

/** Suits any shape, and needs no generated code. */
export class PlainNode extends TreeNode {
  declare readonly shape: Shape;
  declare readonly fields: PartFields;
  declare readonly first: TreeToken;
  declare readonly last: TreeToken;

  constructor(shape: Shape, fields: PartFields, first: TreeToken, last: TreeToken) {
    super();
    this.shape = shape;
    this.fields = fields;
    this.first = first;
    this.last = last;
  }
}

/** A node with parts that are in no field: an error node, or one in which recovery skipped input. */
export class ListedNode extends PlainNode {
  constructor(
    shape: Shape,
    fields: PartFields,
    private readonly parts: readonly Part[],
    next: TreeToken,
  ) {
    super(shape, fields, ...boundsOf(parts, next));
  }

  override get childNodes(): readonly TreeNode[] {
    return this.parts.filter((part) => part instanceof TreeNode);
  }

  override get children(): readonly Part[] {
    return this.parts;
  }
}

/** Stands for input that is broken or missing. */
export class ErrorNode extends ListedNode {
  constructor(
    parts: readonly Part[],
    next: TreeToken,
    /** The node that it stands in the place of, with the tokens that recovery made up. */
    readonly attempted?: TreeNode,
  ) {
    super(errorShape, {}, parts, next);
  }
}

export function errorNode(parts: readonly Part[], next: TreeToken, attempted?: TreeNode): TreeNode {
  return new ErrorNode(parts, next, attempted);
}

/** An operator with its operands. A prefix operator has no `left`. */
export class OperationNode extends TreeNode {
  declare readonly shape: Shape;
  declare private readonly left: TreeNode | undefined;
  declare private readonly operator: TreeToken;
  declare private readonly right: TreeNode;
  declare private leftBound?: TreeToken;
  declare private rightBound?: TreeToken;

  constructor(shape: Shape, left: TreeNode | undefined, operator: TreeToken, right: TreeNode) {
    super();
    this.shape = shape;
    this.left = left;
    this.operator = operator;
    this.right = right;
  }

  get fields(): PartFields {
    const { left, operator, right } = this;
    return left === undefined ? { operator, right } : { left, operator, right };
  }

  get first(): TreeToken {
    return this.leftBound ?? this.bound("left", "leftBound", "first");
  }

  get last(): TreeToken {
    return this.rightBound ?? this.bound("right", "rightBound", "last");
  }

  override get isEmpty(): boolean {
    return false;
  }

  /** A chain can have any length, so this is a loop, and the whole chain keeps its answer. */
  private bound(
    side: "left" | "right",
    kept: "leftBound" | "rightBound",
    end: "first" | "last",
  ): TreeToken {
    const chain: OperationNode[] = [this];
    let operand = this[side];
    for (; operand instanceof OperationNode && !operand[kept]; operand = operand[side])
      chain.push(operand);
    const token =
      !operand || operand[end].tokenType === EOF ? chain[chain.length - 1].operator : operand[end];
    for (const node of chain) node[kept] = token;
    return token;
  }
}
