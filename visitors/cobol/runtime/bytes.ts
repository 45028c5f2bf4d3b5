import type { CobolCodecOptions, CobolCodePages, CobolField } from "./types.js";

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
    .replace(/^(?:cp|ibm|windows)-?0*/, "")
    .replace(/^(?:utf8|1208)$/, "utf-8")
    .padStart(3, "0");
}

/** A code page, in the forms that are fast to use. */
export interface CobolPage {
  /** By byte: its character's code, or -1. */
  readonly codes: readonly number[];
  /** By character code: its byte, or -1. */
  readonly bytes: readonly number[];
  readonly isEbcdic: boolean;
  /** The tables then hold only ASCII. */
  readonly isUtf8: boolean;
  readonly space: number;
  readonly zero: number;
}

const cobolPagesByName = new Map<string, CobolPage>();

export function cobolPageNamed(name: string, pages: CobolCodePages): CobolPage {
  const known = cobolPagesByName.get(name);
  if (known !== undefined) return known;
  const characters = pages[cobolPageKey(name)];
  if (typeof characters !== "string") {
    throw new TypeError(
      `Unknown code page ${JSON.stringify(name)}. Choose ${Object.keys(pages).join(", ")}.`,
    );
  }
  const codes = Array.from({ length: 256 }, (_, byte) => characters.codePointAt(byte) ?? -1);
  const page = {
    codes,
    bytes: Array.from({ length: Math.max(...codes) + 1 }, (_, code) => codes.indexOf(code)),
    isEbcdic: characters.charAt(0x40) === " ",
    isUtf8: cobolPageKey(name) === "utf-8",
    space: characters.indexOf(" "),
    zero: characters.indexOf("0"),
  };
  cobolPagesByName.set(name, page);
  return page;
}

const cobolHexPairs = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).padStart(2, "0").toUpperCase(),
);

/** The bytes of one record, and how to take them. */
export class CobolBytes {
  readonly data: Uint8Array;
  readonly view: DataView;
  readonly options: CobolCodecOptions;
  readonly page: CobolPage;
  readonly isLittle: boolean;
  /** Where the record ends. Any bytes after that are spaces that make up for a short record. */
  end: number;
  /** Where the record ended in its file. While one is encoded, only `$filler` can tell. */
  cut = Infinity;
  /** How many bytes the variable tables so far have left unused. */
  shift = 0;
  /** By slot: each counter's value. */
  readonly counts: (number | undefined)[] = [];
  /** Where a lenient decoder notes what it has passed over. */
  faults: CobolFault[] | undefined = undefined;
  /** A number has been read that the encoder would write in another way, such as a minus zero. */
  hasUnusualNumber = false;
  /** The encoder reads back what it has written, and then wants every alternative that fits. */
  isWriting = false;
  /** While a record with `$filler` is encoded: 1 for each byte that has come from there. */
  kept: Uint8Array | undefined = undefined;
  /** If it is wanted, the start and then the end of each field that has been written. */
  spans: number[] | undefined = undefined;

  constructor(
    data: Uint8Array,
    page: CobolPage,
    options: CobolCodecOptions,
    view = new DataView(data.buffer, data.byteOffset, data.length),
  ) {
    this.data = data;
    this.view = view;
    this.options = options;
    this.page = page;
    this.isLittle = (options.nativeOrder ?? (page.isEbcdic ? "big" : "little")) === "little";
    this.end = data.length;
  }

  hex(at: number, length: number): string {
    let text = "";
    for (let index = at; index < at + length; index++)
      text += cobolHexPairs[this.view.getUint8(index)] ?? "";
    return text;
  }

  fail(field: CobolField, at: number, problem: string): never {
    // oxlint-disable-next-line only-throw-error
    throw new CobolFault(field, at, problem);
  }
}
