import {
  calc,
  type CalcAssignment,
  type CalcExpressionInfix,
  type CalcExpressionPrefix,
  type CalcGroup,
  type CalcRoot,
} from "../../grammars/calc/index.js";
import { Reducer, type ReducerTable, type Values } from "../../lib/index.js";
import { layOutLines } from "./lines.js";

/** Gives canonical source, with the comments kept. */
export class CalcFormat extends Reducer<string> {
  protected override handlers(): ReducerTable<string> {
    return super
      .handlers()
      .on(calc.root, this.program)
      .on(calc.assignment, this.assignment)
      .on(calc.expression.infix, this.binary)
      .on(calc.expression.prefix, this.unary)
      .on([calc.number, calc.variable], (node) => node.text)
      .on(calc.group, this.group)
      .exhaustive();
  }

  protected program(node: CalcRoot, { statements }: Values<CalcRoot, string>): string {
    return layOutLines(node, node.fields.statements, statements);
  }

  protected assignment(
    _: CalcAssignment,
    { name, Equals, value }: Values<CalcAssignment, string>,
  ): string {
    return `${name.image} ${Equals.image} ${value}`;
  }

  protected binary(
    _: CalcExpressionInfix,
    { left, operator, right }: Values<CalcExpressionInfix, string>,
  ): string {
    return `${left} ${operator.image} ${right}`;
  }

  protected unary(
    _: CalcExpressionPrefix,
    { operator, right }: Values<CalcExpressionPrefix, string>,
  ): string {
    return `${operator.image}${/\w$/.test(operator.image) ? " " : ""}${right}`;
  }

  protected group(
    _: CalcGroup,
    { OpenParen, value, CloseParen }: Values<CalcGroup, string>,
  ): string {
    return `${OpenParen.image}${value}${CloseParen.image}`;
  }
}
