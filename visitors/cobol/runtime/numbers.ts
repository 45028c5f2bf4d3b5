import type { CobolBytes } from "./bytes.js";
import { readCharacters, writeConstant } from "./text.js";
import type { CobolField } from "./types.js";

/** The digits with a plus, then with a minus. */
const cobolOverpunches = "{ABCDEFGHI}JKLMNOPQR";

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
  if (bytes.isEbcdic)
    return zone < 10 || digit > 9 ? -1 : digit + (zone === 11 || zone === 13 ? 10 : 0);
  if ((zone === 3 || zone === 7) && digit <= 9) return digit + (zone === 7 ? 10 : 0);
  return cobolOverpunches.indexOf(String.fromCharCode(byte));
}

export function readZoned(bytes: CobolBytes, field: CobolField, at: number): string | number {
  const { view, page } = bytes;
  const step = field.charset === "national" ? 2 : 1;
  const signAt = field.leading ? at : at + field.length - step;
  const codes: number[] = [];
  let isNegative = false;
  for (let index = at; index < at + field.length; index += step) {
    let code = step === 2 ? view.getUint16(index) : page.charCodeAt(view.getUint8(index));
    if (index === signAt && field.separate && (code === 43 || code === 45)) {
      isNegative = code === 45;
      continue;
    }
    if (index === signAt && (field.separate || step === 1)) {
      const digit = field.separate ? -1 : punchedDigit(bytes, view.getUint8(index));
      isNegative = digit >= 10;
      code = digit < 0 || (isNegative && !field.signed) ? 0 : 48 + (digit % 10);
    }
    if (code >= 48 && code <= 57) codes.push(code);
    else if (field.blankWhenZero && /^ +$/.test(readCharacters(bytes, field, at)))
      return valueOfDigits(field, "0", false);
    else invalidNumber(bytes, field, at);
  }
  return valueOfDigits(field, String.fromCharCode(...codes), isNegative);
}

export function readPacked(bytes: CobolBytes, field: CobolField, at: number): string | number {
  const codes: number[] = [];
  for (let index = at; index < at + field.length; index++) {
    const byte = bytes.view.getUint8(index);
    codes.push(48 + (byte >> 4), 48 + (byte & 15));
  }
  const sign = (codes.pop() ?? 0) - 48;
  const isNegative = sign === 11 || sign === 13;
  const overflows = codes.length > (field.digits ?? 0) && codes[0] !== 48;
  if (sign < 10 || overflows || (isNegative && !field.signed) || codes.some((code) => code > 57))
    invalidNumber(bytes, field, at);
  return valueOfDigits(field, String.fromCharCode(...codes), isNegative);
}

export function readBinary(bytes: CobolBytes, field: CobolField, at: number): string | number {
  const { view } = bytes;
  const { length, signed } = field;
  const little = field.native === true && bytes.isLittle;
  let value: number | bigint;
  if (length === 1) value = signed ? view.getInt8(at) : view.getUint8(at);
  else if (length === 2) value = signed ? view.getInt16(at, little) : view.getUint16(at, little);
  else if (length === 4) value = signed ? view.getInt32(at, little) : view.getUint32(at, little);
  else value = signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little);
  if (typeof value === "number" && !field.scale) return value;
  const result = valueOfDigits(field, String(value < 0 ? -value : value), value < 0);
  if (typeof result === "string" || Number.isSafeInteger(result)) return result;
  return bytes.fail(field, at, `${value} is far more than its picture allows`);
}

/** A decimal as a whole number and the count of its decimal places. */
export function decimalOf(
  value: unknown,
): { readonly units: bigint; readonly places: number } | undefined {
  const isExact =
    typeof value === "string" ||
    typeof value === "bigint" ||
    (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);
  const match = isExact ? /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(String(value)) : null;
  if (match === null) return undefined;
  const [, sign = "", whole = "", fraction = ""] = match;
  return { units: BigInt(sign + whole + fraction), places: fraction.length };
}

/** The whole number that a field stores for a value, or why it cannot. */
export function unitsFor(field: CobolField, value: unknown): bigint | string {
  const decimal = decimalOf(value);
  if (decimal === undefined) return "the value is not an exact decimal number";
  const spare = decimal.places - (field.scale ?? 0);
  const factor = 10n ** BigInt(Math.abs(spare));
  if (spare > 0 && decimal.units % factor !== 0n)
    return `${String(value)} has digits too far to the right`;
  const units = spare > 0 ? decimal.units / factor : decimal.units * factor;
  if (units < 0n && !field.signed) return `${String(value)} is negative, and the field has no sign`;
  const bits = 8 * field.length;
  const fits =
    field.digits === undefined
      ? units === (field.signed ? BigInt.asIntN(bits, units) : BigInt.asUintN(bits, units))
      : String(units < 0n ? -units : units).length <= field.digits;
  return fits ? units : `${String(value)} is too large for the field`;
}

export function writeNumber(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  value: unknown,
): void {
  const units = unitsFor(field, value);
  if (typeof units === "string") bytes.fail(field, at, units);
  const { length, leading, signed } = field;
  const digits = String(units < 0n ? -units : units);
  if (field.type === "binary") {
    writeConstant(bytes, field, at, {
      hex: BigInt.asUintN(8 * length, units)
        .toString(16)
        .padStart(2 * length, "0"),
    });
    if (field.native && bytes.isLittle) bytes.slice(at, length).reverse();
  } else if (field.type === "packed") {
    writeConstant(bytes, field, at, {
      hex: digits.padStart(2 * length - 1, "0") + (units < 0n ? "D" : signed ? "C" : "F"),
    });
  } else {
    const sign = field.separate ? (units < 0n ? "-" : "+") : "";
    const padded = digits.padStart(field.digits ?? 0, "0");
    const isBlank = field.blankWhenZero === true && units === 0n;
    writeConstant(bytes, field, at, {
      text: isBlank ? "" : leading ? sign + padded : padded + sign,
    });
    if (!signed || field.separate || isBlank) return;
    if (field.charset === undefined) punchSign(bytes, leading ? at : at + length - 1, units < 0n);
    else if (units < 0n)
      bytes.fail(field, at, "a national number needs SIGN SEPARATE to be negative");
  }
}

function punchSign(bytes: CobolBytes, at: number, isNegative: boolean): void {
  const digit = bytes.view.getUint8(at) & 15;
  const letter = cobolOverpunches.charCodeAt(digit + (isNegative ? 10 : 0));
  if (bytes.isEbcdic) bytes.view.setUint8(at, (isNegative ? 0xd0 : 0xc0) | digit);
  else
    bytes.view.setUint8(
      at,
      bytes.options.asciiSign === "overpunch" ? letter : (isNegative ? 0x70 : 0x30) | digit,
    );
}
