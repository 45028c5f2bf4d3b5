import {
  calc,
  type CalcExpression,
  type CalcRoot,
  type CalcStatement,
} from "../../grammars/calc/index.js";
import { Reducer, type Gives, type ReducerTable } from "../../lib/index.js";

export type Expr =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expr }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Expr;
      readonly right: Expr;
    }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expr[] };

export type Stmt =
  | { readonly kind: "assignment"; readonly name: string; readonly value: Expr }
  | { readonly kind: "print"; readonly value: Expr };

export type AstResults =
  Gives<CalcRoot, Stmt[]> | Gives<CalcStatement, Stmt> | Gives<CalcExpression, Expr>;

/** Gives an abstract syntax tree. Each rule has a result type, which its handler is held to. */
export class Ast extends Reducer<Expr, AstResults> {
  protected override handlers(): ReducerTable<Expr, AstResults> {
    return super
      .handlers()
      .on(calc.root, (_, { statements }) => statements)
      .on(calc.assignment, (_, { name, value }) => ({
        kind: "assignment",
        name: name.image,
        value,
      }))
      .on(calc.print, (_, { value }) => ({ kind: "print", value }))
      .on(calc.expression.infix, (_, { left, operator, right }) => ({
        kind: "binary",
        operator: operator.image,
        left,
        right,
      }))
      .on(calc.expression.prefix, (_, { operator, right }) => ({
        kind: "unary",
        operator: operator.image,
        operand: right,
      }))
      .on(calc.number, (_, { digits }) => ({ kind: "number", value: Number(digits.image) }))
      .on(calc.variable, (_, { name }) => ({ kind: "variable", name: name.image }))
      .on(calc.group, (_, { value }) => value)
      .exhaustive();
  }
}
