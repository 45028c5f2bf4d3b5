import {
  calc,
  Minus,
  type CalcExpressionInfix,
  type CalcExpressionPrefix,
  type CalcGroup,
  type CalcNumber,
} from "../../grammars/calc/index.js";
import { Rewriter, type Node, type Token, type WalkerTable } from "../../lib/index.js";
import { OPERATIONS, type Operation } from "./arithmetic.js";

/** Replaces operations on constants with their values. What would fail or overflow is left. */
export class Fold extends Rewriter {
  private constants = new Map<Node | Token, number>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .exit(calc.expression.infix, this.binary)
      .exit(calc.expression.prefix, this.unary)
      .exit(calc.operand, this.operand)
      .exit(calc.number, this.number)
      .exit(calc.group, this.group);
  }

  protected override beforeRun(): void {
    this.constants = new Map();
  }

  protected binary(node: CalcExpressionInfix): void {
    const left = this.constants.get(node.fields.left);
    const right = this.constants.get(node.fields.right);
    if (left === undefined || right === undefined) return;
    this.fold(node, this.operationFor(node.fields.operator)?.(left, right));
  }

  protected unary(node: CalcExpressionPrefix): void {
    const value = this.constants.get(node.fields.right);
    if (value === undefined || node.fields.operator.tokenType !== Minus) return;
    // A negative number is as folded as it gets, and keeps its spelling.
    if (/^[\d.]/.test(node.fields.right.text)) this.constants.set(node, -value);
    else this.fold(node, -value);
  }

  protected operand(node: Node): void {
    const value = this.constants.get(node.children[0]);
    if (value !== undefined) this.constants.set(node, value);
  }

  protected number(node: CalcNumber): void {
    this.constants.set(node, Number(node.text));
  }

  protected group(node: CalcGroup): void {
    const value = this.constants.get(node.fields.value);
    if (value === undefined) return;
    this.constants.set(node, value);
    const inner = this.textOf(node.fields.value);
    // (-2) ** x needs its parentheses.
    if (/^[\d.]+(?:e[+-]?\d+)?$/i.test(inner)) this.replace(node, inner);
  }

  /** A dialect with a new infix operator overrides this. */
  protected operationFor(operator: Token): Operation | undefined {
    return OPERATIONS.get(operator.tokenType);
  }

  private fold(node: Node, value: number | undefined): void {
    if (value === undefined || !Number.isFinite(value)) return;
    this.constants.set(node, value);
    // Reading the edits inside says that this one takes their place.
    this.textOf(node);
    this.replace(node, Object.is(value, -0) ? "-0" : String(value));
  }
}
