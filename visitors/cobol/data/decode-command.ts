import type { Command, CommandCall, Node } from "../../../lib/index.js";
import { RecordError, type CobolCodecOptions, type CobolProblem } from "../runtime/types.js";
import { FileFormat, formatFor, layoutsOf, NO_RECORD, type RecordType } from "./file-format.js";
import { DATA_FLAGS } from "./flags.js";
import { Framer, FramingError, type Frame } from "./framing.js";
import { isPadding, type Sample } from "./misfit.js";
import { adviceFor, isUtf16 } from "./survey.js";
import { Tally } from "./tally.js";

export const decodeCommand: Command = {
  description: "print the records of a COBOL data file as JSON Lines",
  arguments: "<copybook> <data>",
  flags: [
    ...DATA_FLAGS,
    {
      syntax: "--force",
      description: "decode a file that looks like another framing or code page",
    },
  ],

  async run(call) {
    const { tree, format } = (await formatFor(call, false)) ?? {};
    if (!tree || !format) return;
    const tally = new Tally(call, call.args[1]);
    let decoding: Decoding | undefined;
    try {
      for await (const chunk of chunksOf(call.read(call.args[1]), format.framing.length)) {
        const checked = decoding?.format ?? checkedFormat(tree, format, chunk, tally);
        if (checked === undefined) return;
        decoding ??= new Decoding(call, checked, tally);
        await decoding.take(chunk);
      }
    } catch (error) {
      if (!(error instanceof FramingError)) throw error;
      await decoding?.flush();
      tally.error(error.message);
    }
    tally.finish("decoded");
  },
};

/** A file in chunks, with `isWhole` set on the last. The first is long enough to judge the file by. */
async function* chunksOf(
  chunks: AsyncIterable<Uint8Array>,
  recordLength: number,
): AsyncGenerator<Sample> {
  const wanted = Math.max(1 << 15, 2 * recordLength + 16);
  let [first, size]: [Uint8Array[] | undefined, number] = [[], 0];
  for await (const chunk of chunks) {
    first?.push(chunk);
    if (first && (size += chunk.length) < wanted) continue;
    yield { bytes: first ? Buffer.concat(first) : chunk, isWhole: false };
    first = undefined;
  }
  yield { bytes: Buffer.concat(first ?? []), isWhole: true };
}

/** The format to go on with, or nothing if the file plainly has another. */
function checkedFormat(
  tree: Node,
  format: FileFormat,
  sample: Sample,
  tally: Tally,
): FileFormat | undefined {
  const { flags } = format;
  if (!flags.force && isUtf16(sample)) {
    tally.error(
      "The file looks like UTF-16 text. Save it as UTF-8 and try --code-page utf-8, or --force to read it as it is",
    );
    return undefined;
  }
  const advice =
    flags.force || sample.bytes.length === 0 ? undefined : adviceFor(tree, format, sample);
  if (advice === undefined) return format;
  // GnuCOBOL's layout with IBM's descriptor words needs no flag, since the words leave no doubt.
  if (
    advice.message.endsWith("Try --no-length-excludes-header") &&
    flags.lengthExcludesHeader === undefined
  )
    return new FileFormat(layoutsOf(tree, flags), { ...flags, lengthExcludesHeader: false });
  if (advice.isCertain) {
    tally.error(`${advice.message}, or --force to read it as it is`);
    return undefined;
  }
  tally.warn(advice.message);
  return format;
}

/** A record that cannot be decoded is reported and left out, and the rest go on. */
class Decoding {
  private readonly framer: Framer;
  private readonly options = new Map<RecordType, CobolCodecOptions>();
  private lines = "";
  private position = 0;

  constructor(
    private readonly call: CommandCall,
    readonly format: FileFormat,
    private readonly tally: Tally,
  ) {
    this.framer = new Framer(format.framing);
    const lenient = ({ field, problem }: CobolProblem): void =>
      tally.count(`${field} is blank, invalid or cut short`, () => `${this.where()}: ${problem}`);
    const onOtherSign: CobolCodecOptions["onOtherSign"] = (kind, { name }) =>
      tally.count(
        `A sign is written as ${kind}`,
        () =>
          `${this.where()}: ${name}. For encode to write such signs, give both commands --ascii-sign ${kind}`,
      );
    for (const type of format.types)
      this.options.set(type, {
        ...type.options,
        lenient: type.options.lenient && lenient,
        onOtherSign,
      });
  }

  async take({ bytes, isWhole }: Sample): Promise<void> {
    for (const frame of this.framer.take(bytes, isWhole)) {
      this.record(frame);
      // Short lines can make far more JSON than the chunk has bytes.
      if (this.lines.length > 1 << 16) await this.flush();
    }
    await this.flush();
  }

  async flush(): Promise<void> {
    const { lines } = this;
    this.lines = "";
    await this.call.write(lines);
  }

  private where(): string {
    return `In record ${this.tally.records}, at byte ${this.position}`;
  }

  private record(frame: Frame): void {
    const { format, tally } = this;
    const type = format.typeFor(frame.bytes);
    tally.records++;
    this.position = frame.position;
    try {
      const values = type && this.valuesOf(type, frame);
      if (frame.isCut)
        tally.fail(
          `${this.where()}: the file ends after ${frame.bytes.length} of its ${format.framing.length} bytes`,
        );
      else if (values) this.lines += `${JSON.stringify(values)}\n`;
      else tally.fail(`${this.where()}. ${NO_RECORD}`);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      const isFirst = tally.failures === 0 && !format.flags.lenient && !frame.isCut;
      tally.fail(
        `${this.where()}. ${error.message}${isFirst ? ". To keep such records, try --lenient" : ""}`,
      );
    }
  }

  private valuesOf(type: RecordType, { bytes, details }: Frame): Record<string, unknown> {
    const { kind, page } = this.format.framing;
    const { length } = type.plan.root;
    const options = this.options.get(type) ?? type.options;
    if (kind === "lines" && bytes.every((byte) => byte === page.space))
      this.tally.count("A blank line is read as spaces", () => this.where());
    const isLong = bytes.length > length;
    if (options.keepFiller) {
      const values = type.codec.decode(bytes, isLong ? { ...options, pad: true } : options);
      return details ? Object.assign(values, { $frame: details }) : values;
    }
    const values = type.codec.decode(isLong ? bytes.subarray(0, length) : bytes, options);
    // Whoever gives a fixed length knows that there is more to a record than its layout.
    if (isLong && kind !== "fixed" && !isPadding(bytes, length, page))
      this.tally.count(
        `Data after the ${length} bytes of ${type.plan.root.name} is left out`,
        () => `${this.where()}: there are ${bytes.length} bytes`,
      );
    return values;
  }
}
