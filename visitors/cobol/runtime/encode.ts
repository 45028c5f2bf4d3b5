import { CobolFault, type CobolBytes } from "./bytes.js";
import { counterOf, leaveTable, readField, type CobolValues } from "./decode.js";
import { writeFloat } from "./floats.js";
import { writeNumber } from "./numbers.js";
import { writeConstant } from "./text.js";
import type { CobolField } from "./types.js";

function valueIn(values: CobolValues, key: string | undefined): unknown {
  return key !== undefined && Object.prototype.hasOwnProperty.call(values, key)
    ? values[key]
    : undefined;
}

/** Writes an item from `values`. `base` is how far the enclosing occurrences have moved it. */
function writeField(bytes: CobolBytes, field: CobolField, base: number, values: CobolValues): void {
  const { key, table } = field;
  if (field.type === "choice") return writeChoice(bytes, field, base, values);
  const at = base + field.offset - bytes.shift;
  const value =
    key === undefined
      ? values
      : (valueIn(values, key) ?? bytes.fail(field, at, `the property ${key} is missing`));
  if (table === undefined) {
    writeOne(bytes, field, base, value);
    if (field.slot !== undefined) bytes.counts[field.slot] = Number(value);
    return;
  }
  const counted = counterOf(bytes, table);
  const items: unknown =
    key === undefined ? Array.from({ length: counted ?? table.max }, () => values) : value;
  if (!Array.isArray(items)) bytes.fail(field, at, "the value is not an array");
  const count = items.length;
  if (count < table.min || count > table.max) {
    bytes.fail(
      field,
      at,
      `it has ${count} items, and takes ${table.min < table.max ? `${table.min} to ` : ""}${table.max}`,
    );
  }
  if (counted !== undefined && counted !== count)
    bytes.fail(field, at, `it has ${count} items, but its counter ${table.counter} is ${counted}`);
  for (let index = 0; index < count; index++)
    writeOne(bytes, field, base + index * field.length, items[index]);
  leaveTable(bytes, field, table, count);
}

export function writeOne(bytes: CobolBytes, field: CobolField, base: number, value: unknown): void {
  const at = base + field.offset - bytes.shift;
  const { type, initial } = field;
  if (field.fields !== undefined) {
    if (typeof value !== "object" || value === null)
      bytes.fail(field, at, "the value is not an object");
    if (initial) writeConstant(bytes, field, at, initial);
    for (const each of field.fields) writeField(bytes, each, base, value as CobolValues);
  } else if (field.key === undefined) {
    if (initial?.number === undefined || type === "text" || type === "hex")
      return initial && writeConstant(bytes, field, at, initial);
    writeOne(
      bytes,
      { ...field, key: "" },
      base,
      type === "float" ? Number(initial.number) : initial.number,
    );
  } else if (type === "float") {
    writeFloat(bytes, field, at, value);
  } else if (type !== "text" && type !== "hex") {
    writeNumber(bytes, field, at, value);
  } else if (typeof value !== "string") {
    bytes.fail(field, at, "the value is not a string");
  } else if (type === "text" || (value.length === 2 * field.length && !/[^\da-f]/i.test(value))) {
    writeConstant(bytes, field, at, type === "text" ? { text: value } : { hex: value });
  } else {
    bytes.fail(field, at, `the value is not ${2 * field.length} hexadecimal digits`);
  }
}

/**
 * A decoded record has every alternative that fitted, so several may be given. Each takes its turn
 * at being written last, until the bytes hold them all. If none does, a change would be lost.
 */
function writeChoice(
  bytes: CobolBytes,
  choice: CobolField,
  base: number,
  values: CobolValues,
): void {
  const { shift } = bytes;
  const { fields = [], length } = choice;
  const at = base + choice.offset - shift;
  const given = fields.filter(({ key }) => valueIn(values, key) !== undefined);
  const write = (field: CobolField, from: CobolValues): void => {
    writeField(bytes, field, base, from);
    bytes.shift = shift;
  };
  const area = bytes.slice(at, length);
  const isHeld = (field: CobolField): boolean => {
    const written = area.slice();
    try {
      const read: CobolValues = {};
      readField(bytes.withoutChoices(), field, base, read, read);
      write(field, read);
      const held = bytes.hex(at, length);
      area.set(written);
      write(field, values);
      return held === bytes.hex(at, length);
    } catch (fault) {
      if (fault instanceof CobolFault) return false;
      throw fault;
    } finally {
      area.set(written);
    }
  };
  for (const filler of fields) if (filler.key === undefined) write(filler, values);
  for (const last of given) {
    for (const field of [...given.filter((each) => each !== last), last]) write(field, values);
    if (given.every((field) => field === last || isHeld(field))) return;
  }
  if (given.length > 0) {
    bytes.fail(
      choice,
      at,
      `${given.map(({ key }) => key).join(" and ")} share their storage and disagree. Give only one`,
    );
  }
  if (fields.every(({ key }) => key !== undefined))
    bytes.fail(choice, at, `one of ${fields.map(({ key }) => key).join(", ")} is needed`);
}
