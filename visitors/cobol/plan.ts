import { rangesOf } from "./constants.js";
import { namesIn, type Description } from "./description.js";
import { Identifiers } from "./identifiers.js";
import { namesOf } from "./names.js";
import type { CobolField, CobolTable } from "./runtime/types.js";
import { isBinary } from "./usages.js";

/** A double holds every whole number of this many digits. */
const SAFE_DIGITS = 15;

type Storage = Omit<CobolField, "name" | "offset" | "length">;

/** How an elementary item's bytes stand for its value. */
export function storageOf({
  usage,
  picture,
  sign,
  length,
  justified,
  blankWhenZero,
  unit: { settings, compiler },
}: Description): Storage {
  if (usage === "COMP-1" || usage === "COMP-2") return { type: "float" };
  if (usage === "FLOAT-SHORT" || usage === "FLOAT-LONG") return { type: "float", ieee: true };
  if (usage === "DISPLAY-1" || usage.startsWith("FLOAT")) return { type: "hex" };
  if (picture === undefined || (isBinary(usage) && picture.category !== "numeric")) {
    const signed = /^(?:INDEX|BINARY-\w+)$/.test(usage);
    return { type: "binary", native: usage !== "COMP-X", exact: length > 6, signed };
  }
  const { category, digits, scale, signed, positions } = picture;
  const characters = positions + (sign?.separate ? 1 : 0);
  const isNational = usage === "NATIONAL" && length === 2 * characters;
  const charset =
    usage === "UTF-8" ? (usage.toLowerCase() as "utf-8") : isNational ? "national" : undefined;
  const isStoredAsText =
    (usage === "DISPLAY" || usage === "NATIONAL") && !isNational && length !== characters;
  if (category !== "numeric" || isStoredAsText) return { type: "text", charset, justified };
  const isNative = usage === "COMP-5" || usage === "COMP-X";
  const widest = isNative ? String(256n ** BigInt(length)).length : digits;
  const number = { digits, scale, signed, exact: scale > 0 || widest - scale > SAFE_DIGITS };
  if (isBinary(usage)) {
    const truncates = settings.trunc ? settings.trunc !== "bin" : compiler.truncates;
    const limit = truncates && !isNative ? digits : undefined;
    return { type: "binary", ...number, digits: limit, native: usage === "COMP-5" };
  }
  if (usage === "PACKED-DECIMAL" || usage === "COMP-6")
    return { type: "packed", ...number, signless: usage === "COMP-6" && !signed };
  return { type: "zoned", ...number, ...sign, charset, blankWhenZero };
}

/** Whether an item can count the occurrences of a table. */
export function isWholeNumber({ picture, usage, children }: Description): boolean {
  if (picture === undefined) return children.length === 0 && usage.startsWith("BINARY-");
  return isBinary(usage) || picture.category === "numeric" ? picture.scale <= 0 : false;
}

/** The fields of one record, as the codec, the types and the schema all see them. */
export class Plan {
  readonly root: CobolField;
  /** The entry behind each field but a choice. */
  readonly entries = new Map<CobolField, Description>();
  private readonly slots = new Map<Description, number>();
  private readonly counters = new Map<Description, Description>();

  constructor(
    readonly record: Description,
    private readonly propertyOf: (entry: Description) => string,
  ) {
    for (const table of record.all) {
      const { counter } = table.occurs?.fields ?? {};
      const found = counter ? namesOf(record).find(namesIn(counter)) : [];
      if (found.length !== 1 || !isWholeNumber(found[0]) || found[0].occurs) continue;
      this.counters.set(table, found[0]);
      this.slots.set(found[0], this.slots.get(found[0]) ?? this.slots.size);
    }
    // An elementary record, or one that is a table, is an object with one property.
    const members = record.children.length > 0 && !record.occurs ? record.children : [record];
    const length = record.length * record.count;
    this.root = {
      type: "group",
      name: record.name,
      offset: 0,
      length,
      codePage: record.unit.settings.codePage,
      fields: this.fieldsOf(members, new Identifiers(), true),
    };
    if (members[0] !== record) this.entries.set(this.root, record);
  }

  private fieldsOf(
    items: readonly Description[],
    keys: Identifiers,
    endsRecord: boolean,
  ): CobolField[] {
    const areas = new Map<Description, Description[]>();
    for (const item of items) {
      const area = item.parent && item.original && areas.get(item.original);
      if (area) area.push(item);
      else areas.set(item, [item]);
    }
    return [...areas.values()].map((area, index) => {
      const [{ name, offset }] = area;
      if (area.length === 1)
        return this.fieldOf(area[0], keys, false, endsRecord && index === areas.size - 1);
      const end = area.reduce(
        (most, item) => Math.max(most, item.offset + item.length * item.count),
        0,
      );
      const fields = area.map((item) => this.fieldOf(item, keys, true, false));
      return { type: "choice", name, offset, length: end - offset, fields };
    });
  }

  private fieldOf(
    item: Description,
    keys: Identifiers,
    isAlternative: boolean,
    endsRecord: boolean,
  ): CobolField {
    const { name, offset, length, children, occurs, conditions } = item;
    const isGroup = children.length > 0;
    const needsKey =
      conditions.length > 0 ||
      item.parent === undefined ||
      (isGroup && (occurs !== undefined || isAlternative));
    const key = name !== "FILLER" || needsKey ? keys.claim(this.propertyOf(item)) : undefined;
    const initial = key === undefined ? rangesOf(item)?.at(0)?.from : undefined;
    const storage: Storage = isGroup
      ? {
          type: "group",
          fields: this.fieldsOf(
            children,
            key === undefined ? keys : new Identifiers(),
            endsRecord && !occurs,
          ),
        }
      : storageOf(item);
    const table = occurs && this.tableOf(item, endsRecord);
    const field = {
      ...storage,
      name,
      key,
      offset,
      length,
      initial,
      table,
      slot: this.slots.get(item),
    };
    this.entries.set(field, item);
    return field;
  }

  private tableOf(item: Description, isLast: boolean): CobolTable {
    const { counter } = item.occurs?.fields ?? {};
    const entry = this.counters.get(item);
    // A counter that is in the record but cannot be told gets a slot that is never filled.
    const isInside =
      counter !== undefined && namesOf(this.record).find(namesIn(counter)).length > 0;
    const slot = isInside ? ((entry && this.slots.get(entry)) ?? this.slots.size) : undefined;
    return {
      min: item.minCount,
      max: item.count,
      counter: counter && namesIn(counter)[0],
      slot,
      isLast,
      keepsRoom: counter !== undefined && !item.unit.compiler.slides,
    };
  }
}

/** The fields that are properties of a group's object. Alternatives are optional. */
export function propertiesOf({
  fields = [],
}: CobolField): { field: CobolField; key: string; optional: boolean }[] {
  return fields.flatMap((field) => {
    if (field.key !== undefined) return [{ field, key: field.key, optional: false }];
    return propertiesOf(field).map((each) => ({
      ...each,
      optional: each.optional || field.type === "choice",
    }));
  });
}
