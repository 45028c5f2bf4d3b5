// Text encodings as the WHATWG Encoding Standard has them, and the EBCDIC code pages. Node's
// `TextDecoder` uses ICU's tables, which differ from the standard's in the places listed here.
import { Buffer } from "node:buffer";
import { DefinitionError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import { changed, codePage, LATIN1 } from "./code-pages.js";

/** Gives the text of some bytes, or nothing if any of them cannot be read. */
export type Decoder = (bytes: Uint8Array) => string | undefined;

/** In a table of characters by byte, marks a byte that has none. */
const NONE = "\ufffd";

/** The one-byte encodings that Node lacks or gets wholly wrong. */
const TABLES: ReadonlyMap<string, string | undefined> = new Map([
  ["windows-1252", codePage("1252")],
  [
    "iso-8859-16",
    `${LATIN1.slice(0, 0xa1)}ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸż` +
      "ÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ",
  ],
  [
    "x-user-defined",
    LATIN1.replace(/[\x80-\xff]/g, (high) => String.fromCharCode(0xf700 + high.charCodeAt(0))),
  ],
]);

/** For one-byte encodings, the bytes to which Node gives another character than the standard. */
const CORRECTIONS = new Map<string, Readonly<Record<number, string>>>([
  ["ibm866", { 0x1a: "\x1a", 0x1c: "\x1c", 0x7f: "\x7f" }],
  ["koi8-u", { 0xae: "ў", 0xbe: "Ў" }],
  ["windows-874", unassigned(0xdb, 0xdc, 0xdd, 0xde, 0xfc, 0xfd, 0xfe, 0xff)],
  ["windows-1253", unassigned(0xaa)],
  ["windows-1255", { 0xca: "\u05ba" }],
]);

function unassigned(...bytes: number[]): Record<number, string> {
  return Object.fromEntries(bytes.map((byte) => [byte, NONE]));
}

/**
 * Whether Node lacks extensions of an encoding, such as Hong Kong's characters in Big5 and Windows'
 * syllables in EUC-KR. It gives C1 controls or private characters for them, which these never have.
 */
export function isPartlyKnown(label: string): boolean {
  return ["big5", "euc-jp", "euc-kr"].includes(nameOf(label));
}

/** The decoder for any label of an encoding, in any case and with any space around it. */
export function decoderFor(label: string): Decoder {
  const name = nameOf(label);
  const table = TABLES.get(name) ?? codePage(name) ?? correctedTable(name);
  // EBCDIC, whose space is 0x40, ends lines with U+0085.
  if (table) return byTable(table[0x40] === " " ? table.replace("\x85", "\n") : table);
  // The standard reads GBK with the decoder of its successor.
  const decode = byNode(name === "gbk" ? "gb18030" : name);
  return (bytes) => {
    const text = decode(bytes);
    if (text === undefined) return undefined;
    if (isPartlyKnown(name) && /[\x80-\x9f\ue000-\uf8ff]/.test(text)) return undefined;
    // ICU has another shaded block for the bytes F9 FE.
    if (name === "big5") return text.replaceAll("\u2593", "\uffed");
    return name === "shift_jis" ? withAsciiControls(text, decode) : text;
  };
}

/** The standard's name for an encoding, or the label itself if it is of another code page. */
export function nameOf(label: string): string {
  const key = label.trim().toLowerCase();
  try {
    return TABLES.has(key) ? key : new TextDecoder(key).encoding;
  } catch {
    if (codePage(key) !== undefined) return key;
    throw new DefinitionError(
      `Unknown encoding ${quote(label)}. Try utf-8, utf-16le, utf-16be, windows-1252, or for ` +
        "EBCDIC cp037, cp273, cp500, cp1047 or cp1140 to cp1149.",
    );
  }
}

function byNode(name: string): Decoder {
  return (bytes) => {
    try {
      return new TextDecoder(name, { fatal: true }).decode(bytes);
    } catch {
      return undefined;
    }
  };
}

function byTable(table: string): Decoder {
  return (bytes) => {
    const units = Buffer.allocUnsafe(bytes.length * 2);
    for (let at = 0; at < bytes.length; at++)
      units.writeUInt16LE(table.charCodeAt(bytes[at]), at * 2);
    const text = units.toString("utf16le");
    return text.includes(NONE) ? undefined : text;
  };
}

function correctedTable(name: string): string | undefined {
  const corrections = CORRECTIONS.get(name);
  if (corrections === undefined) return undefined;
  return changed(new TextDecoder(name).decode(Buffer.from(LATIN1, "latin1")), corrections);
}

/** ICU swaps three ASCII controls in Shift JIS, among them the Ctrl-Z that ends a DOS file. */
function withAsciiControls(text: string, decode: Decoder): string {
  const controls = "\x1a\x1c\x7f";
  const swapped = decode(Buffer.from(controls)) ?? controls;
  return text.replace(new RegExp(`[${controls}]`, "g"), (each) => controls[swapped.indexOf(each)]);
}
