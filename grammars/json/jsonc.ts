import { extendTokens, type RuleReference } from "../../lib/index.js";
import { Json } from "./json.js";
import type { Mistake } from "./mistakes.js";
import { BlockComment, Comma, LineComment } from "./tokens.js";

/** JSON with comments and trailing commas, as in tsconfig.json. It has no rule of its own. */
export class Jsonc extends Json {
  static override tokens = extendTokens(Json.tokens, { add: [LineComment, BlockComment] });

  // list(item) = (item ("," item)* ","?)?
  protected override _list(item: RuleReference, LABEL: string): void {
    this.OPTION(() => {
      this.SUBRULE(item, { LABEL });
      this.MANY(() => {
        this.CONSUME(Comma);
        this.SUBRULE1(item, { LABEL });
      });
      this.OPTION1(() => this.CONSUME1(Comma));
    });
  }

  static override describeInvalid(text: string, offset: number): Mistake | undefined {
    if (text.startsWith("/*", offset)) return { message: "This comment is not closed" };
    return super.describeInvalid(text, offset);
  }
}
