// Turns text back into the bytes of a file. Node has no encoder but for Unicode, so the others are
// worked out from their decoders.
import { Buffer } from "node:buffer";
import { ParseError } from "../diagnostics/errors.js";
import { describeCharacter } from "../diagnostics/wording.js";
import { decode, decodeKeepingForm, fileError } from "./decode.js";
import { decoderFor, nameOf, type Decoder } from "./encodings.js";

/** The bytes for a new text, in the form of the old ones. They are sure to be read as that text. */
export function encodeLike(
  old: Uint8Array,
  text: string,
  name: string,
  option: string | undefined,
): Uint8Array {
  const { encoding, mark, ending } = decodeKeepingForm(old, name, option).form;
  const refuse = (problem: string): never => {
    throw fileError(name, `The file is left as it is, because its new text ${problem} ${encoding}`);
  };
  const body =
    asUnicode(text + ending, nameOf(encoding)) ??
    byTable(text + ending, decoderFor(encoding), old, (character) =>
      refuse(`has ${describeCharacter(character)}, which cannot be written in`),
    );
  const bytes = Buffer.concat([Buffer.from(mark), body]);
  try {
    if (decode(bytes, name, option).text === text) return bytes;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return refuse("would not be read back the same from");
}

function asUnicode(text: string, encoding: string): Uint8Array | undefined {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  return encoding === "utf-16be" ? Buffer.from(text, "utf16le").swap16() : undefined;
}

function byTable(
  text: string,
  decoder: Decoder,
  old: Uint8Array,
  refuse: (character: string) => never,
): Uint8Array {
  // Where a character has two spellings, as EBCDIC's line end has, the file's own comes first.
  const spellings = spellingsIn(old, decoder);
  const untried = shortSequences();
  const bytes: number[] = [];
  for (const character of text) {
    let spelling = spellings.get(character);
    while (spelling === undefined) {
      const sequence = untried.next().value ?? refuse(character);
      const decoded = decoder(sequence);
      if (decoded && !spellings.has(decoded)) spellings.set(decoded, sequence);
      spelling = spellings.get(character);
    }
    for (const byte of spelling) bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}

/** The first spelling of each character of a file. No encoding takes more than four bytes for one. */
function spellingsIn(bytes: Uint8Array, decoder: Decoder): Map<string, Uint8Array> {
  const spellings = new Map<string, Uint8Array>();
  const isWhole = new Map<number, boolean>();
  for (let start = 0, end = 1, key = 1; end <= bytes.length; end++) {
    key = key * 256 + bytes[end - 1];
    if (!isWhole.has(key)) {
      const sequence = bytes.subarray(start, end);
      const decoded = decoder(sequence);
      isWhole.set(key, decoded !== undefined);
      if (decoded && !spellings.has(decoded)) spellings.set(decoded, sequence);
    }
    if (isWhole.get(key) || end - start === 4) [start, key] = [end, 1];
  }
  return spellings;
}

function* shortSequences(): Generator<Uint8Array, undefined> {
  for (let byte = 0; byte < 0x100; byte++) yield Uint8Array.of(byte);
  for (let lead = 0x81; lead < 0xff; lead++)
    for (let trail = 0x40; trail < 0xff; trail++) yield Uint8Array.of(lead, trail);
}
