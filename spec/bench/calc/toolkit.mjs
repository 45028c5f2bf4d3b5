import { Calc } from "chevrotain-passes/grammars/calc";
import { Evaluate } from "chevrotain-passes/visitors/calc";
import { contendersFor } from "../toolkit.mjs";

/** Like the other contenders, it collects the values and prints none. */
class Quiet extends Evaluate {
  print(_, { value }) {
    return value;
  }
}

export const { specialised, fallback, deep } = contendersFor(Calc, Quiet);
