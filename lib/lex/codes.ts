// The generated lexer reads a text's character codes from a typed array. That is several times faster
// than `charCodeAt`, which finds out at each call how V8 has stored the string.

/** Follows the codes of a text. It is beyond ASCII, so a loop over ASCII characters needs no other bound. */
const END = 0xffff;

/** Arrays up to this length are kept for the next text, because making one takes as long as a short parse. */
const LONGEST_SPARE = 1 << 18;

/** Node's `Buffer` copies a string at once. It writes the low byte first, as most processors read it. */
const NativeBuffer =
  new Uint8Array(Uint16Array.of(1).buffer)[0] === 1
    ? (globalThis as Partial<typeof globalThis>).Buffer
    : undefined;

let spare: Codes | undefined;

/** The character codes of one text, until `release`. */
export class Codes {
  readonly array: Uint16Array;
  private readonly bytes: Buffer | undefined;

  private constructor(room: number) {
    this.array = new Uint16Array(room);
    this.bytes = NativeBuffer?.from(this.array.buffer);
  }

  static of(text: string): Codes {
    const { length } = text;
    const codes =
      spare && spare.array.length > length ? spare : new Codes(length + (length >> 3) + 1024);
    // A custom pattern may start another parse while this one is under way.
    spare = undefined;
    codes.write(text);
    return codes;
  }

  release(): void {
    // oxlint-disable-next-line no-this-alias
    if (this.array.length <= LONGEST_SPARE) spare = this;
  }

  write(text: string): void {
    const { array } = this;
    const { length } = text;
    if (this.bytes) this.bytes.write(text, 0, 2 * length, "utf16le");
    else for (let at = 0; at < length; at++) array[at] = text.charCodeAt(at);
    array[length] = END;
  }
}
