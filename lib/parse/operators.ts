import { EOF, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import type { Vocabulary } from "../lex/vocabulary.js";
import { isOperand } from "../model/macros.js";
import type { Definition } from "../model/model.js";
import { POSITIONS, type Level, type OperatorTable, type Position } from "../model/precedence.js";
import type { Call, Terminal } from "../model/production.js";
import { categoriesOf } from "../model/token-types.js";
import type { Shape } from "../rule/shape.js";
import { makeLasting } from "../tree/lasting.js";
import { firstOf, lastOf, TreeNode, type Part, type PartFields } from "../tree/node.js";
import { OperationNode, PlainNode } from "../tree/storage.js";
import type { TreeToken } from "../tree/token.js";
import type { Cursor } from "./cursor.js";

/**
 * Nests a flat run of operands and operators by precedence, without recursion, so a chain can have any
 * length. Each part comes with a rank: 0 for an operand, and for an operator its level counted from 1.
 * The separator of a conditional has that number negated.
 */
export class Folder {
  /** By rank. */
  private readonly kinds: readonly Level["kind"][];
  /** For the group of each position, the rank of each token by its type id. */
  private readonly ranks = new Map<TokenType, Int16Array>();
  private readonly shapes: readonly Shape[];
  private readonly table: OperatorTable;

  constructor(
    private readonly definition: Definition,
    table: OperatorTable,
    private readonly vocabulary: Vocabulary,
  ) {
    this.table = table;
    this.shapes = definition.shapes;
    this.kinds = ["left", ...table.levels.map(({ kind }) => kind)];
    const [infix, prefix, postfix, conditional] = POSITIONS.map((position) =>
      this.ranksAt(position),
    );
    for (const [group, ranks] of [
      [table.infix, infix],
      [table.prefix, prefix],
      [table.postfix, postfix],
    ] as const) {
      if (group) this.ranks.set(group.type, ranks);
    }
    // These three all stand after an operand.
    const twice = vocabulary.types.find(
      (_, id) => [infix, postfix, conditional].filter((ranks) => ranks[id] > 0).length > 1,
    );
    if (twice)
      this.refuse(
        `${twice.name} is more than one of an infix, a postfix and a conditional operator. Keep one`,
      );
  }

  /** The rank of the parts that a production gives, or a table of ranks by type id. */
  rankOf(leaf: Terminal | Call<Definition>): number | Int16Array {
    const ranks = leaf.kind === "token" && this.ranks.get(leaf.type);
    if (ranks) return ranks;
    if (isOperand(leaf)) return 0;
    const [name, level] = leaf.field.split(" ");
    const rank = Number(level) + 1 || 0;
    return name === "separator" ? -rank : rank;
  }

  /**
   * Folds the cursor's parts from `from` on, in place: what has been read is a stack that never overtakes
   * the reading. Inside `BACKTRACK`, a chain of `nonassoc` operators gives nothing.
   */
  fold(cursor: Cursor, from: number): TreeNode | undefined {
    const { parts } = cursor;
    const ranks = cursor.roles as number[];
    const { kinds } = this;
    let top = from;
    for (let at = from; at < cursor.top; at++) {
      const part = parts[at];
      const rank = ranks[at];
      const kind = rank > 0 ? kinds[rank] : undefined;
      if (kind !== undefined && kind !== "prefix") {
        while (top - from > 1) {
          const previous = Math.abs(ranks[top - 2]);
          if (
            previous < rank ||
            (previous === rank && (kind === "right" || kind === "conditional"))
          )
            break;
          if (previous === rank && kind === "nonassoc") {
            if (cursor.attempts > 0) return undefined;
            complain(cursor, part as TreeToken, parts[top - 2] as TreeToken);
          }
          top = this.reduce(cursor, parts, ranks, top);
        }
      }
      if (kind === "postfix") {
        const left = parts[top - 1];
        parts[top - 1] = nodeOver(this.shapes[2], { left, operator: part }, left, part);
      } else {
        parts[top] = part;
        ranks[top++] = rank;
      }
    }
    while (top - from > 1) top = this.reduce(cursor, parts, ranks, top);
    return parts[from] as TreeNode;
  }

  /** Replaces the operation on top of the stack with its node, and returns the new top. */
  private reduce(cursor: Cursor, parts: Part[], ranks: number[], top: number): number {
    const right = parts[top - 1] as TreeNode;
    const token = parts[top - 2] as TreeToken;
    const rank = ranks[top - 2];
    if (rank < 0) {
      const [condition, operator, consequent] = parts.slice(top - 5, top - 2);
      const fields = { condition, operator, consequent, separator: token, alternative: right };
      parts[top - 5] = nodeOver(this.shapes[3], fields, condition, right);
      return top - 4;
    }
    if (this.kinds[rank] === "prefix") {
      parts[top - 2] = operation(cursor, this.shapes[1], undefined, token, right);
      ranks[top - 2] = 0;
      return top - 1;
    }
    parts[top - 3] = operation(cursor, this.shapes[0], parts[top - 3] as TreeNode, token, right);
    return top - 2;
  }

  /** Where a token is in two levels, through a category, it is in the one that names it more closely. */
  private ranksAt(position: Position): Int16Array {
    const { vocabulary, table } = this;
    const ranks = new Int16Array(vocabulary.types.length);
    const claims = table.levelsAt(position).flatMap((level) =>
      level.operators.map((operator) => ({
        operator,
        rank: table.levels.indexOf(level) + 1,
        set: vocabulary.setOf(operator),
      })),
    );
    for (const [id, type] of vocabulary.types.entries()) {
      const rivals = claims.filter(({ set }) => set.table[id] === 1);
      const closest = rivals.filter(
        ({ operator }) =>
          !rivals.some((other) => categoriesOf(other.operator).indexOf(operator) > 0),
      );
      const other = closest.find(({ rank }) => rank !== closest[0].rank);
      if (other) {
        this.refuse(
          `${type.name} is in two levels, as ${closest[0].operator.name} and as ${other.operator.name}. List it by itself in one`,
        );
      }
      ranks[id] = closest[0]?.rank ?? 0;
    }
    return ranks;
  }

  private refuse(problem: string): never {
    throw new DefinitionError(`In the operators of ${String(this.definition.rule)}: ${problem}.`);
  }
}

function complain(cursor: Cursor, operator: TreeToken, previous: TreeToken): void {
  const message = `${quote(operator.image)} cannot be chained with ${quote(previous.image)}`;
  if (operator.image !== "" && previous.image !== "")
    cursor.complaints.push({ start: operator.start, end: operator.end, message });
}

/** A node whose outermost parts are `left` and `right`. One that matched nothing does not bound it. */
function nodeOver(shape: Shape, fields: PartFields, left: Part, right: Part): TreeNode {
  const first = firstOf(left).tokenType === EOF ? firstOf(fields.operator as Part) : firstOf(left);
  const last =
    lastOf(right).tokenType === EOF ? lastOf((fields.separator ?? left) as Part) : lastOf(right);
  return new PlainNode(shape, fields, first, last);
}

/** The node of a prefix or an infix operator. */
function operation(
  cursor: Cursor,
  shape: Shape,
  left: TreeNode | undefined,
  operator: TreeToken,
  right: TreeNode,
): TreeNode {
  if (!cursor.isLarge) return new OperationNode(shape, left, operator, right);
  const node = new OperationNode(shape, left, operator, right);
  makeLasting(node, cursor.at);
  return node;
}
