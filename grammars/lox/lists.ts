import { createToken } from "chevrotain";
import { extendTokens } from "../../lib/index.js";
import { Lox } from "./lox.js";
import { Comma } from "./tokens.js";

export const OpenBracket = createToken({ name: "OpenBracket", pattern: "[" });
export const CloseBracket = createToken({ name: "CloseBracket", pattern: "]" });

/** Lox with lists, such as `[1, 2]`, and with indexing, as in `list[0]`. */
export class Lists extends Lox {
  static override tokens = extendTokens(Lox.tokens, { add: [OpenBracket, CloseBracket] });

  static override operators = Lox.operators.beside(Lox.prototype.property, Lists.prototype.index);

  // primary = list | super.primary
  override primary(): void {
    this.ONE_OF(this.list, super.primary);
  }

  // list = "[" (expression ("," expression)*)? "]"
  list(): void {
    this.CONSUME(OpenBracket);
    this.MANY_SEP({ SEP: Comma, DEF: () => this.SUBRULE(this.expression, { LABEL: "items" }) });
    this.CONSUME(CloseBracket);
  }

  // index = "[" expression "]"
  index(): void {
    this.CONSUME(OpenBracket);
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(CloseBracket);
  }
}
