import { Json, json } from "chevrotain-passes/grammars/json";
import { JsonValue } from "chevrotain-passes/visitors/json";
import { isAllowed } from "../gate.mjs";
import { contendersFor } from "../toolkit.mjs";

const { StringLiteral, NumberLiteral, True, False, Null } = Object.fromEntries(
  Json.tokens.map((type) => [type.name, type]),
);

class Gated extends Json {
  value() {
    const options = { LABEL: "content" };
    this.OR([
      { GATE: () => isAllowed(this.LA(1)), ALT: () => this.SUBRULE(this.object, options) },
      { ALT: () => this.SUBRULE(this.array, options) },
      { ALT: () => this.CONSUME(StringLiteral, options) },
      { ALT: () => this.CONSUME(NumberLiteral, options) },
      { ALT: () => this.CONSUME(True, options) },
      { ALT: () => this.CONSUME(False, options) },
      { ALT: () => this.CONSUME(Null, options) },
    ]);
  }
}

export default contendersFor({ Grammar: Json, Pass: JsonValue, Gated, rare: json.array });
