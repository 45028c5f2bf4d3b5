import type { CobolBytes } from "./bytes.js";
import type { CobolField } from "./types.js";

function isHexFloat({ options, page }: CobolBytes, { ieee }: CobolField): boolean {
  return !ieee && (options.floats ?? (page.isEbcdic ? "hex" : "ieee")) === "hex";
}

/** A hexadecimal float is a sign, a power of 16 in excess 64, and a fraction of 24 or 56 bits. */
export function readFloat(bytes: CobolBytes, field: CobolField, at: number): number {
  const { view, isLittle } = bytes;
  if (!isHexFloat(bytes, field)) {
    const value =
      field.length === 4 ? view.getFloat32(at, isLittle) : view.getFloat64(at, isLittle);
    return Number.isFinite(value)
      ? value
      : bytes.fail(field, at, `X'${bytes.hex(at, field.length)}' is ${value}`);
  }
  const high = view.getUint32(at);
  const fraction =
    (high & 0xffffff) / 2 ** 24 + (field.length === 8 ? view.getUint32(at + 4) / 2 ** 56 : 0);
  return (high >>> 31 ? -fraction : fraction) * 16 ** (((high >>> 24) & 0x7f) - 64);
}

/** The value is rounded to the nearest that the field has. One out of its range is an error. */
export function writeFloat(bytes: CobolBytes, field: CobolField, at: number, value: unknown): void {
  if (typeof value !== "number" || !Number.isFinite(value))
    bytes.fail(field, at, "the value is not a finite number");
  const outOfRange = (): never => bytes.fail(field, at, `${value} is out of the field's range`);
  if (!isHexFloat(bytes, field)) {
    const stored = field.length === 4 ? Math.fround(value) : value;
    if (!Number.isFinite(stored) || (stored === 0 && value !== 0)) outOfRange();
    if (field.length === 4) bytes.view.setFloat32(at, value, bytes.isLittle);
    else bytes.view.setFloat64(at, value, bytes.isLittle);
    return;
  }
  const bits = 8 * field.length - 8;
  const magnitude = Math.abs(value);
  // The logarithm may be rounded up, so the search starts just below it.
  let exponent = Math.min(64, Math.max(-64, Math.floor(Math.log2(magnitude) / 4) - 1));
  while (exponent < 64 && Math.round((magnitude / 16 ** exponent) * 2 ** bits) >= 2 ** bits)
    exponent++;
  if (exponent === 64 || (magnitude > 0 && magnitude < 16 ** -65)) outOfRange();
  const fraction = Math.round((magnitude / 16 ** exponent) * 2 ** bits);
  const high = field.length === 4 ? fraction : Math.floor(fraction / 2 ** 32);
  bytes.view.setUint32(at, ((value < 0 ? 128 : 0) + exponent + 64) * 2 ** 24 + high);
  if (field.length === 8) bytes.view.setUint32(at + 4, fraction % 2 ** 32);
}
