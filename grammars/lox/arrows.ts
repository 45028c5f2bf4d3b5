import { createToken } from "chevrotain";
import { extendTokens } from "../../lib/index.js";
import { unbounded } from "../../lib/lookahead/index.js";
import { Lox } from "./lox.js";

export const Arrow = createToken({ name: "Arrow", pattern: "=>" });

/** Lox with arrow functions, such as `(a, b) => a + b`. */
export class Arrows extends Lox {
  static override tokens = extendTokens(Lox.tokens, { add: [Arrow] });

  // Parameters start like a group, and three tokens do not tell `(a) => a` from `(a)`.
  static override lookaheadStrategy = unbounded;

  // primary = lambda | super.primary
  override primary(): void {
    this.ONE_OF(this.lambda, super.primary);
  }

  // lambda = parameters "=>" lambdaBody
  lambda(): void {
    this.SUBRULE(this.parameters);
    this.CONSUME(Arrow);
    this.SUBRULE(this.lambdaBody, { LABEL: "body" });
  }

  // lambdaBody = block | expression
  lambdaBody(): void {
    this.ONE_OF(this.block, this.expression);
  }
}
