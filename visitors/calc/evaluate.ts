import {
  calc,
  Minus,
  type CalcAssignment,
  type CalcExpression,
  type CalcExpressionInfix,
  type CalcExpressionPrefix,
  type CalcGroup,
  type CalcNumber,
  type CalcPrint,
  type CalcRoot,
  type CalcStatement,
  type CalcVariable,
} from "../../grammars/calc/index.js";
import {
  Reducer,
  type Gives,
  type ReducerTable,
  type Token,
  type Values,
} from "../../lib/index.js";
import { OPERATIONS, type Operation } from "./arithmetic.js";

/** A program gives the values that it printed, and an assignment nothing. */
export type EvaluateResults =
  | Gives<CalcRoot, number[]>
  | Gives<CalcStatement, number | undefined>
  | Gives<CalcExpression, number>;

/** Prints the value of each expression statement on a line. Variables last from run to run. */
export class Evaluate extends Reducer<number, EvaluateResults> {
  readonly variables = new Map<string, number>();

  constructor(readonly sink: (line: string) => void = console.log) {
    super();
  }

  protected override handlers(): ReducerTable<number, EvaluateResults> {
    return super
      .handlers()
      .on(calc.root, this.program)
      .on(calc.assignment, this.assignment)
      .on(calc.print, this.print)
      .on(calc.expression.infix, this.binary)
      .on(calc.expression.prefix, this.unary)
      .on(calc.number, this.number)
      .on(calc.variable, this.variable)
      .on(calc.group, this.group)
      .exhaustive();
  }

  protected program(_: CalcRoot, { statements }: Values<CalcRoot, number | undefined>): number[] {
    return statements.filter((value) => value !== undefined);
  }

  protected assignment(
    _: CalcAssignment,
    { name, value }: Values<CalcAssignment, number>,
  ): undefined {
    this.variables.set(name.image, value);
  }

  protected print(_: CalcPrint, { value }: Values<CalcPrint, number>): number {
    this.sink(String(value));
    return value;
  }

  protected binary(
    _: CalcExpressionInfix,
    { left, operator, right }: Values<CalcExpressionInfix, number>,
  ): number {
    const operation =
      this.operationFor(operator) ?? this.failAt(operator, `Unknown operator '${operator.image}'`);
    return operation(left, right) ?? this.failAt(operator, "Division by zero");
  }

  protected unary(
    _: CalcExpressionPrefix,
    { operator, right }: Values<CalcExpressionPrefix, number>,
  ): number {
    return operator.tokenType === Minus
      ? -right
      : this.failAt(operator, `Unknown operator '${operator.image}'`);
  }

  protected number({ fields }: CalcNumber): number {
    return Number(fields.digits.image);
  }

  protected variable({ fields: { name } }: CalcVariable): number {
    const value = this.variables.get(name.image);
    if (value === undefined) this.reportWarning(name, `Undefined name '${name.image}'`);
    return value ?? 0;
  }

  protected group(_: CalcGroup, { value }: Values<CalcGroup, number>): number {
    return value;
  }

  /** A dialect with a new infix operator overrides this. */
  protected operationFor(operator: Token): Operation | undefined {
    return OPERATIONS.get(operator.tokenType);
  }
}
