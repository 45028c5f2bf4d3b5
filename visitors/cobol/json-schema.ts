import { camelCase, Identifiers, upperFirst } from "./identifiers.js";
import { propertiesOf } from "./plan.js";
import type { CobolField } from "./runtime/types.js";
import { WithLayout } from "./with-layout.js";

export type Schema = Readonly<Record<string, unknown>>;

/** Gives a JSON Schema (draft 7) that every decoded record satisfies. */
export class JsonSchema extends WithLayout<Schema> {
  protected override afterRun(): Schema {
    const $schema = "http://json-schema.org/draft-07/schema#";
    const records = this.plans().map(({ root }) => ({
      name: root.name,
      schema: this.schemaOf(root),
    }));
    if (records.length < 2) return { $schema, ...(records.at(0)?.schema ?? { not: {} }) };
    const names = new Identifiers();
    const definitions = records.map(
      ({ name, schema }) => [names.claim(upperFirst(camelCase(name))), schema] as const,
    );
    const anyOf = definitions.map(([name]) => ({
      $ref: `#/definitions/${encodeURIComponent(name)}`,
    }));
    return { $schema, anyOf, definitions: Object.fromEntries(definitions) };
  }

  /** The schema of one occurrence of a field. */
  protected schemaOf(field: CobolField): Schema {
    const { type, name: title, length, charset } = field;
    if (type === "group") return { title, ...this.group(field) };
    if (type === "text")
      return { title, type: "string", maxLength: charset === "national" ? length / 2 : length };
    if (type === "hex")
      return {
        title,
        type: "string",
        pattern: "^[0-9A-F]*$",
        minLength: 2 * length,
        maxLength: 2 * length,
      };
    return type === "float" ? { title, type: "number" } : { title, ...this.number(field) };
  }

  protected group(group: CobolField): Schema {
    const members = propertiesOf(group);
    const properties = members.map(({ key, field }) => {
      const { table } = field;
      const items = this.schemaOf(field);
      return [
        key,
        table ? { type: "array", items, minItems: table.min, maxItems: table.max } : items,
      ] as const;
    });
    const required = members.filter(({ optional }) => !optional).map(({ key }) => key);
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      required,
      additionalProperties: false,
    };
  }

  /** A binary field can hold more than its picture says, and is decoded as it is. */
  protected number({ type, length, digits = 0, scale = 0, signed, exact }: CobolField): Schema {
    const isBinary = type === "binary";
    const most = isBinary
      ? 2n ** BigInt(8 * length - (signed ? 1 : 0)) - 1n
      : 10n ** BigInt(digits) - 1n;
    if (exact) {
      const places = String(most).length - scale;
      const whole = places > 0 ? `(0|[1-9][0-9]{0,${places - 1}})` : "0";
      return {
        type: "string",
        pattern: `^${signed ? "-?" : ""}${whole}${scale > 0 ? `\\.[0-9]{${scale}}` : ""}$`,
      };
    }
    const scaled = (units: bigint): number =>
      Math.min(Number(units * 10n ** BigInt(-scale)), Number.MAX_SAFE_INTEGER);
    return {
      type: "integer",
      minimum: signed ? -scaled(most + (isBinary ? 1n : 0n)) : 0,
      maximum: scaled(most),
    };
  }
}
