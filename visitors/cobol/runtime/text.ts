import type { CobolBytes } from "./bytes.js";
import type { CobolConstant, CobolField } from "./types.js";

/** The characters of a field, with no space taken off. */
export function readCharacters(bytes: CobolBytes, field: CobolField, at: number): string {
  const { view, page } = bytes;
  const end = at + field.length;
  if (field.charset === "utf-8") {
    try {
      return decodeURIComponent(bytes.hex(at, field.length).replace(/../g, "%$&"));
    } catch {
      bytes.fail(field, at, "it is not valid UTF-8");
    }
  }
  const step = field.charset === "national" ? 2 : 1;
  let text = "";
  for (let index = at; index < end;) {
    const codes: number[] = [];
    for (const stop = Math.min(end, index + 4096); index < stop; index += step) {
      const code = step === 2 ? view.getUint16(index) : page.charCodeAt(view.getUint8(index));
      if (code !== code)
        bytes.fail(
          field,
          at,
          `the byte ${bytes.hex(index, 1)} is not ASCII. Try the code page latin1`,
        );
      codes.push(code);
    }
    text += String.fromCharCode(...codes);
  }
  return text;
}

/** Text without the spaces that pad it. */
export function readText(bytes: CobolBytes, field: CobolField, at: number): string {
  const text = readCharacters(bytes, field, at);
  if (field.justified) return text.replace(/^ +/, "");
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 32) end--;
  return text.slice(0, end);
}

function bytesOfHex(hex: string): number[] {
  return (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

function bytesOfText(bytes: CobolBytes, field: CobolField, at: number, text: string): number[] {
  if (field.charset === "national") {
    return text.split("").flatMap((unit) => [unit.charCodeAt(0) >> 8, unit.charCodeAt(0) & 0xff]);
  }
  if (field.charset === "utf-8") {
    if (/\p{Cs}/u.test(text)) bytes.fail(field, at, "half a surrogate pair has no UTF-8");
    const parts = encodeURIComponent(text).match(/%..|./g) ?? [];
    return parts.map((part) =>
      part.length > 1 ? parseInt(part.slice(1), 16) : part.charCodeAt(0),
    );
  }
  return Array.from(
    text,
    (each) =>
      bytes.byteOf(each) ?? bytes.fail(field, at, `the code page has no ${JSON.stringify(each)}`),
  );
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
  const filling = constant.all && own.length > 0 ? own : bytesOfText(bytes, field, at, " ");
  const padding = Array.from(
    { length: field.length - own.length },
    (_, index) => filling[index % filling.length] ?? 0,
  );
  return field.justified && !constant.all ? [...padding, ...own] : [...own, ...padding];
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
  bytes.slice(at, field.length).set(encoded);
}
