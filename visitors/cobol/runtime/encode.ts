import { CobolFault, type CobolBytes } from "./bytes.js";
import { counterOf, leaveTable, readField, readValue, type CobolValues } from "./decode.js";
import { writeFloat } from "./floats.js";
import { writeNumber } from "./numbers.js";
import { readText, writeConstant, writeText } from "./text.js";
import type { CobolConstant, CobolField } from "./types.js";

function valueIn(values: CobolValues, key: string | undefined): unknown {
  return key === undefined ? undefined : values[key];
}

/** Whether `null` may stand for a field: as spaces, or as the bytes that `$filler` has kept. */
function takesNull({ options, kept }: CobolBytes): boolean {
  return kept !== undefined || options.lenient !== undefined;
}

/** Writes an item from `values`. `base` is how far the enclosing occurrences have moved it. */
function writeField(bytes: CobolBytes, field: CobolField, base: number, values: CobolValues): void {
  const { key, table } = field;
  if (field.type === "choice") return writeChoice(bytes, field, base, values);
  const at = base + field.offset - bytes.shift;
  const value = key === undefined ? values : valueIn(values, key);
  if (value === undefined) bytes.fail(field, at, `the property ${key} is missing`);
  if (table === undefined) {
    writeOne(bytes, field, base, value);
    if (field.slot !== undefined) bytes.counts[field.slot] = Number(value ?? NaN);
    return;
  }
  if (value === null && takesNull(bytes)) return leaveTable(bytes, field, table, 0);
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
    if (bytes.options.isStrict && field.key !== undefined) checkProperties(bytes, field, at, value);
    if (initial) writeGroupValue(bytes, field, at, initial);
    for (const each of field.fields) writeField(bytes, each, base, value as CobolValues);
    return;
  }
  bytes.spans?.push(at, at + field.length);
  if (bytes.kept?.[at] === 1 && (field.key === undefined || isStored(bytes, field, at, value)))
    return;
  if (field.key !== undefined) writeValue(bytes, field, at, value);
  else if (initial?.number !== undefined && type !== "text" && type !== "hex")
    writeValue(bytes, field, at, type === "float" ? Number(initial.number) : initial.number);
  else if (initial) writeConstant(bytes, field, at, initial);
  if (at + field.length > bytes.cut) keepShort(bytes, field, at, value);
}

/** Puts spaces over what a short record lacked of a field, unless its value needs those bytes. */
function keepShort(bytes: CobolBytes, field: CobolField, at: number, value: unknown): void {
  const [from, to] = [Math.max(at, bytes.cut), at + field.length];
  const written = bytes.data.slice(from, to);
  bytes.data.fill(bytes.page.space, from, to);
  if (field.key !== undefined && !isStored(bytes, field, at, value)) bytes.data.set(written, from);
}

function writeGroupValue(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  initial: CobolConstant,
): void {
  const before = bytes.data.slice(at, at + field.length);
  writeConstant(bytes, field, at, initial);
  before.forEach((byte, index) => {
    if (bytes.kept?.[at + index] === 1 || at + index >= bytes.cut) bytes.data[at + index] = byte;
  });
}

const cobolProperties = new WeakMap<CobolField, Map<string, CobolField>>();

/** The fields that are the properties of a group's object, by key. */
export function fieldsByKey(group: CobolField): Map<string, CobolField> {
  let known = cobolProperties.get(group);
  if (known === undefined) {
    const pairs = (group.fields ?? []).flatMap((field): [string, CobolField][] =>
      field.key === undefined ? [...fieldsByKey(field)] : [[field.key, field]],
    );
    cobolProperties.set(group, (known = new Map(pairs)));
  }
  return known;
}

export function checkProperties(
  bytes: CobolBytes,
  group: CobolField,
  at: number,
  value: object,
): void {
  const known = fieldsByKey(group);
  for (const key in value) {
    if (!known.has(key) && !(group.key === undefined && (key === "$filler" || key === "$frame")))
      bytes.fail(group, at, `it has no field for the property ${JSON.stringify(key)}`);
  }
}

/** Whether a field's bytes stand for the value already. Invalid ones, or too few, stand for `null`. */
function isStored(bytes: CobolBytes, field: CobolField, at: number, value: unknown): boolean {
  if (value === null && at + field.length > bytes.cut) return true;
  try {
    if (field.type !== "text") return readValue(bytes, field, at) === value;
    return (
      readText(bytes, field, at, false) === value || readText(bytes, field, at, true) === value
    );
  } catch (fault) {
    if (fault instanceof CobolFault) return value === null;
    throw fault;
  }
}

function writeValue(bytes: CobolBytes, field: CobolField, at: number, value: unknown): void {
  const { type } = field;
  if (value === null) {
    if (!takesNull(bytes))
      bytes.fail(field, at, "the value is null, which needs the option lenient");
    writeText(bytes, field, at, "");
  } else if (type === "float") {
    writeFloat(bytes, field, at, value);
  } else if (type !== "text" && type !== "hex") {
    writeNumber(bytes, field, at, value);
  } else if (typeof value !== "string") {
    bytes.fail(field, at, "the value is not a string");
  } else if (type === "text") {
    writeText(bytes, field, at, value);
  } else if (value.length === 2 * field.length && !/[^\da-f]/i.test(value)) {
    writeConstant(bytes, field, at, { hex: value });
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
  const { shift, spans } = bytes;
  const { fields = [], length } = choice;
  const at = base + choice.offset - shift;
  const given = fields.filter(({ key }) => {
    const value = valueIn(values, key);
    return value !== undefined && (value !== null || takesNull(bytes));
  });
  const write = (field: CobolField, from: CobolValues): void => {
    writeField(bytes, field, base, from);
    bytes.shift = shift;
  };
  // An alternative is held if the bytes give its value, or another spelling of it such as 1.50.
  const isHeld = (field: CobolField): boolean => {
    const read = alternativeIn(bytes, field, base);
    if (read === undefined) return false;
    if (isSameValue(valueIn(read, field.key), valueIn(values, field.key))) return true;
    const before = bytes.data.slice(at, at + length);
    const bytesFor = (from: CobolValues): string => {
      write(field, from);
      const hex = bytes.hex(at, length);
      bytes.data.set(before, at);
      return hex;
    };
    try {
      return bytesFor(read) === bytesFor(values);
    } catch (fault) {
      if (!(fault instanceof CobolFault)) throw fault;
      bytes.data.set(before, at);
      bytes.shift = shift;
      return false;
    }
  };
  const isWritten = (): boolean => {
    if (bytes.kept?.[at] === 1 && given.every(isHeld)) return true;
    for (const filler of fields) if (filler.key === undefined) write(filler, values);
    // Mostly one alternative holds all that the others do, so each is first tried alone.
    const [first, ...others] = given;
    if (first === undefined) return takesNull(bytes) || fields.some(({ key }) => key === undefined);
    write(first, values);
    if (others.every(isHeld)) return true;
    return given.some((last) => {
      for (const field of [...given.filter((each) => each !== last), last]) write(field, values);
      return given.every((field) => field === last || isHeld(field));
    });
  };
  spans?.push(at, at + length);
  bytes.spans = undefined;
  if (!isWritten()) {
    const keysOf = (list: readonly CobolField[]): unknown[] => list.map(({ key }) => key);
    bytes.fail(
      choice,
      at,
      given.length > 0
        ? `${keysOf(given).join(" and ")} share their storage and disagree. Give only one`
        : `one of ${keysOf(fields).join(", ")} is needed`,
    );
  }
  bytes.spans = spans;
}

/** What the bytes give for one alternative, if it fits them. */
function alternativeIn(
  bytes: CobolBytes,
  field: CobolField,
  base: number,
): CobolValues | undefined {
  const { shift } = bytes;
  const values: CobolValues = {};
  try {
    readField(bytes, field, base, values, values);
    return values;
  } catch (fault) {
    if (fault instanceof CobolFault) return undefined;
    throw fault;
  } finally {
    bytes.shift = shift;
  }
}

function isSameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => isSameValue((a as CobolValues)[key], (b as CobolValues)[key]))
  );
}
