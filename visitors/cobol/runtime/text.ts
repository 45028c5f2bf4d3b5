import type { CobolBytes } from "./bytes.js";
import type { CobolConstant, CobolField } from "./types.js";

/** By length, an array to gather character codes in. Making a new one for each field is slow. */
const cobolCodeLists: number[][] = [];

/** The characters from one index to another, at most 256 of them. */
function readStretch(
  bytes: CobolBytes,
  field: CobolField,
  from: number,
  to: number,
): string | undefined {
  const { view, page } = bytes;
  const step = field.charset === "national" ? 2 : 1;
  const count = (to - from) / step;
  const codes =
    cobolCodeLists[count] ?? (cobolCodeLists[count] = Array.from({ length: count }, () => 0));
  for (let index = 0; index < count; index++) {
    const code =
      step === 2
        ? view.getUint16(from + 2 * index)
        : (page.codes[view.getUint8(from + index)] ?? -1);
    if (code < 0) return undefined;
    codes[index] = code;
  }
  return String.fromCharCode(...codes);
}

function readUtf8(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  from: number,
  to: number,
): string {
  try {
    return decodeURIComponent(bytes.hex(from, to - from).replace(/../g, "%$&"));
  } catch {
    return bytes.fail(field, at, "it is not valid UTF-8");
  }
}

/** Text without the spaces that pad it. */
export function readText(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  trimsLowValues = bytes.options.trimLowValues,
): string {
  const { view, page } = bytes;
  const { charset, justified } = field;
  const step = charset === "national" ? 2 : 1;
  const space = charset === undefined ? page.space : 32;
  const low = trimsLowValues ? 0 : space;
  let from = at;
  let to = at + field.length;
  // The spaces that make up for a short record are those of the code page, not of another charset.
  if (charset !== undefined && to > bytes.cut)
    to = at + Math.max(0, bytes.cut - at - ((bytes.cut - at) % step));
  // Fields are mostly padding, which is skipped four bytes at a time as far as that goes.
  const spaces = step === 2 ? 0x200020 : space * 0x1010101;
  while (!justified && to - from >= 4 && view.getUint32(to - 4) === spaces) to -= 4;
  while (from < to) {
    const index = justified ? from : to - step;
    const unit = step === 2 ? view.getUint16(index) : view.getUint8(index);
    if (unit !== space && unit !== low) break;
    if (justified) from += step;
    else to -= step;
  }
  if (charset === "utf-8") return readUtf8(bytes, field, at, from, to);
  let text = "";
  for (let index = from; index < to; index += 256) {
    const stretch = readStretch(bytes, field, index, Math.min(to, index + 256));
    if (stretch === undefined && page.isUtf8) return readUtf8(bytes, field, at, from, to);
    if (stretch === undefined) {
      const byte = bytes.hex(
        bytes.data.findIndex((each, place) => place >= index && each > 127),
        1,
      );
      bytes.fail(field, at, `the byte ${byte} is not ASCII. Try the code page latin1 or utf-8`);
    }
    text += stretch;
  }
  return text;
}

export function bytesOfHex(hex: string): number[] {
  const result: number[] = [];
  const digit = (at: number): number => (hex.charCodeAt(at) & 15) + (hex.charCodeAt(at) >> 6) * 9;
  for (let at = 0; at + 1 < hex.length; at += 2) result.push(16 * digit(at) + digit(at + 1));
  return result;
}

function bytesOfText(bytes: CobolBytes, field: CobolField, at: number, text: string): number[] {
  if (field.charset === "national") {
    return text.split("").flatMap((unit) => [unit.charCodeAt(0) >> 8, unit.charCodeAt(0) & 0xff]);
  }
  if (field.charset === "utf-8" || bytes.page.isUtf8) {
    if (/\p{Cs}/u.test(text)) bytes.fail(field, at, "half a surrogate pair has no UTF-8");
    const parts = encodeURIComponent(text).match(/%..|./g) ?? [];
    return parts.map((part) =>
      part.length > 1 ? parseInt(part.slice(1), 16) : part.charCodeAt(0),
    );
  }
  return Array.from(text, (each) => {
    const byte = bytes.page.bytes[each.charCodeAt(0)] ?? -1;
    return byte >= 0 ? byte : bytes.fail(field, at, `the code page has no ${JSON.stringify(each)}`);
  });
}

/** A constant as the bytes of a field: repeated or padded, and longer only if it does not fit. */
export function bytesOfConstant(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  constant: CobolConstant,
): number[] {
  const own =
    constant.hex === undefined
      ? bytesOfText(bytes, field, at, constant.text ?? "")
      : bytesOfHex(constant.hex);
  const space = field.charset === "national" ? [0, 32] : [field.charset ? 32 : bytes.page.space];
  const filling = constant.all && own.length > 0 ? own : space;
  const padding: number[] = [];
  for (let index = 0; index < field.length - own.length; index++)
    padding.push(filling[index % filling.length] ?? 0);
  return field.justified && !constant.all ? padding.concat(own) : own.concat(padding);
}

export function writeConstant(
  bytes: CobolBytes,
  field: CobolField,
  at: number,
  constant: CobolConstant,
): void {
  const encoded = bytesOfConstant(bytes, field, at, constant);
  if (encoded.length > field.length)
    bytes.fail(
      field,
      at,
      `the value needs ${encoded.length} bytes, and the field has ${field.length}`,
    );
  bytes.data.set(encoded, at);
}

/** Text with one byte for each character is written in place. Anything else takes the long way. */
export function writeText(bytes: CobolBytes, field: CobolField, at: number, text: string): void {
  const { data, page } = bytes;
  if (field.charset !== undefined || field.justified || text.length > field.length)
    return writeConstant(bytes, field, at, { text });
  for (let index = 0; index < text.length; index++) {
    const byte = page.bytes[text.charCodeAt(index)] ?? -1;
    if (byte < 0) return writeConstant(bytes, field, at, { text });
    data[at + index] = byte;
  }
  let index = at + text.length;
  for (; index + 4 <= at + field.length; index += 4)
    bytes.view.setUint32(index, page.space * 0x1010101);
  for (; index < at + field.length; index++) data[index] = page.space;
}
