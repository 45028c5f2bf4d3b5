import { extendTokens } from "../../lib/index.js";
import {
  Identifier,
  InfinityLiteral,
  Json5LineComment,
  Json5Number,
  Json5String,
  NaNLiteral,
} from "./json5-tokens.js";
import { Jsonc } from "./jsonc.js";
import { stringMistake, type Mistake } from "./mistakes.js";
import { Colon, False, LineComment, Null, True } from "./tokens.js";

/** JSON5 1.0. What JSON already has is still parsed by JSON's rules. */
export class Json5 extends Jsonc {
  static override tokens = extendTokens([...Jsonc.tokens, Json5String, Identifier], {
    // Adding the words again makes them give way to a longer name.
    add: [Json5Number, InfinityLiteral, NaNLiteral, True, False, Null],
    replace: [[LineComment, Json5LineComment]],
  });

  // This is JSON5's own list: ECMAScript's white space and line terminators.
  static override whitespace = /\s+/;

  // value = super.value | scalar
  override value(): void {
    this.OR([{ ALT: () => this.SUBRULE(super.value) }, { ALT: () => this.SUBRULE(this.scalar) }]);
  }

  // scalar = Json5String | Json5Number | "Infinity" | "NaN"
  scalar(): void {
    const types = [Json5String, Json5Number, InfinityLiteral, NaNLiteral];
    this.OR(types.map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "content" }) })));
  }

  // member = super.member | property
  override member(): void {
    this.OR([
      { ALT: () => this.SUBRULE(super.member) },
      { ALT: () => this.SUBRULE(this.property) },
    ]);
  }

  // property = (Json5String | Identifier | a word that is also a value) ":" value
  property(): void {
    const types = [Json5String, Identifier, True, False, Null, InfinityLiteral, NaNLiteral];
    this.OR(types.map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "key" }) })));
    this.CONSUME(Colon);
    this.SUBRULE(this.value);
  }

  static override describeInvalid(text: string, offset: number): Mistake | undefined {
    if (text[offset] !== '"' && text[offset] !== "'") return super.describeInvalid(text, offset);
    return stringMistake(
      text,
      offset,
      /\\(?:\r\n|[^\dxu]|0(?!\d)|x[\da-fA-F]{2}|u[\da-fA-F]{4})/y,
      true,
    );
  }
}
