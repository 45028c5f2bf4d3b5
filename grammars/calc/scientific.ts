import { extendTokens } from "../../lib/index.js";
import { Calc } from "./calc.js";
import { CloseParen, Comma, Name, OpenParen, Percent, Times } from "./tokens.js";

/** The calculator with function calls and a remainder operator. */
export class Scientific extends Calc {
  static override tokens = extendTokens(Calc.tokens, { add: [Percent, Comma] });

  static override operators = Calc.operators.beside(Times, Percent);

  // operand = call | super.operand
  override operand(): void {
    this.OR([{ ALT: () => this.SUBRULE(this.call) }, { ALT: () => this.SUBRULE(super.operand) }]);
  }

  // call = Name "(" (expression ("," expression)*)? ")"
  call(): void {
    this.CONSUME(Name, { LABEL: "name" });
    this.CONSUME(OpenParen);
    this.MANY_SEP({ SEP: Comma, DEF: () => this.SUBRULE(this.expression, { LABEL: "args" }) });
    this.CONSUME(CloseParen);
  }
}
