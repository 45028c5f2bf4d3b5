import type { CalcExpressionInfix, CalcPrint } from "../../grammars/calc/index.js";
import type { Values } from "../../lib/index.js";
import { Evaluate } from "./evaluate.js";

/** Prints each result with the number of binary operations since the last. It has no table. */
export class CountOps extends Evaluate {
  private count = 0;

  protected override print(_: CalcPrint, { value }: Values<CalcPrint, number>): number {
    this.sink(`result: ${value} (ops count: ${this.count})`);
    this.count = 0;
    return value;
  }

  protected override binary(
    node: CalcExpressionInfix,
    values: Values<CalcExpressionInfix, number>,
  ): number {
    this.count++;
    return super.binary(node, values);
  }
}
