import type { CobolOptions } from "../../grammars/cobol/index.js";
import { DefinitionError, type Flag, type Flags } from "../../lib/index.js";
import { CobcLayout, GnuCobolLayout } from "./gnucobol-layout.js";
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
    description: "whose layout rules: IBM's (the default), those of cobc -std=ibm, or plain cobc's",
    choices: ["ibm", "gnucobol", "cobc"],
  },
  {
    syntax: "-D, --define <name=value>",
    description: "a compilation variable or a constant",
    repeats: true,
  },
  { syntax: "--debugging", description: "as WITH DEBUGGING MODE: debugging lines are code" },
  { syntax: "--decimal-comma", description: "as DECIMAL-POINT IS COMMA" },
  {
    syntax: "--currency <sign[=symbol]>",
    description: "as CURRENCY SIGN, with its PICTURE SYMBOL",
    repeats: true,
  },
  { syntax: "--separate-sign", description: "as NUMERIC SIGN IS TRAILING SEPARATE" },
  { syntax: "--lp <bits>", description: "as the option LP (default: 32)", choices: ["32", "64"] },
  {
    syntax: "--nsymbol <usage>",
    description: "as the option NSYMBOL (default: national)",
    choices: ["national", "dbcs"],
  },
  { syntax: "--trunc <mode>", description: "as the option TRUNC", choices: ["std", "opt", "bin"] },
  { syntax: "--apost", description: "as the option APOST: QUOTE is an apostrophe" },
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
    define: variablesOf(flags),
    debugging: flags.debugging === true,
    decimalComma: flags.decimalComma === true || undefined,
    currency: flags.currency
      ? Object.fromEntries(strings(flags.currency).map(currencyOf))
      : undefined,
    separateSign: flags.separateSign === true || undefined,
    lp: flags.lp === "64" ? 64 : undefined,
    nsymbol: flags.nsymbol as CobolOptions["nsymbol"],
    trunc: flags.trunc as CobolOptions["trunc"],
    apost: flags.apost === true || undefined,
  };
}

/** GnuCOBOL sets two variables of its own that describe the machine. */
function variablesOf({ define, compiler = "ibm" }: Flags): Record<string, string> {
  const pairs = [...(compiler === "ibm" ? [] : ["P64", "LITTLE-ENDIAN"]), ...strings(define)];
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, value = "1"] = /^([\w-]+)(?:=(.*))?$/.exec(pair) ?? [];
      if (name === undefined) throw new DefinitionError(`-D takes NAME=VALUE, not ${pair}.`);
      return [name, value];
    }),
  );
}

function currencyOf(flag: string): [symbol: string, sign: string] {
  const [, sign = flag, symbol = flag] = /^(.+)=(.)$/.exec(flag) ?? [];
  if (/^[^\dA-EGNPRSUVXZ\s+\-,.*/;()'"=]$/i.test(symbol)) return [symbol, sign];
  throw new DefinitionError(
    `--currency takes one character that means nothing else in a picture, or SIGN=SYMBOL as in EUR=$, not ${flag}.`,
  );
}

export function layoutFor(flags: Flags): Layout {
  if (flags.compiler === "cobc") return new CobcLayout();
  return flags.compiler === "gnucobol" ? new GnuCobolLayout() : new Layout();
}
