/** Where a record is in a data file, and its bytes. They are valid until the next chunk is taken. */
export interface Frame {
  readonly position: number;
  readonly bytes: Uint8Array;
}

/** The file cannot be cut into records from here on. */
export class FramingError extends Error {}

/** Cuts a stream into records: of one length, or each behind a record descriptor word. */
export class Framer {
  private rest: Uint8Array = new Uint8Array(0);
  /** The position in the file of the first byte of `rest`. */
  private position = 0;

  constructor(private readonly length: number | "rdw") {}

  *take(chunk: Uint8Array): Generator<Frame> {
    const data = this.rest.length === 0 ? chunk : Buffer.concat([this.rest, chunk]);
    const header = this.length === "rdw" ? 4 : 0;
    let at = 0;
    while (at + header <= data.length) {
      const length = this.length === "rdw" ? this.describedLength(data, at) : this.length;
      if (at + length > data.length) break;
      yield { position: this.position + at, bytes: data.subarray(at + header, at + length) };
      at += length;
    }
    this.rest = data.subarray(at);
    this.position += at;
  }

  /** What is left at the end of the file: nothing, or a record that was cut short. */
  end(): Frame | undefined {
    if (this.rest.length === 0) return undefined;
    if (this.length !== "rdw") return { position: this.position, bytes: this.rest };
    throw new FramingError(`The file ends inside the record that starts at byte ${this.position}`);
  }

  /** Two bytes of length, which counts the descriptor too, and two zeros. */
  private describedLength(data: Uint8Array, at: number): number {
    const length = (data[at] << 8) | data[at + 1];
    if (length >= 4 && data[at + 2] === 0 && data[at + 3] === 0) return length;
    const hex = Buffer.from(data.subarray(at, at + 4))
      .toString("hex")
      .toUpperCase();
    throw new FramingError(
      `X'${hex}' at byte ${this.position + at} is not a record descriptor word`,
    );
  }
}
