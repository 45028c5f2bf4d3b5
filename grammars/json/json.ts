import { Grammar, type RuleLabels, type RuleReference } from "../../lib/index.js";
import { stringMistake, type Mistake } from "./mistakes.js";
import {
  CloseBrace,
  CloseBracket,
  Colon,
  Comma,
  False,
  Null,
  NumberLiteral,
  OpenBrace,
  OpenBracket,
  StringLiteral,
  True,
} from "./tokens.js";

/** JSON as RFC 8259 has it. */
export class Json extends Grammar {
  // prettier-ignore
  static override tokens = [
    OpenBrace, CloseBrace, OpenBracket, CloseBracket, Comma, Colon,
    StringLiteral, NumberLiteral, True, False, Null,
  ];

  static override whitespace = /[ \t\n\r]+/;

  static override ruleLabels: RuleLabels = { value: "a value" };

  // root = value
  root(): void {
    this.SUBRULE(this.value);
  }

  // value = object | array | StringLiteral | NumberLiteral | "true" | "false" | "null"
  value(): void {
    this.OR([
      { ALT: () => this.SUBRULE(this.object, { LABEL: "content" }) },
      { ALT: () => this.SUBRULE(this.array, { LABEL: "content" }) },
      { ALT: () => this.CONSUME(StringLiteral, { LABEL: "content" }) },
      { ALT: () => this.CONSUME(NumberLiteral, { LABEL: "content" }) },
      { ALT: () => this.CONSUME(True, { LABEL: "content" }) },
      { ALT: () => this.CONSUME(False, { LABEL: "content" }) },
      { ALT: () => this.CONSUME(Null, { LABEL: "content" }) },
    ]);
  }

  // object = "{" list(member) "}"
  object(): void {
    this.CONSUME(OpenBrace, { LABEL: "open" });
    this._list(this.member, "members");
    this.CONSUME(CloseBrace, { LABEL: "close" });
  }

  // member = StringLiteral ":" value
  member(): void {
    this.CONSUME(StringLiteral, { LABEL: "key" });
    this.CONSUME(Colon);
    this.SUBRULE(this.value);
  }

  // array = "[" list(value) "]"
  array(): void {
    this.CONSUME(OpenBracket, { LABEL: "open" });
    this._list(this.value, "items");
    this.CONSUME(CloseBracket, { LABEL: "close" });
  }

  // list(item) = (item ("," item)*)?
  protected _list(item: RuleReference, LABEL: string): void {
    this.MANY_SEP({ SEP: Comma, DEF: () => this.SUBRULE(item, { LABEL }) });
  }

  static override describeInvalid(text: string, offset: number): Mistake | undefined {
    if (text[offset] === '"')
      return stringMistake(text, offset, /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y, false);
    if (text[offset] === "'") return { message: "JSON has no single-quoted strings. JSON5 does" };
    if (!/^\/[/*]/.test(text.slice(offset, offset + 2))) return undefined;
    return { message: "JSON has no comments. JSONC and JSON5 do" };
  }
}
