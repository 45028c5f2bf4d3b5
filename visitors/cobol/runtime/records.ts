import { CobolBytes, CobolFault } from "./bytes.js";
import { objectFor, readField } from "./decode.js";
import { writeOne } from "./encode.js";
import { decimalOf } from "./numbers.js";
import { bytesOfConstant } from "./text.js";
import {
  RecordError,
  type CobolCodePages,
  type CobolConstant,
  type CobolField,
  type CobolRange,
  type CodecOptions,
} from "./types.js";

export const cobolMaxRecordSize = 1 << 24;

/** The decoder and the encoder of one record. */
export class CobolCodec<Decoded extends object> {
  private readonly record: CobolField;
  private readonly pages: CobolCodePages;

  constructor(record: CobolField, pages: CobolCodePages) {
    this.record = uniformField(record);
    this.pages = pages;
  }

  /** The bytes may stop after the last field in use, or go on to the record's greatest length. */
  decode(data: Uint8Array, options: CodecOptions = {}): Decoded {
    const { record } = this;
    const values = objectFor(record);
    try {
      const bytes = new CobolBytes(data, this.pages, options);
      checkRecordSize(record, options);
      if (data.length > record.length)
        bytes.fail(
          record,
          record.length,
          `there are ${data.length} bytes, and the record has ${record.length} at the most`,
        );
      readField(bytes, record, 0, values, values);
    } catch (fault) {
      throw this.explained(fault);
    }
    return values as Decoded;
  }

  /** A FILLER gets its VALUE, or spaces. The result ends with the last occurrence in use. */
  encode(values: Decoded, options: CodecOptions = {}): Uint8Array {
    const bytes = this.written(this.record, values, options);
    return bytes.slice(0, this.record.length - bytes.shift).slice();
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
      const bytes = this.written(field, value, options);
      const own = bytes.slice(0, field.length);
      const other = bytesOfConstant(bytes, field, field.offset, constant);
      const differences = other.map((byte, index) => (own[index] ?? bytes.byteOf(" ") ?? 0) - byte);
      return differences.find((difference) => difference !== 0) ?? 0;
    };
    try {
      return ranges.some(({ from, through = from }) => compare(from) >= 0 && compare(through) <= 0);
    } catch (fault) {
      throw this.explained(fault);
    }
  }

  private written(field: CobolField, value: unknown, options: CodecOptions): CobolBytes {
    try {
      checkRecordSize(field, options);
      const data = new Uint8Array(field.length);
      const bytes = new CobolBytes(data, this.pages, options);
      data.fill(bytes.byteOf(" ") ?? 0);
      writeOne(bytes, field, -field.offset, value);
      return bytes;
    } catch (fault) {
      throw this.explained(fault);
    }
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
  const fields = field.fields?.map(uniformField);
  // prettier-ignore
  return {
    type, name, key, offset, length, table, fields, slot, initial, charset, justified,
    digits, scale, signed, leading, separate, blankWhenZero, native, exact,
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
  return Number(own.units * 10n ** BigInt(other.places) - other.units * 10n ** BigInt(own.places));
}
