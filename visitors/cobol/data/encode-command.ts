import { isUtf8 } from "node:buffer";
import { DefinitionError, type Command, type Flags } from "../../../lib/index.js";
import { numberFlag } from "../flags.js";
import { fieldsByKey } from "../runtime/encode.js";
import { RecordError } from "../runtime/types.js";
import { formatFor, type FileFormat, type RecordType } from "./file-format.js";
import { DATA_FLAGS } from "./flags.js";
import { FrameWriter, type Style } from "./frame-writer.js";
import { FramingError, lineEndsOf, type FrameDetails, type Framing } from "./framing.js";
import { Tally } from "./tally.js";

/** The largest block that z/OS writes to a disk. */
const BLOCK_SIZE = 32760;
/** Far more JSON than a record makes for each of its bytes, and at most what a string can hold. */
const JSON_PER_BYTE = 16;
const LONGEST_LINE = 1 << 28;

export const encodeCommand: Command = {
  description: "turn JSON Lines into a COBOL data file, on standard output",
  arguments: "<copybook> <json-lines>",
  flags: [
    ...DATA_FLAGS,
    {
      syntax: "--line-end <kind>",
      description: "for --framing lines (default: nl for EBCDIC, else lf)",
      choices: ["lf", "crlf", "nl"],
    },
    { syntax: "--block-size <n>", description: `for --framing bdw (default: ${BLOCK_SIZE})` },
  ],

  async run(call) {
    if (process.stdout.isTTY)
      throw new DefinitionError("The output is not text. Send it to a file with >.");
    const { format } = (await formatFor(call, true)) ?? {};
    if (!format) return;
    const tally = new Tally(call, call.args[1]);
    const writer = new FrameWriter(format.framing, styleOf(call.flags, format.framing));
    const encoding = new Encoding(format, writer, tally);
    const longest = Math.min(
      LONGEST_LINE,
      Math.max(1 << 20, JSON_PER_BYTE * format.framing.maxRecordSize),
    );
    try {
      for await (const lines of linesOf(call.read(call.args[1]), longest)) {
        for (const line of lines) {
          encoding.line(line);
          if (writer.pending > 1 << 17) await call.write(writer.take(false));
        }
      }
    } catch (error) {
      if (!(error instanceof FramingError)) throw error;
      tally.error(error.message);
    }
    await call.write(writer.take(true));
    tally.finish("encoded");
  },
};

function styleOf(flags: Flags, { page, isLittleEndian, maxRecordSize }: Framing): Style {
  if (flags.lineEnd === "nl" && !page.isEbcdic)
    throw new DefinitionError("--line-end nl needs an EBCDIC code page.");
  const feed = page.bytes[0x0a];
  const ends: Readonly<Record<string, number[]>> = { lf: [feed], crlf: [0x0d, feed] };
  const blockSize = numberFlag(flags, "blockSize") ?? BLOCK_SIZE;
  const largest = isLittleEndian ? 0xffff : maxRecordSize;
  if (flags.blockSize && blockSize > largest)
    throw new DefinitionError(`--block-size may be ${largest} at the most.`);
  return {
    lineEnd: Uint8Array.from(ends[String(flags.lineEnd)] ?? [lineEndsOf(page)[0]]),
    recordLength: numberFlag(flags, "recordLength"),
    blockSize,
  };
}

/** The lines of a stream, in batches. One that is not UTF-8 is `undefined`. */
async function* linesOf(
  chunks: AsyncIterable<Uint8Array>,
  longest: number,
): AsyncGenerator<(string | undefined)[]> {
  const split = (bytes: Buffer): (string | undefined)[] => {
    if (isUtf8(bytes)) return bytes.toString().split("\n");
    const lines = bytes
      .toString("latin1")
      .split("\n")
      .map((line) => Buffer.from(line, "latin1"));
    return lines.map((line) => (isUtf8(line) ? line.toString() : undefined));
  };
  let [rest, size]: [Uint8Array[], number] = [[], 0];
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(0x0a);
    if (end >= 0) {
      // Only the line that two chunks share is copied, and a few lines at a time are made text.
      let start = chunk.indexOf(0x0a);
      yield split(Buffer.concat([...rest, chunk.subarray(0, start)]));
      while (start < end) {
        const stop = chunk.indexOf(0x0a, Math.min(end, start + (1 << 16)));
        yield split(Buffer.from(chunk.buffer, chunk.byteOffset + start + 1, stop - start - 1));
        start = stop;
      }
      [rest, size] = [[], 0];
    }
    rest.push(chunk.subarray(end + 1));
    size += chunk.length - end - 1;
    if (size > longest)
      throw new FramingError(`A line is longer than ${longest} bytes (limit maxRecordSize)`);
  }
  yield split(Buffer.concat(rest));
}

type Values = Record<string, unknown>;

/** A line that cannot be encoded is reported and left out, and the rest go on. */
class Encoding {
  private readonly types: readonly RecordType[];
  private number = 0;

  constructor(
    private readonly format: FileFormat,
    private readonly writer: FrameWriter,
    private readonly tally: Tally,
  ) {
    this.types = format.types.map((type) => ({
      ...type,
      options: { ...type.options, isStrict: true, reusesBytes: true },
    }));
  }

  line(line: string | undefined): void {
    // Trimming also takes off a byte order mark.
    const text = line?.trim();
    this.number++;
    if (text === "") return;
    this.tally.records++;
    try {
      if (text === undefined) throw new SyntaxError("It is not UTF-8. Save the file as that");
      const values: unknown = JSON.parse(text);
      if (!isObject(values)) throw new SyntaxError("Expected one JSON object on each line");
      this.writer.add(this.bytesOf(values), isObject(values.$filler), detailsOf(values.$frame));
    } catch (error) {
      if (!(
        error instanceof RecordError ||
        error instanceof FramingError ||
        error instanceof SyntaxError
      ))
        throw error;
      this.tally.fail(`In line ${this.number}. ${error.message}`);
    }
  }

  /** Among several records, the properties choose, and `--when` must agree. */
  private bytesOf(values: Values): Uint8Array {
    const { types, format } = this;
    if (types.length === 1) return types[0].codec.encode(values, types[0].options);
    const keys = Object.keys(values).filter((key) => !key.startsWith("$"));
    let [found, failure]: [Uint8Array | undefined, RecordError | undefined] = [
      undefined,
      undefined,
    ];
    for (const { plan, codec, options } of types) {
      if (!keys.every((key) => fieldsByKey(plan.root).has(key))) continue;
      try {
        const bytes = codec.encode(values, options);
        if (format.hasRecordRules && format.typeFor(bytes)?.plan !== plan) continue;
        if (found && Buffer.compare(found, bytes) !== 0)
          throw new SyntaxError("It fits several records. Choose with --when or --record");
        found = bytes;
      } catch (error) {
        if (!(error instanceof RecordError)) throw error;
        failure ??= error;
      }
    }
    if (found) return found;
    throw (
      failure ??
      new SyntaxError(
        `No record has these properties${format.hasRecordRules ? " and agrees with --when" : ""}`,
      )
    );
  }
}

function isObject(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function detailsOf(frame: unknown): FrameDetails | undefined {
  if (frame === undefined) return undefined;
  const { end = "", block = 15 } = isObject(frame) ? frame : { end: null };
  if (
    typeof end === "string" &&
    /^(?:0D)?(?:0A|15|25)?(?:1A)?$/.test(end) &&
    (block === 15 || block === 31)
  )
    return frame as FrameDetails;
  throw new SyntaxError("$frame is not as decode writes it");
}
