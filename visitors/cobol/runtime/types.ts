// The files of this folder are the codec. They run here, and are also copied as text into every
// generated module, so they import only each other and use nothing beyond ES2020.

export interface CodecOptions {
  /** 037 (the default), 273, 500, 1047 or 1140 to 1149 for EBCDIC; ascii, latin1, 1252 or utf-8. */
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
  /** Whether the items after a variable table move up when it is not full. By default as compiled. */
  readonly slide?: boolean;
  /** Takes low-values off text as well as spaces. */
  readonly trimLowValues?: boolean;
  /** Reads a short record as if spaces followed, and ignores what follows a long one. */
  readonly pad?: boolean;
  /** Decodes into the property `$filler` whatever else the encoder needs to give the same bytes. */
  readonly keepFiller?: boolean;
  /** The largest record to work on, in bytes. By default 16 MiB. */
  readonly maxRecordSize?: number;
}

export interface CobolLenience {
  /** A field that is blank or invalid is `null`, and a function here is told of each. */
  readonly lenient: true | ((problem: CobolProblem) => void);
}

export interface CobolProblem {
  readonly field: string;
  /** From 0, within the record. */
  readonly offset: number;
  readonly problem: string;
}

/** A record as a lenient decoder gives it. */
export type CobolLenient<Value> = Value extends object
  ? { [Key in keyof Value]: CobolLenient<Value[Key]> | null }
  : Value;

/** Hexadecimal digits by their offset, and the record's length if its values do not imply it. */
export interface CobolFiller {
  [offset: number]: string;
  length?: number;
}

/** The options for everyone, and those that only the commands for data files use. */
export interface CobolCodecOptions extends CodecOptions {
  readonly lenient?: CobolLenience["lenient"];
  /** The alternatives of a choice to try, given how far the enclosing occurrences have moved it. */
  readonly select?: (
    bytes: CobolBytesSoFar,
    choice: CobolField,
    base: number,
  ) => readonly CobolField[] | undefined;
  /** The encoder refuses a property that is no field. */
  readonly isStrict?: boolean;
  /** The encoder may write each record over the last, which saves much time. */
  readonly reusesBytes?: boolean;
  /** Is told of each sign that is read in another convention than `asciiSign` would write. */
  readonly onOtherSign?: ((kind: "zone" | "overpunch", field: CobolField) => void) | undefined;
}

export interface CobolBytesSoFar {
  readonly data: Uint8Array;
  /** How many bytes the variable tables so far have left unused. */
  readonly shift: number;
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
  /** Unless the option `slide` is true, what follows it stays where it is when it is full. */
  readonly keepsRoom?: boolean;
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
  /** A packed field with no half-byte for a sign. */
  readonly signless?: boolean;
  /** A float that is never hexadecimal. */
  readonly ieee?: boolean;
  /** For a record, the code page that its program was compiled for. */
  readonly codePage?: string;
  /** In the machine's own byte order. */
  readonly native?: boolean;
  /** Its value is a decimal string, because a double could not hold every one exactly. */
  readonly exact?: boolean;
}

/** The characters of each code page, indexed by byte. */
export type CobolCodePages = Readonly<Record<string, string>>;
