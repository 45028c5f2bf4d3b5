import { Calc, calc } from "chevrotain-passes/grammars/calc";
import { Evaluate } from "chevrotain-passes/visitors/calc";
import { isAllowed } from "../gate.mjs";
import { contendersFor } from "../toolkit.mjs";

/** Like the other contenders, it collects the values and prints none. */
class Quiet extends Evaluate {
  print(_, { value }) {
    return value;
  }
}

class Gated extends Calc {
  statement() {
    this.OR([
      { GATE: () => isAllowed(this.LA(1)), ALT: () => this.SUBRULE(this.assignment) },
      { ALT: () => this.SUBRULE(this.print) },
    ]);
  }
}

export default contendersFor({ Grammar: Calc, Pass: Quiet, Gated, rare: calc.group });
