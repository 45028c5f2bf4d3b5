import type { CobolOptions } from "../../grammars/cobol/index.js";
import { DefinitionError, type Flag, type Flags } from "../../lib/index.js";
import { GnuCobolLayout } from "./gnucobol-layout.js";
import { Layout } from "./layout.js";

export const FLAGS: readonly Flag[] = [
  { syntax: "-I, --include <dir>", description: "a folder of COPY members", repeats: true },
  {
    syntax: "--format <format>",
    description: "the source format (default: detected)",
    choices: ["fixed", "free"],
  },
  {
    syntax: "--compiler <name>",
    description: "whose layout rules (default: ibm)",
    choices: ["ibm", "gnucobol"],
  },
  {
    syntax: "--max-copy-length <n>",
    description: "characters that COPY may add (default: 20000000)",
  },
];

export function strings(value: Flags[string]): readonly string[] {
  return typeof value === "object" ? value : [];
}

export function numberFlag(flags: Flags, name: string): number | undefined {
  const value = flags[name];
  if (value === undefined) return undefined;
  if (/^[1-9]\d*$/.test(String(value))) return Number(value);
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw new DefinitionError(`--${flag} takes a whole number, not ${String(value)}.`);
}

export function parseOptions(flags: Flags): CobolOptions {
  return {
    include: strings(flags.include),
    format: flags.format === "fixed" || flags.format === "free" ? flags.format : undefined,
    maxCopyLength: numberFlag(flags, "maxCopyLength"),
  };
}

export function layoutFor(flags: Flags): Layout {
  return flags.compiler === "gnucobol" ? new GnuCobolLayout() : new Layout();
}
