import type { CobolBytes } from "./bytes.js";
import { readText, writeText } from "./text.js";
import type { CobolField } from "./types.js";

/** The digits with a plus, then with a minus. */
const cobolOverpunches = "{ABCDEFGHI}JKLMNOPQR";

/** Looking a power up is much faster than working it out. */
const cobolPowersOfTen = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const cobolPowersOfTwo = Array.from({ length: 65 }, (_, power) => Number(1n << BigInt(power)));

/** The value of a field whose stored digits are `digits`. */
function valueOfDigits(field: CobolField, digits: string, isNegative: boolean): string | number {
  const scale = field.scale ?? 0;
  let start = 0;
  while (digits.charCodeAt(start) === 48) start++;
  const sign = isNegative && start < digits.length ? "-" : "";
  const plain =
    start === digits.length ? "0" : digits.slice(start) + (scale < 0 ? "0".repeat(-scale) : "");
  if (scale <= 0) return field.exact ? sign + plain : Number(sign + plain);
  const padded = plain.padStart(scale + 1, "0");
  return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

/** The same for digits that have been added up, or nothing if there may be too many to do that. */
function valueOfSum(
  field: CobolField,
  sum: number,
  isNegative: boolean,
): string | number | undefined {
  if (sum > Number.MAX_SAFE_INTEGER) return undefined;
  if (field.scale || field.exact) return valueOfDigits(field, String(sum), isNegative);
  return isNegative && sum > 0 ? -sum : sum;
}

function invalidNumber(bytes: CobolBytes, field: CobolField, at: number): never {
  return bytes.fail(
    field,
    at,
    `X'${bytes.hex(at, field.length)}' is not a valid ${field.signed ? "" : "unsigned "}${field.type} decimal`,
  );
}

/** The digit of a character that may carry a sign, plus 10 if that is a minus. Else -1. */
function punchedDigit(bytes: CobolBytes, byte: number): number {
  const [zone, digit] = [byte >> 4, byte & 15];
  if (bytes.page.isEbcdic)
    return zone < 10 || digit > 9 ? -1 : digit + (zone === 11 || zone === 13 ? 10 : 0);
  if ((zone === 3 || zone === 7) && digit <= 9) return digit + (zone === 7 ? 10 : 0);
  return cobolOverpunches.indexOf(String.fromCharCode(byte));
}

export function readZoned(bytes: CobolBytes, field: CobolField, at: number): string | number {
  const { view, page } = bytes;
  const step = field.charset === "national" ? 2 : 1;
  const signAt = field.leading ? at : at + field.length - step;
  const isLong = field.length > 15;
  let sum = 0;
  let digits = "";
  let isNegative = false;
  for (let index = at; index < at + field.length; index += step) {
    let digit = step === 2 ? view.getUint16(index) - 48 : view.getUint8(index) - page.zero;
    if (index === signAt && field.separate) {
      const code = step === 2 ? view.getUint16(index) : page.codes[view.getUint8(index)];
      isNegative = code === 45;
      if (isNegative || code === 43) continue;
      digit = -1;
    } else if (index === signAt && step === 1) {
      digit = punchedDigit(bytes, view.getUint8(index));
      isNegative = digit >= 10;
      if (isNegative && field.signed) digit -= 10;
    }
    if (digit < 0 || digit > 9) {
      if (field.blankWhenZero && readText(bytes, field, at, false) === "")
        return valueOfDigits(field, "0", false);
      invalidNumber(bytes, field, at);
    }
    sum = 10 * sum + digit;
    if (isLong) digits += digit;
  }
  if (bytes.options.onOtherSign && step === 1 && field.signed && !field.separate) {
    const kind = asciiSignAt(bytes, signAt);
    if (kind && kind !== (bytes.options.asciiSign ?? "zone"))
      bytes.options.onOtherSign(kind, field);
  }
  if (bytes.options.keepFiller && !isUsualZoned(bytes, field, signAt, isNegative, sum === 0))
    bytes.hasUnusualNumber = true;
  return valueOfSum(field, sum, isNegative) ?? valueOfDigits(field, digits, isNegative);
}

/** Whether the encoder would write a zoned number just as it stands. */
function isUsualZoned(
  bytes: CobolBytes,
  field: CobolField,
  signAt: number,
  isNegative: boolean,
  isZero: boolean,
): boolean {
  if (isZero && (isNegative || field.blankWhenZero)) return false;
  if (field.separate) return true;
  const byte = bytes.view.getUint8(signAt);
  const digit = punchedDigit(bytes, byte) % 10;
  if (!field.signed) return byte === bytes.page.zero + digit;
  return byte === punchedByte(bytes, digit, isNegative, bytes.options.asciiSign === "overpunch");
}

/** The convention that a byte with a sign shows. A plain digit shows none. */
function asciiSignAt({ page, view }: CobolBytes, at: number): "zone" | "overpunch" | undefined {
  const byte = view.getUint8(at);
  if (page.isEbcdic) return undefined;
  if (byte >= 0x70 && byte <= 0x79) return "zone";
  return cobolOverpunches.includes(String.fromCharCode(byte)) ? "overpunch" : undefined;
}

function packedSign({ signed }: CobolField, isNegative: boolean): number {
  return isNegative ? 13 : signed ? 12 : 15;
}

export function readPacked(bytes: CobolBytes, field: CobolField, at: number): string | number {
  const { view } = bytes;
  const count = 2 * field.length - (field.signless ? 0 : 1);
  let sum = 0;
  for (let index = 0; index < count; index++) {
    const byte = view.getUint8(at + (index >> 1));
    const digit = index & 1 ? byte & 15 : byte >> 4;
    if (digit > (index < count - (field.digits ?? 0) ? 0 : 9)) invalidNumber(bytes, field, at);
    sum = 10 * sum + digit;
  }
  const sign = field.signless ? 15 : view.getUint8(at + field.length - 1) & 15;
  const isNegative = sign === 11 || sign === 13;
  if (sign < 10 || (isNegative && !field.signed)) invalidNumber(bytes, field, at);
  if (!field.signless && sign !== packedSign(field, isNegative && sum > 0))
    bytes.hasUnusualNumber = true;
  return (
    valueOfSum(field, sum, isNegative) ??
    valueOfDigits(field, bytes.hex(at, field.length).slice(0, count), isNegative)
  );
}

/** The index of a byte of a binary field, counted from its most significant. */
function placeOfByte(bytes: CobolBytes, field: CobolField, at: number, index: number): number {
  return field.native && bytes.isLittle ? at + field.length - 1 - index : at + index;
}

export function readBinary(bytes: CobolBytes, field: CobolField, at: number): string | number {
  const { view } = bytes;
  const first = placeOfByte(bytes, field, at, 0);
  let sum = field.signed ? view.getInt8(first) : view.getUint8(first);
  for (let index = 1; index < field.length; index++)
    sum = 256 * sum + view.getUint8(placeOfByte(bytes, field, at, index));
  let result = Math.abs(sum) < 2 ** 52 ? valueOfSum(field, Math.abs(sum), sum < 0) : undefined;
  let value: number | bigint = sum;
  if (result === undefined) {
    value = BigInt(field.signed ? view.getInt8(first) : view.getUint8(first));
    for (let index = 1; index < field.length; index++)
      value = 256n * value + BigInt(view.getUint8(placeOfByte(bytes, field, at, index)));
    result = valueOfDigits(field, String(value < 0n ? -value : value), value < 0n);
  }
  if (typeof result === "string" || Number.isSafeInteger(result)) return result;
  return bytes.fail(field, at, `${value} is far more than its picture allows`);
}

/** A decimal as a whole number and the count of its decimal places. */
export function decimalOf(
  value: unknown,
): { readonly units: number | bigint; readonly places: number } | undefined {
  if (typeof value === "bigint" || Number.isSafeInteger(value))
    return { units: value as number | bigint, places: 0 };
  const isExact =
    typeof value === "string" ||
    (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);
  const text = isExact ? String(value) : "";
  const start = text.charCodeAt(0) === 43 || text.charCodeAt(0) === 45 ? 1 : 0;
  let point = -1;
  let sum = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) sum = 10 * sum + digit;
    else if (text.charCodeAt(at) === 46 && point < 0) point = at;
    else return undefined;
  }
  if (text.length - start === (point < 0 ? 0 : 1)) return undefined;
  const isSafe = sum <= Number.MAX_SAFE_INTEGER;
  return {
    units: isSafe ? (text.charCodeAt(0) === 45 ? -sum : sum) : BigInt(text.replace(".", "")),
    places: point < 0 ? 0 : text.length - point - 1,
  };
}

/**
 * The whole number that a field stores for a value, or why it cannot. With `usesAllBits`, a binary
 * field may hold more digits than its picture has.
 */
export function unitsFor(
  field: CobolField,
  value: unknown,
  usesAllBits = false,
): number | bigint | string {
  const decimal = decimalOf(value);
  if (decimal === undefined) return "the value is not an exact decimal number";
  const spare = decimal.places - (field.scale ?? 0);
  let { units } = decimal;
  if (spare !== 0) {
    const factor = 10n ** BigInt(Math.abs(spare));
    if (spare > 0 && BigInt(units) % factor !== 0n)
      return `${String(value)} has digits too far to the right`;
    units = spare > 0 ? BigInt(units) / factor : BigInt(units) * factor;
  }
  if (units < 0 && !field.signed) return `${String(value)} is negative, and the field has no sign`;
  const isBinary = field.type === "binary";
  const bits = 8 * field.length - (field.signed ? 1 : 0);
  const limit = (isBinary ? cobolPowersOfTwo[bits] : undefined) ?? Infinity;
  if (units >= limit || units < -limit) return `${String(value)} is too large for the field`;
  const { digits } = field;
  if (digits === undefined || (isBinary && usesAllBits)) return units;
  const fits =
    typeof units === "number"
      ? Math.abs(units) < (cobolPowersOfTen[digits] ?? Infinity)
      : String(units < 0n ? -units : units).length <= digits;
  if (fits) return units;
  return `${String(value)} is too large for the field${isBinary ? ", unless TRUNC is BIN" : ""}`;
}

/** The digits of the number that is being written, from the right. No field has as many. */
const cobolDigits = new DataView(new ArrayBuffer(48));

function spellDigits(units: number | bigint, count: number): void {
  if (typeof units === "bigint") {
    const text = String(units < 0n ? -units : units).padStart(count, "0");
    for (let place = 0; place < count; place++)
      cobolDigits.setUint8(place, text.charCodeAt(count - 1 - place) - 48);
    return;
  }
  for (let place = 0, rest = Math.abs(units); place < count; place++) {
    const next = Math.floor(rest / 10);
    cobolDigits.setUint8(place, rest - 10 * next);
    rest = next;
  }
}

export function writeNumber(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  value: unknown,
): void {
  const units = unitsFor(field, value, bytes.options.keepFiller || bytes.kept !== undefined);
  if (typeof units === "string") bytes.fail(field, at, units);
  if (field.type === "binary") return writeBinary(bytes, field, at, units);
  if (field.type === "packed") return writePacked(bytes, field, at, units);
  const { length, leading, signed, digits = 0 } = field;
  const isNegative = units < 0;
  if (field.blankWhenZero && Number(units) === 0) return writeText(bytes, field, at, "");
  if (field.separate || field.charset !== undefined) {
    if (isNegative && !field.separate)
      bytes.fail(field, at, "a national number needs SIGN SEPARATE to be negative");
    const sign = field.separate ? (isNegative ? "-" : "+") : "";
    const padded = String(isNegative ? -units : units).padStart(digits, "0");
    return writeText(bytes, field, at, leading ? sign + padded : padded + sign);
  }
  const { data, page } = bytes;
  const signAt = leading ? at : at + length - 1;
  // Unless told, a changed number keeps the convention of the bytes that `$filler` has kept for it.
  const kind =
    bytes.options.asciiSign ??
    (bytes.kept?.[signAt] === 1 ? asciiSignAt(bytes, signAt) : undefined);
  spellDigits(units, length);
  for (let place = 0; place < length; place++)
    data[at + length - 1 - place] = page.zero + cobolDigits.getUint8(place);
  if (signed)
    data[signAt] = punchedByte(
      bytes,
      bytes.view.getUint8(signAt) & 15,
      isNegative,
      kind === "overpunch",
    );
}

function writePacked(
  { data }: CobolBytes,
  field: CobolField,
  at: number,
  units: number | bigint,
): void {
  const { length, signless } = field;
  const sign = packedSign(field, units < 0);
  spellDigits(units, 2 * length);
  for (let index = 0; index < length; index++) {
    const place = signless ? 2 * index : 2 * index - 1;
    const low = place < 0 ? sign : cobolDigits.getUint8(place);
    data[at + length - 1 - index] = 16 * cobolDigits.getUint8(place + 1) + low;
  }
}

function writeBinary(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  units: number | bigint,
): void {
  let rest = units;
  for (let index = field.length - 1; index >= 0; index--) {
    // A typed array keeps the low eight bits of what it is given.
    bytes.data[placeOfByte(bytes, field, at, index)] =
      typeof rest === "number" ? rest : Number(rest & 255n);
    rest = typeof rest === "number" ? Math.floor(rest / 256) : rest >> 8n;
  }
}

/** The character of a digit that carries the sign. */
function punchedByte(
  { page }: CobolBytes,
  digit: number,
  isNegative: boolean,
  isOverpunch: boolean,
): number {
  if (page.isEbcdic) return (isNegative ? 0xd0 : 0xc0) | digit;
  if (isOverpunch) return cobolOverpunches.charCodeAt(digit + (isNegative ? 10 : 0));
  return (isNegative ? 0x70 : 0x30) | digit;
}
