import { CobolFault, type CobolBytes } from "./bytes.js";
import { readFloat } from "./floats.js";
import { readBinary, readPacked, readZoned } from "./numbers.js";
import { readText } from "./text.js";
import type { CobolField, CobolTable } from "./types.js";

export type CobolValues = Record<string, unknown>;

const cobolBlanks = new WeakMap<CobolField, CobolValues>();

/** An object for a group. Copying a blank one is far faster than adding many properties one by one. */
export function objectFor(group: CobolField): CobolValues {
  let blank = cobolBlanks.get(group);
  if (blank === undefined) {
    const fields = group.fields ?? [];
    const end = fields.findIndex(
      ({ key, fields: inner }) => key === undefined && inner !== undefined,
    );
    const keys = fields.slice(0, end < 0 ? undefined : end).flatMap(({ key }) => key ?? []);
    blank = JSON.parse(
      `{${keys.map((key) => `${JSON.stringify(key)}:null`).join()}}`,
    ) as CobolValues;
    cobolBlanks.set(group, blank);
  }
  return { ...blank };
}

/** Reads an item into `values`. `base` is how far the enclosing occurrences have moved it. */
export function readField(
  bytes: CobolBytes,
  field: CobolField,
  base: number,
  values: CobolValues,
  record: CobolValues,
): void {
  const { key, table } = field;
  if (field.type === "choice") return readChoice(bytes, field, base, values, record);
  if (table === undefined && field.fields !== undefined) {
    // The object goes in first, so that `choose` sees what has been read of it.
    const own = key === undefined ? values : (values[key] = objectFor(field));
    for (const each of field.fields) readField(bytes, each, base, own, record);
    return;
  }
  if (table === undefined) {
    const value = readElementary(bytes, field, base);
    if (key !== undefined) values[key] = value;
    if (field.slot !== undefined) bytes.counts[field.slot] = Number(value ?? NaN);
    return;
  }
  const count = occurrencesOf(bytes, field, table, base + field.offset - bytes.shift);
  const items: unknown[] = [];
  if (key !== undefined) values[key] = Number.isNaN(count) ? null : items;
  for (let index = 0; index < count; index++) {
    const moved = base + index * field.length;
    if (field.fields === undefined) {
      items.push(readElementary(bytes, field, moved));
    } else {
      const own = objectFor(field);
      items.push(own);
      for (const each of field.fields) readField(bytes, each, moved, own, record);
    }
  }
  leaveTable(bytes, field, table, count);
}

export function leaveTable(
  bytes: CobolBytes,
  field: CobolField,
  table: CobolTable,
  count: number,
): void {
  if ((bytes.options.slide ?? !table.keepsRoom) || table.isLast)
    bytes.shift += (table.max - (count || 0)) * field.length;
}

/** What the record or the options say of how full a table is. */
export function counterOf(
  { counts, options }: CobolBytes,
  { counter, slot, max }: CobolTable,
): number | undefined {
  if (counter === undefined) return max;
  return (slot === undefined ? undefined : counts[slot]) ?? options.counts?.[counter];
}

/** A lenient decoder gets NaN for a bad counter, if no other field's place depends on it. */
function occurrencesOf(
  bytes: CobolBytes,
  field: CobolField,
  table: CobolTable,
  at: number,
): number {
  const { min, max, counter = "", slot, isLast } = table;
  const room = Math.ceil(Math.max(0, bytes.end - at) / field.length);
  const left = bytes.options.pad ? Math.min(max, Math.max(min, room)) : room;
  const count =
    counterOf(bytes, table) ??
    (isLast && slot === undefined
      ? left
      : bytes.fail(
          field,
          at,
          `its counter ${counter} is not one whole number before it in the record. Give it in the option counts`,
        ));
  if (Number.isInteger(count) && count >= min && count <= max) return count;
  const problem = `its counter ${counter} is ${Number.isNaN(count) ? "invalid" : count}, and must be from ${min} to ${max}`;
  if (bytes.faults === undefined || (!isLast && (bytes.options.slide ?? !table.keepsRoom)))
    bytes.fail(field, at, problem);
  bytes.faults.push(new CobolFault(field, at, problem));
  return NaN;
}

function readElementary(bytes: CobolBytes, field: CobolField, base: number): unknown {
  const at = base + field.offset - bytes.shift;
  const { end, faults } = bytes;
  if (at + field.length > end && !bytes.options.pad) {
    const problem = `the record ends after ${end} bytes, and the field needs ${at + field.length}`;
    if (faults === undefined) bytes.fail(field, at, problem);
    if (field.key !== undefined) faults.push(new CobolFault(field, at, problem));
    // Text that is cut short is still worth having, and a part of a number is not.
    if (field.type !== "text" || at >= end) return null;
  }
  if (field.key === undefined) return undefined;
  if (faults === undefined) return readValue(bytes, field, at);
  try {
    return readValue(bytes, field, at);
  } catch (fault) {
    if (!(fault instanceof CobolFault)) throw fault;
    faults.push(fault);
    return null;
  }
}

export function readValue(bytes: CobolBytes, field: CobolField, at: number): string | number {
  if (field.type === "text") return readText(bytes, field, at);
  if (field.type === "zoned") return readZoned(bytes, field, at);
  if (field.type === "packed") return readPacked(bytes, field, at);
  if (field.type === "binary") return readBinary(bytes, field, at);
  return field.type === "float" ? readFloat(bytes, field, at) : bytes.hex(at, field.length);
}

function chosenOf(
  { options: { choose }, isWriting }: CobolBytes,
  fields: readonly CobolField[],
  record: CobolValues,
): CobolField[] {
  if (choose === undefined || isWriting) return [];
  const names =
    typeof choose === "function"
      ? [
          choose(
            fields.map(({ name }) => name),
            record,
          ),
        ]
      : choose;
  const chosen = fields.filter(({ name, key }) =>
    names.some((each) => each !== undefined && (each === key || each.toUpperCase() === name)),
  );
  if (typeof choose !== "function" || names[0] === undefined || chosen.length > 0) return chosen;
  throw new TypeError(
    `choose gave ${names[0]}, which is none of ${fields.map(({ name }) => name).join(", ")}.`,
  );
}

/** Storage that is redefined has a fixed size, whatever tables it holds. */
function readChoice(
  bytes: CobolBytes,
  choice: CobolField,
  base: number,
  values: CobolValues,
  record: CobolValues,
): void {
  const { shift, faults: passedOver } = bytes;
  const { fields = [] } = choice;
  const selected = bytes.isWriting ? undefined : bytes.options.select?.(bytes, choice, base);
  const chosen = selected?.length === 1 ? selected : chosenOf(bytes, selected ?? fields, record);
  const wanted = chosen.length > 0 ? chosen : (selected ?? fields);
  const faults: unknown[] = [];
  for (const field of fields) {
    const isWanted = wanted.includes(field);
    // Only strict reading can tell which alternatives fit.
    bytes.faults = chosen.includes(field) ? passedOver : undefined;
    try {
      if (isWanted || hasCounter(field))
        readField(bytes, field, base, isWanted ? values : {}, record);
    } catch (fault) {
      if (!(fault instanceof CobolFault) || chosen.includes(field)) throw fault;
      if (field.key !== undefined && field.key in values) delete values[field.key];
      if (isWanted) faults.push(fault);
    }
    bytes.shift = shift;
  }
  bytes.faults = passedOver;
  // A FILLER that redefines an item fits any bytes, and does not make up for it.
  const telling = wanted.filter(({ key }, index) => key !== undefined || index === 0);
  if (faults.length < telling.length) return;
  const [first] = wanted;
  if (first === undefined) {
    const at = base + choice.offset - shift;
    const problem = `no rule chooses one of ${fields.map(({ name }) => name).join(", ")}`;
    if (passedOver === undefined) bytes.fail(choice, at, problem);
    passedOver.push(new CobolFault(choice, at, problem));
    return;
  }
  if (passedOver === undefined) throw faults[0];
  readField(bytes, first, base, values, record);
  bytes.shift = shift;
}

function hasCounter({ slot, fields = [] }: CobolField): boolean {
  return slot !== undefined || fields.some(hasCounter);
}
