import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, listOf } from "../diagnostics/wording.js";

export interface FormatOptions {
  /** The columns that a line should fit in. By default 80. */
  readonly width?: number | undefined;
  /** The columns of one step of indentation. By default 2. */
  readonly indent?: number | undefined;
  /** Writes each step as a tab. */
  readonly tabs?: boolean | undefined;
  /** By default "lf". With "keep" it is the first line end of the source. */
  readonly lineEnd?: "lf" | "crlf" | "keep" | undefined;
}

export type Settings = {
  readonly [Name in keyof FormatOptions]-?: NonNullable<FormatOptions[Name]>;
};

export const DEFAULTS: Settings = { width: 80, indent: 2, tabs: false, lineEnd: "lf" };

const CHECKS: Record<string, readonly [expected: string, test: (value: unknown) => boolean]> = {
  width: ["a number from 1", (value) => typeof value === "number" && value >= 1],
  indent: ["a whole number", (value) => Number.isInteger(value) && Number(value) >= 0],
  tabs: ["true or false", (value) => typeof value === "boolean"],
  lineEnd: ['"lf", "crlf" or "keep"', (value) => ["lf", "crlf", "keep"].includes(value as string)],
};

/** Checks some options, and puts them over `base`. */
export function settingsOf(base: Settings, options: FormatOptions): Settings {
  if (typeof options !== "object" || options === null)
    throw new DefinitionError(`A Formatter needs options, but got ${describeValue(options)}.`);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(CHECKS, name)) {
      const known = listOf(Object.keys(CHECKS), "and");
      throw new DefinitionError(`A Formatter has no option ${name}. It has ${known}.`);
    }
    const [expected, test] = CHECKS[name];
    if (!test(value))
      throw new DefinitionError(`${name} must be ${expected}, but is ${describeValue(value)}.`);
  }
  return { ...base, ...Object.fromEntries(given) };
}
