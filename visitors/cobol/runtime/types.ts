// The files of this folder are the codec. They run here, and are also copied as text into every
// generated module, so they import only each other and use nothing beyond ES2020.

export interface CodecOptions {
  /** 037 (the default), 273, 500, 1047 or 1140 for EBCDIC; ascii, latin1 or 1252. */
  readonly codePage?: string;
  /** COMP-1 and COMP-2. By default `hex` with an EBCDIC code page, else `ieee`. */
  readonly floats?: "hex" | "ieee";
  /** COMP-5, pointers and IEEE floats. By default `big` with an EBCDIC code page, else `little`. */
  readonly nativeOrder?: "big" | "little";
  /** How to write a zoned sign outside EBCDIC: `p` to `y` (the default), or `{`, `A`... Both are read. */
  readonly asciiSign?: "zone" | "overpunch";
  /**
   * Which REDEFINES to decode, by COBOL name: a list, or a function of the alternatives and the
   * record so far. Where it names none, every alternative that fits the bytes is decoded.
   */
  readonly choose?:
    | readonly string[]
    | ((
        alternatives: readonly string[],
        record: Readonly<Record<string, unknown>>,
      ) => string | undefined)
    | undefined;
  /** The values of DEPENDING ON counters that are not in the record, by COBOL name. */
  readonly counts?: Readonly<Record<string, number>>;
  /** False keeps the items after a variable table where they are when it is full. */
  readonly slide?: boolean;
  /** The largest record to work on, in bytes. By default 16 MiB. */
  readonly maxRecordSize?: number;
}

/** Bytes that are no valid record, or a value that does not fit its field. */
export class RecordError extends Error {
  override readonly name: string = "RecordError";
  readonly record: string;
  readonly field: string;
  /** From 0, within the record. */
  readonly offset: number;

  constructor(record: string, field: string, offset: number, problem: string) {
    super(`Record ${record}, field ${field} at offset ${offset}: ${problem}`);
    this.record = record;
    this.field = field;
    this.offset = offset;
  }
}

/** A literal. `all` repeats it to fill the field. */
export interface CobolConstant {
  readonly text?: string;
  readonly hex?: string;
  readonly number?: string;
  readonly all?: boolean;
}

export interface CobolRange {
  readonly from: CobolConstant;
  readonly through?: CobolConstant;
}

export interface CobolTable {
  readonly min: number;
  readonly max: number;
  /** The COBOL name of its DEPENDING ON counter. */
  readonly counter?: string;
  /** The `slot` of that counter, if it is in the record. */
  readonly slot?: number;
  /** Nothing follows it, so without a counter the record's length tells how full it is. */
  readonly isLast?: boolean;
}

/** How one item is stored. A `choice` is storage that its fields share through REDEFINES. */
export interface CobolField {
  readonly type: "text" | "hex" | "zoned" | "packed" | "binary" | "float" | "group" | "choice";
  readonly name: string;
  /** Its property. A FILLER has none, and the fields of a group without one join its parent's. */
  readonly key?: string;
  readonly offset: number;
  readonly length: number;
  readonly table?: CobolTable;
  readonly fields?: readonly CobolField[];
  /** For a counter, where its value is kept until its table is reached. */
  readonly slot?: number;
  /** A FILLER's VALUE. */
  readonly initial?: CobolConstant;
  readonly charset?: "national" | "utf-8";
  readonly justified?: boolean;
  /** A binary field without this may use all its bits. */
  readonly digits?: number;
  readonly scale?: number;
  readonly signed?: boolean;
  readonly leading?: boolean;
  readonly separate?: boolean;
  readonly blankWhenZero?: boolean;
  /** In the machine's own byte order. */
  readonly native?: boolean;
  /** Its value is a decimal string, because a double could not hold every one exactly. */
  readonly exact?: boolean;
}

/** The characters of each code page, indexed by byte. */
export type CobolCodePages = Readonly<Record<string, string>>;
