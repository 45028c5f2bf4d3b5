import type { CobolPage } from "../runtime/bytes.js";

export const FRAMINGS = ["fixed", "lines", "variable", "rdw", "bdw"] as const;

/** How the records of a file are kept apart. */
export interface Framing {
  readonly kind: (typeof FRAMINGS)[number];
  /** The bytes of a fixed record, and the most that a variable one has. */
  readonly length: number;
  /** The length in a descriptor word does not count the word itself. */
  readonly excludesHeader: boolean;
  readonly isLittleEndian: boolean;
  readonly page: CobolPage;
  readonly maxRecordSize: number;
  /** For `variable`: the length of the record that some bytes start with, or why it has none. */
  measure(bytes: Uint8Array): number | string;
}

/** What is unusual around a record. It is the property `$frame`, from which `encode` restores it. */
export interface FrameDetails {
  /** A byte order mark comes before it. */
  mark?: true;
  /** What ends its line, in hexadecimal digits. */
  end?: string;
  /** It starts a block, whose descriptor has 15 or 31 bits of length. */
  block?: 15 | 31;
  /** Its descriptor word has the length in its second half. */
  late?: true;
}

/** Where a record is in a data file, and its bytes. They are valid until the next chunk is taken. */
export interface Frame {
  readonly position: number;
  readonly bytes: Uint8Array;
  readonly details?: FrameDetails;
  /** The end of the file has cut a fixed record short. */
  readonly isCut?: boolean;
}

/** The file cannot be cut into records from here on. */
export class FramingError extends Error {}

export const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
export const CARRIAGE_RETURN = 0x0d;
const CONTROL_Z = 0x1a;

/** The bytes that can end a line. The first is the usual one. */
export function lineEndsOf({ isEbcdic }: CobolPage): readonly [number, number] {
  return isEbcdic ? [0x15, 0x25] : [0x0a, CARRIAGE_RETURN];
}

function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex").toUpperCase();
}

/** Cuts a stream into records. */
export class Framer {
  private data: Uint8Array = new Uint8Array(0);
  /** The index in `data` of the first byte that is not used up. */
  private at = 0;
  /** The position in the file of the first byte of `data`. */
  private start = 0;
  private isLast = false;
  private details: FrameDetails | undefined;
  private lineEnd: number | undefined;
  /** The bytes of the current block that have not been read. */
  private blockRest = 0;

  constructor(private readonly framing: Framing) {}

  /** The records that a chunk completes. The first chunk must be the whole file or a good part. */
  *take(chunk: Uint8Array, isLast: boolean): Generator<Frame> {
    const { kind, page } = this.framing;
    const rest = this.data.subarray(this.at);
    const data = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    this.start += this.at;
    // The parts of a plain array are made faster than those of a Buffer.
    this.data = new Uint8Array(data.buffer, data.byteOffset, data.length);
    [this.at, this.isLast] = [0, isLast];
    const isText = page.isUtf8 || (kind === "lines" && !page.isEbcdic);
    if (this.start === 0 && isText && BYTE_ORDER_MARK.every((byte, at) => data[at] === byte))
      [this.at, this.details] = [BYTE_ORDER_MARK.length, { mark: true }];
    while (this.at < this.data.length) {
      const frame = this.next();
      if (frame === undefined) break;
      yield frame;
    }
    if (isLast && (this.at < this.data.length || this.blockRest > 0)) {
      const what = this.at < this.data.length ? "the record that starts" : "a block,";
      throw new FramingError(`The file ends inside ${what} at byte ${this.start + this.at}`);
    }
  }

  private next(): Frame | undefined {
    const { kind, length } = this.framing;
    const left = this.data.length - this.at;
    if (kind === "lines") return this.line();
    if (kind === "rdw" || kind === "bdw") return this.described();
    if (left < length && !this.isLast) return undefined;
    if (kind === "fixed")
      return left < length ? { ...this.cut(0, left, 0), isCut: true } : this.cut(0, length, 0);
    const used = this.framing.measure(this.data.subarray(this.at, this.at + length));
    if (typeof used === "number") return used <= left ? this.cut(0, used, 0) : undefined;
    throw new FramingError(
      `The length of the record at byte ${this.start + this.at} is unknown, so nothing after it can be read. ${used}`,
    );
  }

  /** Takes a record that has some bytes of framing before and after it. */
  private cut(before: number, length: number, after: number): Frame {
    const { at, details } = this;
    this.at += before + length + after;
    this.details = undefined;
    const bytes = this.data.subarray(at + before, at + before + length);
    return { position: this.start + at, bytes, details };
  }

  private line(): Frame | undefined {
    const { data, at, isLast } = this;
    const { page, maxRecordSize } = this.framing;
    const [usual, other] = lineEndsOf(page);
    this.lineEnd ??= data.includes(usual) || !data.includes(other) ? usual : other;
    const found = data.indexOf(this.lineEnd, at);
    if ((found < 0 ? data.length : found) - at > maxRecordSize) {
      throw new FramingError(
        `The line at byte ${this.start + at} is longer than ${maxRecordSize} bytes (limit maxRecordSize)`,
      );
    }
    // DOS ends a file with Ctrl-Z, and the byte after a line may turn out to be that.
    if (!isLast && (found < 0 || found + 2 >= data.length)) return undefined;
    let next = found < 0 ? data.length : found + 1;
    let end = found < 0 ? next : found;
    if (found > at && data[found - 1] === CARRIAGE_RETURN) end--;
    if (isLast && next >= data.length - 1 && data.at(-1) === CONTROL_Z)
      [end, next] = [Math.min(end, data.length - 1), data.length];
    if (next !== end + 1 || data[end] !== usual) {
      const isDos = next === end + 2 && data[end] === CARRIAGE_RETURN && data[end + 1] === 0x0a;
      this.details = { ...this.details, end: isDos ? "0D0A" : hexOf(data.subarray(end, next)) };
    }
    return this.cut(0, end - at, next - end);
  }

  private described(): Frame | undefined {
    const { data } = this;
    const isBlocked = this.framing.kind === "bdw";
    while (isBlocked && this.blockRest === 0) {
      if (this.at + 4 > data.length) return undefined;
      this.startBlock();
    }
    if (this.at + 4 > data.length) return undefined;
    const length = this.describedLength("record");
    if (isBlocked && 4 + length > this.blockRest)
      throw new FramingError(
        `The record at byte ${this.start + this.at} goes past the end of its block`,
      );
    if (this.at + 4 + length > data.length) return undefined;
    if (isBlocked) this.blockRest -= 4 + length;
    if (this.half(2) !== 0) this.details = { ...this.details, late: true };
    return this.cut(4, length, 0);
  }

  /** A large block has the first bit of its descriptor set, and its length in the other 31. */
  private startBlock(): void {
    const { excludesHeader, isLittleEndian } = this.framing;
    const large = (this.half(0) - 0x8000) * 0x10000 + this.half(2) - (excludesHeader ? 0 : 4);
    const isLarge = !isLittleEndian && large >= 0;
    this.blockRest = isLarge ? large : this.describedLength("block");
    this.details = { block: isLarge ? 31 : 15 };
    this.at += 4;
  }

  /** The bytes after a descriptor word. One half of the word has the length, and the other is zero. */
  private describedLength(what: "record" | "block"): number {
    const [first, second] = [this.half(0), this.half(2)];
    const length = first + second - (this.framing.excludesHeader ? 0 : 4);
    if (length >= 0 && (first === 0 || second === 0)) return length;
    const word = this.data.subarray(this.at, this.at + 4);
    const isSegment = what === "record" && word[2] >= 1 && word[2] <= 3 && word[3] === 0;
    throw new FramingError(
      `X'${hexOf(word)}' at byte ${this.start + this.at} is not a ${what} descriptor word` +
        (isSegment ? ". It may start a segment of a spanned record, which cannot be read" : ""),
    );
  }

  private half(offset: number): number {
    const [first, second] = [this.data[this.at + offset], this.data[this.at + offset + 1]];
    return this.framing.isLittleEndian ? first | (second << 8) : (first << 8) | second;
  }
}
