import { CobolBytes, CobolFault, cobolPageNamed, type CobolPage } from "./bytes.js";
import { objectFor, readField, type CobolValues } from "./decode.js";
import { checkProperties, writeOne } from "./encode.js";
import { fillerOf, restoreFiller } from "./filler.js";
import { decimalOf } from "./numbers.js";
import { CobolShortcut } from "./shortcut.js";
import { bytesOfConstant } from "./text.js";
import {
  RecordError,
  type CobolCodecOptions,
  type CobolCodePages,
  type CobolConstant,
  type CobolField,
  type CobolFiller,
  type CobolRange,
  type CodecOptions,
} from "./types.js";

export const cobolMaxRecordSize = 1 << 24;

/** The decoder and the encoder of one record. */
export class CobolCodec<Decoded extends object> {
  private readonly record: CobolField;
  private readonly pages: CobolCodePages;
  /** The record with `$filler` as a last field. Adding that property to each object would be slow. */
  private readonly withFiller: CobolField;
  private lastWritten: CobolBytes | undefined;
  private shortcut: CobolShortcut | undefined;

  constructor(record: CobolField, pages: CobolCodePages) {
    this.record = uniformField(record);
    this.pages = pages;
    const filler: CobolField = {
      type: "hex",
      name: "FILLER",
      key: "$filler",
      offset: 0,
      length: 0,
    };
    this.withFiller = uniformField({ ...record, fields: [...(record.fields ?? []), filler] });
  }

  /** The bytes may stop after the last field in use, or go on to the record's greatest length. */
  decode(data: Uint8Array, options: CobolCodecOptions = {}): Decoded {
    const values = objectFor(options.keepFiller ? this.withFiller : this.record);
    const bytes = this.read(data, values, options);
    if (options.keepFiller) values["$filler"] = this.filler(bytes, values);
    const { lenient } = options;
    if (typeof lenient === "function") {
      for (const { field, offset, problem } of bytes.faults ?? [])
        lenient({ field: field.name, offset, problem });
    }
    return values as Decoded;
  }

  /** How many bytes are in use of the record that `data` starts with. */
  measure(data: Uint8Array, options: CobolCodecOptions = {}): number {
    return this.record.length - this.read(data, {}, options).shift;
  }

  /** A FILLER gets its VALUE, or spaces. The result ends with the last occurrence in use. */
  encode(values: Decoded, options: CobolCodecOptions = {}): Uint8Array {
    const { record } = this;
    const filler = (values as { $filler?: CobolFiller } | undefined)?.$filler ?? undefined;
    const length = filler?.length;
    try {
      if (length !== undefined && !(Number.isInteger(length) && length >= 0))
        throw new RecordError(record.name, record.name, 0, "$filler.length is not a whole number");
      const isLonger = length !== undefined && length > record.length;
      const bytes = this.blank(
        isLonger ? { ...record, length } : record,
        options,
        options.reusesBytes,
      );
      bytes.cut = length ?? Infinity;
      if (filler) restoreFiller(bytes, record, filler);
      writeOne(bytes, record, 0, values);
      if (options.isStrict) checkProperties(bytes, record, 0, values);
      // A record that was short stays so, as far as only spaces are left out.
      const { data, page } = bytes;
      let end = record.length - bytes.shift;
      while (length !== undefined && end > length && data[end - 1] === page.space) end--;
      end = Math.max(end, length ?? 0, (bytes.kept?.lastIndexOf(1) ?? -1) + 1);
      return end === data.length
        ? data
        : options.reusesBytes
          ? data.subarray(0, end)
          : data.slice(0, end);
    } catch (fault) {
      throw this.explained(fault);
    }
  }

  /** Whether a level 88 condition holds for a value of the field that `path` leads to. */
  holds(
    path: readonly number[],
    ranges: readonly CobolRange[],
    value: unknown,
    options: CodecOptions = {},
  ): boolean {
    const field = path.reduce((parent, index) => parent.fields?.[index] ?? parent, this.record);
    const isNumber = field.fields === undefined && field.type !== "text" && field.type !== "hex";
    const compare = (constant: CobolConstant): number => {
      if (isNumber && constant.number !== undefined)
        return compareNumbers(field, value, constant.number);
      const bytes = this.blank(field, options);
      writeOne(bytes, field, -field.offset, value);
      const other = bytesOfConstant(bytes, field, field.offset, constant);
      const differences = other.map(
        (byte, index) => (bytes.data[index] ?? bytes.page.space) - byte,
      );
      return differences.find((difference) => difference !== 0) ?? 0;
    };
    try {
      return ranges.some(({ from, through = from }) => compare(from) >= 0 && compare(through) <= 0);
    } catch (fault) {
      throw this.explained(fault);
    }
  }

  private read(data: Uint8Array, values: CobolValues, options: CobolCodecOptions): CobolBytes {
    const { record } = this;
    try {
      checkRecordSize(record, options);
      const page = this.page(options);
      let padded = data;
      if (data.length < record.length && (options.pad || options.lenient))
        (padded = new Uint8Array(record.length).fill(page.space)).set(data);
      const bytes = new CobolBytes(padded, page, options);
      bytes.end = bytes.cut = data.length;
      if (options.lenient) bytes.faults = [];
      if (data.length > record.length && !options.pad)
        bytes.fail(
          record,
          record.length,
          `there are ${data.length} bytes, and the record has ${record.length} at the most`,
        );
      readField(bytes, record, 0, values, values);
      return bytes;
    } catch (fault) {
      throw this.explained(fault);
    }
  }

  private filler(read: CobolBytes, values: CobolValues): CobolFiller {
    const { record } = this;
    const shortcut = (this.shortcut ??= new CobolShortcut(record));
    const known = shortcut.encoded(read);
    if (known) return fillerOf(read, known, record.length);
    const written = this.blank(record, read.options, true);
    written.spans = [];
    written.cut = read.cut;
    try {
      writeOne(written, record, 0, values);
    } catch (fault) {
      if (!(fault instanceof CobolFault)) throw fault;
      return fillerOf(read, undefined, record.length - read.shift);
    }
    shortcut.learn(read, written);
    return fillerOf(read, written, record.length - read.shift);
  }

  /** Spaces to write a field over. */
  private blank(field: CobolField, options: CobolCodecOptions, reuses = false): CobolBytes {
    checkRecordSize(field, options);
    const page = this.page(options);
    const last = reuses && this.lastWritten?.end === field.length ? this.lastWritten : undefined;
    const data = (last?.data ?? new Uint8Array(field.length)).fill(page.space);
    const bytes = new CobolBytes(data, page, options, last?.view);
    if (reuses) this.lastWritten = bytes;
    bytes.isWriting = true;
    return bytes;
  }

  private page({ codePage = this.record.codePage ?? "037" }: CodecOptions): CobolPage {
    return cobolPageNamed(codePage, this.pages);
  }

  private explained(fault: unknown): unknown {
    return fault instanceof CobolFault
      ? new RecordError(this.record.name, fault.field.name, fault.offset, fault.problem)
      : fault;
  }
}

/** With every member present and in one order, all fields share one hidden class and are read fast. */
function uniformField(field: CobolField): CobolField {
  const { type, name, key, offset, length, table, slot, initial, charset, justified } = field;
  const { digits, scale, signed, leading, separate, blankWhenZero, native, exact } = field;
  const { signless, ieee, codePage } = field;
  const fields = field.fields?.map(uniformField);
  // prettier-ignore
  return {
    type, name, key, offset, length, table, fields, slot, initial, charset, justified,
    digits, scale, signed, leading, separate, blankWhenZero, native, exact, signless, ieee, codePage,
  };
}

function checkRecordSize(
  field: CobolField,
  { maxRecordSize = cobolMaxRecordSize }: CodecOptions,
): void {
  if (field.length <= maxRecordSize) return;
  // oxlint-disable-next-line only-throw-error
  throw new CobolFault(
    field,
    0,
    `its ${field.length} bytes are more than ${maxRecordSize} (limit maxRecordSize)`,
  );
}

function compareNumbers(field: CobolField, value: unknown, constant: string): number {
  const [own, other] = [decimalOf(value), decimalOf(constant)];
  if (field.type === "float" || own === undefined || other === undefined)
    return Number(value) - Number(constant);
  return Number(
    BigInt(own.units) * 10n ** BigInt(other.places) -
      BigInt(other.units) * 10n ** BigInt(own.places),
  );
}
