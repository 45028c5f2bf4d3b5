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

/** The first and last token of a chain of up to this many operations are looked for each time. */
const LONGEST_WALKED = 8;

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

  /** A chain can have any length, so this is a loop. Only a long chain keeps its answer, which takes memory. */
  private bound(
    side: "left" | "right",
    kept: "leftBound" | "rightBound",
    end: "first" | "last",
  ): TreeToken {
    let { operator } = this;
    let operand = this[side];
    let length = 1;
    for (; operand instanceof OperationNode && !operand[kept]; operand = operand[side], length++)
      operator = operand.operator;
    const outermost = operand?.[end];
    const token = outermost === undefined || outermost.tokenType === EOF ? operator : outermost;
    if (length <= LONGEST_WALKED) return token;
    this[kept] = token;
    for (let node = this[side]; node !== operand; node = (node as OperationNode)[side])
      (node as OperationNode)[kept] = token;
    return token;
  }
}
