import { codePage } from "../../../lib/files/index.js";
import type { Piece, Token } from "../../../lib/index.js";

/** What a program's header says of its data. A copybook has no header, so each is also an option. */
export interface CobolSettings {
  /** DECIMAL-POINT IS COMMA. If a copybook is not told, `1,5` is one number where decimals fit. */
  readonly decimalComma?: boolean;
  /** CURRENCY SIGN: for each picture symbol, the text that it stands for, as in `{ $: "EUR " }`. */
  readonly currency?: Readonly<Record<string, string>>;
  /** NUMERIC SIGN IS TRAILING SEPARATE. */
  readonly separateSign?: boolean;
  /** LP: the bits of a pointer or an index. By default 32. */
  readonly lp?: 32 | 64;
  /** NSYMBOL: what PIC N means without a usage. By default `national`. */
  readonly nsymbol?: "national" | "dbcs";
  /** TRUNC: with `bin`, a binary item may use all its bits, whatever its picture says. */
  readonly trunc?: "std" | "opt" | "bin";
  /** APOST: the figurative constant QUOTE is an apostrophe. */
  readonly apost?: boolean;
}

/** The settings of one program, with those that only its header can give. */
export interface ProgramSettings extends CobolSettings {
  /** CODEPAGE: the default for its records. */
  readonly codePage?: string;
  /** The alphabet of PROGRAM COLLATING SEQUENCE. */
  readonly alphabet?: string;
  /** A compiler option, as written, that changes the layout in a way that no pass knows. */
  readonly unknownLayout?: string;
  /** The same for an option that only changes what the bytes mean. */
  readonly unknownValues?: string;
}

/** Stands where a line of compiler options was, until it is known which program they belong to. */
export interface SettingsPiece extends Piece {
  readonly settings?: ProgramSettings;
}

export function merged(base: ProgramSettings, more: ProgramSettings): ProgramSettings {
  const currency = more.currency && { ...base.currency, ...more.currency };
  return { ...base, ...more, ...(currency && { currency }) };
}

/** The characters of a literal. One in hexadecimal is taken as EBCDIC. */
export function charactersOf(literal: string): string {
  const text = literal.replace(/^\w*(['"])(.*)\1$/, "$2");
  if (!/^X['"]/i.test(literal)) return text;
  return text.replace(/../g, (pair) => codePage("1140")?.[parseInt(pair, 16)] ?? "?");
}

/** What one option of CBL, PROCESS or $SET says. `value` is what stands in its parentheses or quotes. */
export function settingOf(name: string, value: string): ProgramSettings | undefined {
  const word = value.trim().toUpperCase();
  const written = value === "" ? name : `${name}(${value})`;
  const [unknownLayout, unknownValues] = [{ unknownLayout: written }, { unknownValues: written }];
  switch (name) {
    case "LP":
    case "ADDR":
      return word === "64" ? { lp: 64 } : word === "32" ? { lp: 32 } : unknownLayout;
    case "P64":
      return { lp: 64 };
    case "NSYMBOL":
    case "NS":
      if (word === "DBCS") return { nsymbol: "dbcs" };
      return /^NAT(?:IONAL)?$/.test(word) ? { nsymbol: "national" } : unknownValues;
    case "TRUNC":
      return { trunc: word === "BIN" ? "bin" : word === "OPT" ? "opt" : "std" };
    case "NOTRUNC":
      return { trunc: "bin" };
    case "APOST":
    case "QUOTE":
    case "Q":
      return { apost: name === "APOST" };
    case "CURRENCY":
    case "CURR":
      return { currency: { [charactersOf(value.trim())]: charactersOf(value.trim()) } };
    case "CODEPAGE":
    case "CP":
      return { codePage: word === "1208" ? "utf-8" : word.replace(/^0+/, "") };
    case "BINARY":
    case "CHAR":
    case "CHARSET":
    case "FLOAT":
    case "UTF16":
      return /^(?:S390|BE|EBCDIC|HEX)$/.test(word) ? undefined : unknownValues;
    case "NOODOSLIDE":
      return unknownValues;
    case "COMP1":
    case "COMP-1":
    case "COMP-2":
      return word.startsWith("FLOAT") ? undefined : unknownLayout;
    case "COMP-6":
      return word === "2" ? undefined : unknownLayout;
    case "SIGN":
      if (/^(?:TRAILING-?)?SEPARATE$/.test(word)) return { separateSign: true };
      if (word === "TRAILING" || word === "INCLUDED") return { separateSign: false };
      if (word.startsWith("LEADING")) return unknownLayout;
      return /^(?:ASCII|MF|EBCDIC|IBM)$/.test(word) ? undefined : unknownValues;
    case "ALIGN":
      return /^8(?:\s|$)/.test(word) ? undefined : unknownLayout;
    case "NOIBMCOMP":
      return unknownLayout;
    default:
      return undefined;
  }
}

/** Passes see only a tree, so settings travel in it as a comment that takes no room in the source. */
export function settingsComment(settings: ProgramSettings): string {
  const json = JSON.stringify(settings);
  return json === "{}" ? "" : `*>${json}\n`;
}

/** The settings that one of these comments holds. */
export function settingsAmong(comments: readonly Token[]): ProgramSettings | undefined {
  const found = comments.find((each) => each.image.startsWith('*>{"') && each.text === "");
  return found && (JSON.parse(found.image.slice(2)) as ProgramSettings);
}
