import { DefinitionError, type Flag, type Flags } from "../../../lib/index.js";
import { CODE_PAGES } from "../code-pages.js";
import { numberFlag, strings } from "../flags.js";
import { cobolPageKey } from "../runtime/bytes.js";
import { cobolMaxRecordSize } from "../runtime/records.js";
import type { CobolCodecOptions, CodecOptions } from "../runtime/types.js";
import { FRAMINGS, type Framing } from "./framing.js";

/** `decode` and `encode` both take all of these, so that one list of flags describes a file. */
export const DATA_FLAGS: readonly Flag[] = [
  {
    syntax: "--framing <kind>",
    description: "how records are kept apart (default: fixed)",
    choices: FRAMINGS,
  },
  { syntax: "--rdw", description: "short for --framing rdw" },
  {
    syntax: "--length-excludes-header",
    description: "a descriptor word does not count itself (default with GnuCOBOL)",
  },
  { syntax: "--no-length-excludes-header", description: "a descriptor word counts itself" },
  { syntax: "--length-little-endian", description: "a descriptor word has its low byte first" },
  { syntax: "--record-length <n>", description: "bytes in a record, padding included" },
  { syntax: "--pad", description: "read a short record as if spaces followed" },
  {
    syntax: "--code-page <name>",
    description: `${Object.keys(CODE_PAGES).join(", ")} (default: 037)`,
  },
  { syntax: "--floats <kind>", description: "default: hex for EBCDIC", choices: ["hex", "ieee"] },
  {
    syntax: "--native-order <order>",
    description: "of COMP-5 and IEEE floats (default: big for EBCDIC)",
    choices: ["big", "little"],
  },
  {
    syntax: "--ascii-sign <kind>",
    description: "how a zoned sign is written outside EBCDIC (default: zone)",
    choices: ["zone", "overpunch"],
  },
  {
    syntax: "--record <name>",
    description: "the record, if the copybook has several and no --when fits",
  },
  {
    syntax: "--when <field=value:name>",
    description: "take this record or REDEFINES where a field has a value",
    repeats: true,
  },
  {
    syntax: "--choose <name>",
    description: "decode only this one of some REDEFINES",
    repeats: true,
  },
  {
    syntax: "--count <name=n>",
    description: "a DEPENDING ON counter outside the record",
    repeats: true,
  },
  { syntax: "--slide", description: "items after a variable table move up (default with IBM)" },
  {
    syntax: "--no-slide",
    description: "items after a variable table stay at their greatest offset",
  },
  { syntax: "--lenient", description: "null stands for a blank or invalid field" },
  { syntax: "--trim-low-values", description: "take low-values off text as well as spaces" },
  {
    syntax: "--keep-filler",
    description: "keep in the JSON all that encode needs to give the same bytes",
  },
  { syntax: "--max-record-size <n>", description: `in bytes (default: ${cobolMaxRecordSize})` },
];

export function kindOfFraming({ framing, rdw }: Flags): Framing["kind"] {
  if (rdw && framing !== undefined && framing !== "rdw")
    throw new DefinitionError(`--rdw and --framing ${String(framing)} contradict each other.`);
  return (framing ?? (rdw ? "rdw" : "fixed")) as Framing["kind"];
}

/** `ownPage` is the code page that the program was compiled for. */
export function codecOptionsOf(
  flags: Flags,
  ownPage = "037",
): CobolCodecOptions & { codePage: string } {
  const codePage = cobolPageKey(flags.codePage ?? ownPage);
  if (!Object.hasOwn(CODE_PAGES, codePage)) {
    throw new DefinitionError(
      `Unknown code page ${String(flags.codePage ?? ownPage)}. Choose ${Object.keys(CODE_PAGES).join(", ")}.`,
    );
  }
  const counts = strings(flags.count).map((pair) => {
    const [, name, count] = /^(.+)=(\d+)$/.exec(pair) ?? [];
    if (name === undefined) throw new DefinitionError(`--count takes NAME=NUMBER, not ${pair}.`);
    return [name.toUpperCase(), Number(count)] as const;
  });
  return {
    codePage,
    floats: flags.floats as CodecOptions["floats"],
    nativeOrder: flags.nativeOrder as CodecOptions["nativeOrder"],
    asciiSign: flags.asciiSign as CodecOptions["asciiSign"],
    choose: flags.choose === undefined ? undefined : strings(flags.choose),
    counts: Object.fromEntries(counts),
    slide: flags.slide as boolean | undefined,
    lenient: flags.lenient === true || undefined,
    trimLowValues: flags.trimLowValues === true,
    keepFiller: flags.keepFiller === true,
    // Whoever wrote a line has left out the spaces at its end.
    pad: flags.pad === true || kindOfFraming(flags) === "lines",
    maxRecordSize: numberFlag(flags, "maxRecordSize"),
  };
}
