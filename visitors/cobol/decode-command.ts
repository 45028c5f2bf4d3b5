import { DefinitionError, type Command, type CommandCall, type Flags } from "../../lib/index.js";
import { CODE_PAGES } from "./code-pages.js";
import { Codecs, type Codec } from "./codecs.js";
import { namesIn } from "./description.js";
import { layoutFor, numberFlag, strings } from "./flags.js";
import { Framer, FramingError, type Frame } from "./framing.js";
import { cobolPageKey } from "./runtime/bytes.js";
import { cobolMaxRecordSize } from "./runtime/records.js";
import { RecordError, type CodecOptions } from "./runtime/types.js";

export const decodeCommand: Command = {
  description: "print the records of a COBOL data file as JSON Lines",
  arguments: "<copybook> <data>",
  flags: [
    { syntax: "--record <name>", description: "the record to decode, if the copybook has several" },
    { syntax: "--rdw", description: "each record has a 4-byte record descriptor word before it" },
    {
      syntax: "--record-length <n>",
      description: "bytes in a fixed-length record, padding included",
    },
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
      syntax: "--choose <name>",
      description: "decode only this one of some REDEFINES",
      repeats: true,
    },
    {
      syntax: "--count <name=n>",
      description: "a DEPENDING ON counter outside the record",
      repeats: true,
    },
    {
      syntax: "--no-slide",
      description: "items after a variable table stay at their greatest offset",
    },
    { syntax: "--max-record-size <n>", description: `in bytes (default: ${cobolMaxRecordSize})` },
  ],

  async run(call) {
    const [copybook, data] = call.args;
    if (copybook === "-" && data === "-")
      throw new DefinitionError("Standard input can be read only once.");
    const layout = layoutFor(call.flags);
    const pass = new Codecs(layout);
    const codecs = pass.run(await call.parse(copybook));
    for (const diagnostic of pass.diagnostics) call.report(diagnostic);
    const options = optionsOf(call.flags);
    const record = chosenRecord(layout.records, call.flags);
    const stray = strings(call.flags.choose).find(
      (name) => !record?.all.some((entry) => entry.name === name.toUpperCase()),
    );
    if (record && stray)
      throw new DefinitionError(`--choose names ${stray}, which is not in ${record.name}.`);
    const counters = record?.all.flatMap(({ occurs }) =>
      occurs?.fields.counter ? [namesIn(occurs.fields.counter)[0]] : [],
    );
    const unused = Object.keys(options.counts ?? {}).find((name) => !counters?.includes(name));
    if (unused) throw new DefinitionError(`--count names ${unused}, on which no table depends.`);
    const codec = codecs.find(({ name }) => name === record?.name);
    if (codec === undefined || Number.isNaN(record?.length)) {
      return call.report({
        file: copybook,
        message: record ? `The layout of ${record.name} is incomplete` : "There is no record in it",
      });
    }
    const limit = options.maxRecordSize ?? cobolMaxRecordSize;
    const length = numberFlag(call.flags, "recordLength") ?? codec.length;
    if (Math.max(length, codec.length) > limit) {
      return call.report({
        file: copybook,
        message: `A record of ${codec.name} is larger than ${limit} bytes (limit maxRecordSize)`,
      });
    }
    await new Decoding(call, codec, options, call.flags.rdw ? "rdw" : length).run(data);
  },
};

function chosenRecord<R extends { name: string; level: number }>(
  all: readonly R[],
  { record }: Flags,
): R | undefined {
  const records = all.some(({ level }) => level !== 77)
    ? all.filter(({ level }) => level !== 77)
    : all;
  if (record === undefined && records.length < 2) return records.at(0);
  const found = all.find(({ name }) => name === String(record).toUpperCase());
  if (found) return found;
  throw new DefinitionError(
    `Choose a record with --record: ${records.map(({ name }) => name).join(", ")}.`,
  );
}

function optionsOf(flags: Flags): CodecOptions {
  const codePage = cobolPageKey(flags.codePage ?? "037");
  if (!Object.hasOwn(CODE_PAGES, codePage)) {
    throw new DefinitionError(
      `Unknown code page ${String(flags.codePage)}. Choose ${Object.keys(CODE_PAGES).join(", ")}.`,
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
    choose: flags.choose === undefined ? undefined : strings(flags.choose),
    counts: Object.fromEntries(counts),
    slide: flags.slide === false ? false : undefined,
    maxRecordSize: numberFlag(flags, "maxRecordSize"),
  };
}

/** A record that cannot be decoded is reported and left out, and the rest go on. */
class Decoding {
  private count = 0;
  private failures = 0;
  private lines = "";

  constructor(
    private readonly call: CommandCall,
    private readonly codec: Codec,
    private readonly options: CodecOptions,
    private readonly length: number | "rdw",
  ) {}

  async run(file: string): Promise<void> {
    const framer = new Framer(this.length);
    const limit = numberFlag(this.call.flags, "maxDiagnostics") ?? 100;
    const report = (message: string): void => {
      if (++this.failures <= limit) this.call.report({ file, message });
    };
    try {
      for await (const chunk of this.call.read(file)) {
        for (const frame of framer.take(chunk)) this.record(frame, report);
        await this.call.write(this.lines);
        this.lines = "";
      }
      const last = framer.end();
      if (last) this.record(last, report, true);
    } catch (error) {
      if (!(error instanceof FramingError)) throw error;
      await this.call.write(this.lines);
      this.call.report({ file, message: error.message });
    }
    if (this.failures > limit)
      this.call.report({
        file,
        message: `${this.failures} of ${this.count} records could not be decoded`,
      });
  }

  private record(
    { position, bytes }: Frame,
    report: (message: string) => void,
    isShort = false,
  ): void {
    const { codec, length } = this;
    const where = (): string => `In record ${this.count}, at byte ${position}`;
    this.count++;
    try {
      const isPadded = length !== "rdw" && bytes.length > codec.length;
      const line = JSON.stringify(
        codec.decode(isPadded ? bytes.subarray(0, codec.length) : bytes, this.options),
      );
      if (isShort) report(`${where()}: the file ends after ${bytes.length} of its ${length} bytes`);
      else this.lines += `${line}\n`;
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      report(`${where()}. ${error.message}`);
    }
  }
}
