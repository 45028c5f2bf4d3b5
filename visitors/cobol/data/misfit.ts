import type { Plan } from "../plan.js";
import type { CobolPage } from "../runtime/bytes.js";
import { fieldsByKey } from "../runtime/encode.js";
import { RecordError, type CobolField } from "../runtime/types.js";
import type { FileFormat, RecordType } from "./file-format.js";
import { Framer, FramingError, lineEndsOf, type Frame } from "./framing.js";

/** The first bytes of a file. */
export interface Sample {
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
}

/** How badly a format fits the first records of a file. */
export interface Misfit {
  /** The share of their fields that are invalid or unlikely. */
  readonly fields: number;
  /** The share of them that have such a field. */
  readonly records: number;
  /** They have been cut apart with nothing left over. */
  readonly isFramed: boolean;
  /** Some have data after the end of their layout. */
  readonly hasExcess: boolean;
}

/** Enough to tell formats apart, and few enough to try hundreds of them. */
const MOST_RECORDS = 40;
/** Controls other than those that fill fields, and what UTF-8 looks like in a one-byte page. */
// oxlint-disable-next-line no-control-regex
const UNLIKELY = /[\x01-\x08\x0a-\x1f\x7f-\x9e]|\0[^\0 ]|[ÂÃ][\xa0-\xbf]/;

export function misfitOf(format: FileFormat, { bytes, isWhole }: Sample): Misfit {
  const { kind, page } = format.framing;
  const total = { fields: 0, odd: 0, records: 0, oddRecords: 0 };
  let hasExcess = false;
  let isFramed = kind !== "lines" || lineEndsOf(page).some((byte) => bytes.includes(byte));
  const add = ({ fields, odd }: Count): void => {
    total.fields += fields;
    total.odd += Math.min(fields, odd);
    total.records++;
    total.oddRecords += Math.sign(odd);
  };
  try {
    for (const frame of new Framer(format.framing).take(bytes, isWhole)) {
      const type = format.typeFor(frame.bytes);
      // Whoever gives a fixed length knows that there is more to a record than its layout.
      const known =
        kind === "fixed" ? frame.bytes.subarray(0, type?.plan.root.length) : frame.bytes;
      add(type ? countOf(type, { ...frame, bytes: known }, page) : { fields: 1, odd: 1 });
      hasExcess ||= type !== undefined && !isPadding(frame.bytes, type.plan.root.length, page);
      // Low-values can be read as descriptor words of empty records.
      isFramed &&=
        !frame.isCut && (frame.bytes.length > 0 || kind === "lines" || total.records > 1);
      if (total.records === MOST_RECORDS) break;
    }
  } catch (error) {
    if (!(error instanceof FramingError)) throw error;
    const fields = Math.max(1, total.fields);
    add({ fields, odd: fields });
    isFramed = false;
  }
  const { fields, odd, records, oddRecords } = total;
  return {
    fields: odd / (fields || 1),
    records: oddRecords / (records || 1),
    isFramed: isFramed && records > 0,
    hasExcess,
  };
}

/** Whether the bytes from an index on are only spaces, low-values or high-values. */
export function isPadding(bytes: Uint8Array, from: number, { space }: CobolPage): boolean {
  for (let at = from; at < bytes.length; at++)
    if (bytes[at] !== space && bytes[at] !== 0 && bytes[at] !== 0xff) return false;
  return true;
}

interface Count {
  fields: number;
  odd: number;
}

function countOf(
  { plan, codec, options, measure }: RecordType,
  { bytes, isCut }: Frame,
  page: CobolPage,
): Count {
  const count = { fields: 0, odd: isCut ? 1 : 0 };
  const own = bytes.subarray(0, plan.root.length);
  try {
    const values = codec.decode(own, { ...options, keepFiller: false, lenient: () => count.odd++ });
    countValue(plan, plan.root, values, count);
    if (!isPadding(bytes, measure(own), page)) count.odd++;
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    count.odd++;
  }
  return { fields: Math.max(1, count.fields), odd: count.odd };
}

function countValue(plan: Plan, field: CobolField, value: unknown, count: Count): void {
  if (Array.isArray(value)) {
    for (const each of value) countValue(plan, field, each, count);
  } else if (typeof value === "object" && value !== null) {
    const members = Object.entries(value).flatMap(([key, each]) => {
      const member = fieldsByKey(field).get(key);
      return member ? [{ member, each }] : [];
    });
    // Text that shares its storage may be another alternative's numbers, so the best one counts.
    const areas = new Map<unknown, Count>();
    for (const { member, each } of members) {
      const own = { fields: 0, odd: 0 };
      countValue(plan, member, each, own);
      const area = plan.entries.get(member)?.original ?? plan.entries.get(member);
      if (own.odd < (areas.get(area)?.odd ?? Infinity)) areas.set(area, own);
    }
    for (const { fields, odd } of areas.values()) {
      count.fields += fields;
      count.odd += odd;
    }
  } else {
    count.fields++;
    if (value !== null && isUnlikely(plan, field, value)) count.odd++;
  }
}

function isUnlikely(plan: Plan, field: CobolField, value: unknown): boolean {
  if (field.type === "text" && field.charset === undefined) {
    // An at sign is what an EBCDIC space is in ASCII.
    const text = String(value).replace(/[\0\x9f\xff]+$/, "");
    const foreign = text.replace(/[ -?A-~]/g, "").length;
    return UNLIKELY.test(text) || 2 * foreign > text.length;
  }
  const { usage, picture } = plan.entries.get(field) ?? {};
  if (usage !== "BINARY" || picture === undefined) return false;
  return Math.abs(Number(value)) >= 10 ** (picture.digits - picture.scale);
}
