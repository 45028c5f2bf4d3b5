type Binary = `BINARY-${"CHAR" | "SHORT" | "LONG" | "DOUBLE"}`;

export type Usage =
  | "DISPLAY"
  | "DISPLAY-1"
  | "NATIONAL"
  | "UTF-8"
  | "BINARY"
  | "COMP-5"
  | "PACKED-DECIMAL"
  | "COMP-1"
  | "COMP-2"
  | "INDEX"
  | "POINTER"
  | "POINTER-32"
  | "PROCEDURE-POINTER"
  | "FUNCTION-POINTER"
  | "OBJECT REFERENCE"
  | "PROGRAM-POINTER"
  | "COMP-6"
  | "COMP-X"
  | Binary
  | `${Binary} UNSIGNED`
  | `FLOAT-${"SHORT" | "LONG" | "EXTENDED" | "BINARY-128" | "DECIMAL-16" | "DECIMAL-34"}`;

const SYNONYMS: Readonly<Record<string, Usage>> = {
  COMP: "BINARY",
  "COMP-4": "BINARY",
  "COMP-3": "PACKED-DECIMAL",
  "COMP-N": "COMP-X",
  "BINARY-INT": "BINARY-LONG",
  "BINARY-LONG-LONG": "BINARY-DOUBLE",
  "BINARY-C-LONG": "BINARY-DOUBLE",
  "SIGNED-SHORT": "BINARY-SHORT",
  "SIGNED-INT": "BINARY-LONG",
  "SIGNED-LONG": "BINARY-DOUBLE",
  "UNSIGNED-SHORT": "BINARY-SHORT UNSIGNED",
  "UNSIGNED-INT": "BINARY-LONG UNSIGNED",
  "UNSIGNED-LONG": "BINARY-DOUBLE UNSIGNED",
  FLOAT: "FLOAT-SHORT",
  "FLOAT-BINARY-32": "FLOAT-SHORT",
  DOUBLE: "FLOAT-LONG",
  "FLOAT-BINARY-64": "FLOAT-LONG",
};

/** The usages that take no picture, with their bytes. An `address` has as many as LP says. */
export const FIXED_SIZES: Partial<Record<Usage, number | "address">> = {
  "COMP-1": 4,
  "COMP-2": 8,
  INDEX: "address",
  POINTER: "address",
  "POINTER-32": 4,
  "PROCEDURE-POINTER": 8,
  "FUNCTION-POINTER": "address",
  "PROGRAM-POINTER": "address",
  "OBJECT REFERENCE": "address",
  "BINARY-CHAR": 1,
  "BINARY-CHAR UNSIGNED": 1,
  "BINARY-SHORT": 2,
  "BINARY-SHORT UNSIGNED": 2,
  "BINARY-LONG": 4,
  "BINARY-LONG UNSIGNED": 4,
  "BINARY-DOUBLE": 8,
  "BINARY-DOUBLE UNSIGNED": 8,
  "FLOAT-SHORT": 4,
  "FLOAT-LONG": 8,
  "FLOAT-EXTENDED": 16,
  "FLOAT-BINARY-128": 16,
  "FLOAT-DECIMAL-16": 8,
  "FLOAT-DECIMAL-34": 16,
};

/** The one name of a usage, however it was written. */
export function usageNamed(written: string): Usage {
  const name = written.toUpperCase().replace("UTATIONAL", "").replace(/\s+/, " ");
  const [base] = name.split(/ (?:UN)?SIGNED$/);
  return `${SYNONYMS[base] ?? base}${name.endsWith(" UNSIGNED") ? " UNSIGNED" : ""}` as Usage;
}

/** Whether it stores the number that its picture describes in base two. */
export function isBinary(usage: Usage): boolean {
  return usage === "BINARY" || usage === "COMP-5" || usage === "COMP-X";
}
