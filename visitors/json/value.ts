import {
  False,
  json,
  json5,
  Json5String,
  Null,
  NumberLiteral,
  StringLiteral,
  True,
  type Json5Member,
  type Json5Property,
  type Json5Scalar,
  type JsonArray,
  type JsonMember,
  type JsonObject,
  type JsonValue as JsonValueNode,
} from "../../grammars/json/index.js";
import { Visitor, type Gives, type Token, type VisitorTable } from "../../lib/index.js";
import { numberOf, stringOf } from "./literals.js";

export type Entry = readonly [key: string, value: unknown];

export type ValueResults = Gives<JsonMember | Json5Member, Entry>;

/** Gives the value of a JSON or JSONC text, as `JSON.parse` would. */
export class JsonValue extends Visitor<unknown, void, ValueResults> {
  protected override handlers(): VisitorTable<unknown, void, ValueResults> {
    return super
      .handlers()
      .on(json.value, this.value)
      .on(json.object, this.object)
      .on(json.member, this.member)
      .on(json.array, this.array)
      .exhaustive();
  }

  protected value({ fields: { content } }: JsonValueNode): unknown {
    if ("fields" in content) return this.visit(content);
    const type = content.tokenType;
    if (type === StringLiteral) return this.string(content);
    if (type === NumberLiteral) return this.number(content);
    if (type === True || type === False) return type === True;
    return type === Null ? null : this.failAt(content, "This is not a JSON value");
  }

  protected object({ fields }: JsonObject): unknown {
    const object: Record<string, unknown> = {};
    for (const member of fields.members) {
      const [key, value] = this.visit(member);
      // Assigning to this one key would set the prototype.
      if (key !== "__proto__") object[key] = value;
      else
        Object.defineProperty(object, key, {
          value,
          enumerable: true,
          writable: true,
          configurable: true,
        });
    }
    return object;
  }

  protected member({ fields }: JsonMember | Json5Property): Entry {
    return [stringOf(fields.key.image), this.visit(fields.value)];
  }

  protected array({ fields }: JsonArray): unknown {
    return this.visitAll(fields.items);
  }

  /** For a string that is a value, not a key. */
  protected string(token: Token): unknown {
    return stringOf(token.image);
  }

  protected number(token: Token): unknown {
    return Number(token.image);
  }
}

/** Gives the value of a JSON5 text. */
export class Json5Value extends JsonValue {
  protected override handlers(): VisitorTable<unknown, void, ValueResults> {
    return super.handlers().on(json5.scalar, this.scalar).on(json5.property, this.member);
  }

  protected scalar({ fields: { content } }: Json5Scalar): unknown {
    return content.tokenType === Json5String ? this.string(content) : this.number(content);
  }

  protected override number(token: Token): unknown {
    return numberOf(token.image);
  }
}
