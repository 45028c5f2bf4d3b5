import type { OperatorTable } from "../model/precedence.js";
import type { Vocabulary } from "../lex/vocabulary.js";
import { TreeNode, type Part } from "../tree/node.js";
import type { Shape } from "../rule/shape.js";
import { OperationNode } from "../tree/storage.js";
import type { TreeToken } from "../tree/token.js";

/**
 * Nests a flat run of operands and operators by precedence. It keeps its own stacks, so that a
 * chain of any length needs no recursion. Both engines use it, and so agree.
 */
export class Folder {
  /** By token type index. Ranks count from 1, and a higher one binds more tightly. */
  private readonly infixRanks: number[] = [];
  private readonly prefixRanks: number[] = [];
  private readonly kinds: string[] = ["left"];
  private readonly infix: Shape;
  private readonly prefix: Shape;

  constructor(
    { levels }: OperatorTable,
    [infix, prefix]: readonly Shape[],
    vocabulary: Vocabulary,
  ) {
    this.infix = infix;
    this.prefix = prefix;
    const terms = levels.flatMap(({ kind, operators }) => {
      const rank = this.kinds.push(kind) - 1;
      return operators.map((operator) => ({ kind, rank, ...vocabulary.term(operator) }));
    });
    for (const { kind, rank, takes, retag } of terms) {
      const ranks = kind === "prefix" ? this.prefixRanks : this.infixRanks;
      for (const type of [...takes, ...(retag?.values() ?? [])])
        ranks[type.tokenTypeIdx ?? 0] = rank;
    }
  }

  /**
   * Folds `parts[from..to)` in place: what has been read so far is a stack that never overtakes
   * the reading. `chained` hears of a `nonassoc` operator that follows one of its level.
   */
  fold(
    parts: Part[],
    from: number,
    to: number,
    chained: (operator: TreeToken, previous: TreeToken) => void,
  ): TreeNode {
    /** The first `count` are the ranks of the operators on the stack; negative for prefix ones. */
    const pending = [0, 0, 0, 0];
    let count = 0;
    let top = from;
    let afterOperand = false;
    for (let at = from; at < to; at++) {
      const part = parts[at];
      if (part instanceof TreeNode) {
        afterOperand = true;
      } else if (afterOperand) {
        const rank = this.infixRanks[part.kind.index];
        for (; count > 0; count--) {
          const previous = pending[count - 1];
          if (Math.abs(previous) < rank || (previous === rank && this.kinds[rank] === "right"))
            break;
          if (previous === rank && this.kinds[rank] === "nonassoc") {
            chained(part, parts[top - 2] as TreeToken);
          }
          top = this.reduce(parts, top, previous);
        }
        pending[count++] = rank;
        afterOperand = false;
      } else {
        pending[count++] = -this.prefixRanks[part.kind.index];
      }
      parts[top++] = part;
    }
    while (count > 0) top = this.reduce(parts, top, pending[--count]);
    return parts[from] as TreeNode;
  }

  /** Replaces the operation on top of the stack with its node, and returns the new top. */
  private reduce(parts: Part[], top: number, rank: number): number {
    const right = parts[top - 1] as TreeNode;
    const operator = parts[top - 2] as TreeToken;
    if (rank < 0) {
      parts[top - 2] = new OperationNode(this.prefix, undefined, operator, right);
      return top - 1;
    }
    parts[top - 3] = new OperationNode(this.infix, parts[top - 3] as TreeNode, operator, right);
    return top - 2;
  }
}
