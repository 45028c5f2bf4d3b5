import { isUtf8 } from "node:buffer";
import { diagnosticAt, fileDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.js";
import { ParseError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import { codePage } from "./code-pages.js";
import { decoderFor, isPartlyKnown } from "./encodings.js";

/** A file's text, and the warnings from decoding it. */
export interface DecodedFile extends SourceText {
  readonly diagnostics: readonly Diagnostic[];
}

export function fileError(name: string | undefined, message: string): ParseError {
  return new ParseError([fileDiagnostic(name, "error", message)]);
}

const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** The labels of UTF-16 that name no byte order. It is the file's if that shows, else little-endian. */
const EITHER_ORDER = /^\s*(?:utf-16|(?:cs)?unicode|(?:iso-10646-)?ucs-2)\s*$/i;

/** The one place where bytes become text. No byte is ever replaced without a word. */
export function decode(
  bytes: Uint8Array,
  name: string | undefined,
  encoding?: string,
): DecodedFile {
  return decodeKeepingForm(bytes, name, encoding).file;
}

/** How a file holds its text, which is what it takes to write another text in its place. */
export interface Form {
  readonly encoding: string;
  /** The byte order mark, or no bytes. */
  readonly mark: readonly number[];
  /** What followed the text: the Ctrl-Z of a DOS file, or nothing. */
  readonly ending: string;
}

export function decodeKeepingForm(
  bytes: Uint8Array,
  name: string | undefined,
  encoding?: string,
): { file: DecodedFile; form: Form } {
  const [marked, mark = []] =
    MARKS.find(([, each]) => each.every((byte, at) => bytes[at] === byte)) ?? [];
  if (marked === "utf-32") throw fileError(name, "The file is UTF-32. Save it as UTF-8");
  const known = (EITHER_ORDER.test(encoding ?? "") ? unmarkedUtf16(bytes) : undefined) ?? encoding;
  const chosen = marked ?? known ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  if (chosen === undefined && looksLikeEbcdic(bytes)) {
    throw fileError(
      name,
      "The file looks like EBCDIC. Name its code page with the encoding option, such as cp037",
    );
  }
  const used = chosen ?? "windows-1252";
  const whole = decodeAs(bytes, name, used);
  // DOS editors end a file with Ctrl-Z.
  const text = withoutFinalCtrlZ(whole);
  const form = { encoding: used, mark, ending: whole.slice(text.length) };
  if (looksBinary(text)) throw fileError(name, "The file is binary, not text");
  if (chosen !== undefined) return { file: { name, text, diagnostics: [] }, form };
  const span = { file: { name, text }, offset: firstInvalid(bytes), length: 1 };
  const message =
    "The file is not valid UTF-8, and was read as Windows-1252. If that is wrong, set the encoding option";
  return { file: { name, text, diagnostics: [diagnosticAt(span, "warning", message)] }, form };
}

function decodeAs(bytes: Uint8Array, name: string | undefined, encoding: string): string {
  const text = decoderFor(encoding)(bytes);
  if (text !== undefined) return text;
  const lacks = isPartlyKnown(encoding) ? ", or has characters that Node cannot read in it" : "";
  throw fileError(
    name,
    `The file is not valid ${encoding}${lacks}. Name its encoding with the encoding option`,
  );
}

function withoutFinalCtrlZ(text: string): string {
  let end = text.trimEnd().length;
  if (text[end - 1] !== "\x1a") return text;
  while (text[end - 1] === "\x1a") end--;
  return text.slice(0, end);
}

function share<T>(items: ArrayLike<T>, test: (item: T, index: number) => boolean): number {
  const sample = Array.from({ length: Math.min(items.length, 4096) }, (_, at) => items[at]);
  return sample.filter(test).length / sample.length;
}

/** In UTF-16, the ASCII characters that any source has are zeros on one side of each pair. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const [even, odd] = [0, 1].map((side) =>
    share(bytes, (byte, at) => byte === 0 && at % 2 === side),
  );
  if (
    bytes.length % 2 !== 0 ||
    Math.max(even, odd) < 0.1 ||
    Math.min(even, odd) > Math.max(even, odd) / 4
  ) {
    return undefined;
  }
  return odd > even ? "utf-16le" : "utf-16be";
}

function looksLikeEbcdic(bytes: Uint8Array): boolean {
  const page = codePage("037") ?? "";
  const isPlain = (byte: number): boolean => /[ -~\t\r\n\x85]/.test(page[byte]);
  return (
    !bytes.includes(0x20) &&
    share(bytes, isPlain) > 0.85 &&
    share(bytes, (byte) => byte > 0x7f || byte === 0x40) > 0.3
  );
}

/** A lone control character is better told of by the parser, which can point at it. */
function looksBinary(text: string): boolean {
  const controls = share(text, (character) => character < " " && !/\s/.test(character));
  return controls > 0.05 && (controls * Math.min(text.length, 4096) > 2 || text.startsWith("\0"));
}

function firstInvalid(bytes: Uint8Array): number {
  for (let at = 0; ; at++) {
    if (bytes[at] < 0x80) continue;
    const length = bytes[at] >= 0xf0 ? 4 : bytes[at] >= 0xe0 ? 3 : 2;
    if (!isUtf8(bytes.subarray(at, at + length))) return at;
    at += length - 1;
  }
}
