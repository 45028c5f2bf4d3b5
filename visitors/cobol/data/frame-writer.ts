import {
  BYTE_ORDER_MARK,
  CARRIAGE_RETURN,
  FramingError,
  lineEndsOf,
  type FrameDetails,
  type Framing,
} from "./framing.js";

export interface Style {
  /** The bytes that end a line. */
  readonly lineEnd: Uint8Array;
  /** A line or a described record is filled with spaces to this length. Else a line is trimmed. */
  readonly recordLength: number | undefined;
  /** The most bytes in a block, with its descriptor word. */
  readonly blockSize: number;
}

const LONGEST_RECORD = 0xffff;
/** A block with more bytes than this needs a descriptor of 31 bits. */
const SMALL_BLOCK = 0x7fff;

/** Puts records together into a file, as `Framer` takes them apart. */
export class FrameWriter {
  private data = new Uint8Array(1 << 18);
  private size = 0;
  /** The index of the descriptor of the open block, and what `$frame` has said of it. */
  private block: { start: number; bits: FrameDetails["block"] } | undefined;

  constructor(
    private readonly framing: Framing,
    private readonly style: Style,
  ) {}

  /** The bytes that wait to be taken. */
  get pending(): number {
    return this.block?.start ?? this.size;
  }

  /** `isExact` says that the record has the length that it was read with. It adds all or nothing. */
  add(bytes: Uint8Array, isExact: boolean, details: FrameDetails = {}): void {
    const { kind, page } = this.framing;
    const wanted =
      kind === "fixed" ? this.framing.length : isExact ? undefined : this.style.recordLength;
    let used = bytes.length;
    const least = wanted ?? (kind === "lines" && !isExact ? 0 : used);
    while (used > least && bytes[used - 1] === page.space) used--;
    if (wanted !== undefined && used > wanted)
      throw new FramingError(`The record has ${used} bytes, and --record-length is ${wanted}`);
    const length = wanted ?? used;
    const end = kind === "lines" ? this.lineEndFor(bytes, used, details) : undefined;
    if (kind === "rdw" || kind === "bdw") this.describe(length, details);
    else if (details.mark) this.append(BYTE_ORDER_MARK);
    this.append(used === bytes.length ? bytes : bytes.subarray(0, used));
    if (length > used) {
      const start = this.reserve(length - used);
      this.data.fill(page.space, start, this.size);
    }
    if (end) this.append(end);
  }

  /** The finished bytes. The last call also closes the open block. */
  take(isLast: boolean): Uint8Array {
    if (isLast) this.closeBlock();
    const { pending } = this;
    const taken = this.data.slice(0, pending);
    this.data.copyWithin(0, pending, this.size);
    this.size -= pending;
    if (this.block) this.block.start = 0;
    return taken;
  }

  private lineEndFor(bytes: Uint8Array, used: number, details: FrameDetails): Uint8Array {
    const end = details.end === undefined ? this.style.lineEnd : Buffer.from(details.end, "hex");
    const breaks = lineEndsOf(this.framing.page).findLast((byte) => end.at(-1) === byte);
    const isTorn =
      (breaks !== undefined && bytes.includes(breaks)) ||
      (bytes[used - 1] === CARRIAGE_RETURN && end.length === 1);
    if (isTorn) throw new FramingError("The record holds a byte that would end its line");
    return end;
  }

  private describe(length: number, { block, late }: FrameDetails): void {
    const { kind, excludesHeader, maxRecordSize } = this.framing;
    if (length + (excludesHeader ? 0 : 4) > LONGEST_RECORD)
      throw new FramingError(`The record has ${length} bytes, too many for a descriptor word`);
    if (kind === "bdw") {
      const { blockSize } = this.style;
      const limitFor = (bits: FrameDetails["block"]): number =>
        bits === 31 ? maxRecordSize : bits === 15 ? SMALL_BLOCK : blockSize;
      const open = this.block;
      if (!open || block || this.size - open.start + 4 + length > limitFor(open.bits)) {
        if (8 + length > limitFor(block))
          throw new FramingError(
            `The record has ${length} bytes, too many for --block-size ${blockSize}`,
          );
        this.closeBlock();
        this.block = { start: this.reserve(4), bits: block };
      }
    }
    this.writeWord(this.reserve(4), length, late === true);
  }

  private closeBlock(): void {
    if (this.block === undefined) return;
    const { start, bits } = this.block;
    const length = this.size - start - 4;
    const described = length + (this.framing.excludesHeader ? 0 : 4);
    if (bits === 31 || (described > SMALL_BLOCK && !this.framing.isLittleEndian))
      new DataView(this.data.buffer).setUint32(start, 2 ** 31 + described);
    else this.writeWord(start, length, false);
    this.block = undefined;
  }

  private writeWord(at: number, length: number, isLate: boolean): void {
    const { excludesHeader, isLittleEndian } = this.framing;
    const value = length + (excludesHeader ? 0 : 4);
    const first = at + (isLate ? 2 : 0);
    this.data.fill(0, at, at + 4);
    this.data[first] = isLittleEndian ? value : value >> 8;
    this.data[first + 1] = isLittleEndian ? value >> 8 : value;
  }

  private append(bytes: ArrayLike<number>): void {
    const start = this.reserve(bytes.length);
    this.data.set(bytes, start);
  }

  /** Makes room for some bytes at the end, and gives their index. */
  private reserve(count: number): number {
    if (this.size + count > this.data.length) {
      const larger = new Uint8Array(2 * (this.size + count));
      larger.set(this.data.subarray(0, this.size));
      this.data = larger;
    }
    this.size += count;
    return this.size - count;
  }
}
