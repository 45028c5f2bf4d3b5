import type { CobolCodePages, CobolField, CodecOptions } from "./types.js";

/** What is wrong with one field. It is no `Error`, whose stack would make trying REDEFINES slow. */
export class CobolFault {
  readonly field: CobolField;
  readonly offset: number;
  readonly problem: string;

  constructor(field: CobolField, offset: number, problem: string) {
    this.field = field;
    this.offset = offset;
    this.problem = problem;
  }
}

/** `IBM-037`, `cp37` and `37` all give `037`. */
export function cobolPageKey(name: unknown): string {
  return String(name)
    .toLowerCase()
    .replace(/^(?:cp|ibm)-?/, "")
    .padStart(3, "0");
}

const cobolBytesByPage = new Map<string, Map<string, number>>();

/** The bytes of one record, and how to take them. */
export class CobolBytes {
  readonly view: DataView;
  readonly options: CodecOptions;
  readonly page: string;
  readonly isEbcdic: boolean;
  readonly isLittle: boolean;
  /** How many bytes the variable tables so far have left unused. */
  shift = 0;
  /** By slot: each counter's value. */
  readonly counts: (number | undefined)[] = [];

  constructor(bytes: Uint8Array, pages: CobolCodePages, options: CodecOptions) {
    const name = options.codePage ?? "037";
    const page = pages[name] ?? pages[cobolPageKey(name)];
    if (typeof page !== "string") {
      throw new TypeError(
        `Unknown code page ${JSON.stringify(name)}. Choose ${Object.keys(pages).join(", ")}.`,
      );
    }
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.options = options;
    this.page = page;
    this.isEbcdic = page.charAt(0x40) === " ";
    this.isLittle = (options.nativeOrder ?? (this.isEbcdic ? "big" : "little")) === "little";
  }

  /** The same bytes at the same point, to be read with every alternative that fits. */
  withoutChoices(): CobolBytes {
    const options = { ...this.options, choose: undefined, codePage: "own" };
    const copy = new CobolBytes(this.slice(0, this.view.byteLength), { own: this.page }, options);
    copy.shift = this.shift;
    copy.counts.push(...this.counts);
    return copy;
  }

  /** The byte for a character in the code page, if it has one. */
  byteOf(character: string): number | undefined {
    let bytes = cobolBytesByPage.get(this.page);
    if (bytes === undefined) {
      bytes = new Map(Array.from(this.page, (each, byte) => [each, byte]));
      cobolBytesByPage.set(this.page, bytes);
    }
    return bytes.get(character);
  }

  slice(at: number, length: number): Uint8Array {
    return new Uint8Array(this.view.buffer, this.view.byteOffset + at, length);
  }

  hex(at: number, length: number): string {
    return Array.from(this.slice(at, length), (byte) => byte.toString(16).padStart(2, "0"))
      .join("")
      .toUpperCase();
  }

  fail(field: CobolField, at: number, problem: string): never {
    // oxlint-disable-next-line only-throw-error
    throw new CobolFault(field, at, problem);
  }
}
